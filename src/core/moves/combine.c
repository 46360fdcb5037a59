/*
 * combine.c
 *	  Trying every combination of a list's cycles that fits the room.
 *
 * Cycles are added by rising penalty, so one that takes over half of the room left
 * is the last of its combination.  Most are, and cost only a comparison of totals.
 */
#include "buckets.h"

/* A combination, and the next cycle to try beside it. */
typedef struct Level
{
	int32_t next;
	double penalty;
} Level;

typedef struct Combiner
{
	const CycleList *list;
	Solver *solver;
	double *ceilings;
	double room;
	Env *env;
	size_t n_costs;
	size_t n_words;
	double *limits; /* on the changes of the totals */

	int32_t depth;
	Level *levels;
	double *sums;     /* of each level's changes */
	uint64_t *claims; /* of each level */
	double *slack;    /* the limits less the last level's sums */

	Buckets buckets; /* none, until enough has been scanned for them to pay */
	int64_t n_scanned;
	double *totals;
	Units *made; /* how often each move is */
	Plan *plan;
} Combiner;

static void
set_limits(Combiner *combiner)
{
	const Plan *base = combiner->solver->oracle->plan;

	for (size_t k = 0; k < combiner->n_costs; k++)
	{
		double ceiling = MAX(combiner->ceilings[k], -BEYOND_TOTALS);

		combiner->limits[k] =
			ceiling - base->totals[k] +
			combiner->list->allowance * (fabs(ceiling) + base->magnitudes[k]);
	}
}

static inline bool
is_free(const Combiner *combiner, int32_t cycle)
{
	const uint64_t *needed = combiner->list->claims + (size_t) cycle * combiner->n_words;
	const uint64_t *taken =
		combiner->claims + (size_t) combiner->depth * combiner->n_words;
	uint64_t shared = 0;

	for (size_t word = 0; word < combiner->n_words; word++)
		shared |= needed[word] & taken[word];
	return shared == 0;
}

static bool
is_wanted(const Combiner *combiner, int32_t cycle)
{
	const Collector *collector = combiner->solver->collector;
	const Plan *base = combiner->solver->oracle->plan;
	const double *change = combiner->list->changes + (size_t) cycle * combiner->n_costs;
	const double *sums = combiner->sums + (size_t) combiner->depth * combiner->n_costs;

	for (size_t k = 0; collector->wants && k < combiner->n_costs; k++)
		combiner->totals[k] = base->totals[k] + (sums[k] + change[k]) -
							  2 * combiner->list->allowance * base->magnitudes[k];
	return !collector->wants || collector->wants(collector, combiner->totals);
}

/* Hands over the present combination with one more cycle, if the capacities allow it. */
static void
hand_over(Combiner *combiner, int32_t last)
{
	const CycleList *list = combiner->list;
	const Oracle *oracle = combiner->solver->oracle;

	memset(combiner->made, 0, (size_t) list->moves.count * sizeof(Units));
	env_tick(combiner->env, list->moves.count + 32);
	for (int32_t level = 0; level <= combiner->depth; level++)
	{
		int32_t cycle = level < combiner->depth ? combiner->levels[level].next - 1 : last;

		for (int32_t i = list->cycles[cycle].last_step; i >= 0; i = list->steps[i].before)
		{
			int32_t move = list->steps[i].move;

			if (++combiner->made[move] > list->moves.items[move].capacity)
				return;
		}
	}
	moves_apply(&list->moves, combiner->made, oracle->form, oracle->plan, combiner->plan);
	solver_offer(combiner->solver, combiner->plan);
	solver_lower_ceilings(combiner->solver, combiner->ceilings);
	combiner->room = MIN(combiner->room, room_for_moves(oracle, combiner->ceilings));
	set_limits(combiner);
}

/* The first cycle from this one on that is within the slack, or else too dear. */
static inline __attribute__((always_inline)) int32_t
scan(const Combiner *combiner, int32_t cycle, double room, size_t n_costs)
{
	const CycleList *list = combiner->list;

	for (; cycle < list->count && list->cycles[cycle].penalty <= room; cycle++)
	{
		const double *change = list->changes + (size_t) cycle * n_costs;
		double excess = change[0] - combiner->slack[0];

		for (size_t k = 1; k < n_costs; k++)
			excess = MAX(excess, change[k] - combiner->slack[k]);
		if (excess <= 0)
			break;
	}
	return cycle;
}

static inline void
set_slack(Combiner *combiner)
{
	const double *sums = combiner->sums + (size_t) combiner->depth * combiner->n_costs;

	for (size_t k = 0; k < combiner->n_costs; k++)
		combiner->slack[k] = combiner->limits[k] - sums[k];
}

/*
 * As complete() does, from the buckets of the window.  Returns false if that has too
 * many.
 */
static bool
complete_by_buckets(Combiner *combiner)
{
	const CycleList *list = combiner->list;
	const Buckets *buckets = &combiner->buckets;
	const Level *level = &combiner->levels[combiner->depth];
	size_t n_costs = combiner->n_costs;
	int64_t n_tried = 0;

	set_slack(combiner);

	int32_t first = buckets_window_start(buckets, combiner->slack, n_costs);
	int32_t last = bucket_of(buckets, combiner->slack[buckets->cost]);

	if (last < first)
		return true;

	int64_t worthwhile = level->next + (int64_t) BUCKET_COST * (last - first + 1);

	if (worthwhile >= list->count ||
		list->cycles[worthwhile].penalty > combiner->room - level->penalty ||
		last - first > buckets->count / 4)
		return false;
	for (int32_t bucket = first; bucket <= last; bucket++)
		for (int32_t i = buckets->first[bucket]; i < buckets->first[bucket + 1];
			 i++, n_tried++)
		{
			int32_t cycle = buckets->cycles[i];
			const double *change = list->changes + (size_t) cycle * n_costs;
			bool fits = cycle >= level->next;

			if (list->cycles[cycle].penalty > combiner->room - level->penalty)
				break;
			for (size_t k = 0; k < n_costs; k++)
				fits &= change[k] <= combiner->slack[k];
			if (fits && is_free(combiner, cycle) && is_wanted(combiner, cycle))
				hand_over(combiner, cycle);
		}
	env_tick(combiner->env,
			 (n_tried + 8) * (int64_t) n_costs / 2 + 2 * (int64_t) (last - first));
	return true;
}

/* Tries each later cycle as the last of the present combination. */
static void
complete(Combiner *combiner)
{
	const CycleList *list = combiner->list;
	const Level *level = &combiner->levels[combiner->depth];
	size_t n_costs = combiner->n_costs;

	if (combiner->buckets.count > 0 && complete_by_buckets(combiner))
		return;
	for (int32_t cycle = level->next;; cycle++)
	{
		double room = combiner->room - level->penalty;
		int32_t start = cycle;

		set_slack(combiner);
		cycle = n_costs == 2   ? scan(combiner, cycle, room, 2)
				: n_costs == 3 ? scan(combiner, cycle, room, 3)
							   : scan(combiner, cycle, room, n_costs);
		env_tick(combiner->env, (cycle - start + 16) * (int64_t) n_costs / 4);
		combiner->n_scanned += cycle - start;
		if (cycle == list->count || list->cycles[cycle].penalty > room)
			return;
		if (is_free(combiner, cycle) && is_wanted(combiner, cycle))
			hand_over(combiner, cycle);
	}
}

/* Adds the next cycle that leaves room for another.  Returns false if there is none. */
static bool
extend(Combiner *combiner)
{
	const CycleList *list = combiner->list;
	Level *level = &combiner->levels[combiner->depth];
	double half = (combiner->room - level->penalty) / 2;
	int32_t cycle = level->next;

	while (cycle < list->count && list->cycles[cycle].penalty <= half &&
		   !is_free(combiner, cycle))
		cycle++;
	env_tick(combiner->env, (cycle - level->next) / 2 + 4);
	if (cycle == list->count || list->cycles[cycle].penalty > half)
		return false;

	double *sums = combiner->sums + (size_t) combiner->depth * combiner->n_costs;
	uint64_t *claims = combiner->claims + (size_t) combiner->depth * combiner->n_words;

	for (size_t k = 0; k < combiner->n_costs; k++)
		sums[combiner->n_costs + k] =
			sums[k] + list->changes[cycle * combiner->n_costs + k];
	for (size_t word = 0; word < combiner->n_words; word++)
		claims[combiner->n_words + word] =
			claims[word] | list->claims[cycle * combiner->n_words + word];
	level->next = cycle + 1;
	level[1] = (Level){cycle + 1, level->penalty + list->cycles[cycle].penalty};
	combiner->depth++;
	return true;
}

bool
cycles_combine(const CycleList *list, Solver *solver, double *ceilings, double room,
			   int64_t work)
{
	if (list->count == 0)
		return true;

	const Form *form = solver->form;
	Env *env = form->env;
	Arena arena = {.env = env};
	size_t n_costs = (size_t) form->n_costs;
	size_t n_levels = (size_t) MIN(list->count, list->moves.count) + 1;
	Combiner combiner = {.list = list,
						 .solver = solver,
						 .ceilings = ceilings,
						 .room = room,
						 .env = env,
						 .n_costs = n_costs,
						 .n_words = (size_t) list->n_words,
						 .totals = TAKE(&arena, double, n_costs),
						 .limits = TAKE(&arena, double, n_costs),
						 .levels = TAKE(&arena, Level, n_levels),
						 .sums = TAKE_ZEROED(&arena, double, (n_levels * n_costs)),
						 .claims =
							 TAKE_ZEROED(&arena, uint64_t, n_levels * list->n_words),
						 .slack = TAKE(&arena, double, n_costs),
						 .made = TAKE(&arena, Units, list->moves.count),
						 .plan = plan_create(&arena, form)};

	combiner.levels[0] = (Level){0};
	set_limits(&combiner);
	complete(&combiner);
	for (int64_t start = env->work; combiner.depth >= 0 && env->work - start < work &&
									solver_must_stop(solver) == VA_STOP_NONE;)
	{
		if (combiner.buckets.count == 0 &&
			combiner.n_scanned > BUCKET_PATIENCE * (int64_t) list->count &&
			solver->oracle->typical > DBL_MIN)
			combiner.buckets = buckets_create(&arena, list, solver->oracle);
		if (extend(&combiner))
			complete(&combiner);
		else
			combiner.depth--;
	}
	arena_free(&arena);
	return combiner.depth < 0;
}
