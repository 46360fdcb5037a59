/*
 * staircase.c
 *	  Collecting a triangle's points in one pass over its cheap assignments.
 *
 * A missing point would lie under a step of the staircase, so the room of the
 * step's corner is all that has to be looked through.  The room widens until it
 * covers every step, or until so few are left that searching them is cheaper.
 */
#include "staircase.h"

typedef struct Climber
{
	Collector collector;
	Staircase staircase;
	double ceilings[2];
} Climber;

int32_t
staircase_find(const Staircase *staircase, double total)
{
	int32_t low = 0;

	for (int32_t count = staircase->count; count > 1; count -= count / 2)
		low += staircase->points[low + count / 2]->totals[0] <= total ? count / 2 : 0;
	return low;
}

static bool
wants(const Collector *collector, const double *totals)
{
	const Form *form = collector->goal->form;
	const Staircase *staircase = &((const Climber *) collector)->staircase;
	double first = totals[0];
	int32_t before = staircase_find(staircase, first);
	const Plan *point = staircase->points[MIN(before + 1, staircase->count - 1)];

	/* The totals are estimates, a little too low, so the next point may be the one. */
	if (first < point->totals[0] - plan_step(form, point, 0) / 2)
		point = staircase->points[before];
	env_tick(form->env, 8);
	return totals[1] < point->totals[1] - plan_step(form, point, 1) / 2;
}

/* Puts a copy in place of the points from start up to end. */
static void
replace(Staircase *staircase, const Form *form, int32_t start, int32_t end,
		const Plan *plan)
{
	Env *env = form->env;

	for (int32_t i = start; i < end; i++)
		env_free(env, staircase->points[i]);
	staircase->points = env_reserve(env, staircase->points,
									((size_t) staircase->count + 1) * sizeof(Plan *));
	memmove(staircase->points + start + 1, staircase->points + end,
			(size_t) (staircase->count - end) * sizeof(Plan *));
	staircase->count += start + 1 - end;
	staircase->points[start] = plan_place(
		env_resize(env, NULL, plan_size(form, plan->count)), form, plan->count);
	plan_copy(form, staircase->points[start], plan);
	env_tick(env, staircase->count / 8);
}

/* The corners stay, even where rounding lets a point seem to beat one. */
static bool
take(Collector *collector, const Plan *plan)
{
	Staircase *staircase = &((Climber *) collector)->staircase;
	int32_t before = staircase_find(staircase, plan->totals[0]);
	int32_t end = before + 1;

	if (end == staircase->count || plan->totals[0] < staircase->points[0]->totals[0] ||
		plan->totals[1] >= staircase->points[before]->totals[1])
		return false;
	while (end < staircase->count - 1 &&
		   staircase->points[end]->totals[1] >= plan->totals[1])
		end++;

	bool beats_it = before > 0 && staircase->points[before]->totals[0] == plan->totals[0];

	replace(staircase, collector->goal->form, before + !beats_it, end, plan);
	return true;
}

/* Counts the steps whose corner needs more than the room covered, and finds the most. */
static int32_t
count_open_steps(const Oracle *oracle, const Staircase *staircase, double *most)
{
	int32_t n_open = 0;

	*most = 0;
	for (int32_t i = 1; i < staircase->count; i++)
	{
		const Plan *left = staircase->points[i - 1];
		const Plan *right = staircase->points[i];
		double corner[2] = {right->totals[0] - plan_step(oracle->form, right, 0) / 2,
							left->totals[1] - plan_step(oracle->form, left, 1) / 2};
		double room = room_for_moves(oracle, corner);

		n_open += room > staircase->room;
		*most = MAX(*most, room);
		env_tick(oracle->form->env, 8);
	}
	return n_open;
}

Staircase
staircase_collect(Engine *engine, const Plan *left, const Plan *right)
{
	Oracle *oracle = engine->oracle;
	const Form *form = oracle->form;
	Arena arena = {.env = form->env};
	Climber climber = {{&form->goal, climber.ceilings, .objective = INFINITY,
						.wants = wants, .take = take},
					   {.room = -1},
					   {right->totals[0], left->totals[1]}};
	Solver solver = solver_create(&arena, oracle, &climber.collector);
	Staircase *staircase = &climber.staircase;
	double room = likely_room(oracle);
	int64_t work = 0;
	int32_t n_open;
	double most;

	replace(staircase, form, 0, 0, left);
	replace(staircase, form, 1, 1, right);
	take(&climber.collector, oracle->plan);
	while ((n_open = count_open_steps(oracle, staircase, &most)) > 0 &&
		   !form->env->expired && 3 * work < (int64_t) n_open * FRONT_STEP_WORK)
	{
		double covered = most < 1.1 * room ? most : room;

		work = engine->core.work;
		if (!core_combine(&engine->core, &solver, climber.ceilings, covered, covered,
						  (int64_t) n_open * FRONT_STEP_WORK))
			break;
		work = engine->core.work - work;
		staircase->room = covered;
		room *= sweep_growth(work);
	}
	arena_free(&arena);
	return *staircase;
}

void
staircase_free(Staircase *staircase, Env *env)
{
	for (int32_t i = 0; i < staircase->count; i++)
		env_free(env, staircase->points[i]);
	env_free(env, staircase->points);
}
