/*
 * front.c
 *	  Every non-dominated pair of totals, by the two-phase method.
 *
 * The points that are no corners of the hull lie in the triangles between
 * neighbouring corners.  Each triangle is walked from its right corner: minimise
 * the second total with the first held below the last point's.  One set of prices
 * serves the whole triangle, and most steps need no search, as a staircase of the
 * cheap assignments has settled them.
 */
#include "core/model/answer.h"
#include "hull.h"
#include "core/moves/moves.h"
#include "staircase.h"

typedef struct Walk
{
	VaInstance *instance;
	Engine engine;
	VaFront front; /* from the right, until it is turned round */

	/* The last point found.  The next may show that it is dominated. */
	Plan *pending;
	bool pending_is_supported;
} Walk;

static void
add_point(Walk *walk, const Plan *plan, bool supported)
{
	VaInstance *instance = walk->instance;
	VaFront *front = &walk->front;
	Arena scratch = {.env = instance->env};
	Answer answer = answer_of_plan(&scratch, instance, plan);

	/* Rounding can hide from the hull, or from a step, that a point is dominated. */
	while (front->status == VA_OPTIMAL && front->count > 0 &&
		   copysign(1, instance->scales[1].unit) *
				   (front->points[front->count - 1].assignment.totals[1] -
					scale_out(&instance->scales[1], plan->totals[1])) >=
			   0)
		front->count--;
	RESERVE(instance->env, front->points, front->count + 1);

	VaFrontPoint *point = &front->points[front->count];

	point->supported = supported;
	if (front->status == VA_OPTIMAL)
		front->status =
			answer_export(instance, &answer, &point->assignment, &front->culprit);
	front->count++;
	instance->env->progress.n_points++;
	arena_free(&scratch);
}

/* Moves on to the next point to the left.  Returns false if time ran out. */
static bool
step_left(Walk *walk, const Staircase *known)
{
	const VaInstance *instance = walk->instance;
	const Plan *left = known->points[0];
	const Plan *right = known->points[known->count - 1];
	const Plan *pending = walk->pending;
	const double *weights = walk->engine.oracle->weights;
	Arena arena = {.env = instance->env};
	Model model = model_of_cost(&arena, instance, 1);

	model.terms[0].budget =
		MAX(pending->totals[0] - plan_step(instance, pending, 0), left->totals[0]);

	Solver solver = solver_create(&arena, walk->engine, &model);
	double on_edge = left->totals[1] -
					 (model.terms[0].budget - left->totals[0]) * weights[0] / weights[1];

	solver_offer(&solver, known->points[staircase_find(known, model.terms[0].budget)]);
	if (room_for_moves(solver.oracle, solver.ceilings) <= known->room)
		solver_rule_out(&solver, solver.ceilings);

	/* The bound only tells the search where to start. */
	solver_raise_bound(&solver, term_value(&model.terms[1],
										   MAX(on_edge + MAX(known->room, 0) / weights[1],
											   pending->totals[1])));
	exact_search(&solver);

	const Plan *found = solver.incumbent;

	if (solver.proven)
	{
		if (found->totals[1] >= pending->totals[1] + plan_step(instance, pending, 1) ||
			pending->totals[0] == right->totals[0])
			add_point(walk, pending, walk->pending_is_supported);
		walk->pending_is_supported = hull_side(instance, left, right, found) <= 0;
		plan_copy(instance, walk->pending, found);
	}
	arena_free(&arena);
	return solver.proven;
}

/* The walk may have arrived at a point that dominates the corner. */
static void
reach_corner(Walk *walk, const Plan *corner)
{
	if (walk->pending->totals[0] > corner->totals[0])
		plan_copy(walk->instance, walk->pending, corner);
	walk->pending_is_supported = true;
}

/* Adds the right corner and the points inside.  Returns false if time ran out. */
static bool
walk_triangle(Walk *walk, const Plan *left, const Plan *right)
{
	double weights[2];
	bool in_time = !walk->instance->env->expired;

	reach_corner(walk, right);
	hull_weights(left, right, weights);
	if (in_time)
	{
		oracle_solve(walk->engine.oracle, weights);

		Staircase known = staircase_collect(walk->engine, left, right);

		while (in_time && walk->pending->totals[0] > left->totals[0])
			in_time = step_left(walk, &known);
		staircase_free(&known, walk->instance->env);
	}
	if (!in_time && walk->pending->totals[0] == right->totals[0])
		add_point(walk, walk->pending, true);
	return in_time;
}

static void
walk_front(void *context)
{
	Walk *walk = context;
	Arena arena = {.env = walk->instance->env};

	walk->engine = engine_create(&arena, walk->instance);
	walk->pending = plan_create(&arena, walk->instance);

	Hull hull = hull_find(&arena, walk->engine, true);

	walk->pending->totals[0] = INFINITY;
	for (int32_t i = hull.count - 1; i > 0; i--)
		hull.complete &= walk_triangle(walk, hull.corners[i - 1], hull.corners[i]);
	reach_corner(walk, hull.corners[0]);
	add_point(walk, walk->pending, true);
	walk->front.stop = hull.complete ? VA_STOP_NONE : VA_STOP_TIME_LIMIT;
	engine_free(walk->engine);
	arena_free(&arena);
}

VaFront
va_front(VaInstance *instance, double time_limit)
{
	if (instance->blocked)
		return (VaFront){.status = VA_BLOCKED};

	Walk walk = {.instance = instance};
	VaFront *front = &walk.front;

	va_assert(instance->n_costs == 2);
	env_start_clock(instance->env, time_limit);
	env_begin_phase(instance->env, "front");
	RESERVE(instance->env, front->points, 1);
	if (!env_try(instance->env, walk_front, &walk))
		front->stop = VA_STOP_MEMORY;
	if (front->count == 0)
		front->status = VA_NO_MEMORY;

	/* Gains are negated inside, so for them the walk's order already rises. */
	for (int32_t i = 0; instance->scales[0].unit > 0 && i < front->count / 2; i++)
	{
		VaFrontPoint point = front->points[i];

		front->points[i] = front->points[front->count - 1 - i];
		front->points[front->count - 1 - i] = point;
	}
	if (front->status == VA_OPTIMAL && front->stop != VA_STOP_NONE)
		front->status = VA_FEASIBLE;
	return *front;
}
