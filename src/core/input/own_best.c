/*
 * own_best.c
 *	  Bounding sums by the ranges of one side alone.
 *
 * A key whose pairs are all in one group adds its lowest values, as many as its least
 * forces or as are negative and fit.  Any other key adds all its negative values.  Both
 * sides give a bound, and the higher counts.
 */
#include "own_best.h"

#include "core/base/order.h"

typedef struct Tally
{
	Sum sum;
	double spare; /* the most that making way for another unit can take off the sum */
} Tally;

typedef struct Reckoner
{
	const VaInstance *instance;
	const Scale *scale;
	const Column *groups;
	KeyPairs index;
	Tally *tallies;
	double *values;
} Reckoner;

static void
add_best_values(const Reckoner *reckoner, Tally *tally, int32_t degree, Units least,
				Units most)
{
	double *values = reckoner->values;
	Units count = 0;
	double last = -INFINITY;

	if (reckoner->instance->has_quantities)
	{
		last = select_value(reckoner->instance->env, values, degree, 0);
		count = last < 0 ? most : least;
		sum_add_times(&tally->sum, last, count);
	}
	else
	{
		for (int32_t i = 0; i < degree; i++)
			count += values[i] < 0;
		count = MIN(MIN(MAX(count, least), most), degree);
		if (count > 0)
			last = select_value(reckoner->instance->env, values, degree,
								(int32_t) count - 1);

		/* Selection may stop at a tie, so only those below the last are certain. */
		Units n_ties = count;

		for (int32_t i = 0; i < degree; i++)
			if (values[i] < last)
			{
				sum_add(&tally->sum, values[i]);
				n_ties--;
			}
		sum_add_times(&tally->sum, count > 0 ? last : 0, n_ties);
	}
	tally->spare = MAX(tally->spare, count == most && count > 0 ? last : MAX(last, 0));
}

static void
add_key(Reckoner *reckoner, int32_t key)
{
	const VaInstance *instance = reckoner->instance;
	const KeyPairs *index = &reckoner->index;
	int32_t degree = key_degree(index, key);
	Units most = MIN(instance_most(instance, index->side, key), instance->most_terms);
	Units least = MIN(instance_least(instance, index->side, key), most);
	int32_t group =
		degree > 0 ? column_get_int(reckoner->groups, key_pair(index, key, 0).id) : -1;
	bool is_pure = degree > 0;

	RESERVE(instance->env, reckoner->values, degree);
	for (int32_t i = 0; i < degree; i++)
	{
		int32_t pair = key_pair(index, key, i).id;

		is_pure &= column_get_int(reckoner->groups, pair) == group;
		reckoner->values[i] =
			scale_in(reckoner->scale, scale_read(reckoner->scale, index->table, pair));
		env_tick(instance->env, 3);
	}
	if (is_pure)
		add_best_values(reckoner, &reckoner->tallies[group], degree, least, most);
	for (int32_t i = 0; !is_pure && i < degree; i++)
	{
		Tally *tally =
			&reckoner
				 ->tallies[column_get_int(reckoner->groups, key_pair(index, key, i).id)];

		if (reckoner->values[i] < 0)
			sum_add_times(&tally->sum, reckoner->values[i],
						  instance->has_quantities ? most : 1);
		tally->spare = MAX(tally->spare, 0);
	}
}

OwnBest *
own_best_find(Arena *arena, const VaInstance *instance, const Table *table,
			  const Scale *scale, int group_column, int32_t n_groups)
{
	OwnBest *best = TAKE(arena, OwnBest, n_groups);

	for (int32_t group = 0; group < n_groups; group++)
		best[group] = (OwnBest){-INFINITY, -INFINITY};
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Arena scratch = {.env = arena->env};
		Reckoner reckoner = {instance,
							 scale,
							 &table->columns[group_column],
							 table_by_key(&scratch, table, side),
							 TAKE(&scratch, Tally, n_groups + 1) + 1,
							 NULL};

		for (int32_t group = -1; group < n_groups; group++)
			reckoner.tallies[group] = (Tally){.spare = -INFINITY};
		for (int32_t key = 0; key < table->n_keys[side]; key++)
			add_key(&reckoner, key);
		for (int32_t group = 0; group < n_groups; group++)
		{
			const Tally *tally = &reckoner.tallies[group];
			double spare = isinf(tally->spare) ? 0 : tally->spare;
			double magnitude = tally->sum.magnitude + fabs(spare);
			double total =
				sum_value(&tally->sum) -
				(scale_is_exact(scale, magnitude) ? 0 : 4 * DBL_EPSILON * magnitude);

			/* A sum that overflows says nothing. */
			if (isfinite(magnitude))
				best[group] = (OwnBest){MAX(best[group].total, total),
										MAX(best[group].beside, total - spare)};
			env_tick_at(arena->env, group);
		}
		env_free(arena->env, reckoner.values);
		arena_free(&scratch);
	}
	return best;
}

/* The least that the pair's group can add up to if the pair is chosen. */
static inline double
total_with(const Table *table, const Scale *scale, int32_t pair, const OwnBest *best)
{
	double value = scale_in(scale, scale_read(scale, table, pair));
	double magnitude = fabs(value) + fabs(best->beside);

	if (!isfinite(magnitude))
		return -INFINITY;
	return value + best->beside -
		   (scale_is_exact(scale, magnitude) ? 0 : 2 * DBL_EPSILON * magnitude);
}

double
own_best_forced(const VaInstance *instance, const Table *table, const Scale *scale,
				int group_column, const OwnBest *best)
{
	Arena arena = {.env = instance->env};
	double *lowest[2];
	double forced = -INFINITY;

	for (int side = WORKERS; side <= JOBS; side++)
	{
		lowest[side] = TAKE(&arena, double, table->n_keys[side]);
		for (int32_t key = 0; key < table->n_keys[side]; key++)
			lowest[side][key] = INFINITY;
	}
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			int32_t group = column_get_int(&table->columns[group_column], pair);
			int32_t job = table_job(table, worker, pair);
			double total =
				group < 0 ? -INFINITY : total_with(table, scale, pair, &best[group]);

			lowest[WORKERS][worker] = MIN(lowest[WORKERS][worker], total);
			lowest[JOBS][job] = MIN(lowest[JOBS][job], total);
			env_tick(instance->env, 3);
		}
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t key = 0; key < table->n_keys[side]; key++)
		{
			if (instance_least(instance, side, key) > 0 && lowest[side][key] < INFINITY)
				forced = MAX(forced, lowest[side][key]);
			env_tick_at(instance->env, key);
		}
	arena_free(&arena);
	return forced;
}
