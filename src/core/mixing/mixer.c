/*
 * mixer.c
 *	  Choosing the steps, keeping the best batch, and lowering the bar.
 *
 * Under "yield" the bar is the tolerance.  The bench then has only as many kits as may
 * well get under it, and more are added whenever all have.
 */
#include "mixer.h"

#define N_REACHES 4

/* A reach and a kind of partner, with its recent record. */
typedef struct Tactic
{
	const Reach *reach;
	bool uses_shelf;
	double work;
	double successes;
} Tactic;

struct Mixer
{
	Bench bench;
	Reach reaches[N_REACHES];
	int n_tactics;
	Tactic tactics[2 * N_REACHES];

	Batch best;
	double objective; /* of that; under "yield", its count negated */
	bool has_improved;
	double bar;
	double *centre;
	double *ends; /* of each sum over the kits: the lowest, and then the highest */

	int64_t review_work; /* about what a review takes */
	int64_t work;
	int64_t last_review;
	int64_t last_success; /* or reheating */
	int64_t last_reheating;

	/* Under "yield". */
	int32_t growth;
	int64_t last_growth;
};

/* Trading all slots changes nothing, so the last need not take part in a full search. */
static void
list_tactics(Arena *arena, Mixer *mixer)
{
	static const int shapes[N_REACHES][2] = {
		{MOST_CHOSEN, 1}, {24, 2}, {16, 3}, {10, 10}};
	const Stock *stock = mixer->bench.stock;
	bool has_shelf = stock->goal == VA_KITS_YIELD ||
					 stock_n_rows(stock) > (int64_t) stock->n_kits * stock->n_slots;

	for (int i = 0; i < N_REACHES && (i == 0 || shapes[i - 1][1] < stock->n_slots - 1);
		 i++)
	{
		int n_slots =
			MAX(stock->n_slots - (shapes[i][1] >= stock->n_slots - 1 && i > 0), 1);

		mixer->reaches[i] = reach_create(arena, MIN(shapes[i][0], n_slots), shapes[i][1]);
		for (int uses_shelf = 0; uses_shelf <= has_shelf; uses_shelf++)
			mixer->tactics[mixer->n_tactics++] =
				(Tactic){&mixer->reaches[i], uses_shelf, 0, 0};
	}
}

/* Returns the objective.  The centre is the middle of each sum's range. */
static double
measure_spread(Mixer *mixer)
{
	const Bench *bench = &mixer->bench;
	int n_values = bench->stock->n_values;
	double *low = mixer->ends;
	double *high = low + n_values;
	double spread = 0;

	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		for (int k = 0; k < n_values; k++)
		{
			double sum = bench_sums(bench, kit)[k];

			low[k] = kit == 0 ? sum : MIN(low[k], sum);
			high[k] = kit == 0 ? sum : MAX(high[k], sum);
		}
		env_tick(bench->env, n_values);
	}
	for (int k = 0; k < n_values; k++)
	{
		spread = MAX(spread, high[k] - low[k]);
		mixer->centre[k] = low[k] + (high[k] - low[k]) / 2;
	}
	return spread;
}

static inline double
error_of(const Bench *bench, int32_t kit)
{
	env_tick(bench->env, bench->stock->n_values + 2);
	return stock_distance(bench->stock, bench_sums(bench, kit), bench->stock->target);
}

static double
measure_objective(Mixer *mixer)
{
	const Bench *bench = &mixer->bench;
	const Stock *stock = bench->stock;
	double objective = stock->goal == VA_KITS_YIELD ? 0 : -INFINITY;

	if (stock->goal == VA_KITS_SPREAD)
		return measure_spread(mixer);
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		double error = error_of(bench, kit);

		objective = stock->goal == VA_KITS_YIELD ? objective - (error <= stock->tolerance)
												 : MAX(objective, error);
	}
	return objective;
}

static void
keep_batch(Mixer *mixer, double objective)
{
	const Bench *bench = &mixer->bench;
	const Stock *stock = bench->stock;

	mixer->objective = objective;
	mixer->has_improved = true;
	mixer->last_success = mixer->work;
	mixer->best.count = 0;
	if (bench->referee)
		bench->referee->notes_best(bench->referee);
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
		if (stock->goal != VA_KITS_YIELD || error_of(bench, kit) <= stock->tolerance)
			env_copy(bench->env, batch_kit(stock, &mixer->best, mixer->best.count++),
					 batch_kit(stock, &bench->batch, kit),
					 (size_t) stock->n_slots * sizeof(int32_t));
	if (stock->goal != VA_KITS_YIELD)
		mixer->bar = stock->goal == VA_KITS_SPREAD ? objective / 2 : objective;
}

/* Adds more kits after a quick success.  After a long wait, the worst make way for new.
 */
static void
steer_yield(Mixer *mixer, int32_t n_good)
{
	Bench *bench = &mixer->bench;
	int64_t waited = mixer->work - mixer->last_growth;
	int64_t patience = mixer->work / YIELD_PATIENCE + 32 * mixer->review_work;
	int32_t n_best = mixer->best.count;

	if (n_good < bench->batch.count && waited < patience)
		return;
	if (n_good == bench->batch.count)
		mixer->growth =
			MIN(mixer->growth * (waited < patience / 4 ? 2 : 1), n_good / 8 + 1);
	else
		mixer->growth = MAX(mixer->growth / 4, 1);
	mixer->last_growth = mixer->work;
	while (bench->batch.count > n_best && bench->n_over > 0)
	{
		int32_t kits[2] = {bench->over[bench_draw(bench, bench->n_over)],
						   bench->over[bench_draw(bench, bench->n_over)]};

		bench_drop_kit(bench, kits[bench->energies[kits[1]] > bench->energies[kits[0]]]);
	}
	while (bench->batch.count <
		   MIN((int64_t) n_best + mixer->growth, bench->stock->n_kits))
		bench_add_kit(bench);
}

/* A search that has stalled is heated, and cools for a share of all its work so far. */
static void
set_temperature(Mixer *mixer)
{
	double period = STALL_SHARE * (double) mixer->work;

	if ((double) (mixer->work - mixer->last_success) >
		period + 256.0 * (double) mixer->review_work)
		mixer->last_reheating = mixer->last_success = mixer->work;

	double left = mixer->last_reheating == 0
					  ? 0
					  : 1 - 2 * (double) (mixer->work - mixer->last_reheating) / period;

	mixer->bench.temperature = MIXING_HEAT * (1 + REHEATING * MAX(left, 0) * left);
}

/* The sums are made afresh, since changes leave their rounding behind. */
static void
review(Mixer *mixer)
{
	Bench *bench = &mixer->bench;
	const Stock *stock = bench->stock;
	int64_t start = bench->env->work;

	for (int32_t kit = 0; kit < bench->batch.count && !stock->is_whole; kit++)
		stock_sum(bench->env, stock, batch_kit(stock, &bench->batch, kit),
				  bench_sums(bench, kit));

	double objective = measure_objective(mixer);

	if (objective < mixer->objective)
		keep_batch(mixer, objective);
	if (stock->goal == VA_KITS_YIELD)
		steer_yield(mixer, (int32_t) -objective);
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		bench->weights[kit] = 1 + (bench->weights[kit] - 1) * WEIGHT_MEMORY;
		env_tick_at(bench->env, kit);
	}
	set_temperature(mixer);
	bench_aim(bench, mixer->bar, mixer->centre);
	mixer->review_work = bench->env->work - start;
	mixer->last_review = mixer->work;
}

Mixer *
mixer_create(Arena *arena, const Stock *stock, const Batch *start, Referee *referee)
{
	Mixer *mixer = TAKE(arena, Mixer, 1);
	Bench *bench = &mixer->bench;

	*mixer = (Mixer){.bench = bench_create(arena, stock, referee),
					 .best = batch_create(arena, stock),
					 .objective = INFINITY,
					 .bar = nextafter(stock->tolerance, INFINITY),
					 .centre = TAKE(arena, double, stock->n_values),
					 .ends = TAKE(arena, double, 2 * stock->n_values),
					 .growth = 1};
	memcpy(mixer->centre, stock->target, (size_t) stock->n_values * sizeof(double));
	if (start)
		bench_load(bench, start);
	while (stock->goal != VA_KITS_YIELD && bench->batch.count < stock->n_kits)
		bench_add_kit(bench);
	list_tactics(arena, mixer);
	review(mixer);
	return mixer;
}

/* Each gets work in proportion to its successes for the work, and some in any case. */
static Tactic *
choose_tactic(Mixer *mixer)
{
	double rates[2 * N_REACHES];
	double total = 0;
	Tactic *next = mixer->tactics;
	double least = INFINITY;

	for (int i = 0; i < mixer->n_tactics; i++)
		total += rates[i] =
			(mixer->tactics[i].successes + 1) / (mixer->tactics[i].work + 1);
	for (int i = 0; i < mixer->n_tactics; i++)
	{
		Tactic *tactic = &mixer->tactics[i];
		double due = tactic->work / (rates[i] + TACTIC_SHARE * total);

		next = due < least ? tactic : next;
		least = MIN(least, due);
		tactic->work *= TACTIC_MEMORY;
		tactic->successes *= TACTIC_MEMORY;
	}
	return next;
}

static bool
is_review_due(const Mixer *mixer, int64_t work)
{
	return mixer->work + work - mixer->last_review >
		   (mixer->bench.n_over == 0 ? 0 : REVIEW_SPACING) * mixer->review_work +
			   mixer->review_work / 4;
}

static void
take_turn(Mixer *mixer, Tactic *tactic)
{
	Bench *bench = &mixer->bench;
	int64_t start = bench->env->work;
	int64_t work = 0;

	do
	{
		bool mends = bench->n_over > 0 && bench_draw(bench, MENDING_DRAWS) > 0;
		int32_t kit = mends ? bench->over[bench_draw(bench, bench->n_over)]
							: bench_draw(bench, bench->batch.count);
		int32_t partner =
			tactic->uses_shelf ? SHELF : bench_draw(bench, bench->batch.count);
		bool has_changed = bench_exchange(bench, tactic->reach, kit, partner);

		tactic->successes += has_changed;
		if (mends && !has_changed)
			bench->weights[kit] += WEIGHT_RISE;
		work = bench->env->work - start;
	} while (work < MIN(TACTIC_TURN, mixer->work / 16) && !is_review_due(mixer, work));
	tactic->work += (double) work;
	mixer->work += work;
}

bool
mixer_run(Mixer *mixer)
{
	Env *env = mixer->bench.env;
	int64_t work = MIN(mixer->work / 4, MIXING_SLICE) + 4 * mixer->review_work;

	for (int64_t end = env->work + work; env->work < end && !env->expired;)
	{
		take_turn(mixer, choose_tactic(mixer));
		if (is_review_due(mixer, 0) || env->expired)
			review(mixer);
	}

	bool has_improved = mixer->has_improved;

	mixer->has_improved = false;
	return has_improved;
}

const Batch *
mixer_best(const Mixer *mixer)
{
	return &mixer->best;
}
