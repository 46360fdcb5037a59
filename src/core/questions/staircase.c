/*
 * staircase.c
 *	  Collecting a triangle's points in one pass over its cheap assignments.
 *
 * A missing point would lie under a step of the staircase, so the room of the
 * step's corner is all that has to be looked through.  The room widens until it
 * covers every step, or until so few are left that searching them is cheaper.
 */
#include "staircase.h"

#include "core/search/round.h"

#define WORK_FOR_A_STEP TUNED(1000000, 100) /* about what branch and bound would take */

typedef struct Collector
{
	Taker taker;
	Staircase staircase;
	double ceilings[2];
} Collector;

int32_t
staircase_find(const Staircase *staircase, double total)
{
	int32_t low = 0;

	for (int32_t count = staircase->count; count > 1; count -= count / 2)
		low += staircase->points[low + count / 2]->totals[0] <= total ? count / 2 : 0;
	return low;
}

static bool
is_new(const Collector *collector, double first, double second)
{
	const VaInstance *instance = collector->taker.oracle->instance;
	const Staircase *staircase = &collector->staircase;
	int32_t before = staircase_find(staircase, first);
	const Plan *point = staircase->points[MIN(before + 1, staircase->count - 1)];

	/* The totals are estimates, a little too low, so the next point may be the one. */
	if (first < point->totals[0] - plan_step(instance, point, 0) / 2)
		point = staircase->points[before];
	env_tick(instance->env, 8);
	return second < point->totals[1] - plan_step(instance, point, 1) / 2;
}

static bool
wants(const Taker *taker, const double *margins)
{
	return is_new((const Collector *) taker, taker->ceilings[0] - margins[0],
				  taker->ceilings[1] - margins[1]);
}

/* Puts a copy in place of the points from start up to end. */
static void
replace(Staircase *staircase, const VaInstance *instance, int32_t start, int32_t end,
		const Plan *plan)
{
	Env *env = instance->env;

	for (int32_t i = start; i < end; i++)
		env_free(env, staircase->points[i]);
	staircase->points = env_reserve(env, staircase->points,
									((size_t) staircase->count + 1) * sizeof(Plan *));
	memmove(staircase->points + start + 1, staircase->points + end,
			(size_t) (staircase->count - end) * sizeof(Plan *));
	staircase->count += start + 1 - end;
	staircase->points[start] =
		plan_place(env_resize(env, NULL, plan_size(instance, plan->count)), instance);
	plan_copy(instance, staircase->points[start], plan);
	env_tick(env, staircase->count / 8);
}

/* The corners stay, even where rounding lets a point seem to beat one. */
static void
take(Taker *taker, const Plan *plan)
{
	Staircase *staircase = &((Collector *) taker)->staircase;
	int32_t before = staircase_find(staircase, plan->totals[0]);
	int32_t end = before + 1;

	if (end == staircase->count ||
		plan->totals[1] >= staircase->points[before]->totals[1])
		return;
	while (end < staircase->count - 1 &&
		   staircase->points[end]->totals[1] >= plan->totals[1])
		end++;

	bool beats_it = before > 0 && staircase->points[before]->totals[0] == plan->totals[0];

	replace(staircase, taker->oracle->instance, before + !beats_it, end, plan);
}

/* Counts the steps whose corner needs more than the room covered, and finds the most. */
static int32_t
count_open_steps(const Collector *collector, double *most)
{
	const Oracle *oracle = collector->taker.oracle;
	const Staircase *staircase = &collector->staircase;
	int32_t n_open = 0;

	*most = 0;
	for (int32_t i = 1; i < staircase->count; i++)
	{
		const Plan *left = staircase->points[i - 1];
		const Plan *right = staircase->points[i];
		double corner[2] = {right->totals[0] - plan_step(oracle->instance, right, 0) / 2,
							left->totals[1] - plan_step(oracle->instance, left, 1) / 2};
		double room = room_for_moves(oracle, corner);

		n_open += room > staircase->room;
		*most = MAX(*most, room);
		env_tick(oracle->instance->env, 8);
	}
	return n_open;
}

Staircase
staircase_collect(Engine engine, const Plan *left, const Plan *right)
{
	const VaInstance *instance = engine.oracle->instance;
	Env *env = instance->env;
	Collector collector = {{engine.oracle, collector.ceilings, 0, wants, take},
						   {.room = -1},
						   {right->totals[0], left->totals[1]}};
	Staircase *staircase = &collector.staircase;
	double room = likely_room(engine.oracle);
	int64_t work = 0;
	int32_t n_open;
	double most;

	replace(staircase, instance, 0, 0, left);
	replace(staircase, instance, 1, 1, right);
	if (engine.oracle->plan->totals[0] >= left->totals[0])
		take(&collector.taker, engine.oracle->plan);
	while ((n_open = count_open_steps(&collector, &most)) > 0 && !env->expired &&
		   3 * work < (int64_t) n_open * WORK_FOR_A_STEP)
	{
		work = engine.rounds->work;
		collector.taker.room = most < 1.1 * room ? most : room;
		if (!rounds_combine(engine.rounds, engine.oracle, &collector.taker,
							collector.taker.room, (int64_t) n_open * WORK_FOR_A_STEP))
			break;
		work = engine.rounds->work - work;
		staircase->room = collector.taker.room;
		room *= work < 10000 ? 2 : work < 300000 ? 1.35 : 1.15;
	}
	return *staircase;
}

void
staircase_free(Staircase *staircase, Env *env)
{
	for (int32_t i = 0; i < staircase->count; i++)
		env_free(env, staircase->points[i]);
	env_free(env, staircase->points);
}
