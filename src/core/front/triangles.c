/*
 * triangles.c
 *	  Every non-dominated pair of totals, by the two-phase method.
 *
 * The points that are no corners of the hull lie in the triangles between
 * neighbouring corners.  Each triangle is walked from its right corner: minimise
 * the second total with the first held below the last point's.  One set of prices
 * serves the whole triangle, and most steps need no search, as a staircase of the
 * cheap assignments has settled them.
 */
#include "hull.h"
#include "points.h"
#include "staircase.h"

typedef struct Walk
{
	Points *points; /* from the right */
	const Form *form;
	Engine *engine;

	/* The last point found.  The next may show that it is dominated. */
	Plan *pending;
	bool pending_is_supported;
} Walk;

static void
add_point(Walk *walk, const Plan *plan, bool supported)
{
	const Scale *scale = &walk->form->scales[1];
	VaFront *front = &walk->points->front;

	/* Rounding can hide from the hull, or from a step, that a point is dominated. */
	while (front->status == VA_OPTIMAL && front->count > 0 &&
		   copysign(1, scale->unit) *
				   (front->points[front->count - 1].assignment.totals[1] -
					scale_out(scale, plan->totals[1])) >=
			   0)
		front->count--;
	points_add(walk->points, walk->form, plan, supported);
}

/* Moves on to the next point to the left.  Returns false if time ran out. */
static bool
step_left(Walk *walk, const Staircase *known)
{
	const Form *form = walk->form;
	const Plan *left = known->points[0];
	const Plan *right = known->points[known->count - 1];
	const Plan *pending = walk->pending;
	const double *weights = walk->engine->oracle->weights;
	Arena arena = {.env = form->env};
	Goal goal = goal_of_cost(&arena, form, 1);

	goal.terms[0].budget =
		MAX(pending->totals[0] - plan_step(form, pending, 0), left->totals[0]);

	Best *best = best_create(&arena, &goal);
	Solver solver = solver_create(&arena, walk->engine->oracle, &best->collector);
	double on_edge = left->totals[1] -
					 (goal.terms[0].budget - left->totals[0]) * weights[0] / weights[1];

	solver_offer(&solver, known->points[staircase_find(known, goal.terms[0].budget)]);
	if (room_for_moves(solver.oracle, best->collector.ceilings) <= known->room)
		solver_rule_out(&solver, best->collector.ceilings);

	/* Rounding can hide a corner below the edge, so this only tells where to start. */
	solver.bound_is_exact = false;
	solver_raise_bound(&solver, term_value(&goal.terms[1],
										   MAX(on_edge + MAX(known->room, 0) / weights[1],
											   pending->totals[1])));
	strategy_close_gap(walk->engine, &solver, solver.oracle->plan);

	const Plan *found = best->plan;

	if (solver.proven)
	{
		if (found->totals[1] >= pending->totals[1] + plan_step(form, pending, 1) ||
			pending->totals[0] == right->totals[0])
			add_point(walk, pending, walk->pending_is_supported);
		walk->pending_is_supported = hull_side(form, left, right, found) <= 0;
		plan_copy(form, walk->pending, found);
	}
	arena_free(&arena);
	return solver.proven;
}

/* The walk may have arrived at a point that dominates the corner. */
static void
reach_corner(Walk *walk, const Plan *corner)
{
	if (walk->pending->totals[0] > corner->totals[0])
		plan_copy(walk->form, walk->pending, corner);
	walk->pending_is_supported = true;
}

/* Adds the right corner and the points inside.  Returns false if time ran out. */
static bool
walk_triangle(Walk *walk, const Plan *left, const Plan *right)
{
	double weights[2];
	bool in_time = !walk->form->env->expired;

	reach_corner(walk, right);
	hull_weights(left, right, weights);
	if (in_time)
	{
		oracle_solve(walk->engine->oracle, weights);

		Staircase known = staircase_collect(walk->engine, left, right);

		while (in_time && walk->pending->totals[0] > left->totals[0])
			in_time = step_left(walk, &known);
		staircase_free(&known, walk->form->env);
	}
	if (!in_time && walk->pending->totals[0] == right->totals[0])
		add_point(walk, walk->pending, true);
	return in_time;
}

bool
triangles_walk(Points *points, Engine *engine)
{
	const Form *form = engine->oracle->form;
	Arena arena = {.env = form->env};
	Walk *walk = &(Walk){points, form, engine, plan_create(&arena, form), false};
	Hull hull = hull_find(&arena, walk->engine, true);

	walk->pending->totals[0] = INFINITY;
	for (int32_t i = hull.count - 1; i > 0; i--)
		hull.complete &= walk_triangle(walk, hull.corners[i - 1], hull.corners[i]);
	reach_corner(walk, hull.corners[0]);
	add_point(walk, walk->pending, true);
	arena_free(&arena);
	return hull.complete;
}
