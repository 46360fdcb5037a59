/*
 * budgets.c
 *	  A first assignment within the budgets, as a problem of its own.
 *
 * The goal pulls every total up to its budget, where few assignments fit.  Without it,
 * the same engine minimises the largest excess over a budget, and stops at 0.
 */
#include "strategy.h"

static Goal
goal_of_excess(Arena *arena, const Goal *goal)
{
	Goal excess = goal_of_cost(arena, goal->form, 0);

	excess.n_tied = 0;
	for (int k = 0; k < goal->form->n_costs; k++)
	{
		double budget = goal->terms[k].budget;

		excess.terms[k] = (Term){.weight = budget < INFINITY,
								 .origin = budget < INFINITY ? budget : 0,
								 .divisor = MAX(fabs(MIN(budget, BEYOND_TOTALS)),
												goal->form->scales[k].typical),
								 .budget = INFINITY};
	}
	return excess;
}

void
strategy_meet_budgets(Engine *engine, Solver *solver)
{
	Arena arena = {.env = solver->env};
	Goal goal = goal_of_excess(&arena, solver->goal);
	Best *best = best_create(&arena, &goal);
	Solver seeker = solver_create(&arena, engine->oracle, &best->collector);
	double *weights = TAKE(&arena, double, solver->form->n_costs);

	memcpy(weights, engine->oracle->weights,
		   (size_t) solver->form->n_costs * sizeof(double));
	seeker.good_enough = 0;
	seeker.last_work =
		MIN(solver->env->work + BUDGET_WORK + (solver->env->work - solver->first_work),
			solver->last_work);
	strategy_solve(engine, &seeker, VA_METHOD_EXACT);
	solver_offer(solver, best->plan);
	oracle_solve(engine->oracle, weights);
	arena_free(&arena);
}
