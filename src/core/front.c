/*
 * front.c
 *	  Every non-dominated pair of totals, by the two-phase method.
 *
 * The points that are no corners of the hull lie in the triangles between
 * neighbouring corners.  Each triangle is walked from its right corner: minimise
 * the second total with the first held below the last point's.  One set of prices
 * serves the whole triangle.
 */
#include "answer.h"
#include "hull.h"
#include "solver.h"

typedef struct Walk
{
	VaInstance *instance;
	Oracle *oracle;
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

	RESERVE(instance->env, front->points, front->count + 1);

	VaFrontPoint *point = &front->points[front->count++];

	point->supported = supported;
	if (front->status == VA_OPTIMAL)
		front->status =
			answer_export(instance, &answer, &point->assignment, &front->culprit);
	instance->env->progress.n_points++;
	arena_free(&scratch);
}

/* Replaces the pending point by the next one to its left.  Returns false if time ran out.
 */
static bool
step_left(Walk *walk, const Plan *left, const Plan *right)
{
	const VaInstance *instance = walk->instance;
	const Plan *pending = walk->pending;
	const double *weights = walk->oracle->weights;
	Arena arena = {.env = instance->env};
	Model model = model_of_cost(&arena, instance, 1);

	model.terms[0].budget =
		MAX(pending->totals[0] - plan_step(instance, pending, 0), left->totals[0]);

	Solver solver = solver_create(&arena, walk->oracle, &model);
	double on_edge = left->totals[1] -
					 (model.terms[0].budget - left->totals[0]) * weights[0] / weights[1];

	/* The bound only tells the search where to start. */
	solver_offer(&solver, left);
	solver_raise_bound(&solver,
					   term_value(&model.terms[1], MAX(on_edge, pending->totals[1])));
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

/* Adds the right corner and the points inside.  Returns false if time ran out. */
static bool
walk_triangle(Walk *walk, const Plan *left, const Plan *right)
{
	double weights[2];
	bool in_time = !walk->instance->env->expired;

	plan_copy(walk->instance, walk->pending, right);
	walk->pending_is_supported = true;
	hull_weights(left, right, weights);
	if (in_time)
		oracle_solve(walk->oracle, weights);
	while (in_time && walk->pending->totals[0] > left->totals[0])
		in_time = step_left(walk, left, right);
	if (!in_time && walk->pending->totals[0] == right->totals[0])
		add_point(walk, right, true);
	return in_time;
}

VaFront
va_front(VaInstance *instance, double time_limit)
{
	if (instance->blocked)
		return (VaFront){.status = VA_BLOCKED};

	Arena arena = {.env = instance->env};

	va_assert(instance->n_costs == 2);
	env_start_clock(instance->env, time_limit);
	env_begin_phase(instance->env, "front");

	Walk walk = {instance, oracle_create(instance),
				 .pending = plan_create(&arena, instance)};
	Hull hull = hull_find(&arena, walk.oracle, true);
	VaFront *front = &walk.front;

	for (int32_t i = hull.count - 1; i > 0; i--)
		hull.complete &= walk_triangle(&walk, hull.corners[i - 1], hull.corners[i]);
	add_point(&walk, hull.corners[0], true);

	/* Gains are negated inside, so for them the walk's order is already the rising one.
	 */
	for (int32_t i = 0; instance->scales[0].unit > 0 && i < front->count / 2; i++)
	{
		VaFrontPoint point = front->points[i];

		front->points[i] = front->points[front->count - 1 - i];
		front->points[front->count - 1 - i] = point;
	}
	if (front->status == VA_OPTIMAL && !hull.complete)
		front->status = VA_FEASIBLE;
	oracle_free(walk.oracle);
	arena_free(&arena);
	return *front;
}
