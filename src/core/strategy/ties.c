/*
 * ties.c
 *	  Among the best assignments, finding one that nothing dominates.
 *
 * An assignment dominates the incumbent if no total is higher and the sum of all,
 * each in its own steps, is lower by one.  That is a search like any other.
 */
#include "core/search/round.h"

/* The optimum for weights that are all positive is not dominated. */
static bool
is_undominated(const Solver *solver)
{
	const Oracle *oracle = solver->oracle;
	double room = oracle_room(oracle, solver->incumbent->totals);

	for (int k = 0; k < solver->model->n_costs; k++)
		if (room >=
			oracle->weights[k] * plan_step(solver->instance, solver->incumbent, k))
			return false;
	return true;
}

/*
 * Where the weights ignore a cost, all that cost's choices are ties.  A slight
 * weight on it settles most of them in one solve.
 */
void
dominance_break_ties(Solver *solver)
{
	Oracle *oracle = solver->oracle;
	int n_costs = solver->model->n_costs;
	const Scale *scales = solver->instance->scales;
	double typical = 0;
	int n_ignored = 0;

	for (int k = 0; k < n_costs; k++)
	{
		typical += oracle->weights[k] * scales[k].typical;
		n_ignored += oracle->weights[k] == 0;
	}
	if (n_ignored == 0)
		return;

	double *first = TAKE(solver->arena, double, 2 * n_costs);
	double *weights = first + n_costs;
	double optimum = 0;

	memcpy(first, oracle->weights, (size_t) n_costs * sizeof(double));
	for (int k = 0; k < n_costs; k++)
		optimum += first[k] * oracle->plan->totals[k];
	for (int try = 0; try < 3 && !solver->env->expired; try++)
	{
		double value = 0;

		typical /= 300;
		for (int k = 0; k < n_costs; k++)
			weights[k] =
				first[k] > 0 ? first[k] : MIN(typical / n_ignored / scales[k].typical, 1);
		oracle_solve(oracle, weights);
		solver_offer(solver, oracle->plan);
		for (int k = 0; k < n_costs; k++)
			value += first[k] * oracle->plan->totals[k];
		if (value <= optimum + 1e-13 * fabs(optimum))
			break;
	}
}

/* Returns whether the steps have shrunk, as they do when a stand-in is given up. */
static bool
set_steps(Solver *solver)
{
	bool shrunk = false;

	for (int k = 0; k < solver->model->n_costs; k++)
	{
		double step = plan_step(solver->instance, solver->incumbent, k);

		shrunk |= step < solver->steps[k] / 2 ||
				  (step < solver->steps[k] && step == solver->instance->scales[k].grid);
		solver->steps[k] = step;
		solver->ceilings[k] = solver->incumbent->totals[k];
	}
	return shrunk;
}

void
dominance_search(Solver *solver)
{
	int n_costs = solver->model->n_costs;

	if (n_costs == 1 || is_undominated(solver))
		return;
	dominance_break_ties(solver);

	Rounds *rounds = solver->rounds;
	Improver improver = improver_create(solver);
	double *ceilings = TAKE(solver->arena, double, n_costs);
	bool finished = true;

	solver->start = solver->oracle->plan;
	solver->steps = TAKE(solver->arena, double, n_costs);
	for (int k = 0; k < n_costs; k++)
		solver->steps[k] = INFINITY;
	while (finished && set_steps(solver) && !is_undominated(solver))
	{
		memcpy(ceilings, solver->ceilings, (size_t) n_costs * sizeof(double));
		finished = round_run(rounds, &improver, ceilings);
	}
	solver->ties_are_open = !finished;
	improver_free(&improver);
}
