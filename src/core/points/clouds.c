/*
 * clouds.c
 *	  Taking the points in, and finding and counting their pairs without making them.
 */
#include "clouds.h"

/* Both sides' points in one list, to be sorted by some of their labels. */
typedef struct Sorter
{
	const VaPoints *given;
	uint32_t unequal; /* a bit for each such label that counts too */
} Sorter;

static inline const int32_t *
labels_of(const VaPoints *given, int32_t i)
{
	int side = i >= given->sides[WORKERS].count;

	return given->sides[side].labels + (size_t) (i - side * given->sides[WORKERS].count) *
										   (given->n_equal + given->n_unequal);
}

static bool
labels_precede(const void *context, int32_t a, int32_t b)
{
	const Sorter *sorter = context;
	const VaPoints *given = sorter->given;
	const int32_t *labels[2] = {labels_of(given, a), labels_of(given, b)};

	for (int k = 0; k < given->n_equal + given->n_unequal; k++)
		if (labels[0][k] != labels[1][k] &&
			(k < given->n_equal || sorter->unequal >> (k - given->n_equal) & 1))
			return labels[0][k] < labels[1][k];
	return false;
}

static void
number_strata(VaClouds *clouds, uint32_t unequal)
{
	Env *env = clouds->arena.env;
	Sorter sorter = {&clouds->given, unequal};
	int32_t n_workers = clouds->given.sides[WORKERS].count;
	int32_t count = n_workers + clouds->given.sides[JOBS].count;
	bool is_split = clouds->given.n_equal > 0 || unequal != 0;
	Arena arena = {.env = env};
	int32_t *order = TAKE(&arena, int32_t, count);

	for (int32_t i = 0; i < count; i++)
	{
		order[i] = i;
		env_tick_at(env, i);
	}
	if (is_split)
		sort_items(env, order, count, labels_precede, &sorter);
	clouds->space.n_strata = 1;
	for (int32_t i = 0; i < count; i++)
	{
		int side = order[i] >= n_workers;

		clouds->space.n_strata +=
			is_split && i > 0 && labels_precede(&sorter, order[i - 1], order[i]);
		clouds->points[side][order[i] - side * n_workers].stratum =
			clouds->space.n_strata - 1;
		env_tick(env, 8);
	}
	arena_free(&arena);
}

VaClouds *
va_clouds_create(const VaHost *host, const VaPoints *given)
{
	Env *env = env_create(host);
	Arena arena = {.env = env};
	VaClouds *clouds = TAKE(&arena, VaClouds, 1);
	Metric metric = metric_create(given->metric, given->n_axes, host->simd);
	bool embeds = given->metric == VA_COSINE || given->metric == VA_GREAT_CIRCLE;

	*clouds = (VaClouds){arena,
						 *given,
						 {env, metric, given->factor, 1, given->n_unequal, given->judge},
						 {0}};
	env_begin_phase(env, "matching points");
	for (int side = WORKERS; side <= JOBS; side++)
	{
		const VaCloud *cloud = &given->sides[side];
		double *embedded =
			TAKE(&clouds->arena, double, embeds *(size_t) cloud->count *metric.n_axes);

		clouds->points[side] = TAKE(&clouds->arena, Point, cloud->count);
		for (size_t i = 0; i < (size_t) cloud->count; i++)
		{
			const double *axes = cloud->axes + i * given->n_axes;

			if (embeds)
				metric_embed(&metric, axes, embedded + i * metric.n_axes);
			clouds->points[side][i] = (Point){
				.axes = embeds ? embedded + i * metric.n_axes : axes,
				.labels = cloud->labels + i * (given->n_equal + given->n_unequal) +
						  given->n_equal,
				.origin = (int32_t) i,
				.term = cloud->terms[i],
				.ceiling = cloud->ceilings[i]};
			env_tick(env, 4 * (int64_t) metric.n_axes + 32);
		}
	}
	number_strata(clouds, 0);
	return clouds;
}

/* With a factor of 0 all partners are equally good, so the search ends at the first. */
void
va_clouds_find_paired(VaClouds *clouds, bool *const is_paired[2])
{
	const VaPoints *given = &clouds->given;
	Space space = clouds->space;

	space.factor = 0;
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Arena arena = {.env = space.env};
		bool is_free = given->n_equal + given->n_unequal == 0 && !given->has_ceilings;
		Cloud others = cloud_create(&arena, &space, clouds->points[!side],
									is_free ? 0 : given->sides[!side].count);

		for (int32_t i = 0; i < given->sides[side].count; i++)
		{
			Quest quest = {&clouds->points[side][i], 1, 1, .found = &(QueueEntry){0}};

			cloud_search(&others, &quest);
			is_paired[side][i] =
				is_free ? given->sides[!side].count > 0 : quest.count > 0;
			if (!is_paired[side][i])
				clouds->points[side][i].term = INFINITY;
		}
		arena_free(&arena);
	}
}

static int64_t
count_in_strata(VaClouds *clouds)
{
	Arena arena = {.env = clouds->arena.env};
	Point *jobs = TAKE(&arena, Point, clouds->given.sides[JOBS].count);
	int32_t n_jobs = 0;
	int64_t count = 0;

	for (int32_t i = 0; i < clouds->given.sides[JOBS].count; i++)
	{
		jobs[n_jobs] = clouds->points[JOBS][i];
		n_jobs += jobs[n_jobs].term < INFINITY;
		env_tick(arena.env, 4);
	}

	Cloud cloud = cloud_create(&arena, &clouds->space, jobs, n_jobs);

	for (int32_t i = 0; i < clouds->given.sides[WORKERS].count; i++)
	{
		if (clouds->points[WORKERS][i].term < INFINITY)
			count += cloud_count_near(&cloud, &clouds->points[WORKERS][i]);
		env_tick(arena.env, 2);
	}
	arena_free(&arena);
	return count;
}

/* Pairs that must differ in a label are counted by inclusion and exclusion. */
int64_t
va_clouds_count_pairs(VaClouds *clouds)
{
	int64_t count = 0;

	for (uint32_t unequal = 1U << clouds->given.n_unequal; unequal-- > 0;)
	{
		if (clouds->given.n_unequal > 0)
			number_strata(clouds, unequal);
		count += (__builtin_parity(unequal) ? -1 : 1) * count_in_strata(clouds);
	}
	return count;
}
