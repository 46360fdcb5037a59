/*
 * ties.c
 *	  Among the best assignments, finding one that nothing dominates.
 *
 * An assignment dominates the incumbent if no total is higher and the sum of all,
 * each in its own steps, is lower by one.  That is a round like any other.
 */
#include "strategy.h"

/* The optimum for weights that are positive on just the tied costs is not dominated. */
static bool
is_undominated(const Oracle *oracle, const TieBreaker *breaker)
{
	const Goal *goal = breaker->collector.goal;
	double room = oracle_room(oracle, breaker->collector.ceilings);

	for (int k = 0; k < goal->n_tied; k++)
		if (room >= oracle->weights[k] * plan_step(goal->form, breaker->best->plan, k))
			return false;
	return true;
}

/*
 * Where the weights ignore a cost, all that cost's choices are ties.  A slight
 * weight on it settles most of them in one solve.
 */
static void
weigh_ignored_costs(Solver *solver)
{
	Oracle *oracle = solver->oracle;
	int n_costs = solver->form->n_costs;
	const Scale *scales = solver->form->scales;
	double typical = oracle->typical;
	int n_ignored = 0;

	for (int k = 0; k < solver->goal->n_tied; k++)
		n_ignored += oracle->weights[k] == 0;
	if (n_ignored == 0)
		return;

	double *first = TAKE(solver->arena, double, 2 * n_costs);
	double *weights = first + n_costs;
	double optimum = 0;

	memcpy(first, oracle->weights, (size_t) n_costs * sizeof(double));
	for (int k = 0; k < n_costs; k++)
		optimum += first[k] * oracle->plan->totals[k];
	for (int try = 0; try < TIE_SOLVES && !solver->env->expired; try++)
	{
		double value = 0;

		typical /= TIE_WEIGHT;
		for (int k = 0; k < n_costs; k++)
			weights[k] = first[k] > 0 || k >= solver->goal->n_tied
							 ? first[k]
							 : MIN(typical / n_ignored / scales[k].typical, 1);
		oracle_solve(oracle, weights);
		solver_offer(solver, oracle->plan);
		for (int k = 0; k < n_costs; k++)
			value += first[k] * oracle->plan->totals[k];
		if (value <= optimum + 1e-13 * fabs(optimum))
			break;
	}
}

/* Under side rows, the ties can be a harder problem than the objective was. */
static int64_t
last_work_on_ties(const Solver *solver)
{
	int64_t work = solver->env->work;
	int64_t spent = work - solver->first_work;

	if (solver->form->instance->totals_column >= 0)
		return work + GROUP_TIE_WORK + spent / 4;
	return goal_has_limits(solver->goal) ? work + LIMIT_TIE_WORK + spent : INT64_MAX;
}

static VaStop
break_ties(Engine *engine, Solver *solver, Best *best, VaMethod method)
{
	if (!best->collector.incumbent || solver->goal->n_tied == 0)
		return VA_STOP_NONE;
	if (method == VA_METHOD_PARAMETRIC)
		weigh_ignored_costs(solver);
	if (method == VA_METHOD_PARAMETRIC || !solver->proven)
		return VA_STOP_NONE;

	TieBreaker *breaker = tie_breaker_create(solver->arena, best);
	Solver tier = *solver;
	bool finished = true;

	if (is_undominated(solver->oracle, breaker))
		return VA_STOP_NONE;
	tier.collector = &breaker->collector;
	tier.proven = tier.reports = false;
	tier.max_gap = 0;
	tier.last_work = MIN(last_work_on_ties(solver), solver->last_work);
	weigh_ignored_costs(&tier);
	while (finished && tie_breaker_aim(breaker) &&
		   !is_undominated(solver->oracle, breaker))
		finished = strategy_exhaust(engine, &tier);
	solver->nodes = tier.nodes;
	return finished ? VA_STOP_NONE : solver_must_stop(solver);
}

/* What follows a proof may give up huge costs that cancel, and the proof with them. */
VaStop
strategy_break_ties(Engine *engine, Solver *solver, Best *best, VaMethod method)
{
	VaStop stop = break_ties(engine, solver, best, method);

	while (solver_withdraw_proof(solver) && method == VA_METHOD_EXACT)
	{
		strategy_close_gap(engine, solver, solver->oracle->plan);
		if (!solver->proven)
			return solver_must_stop(solver);
		stop = break_ties(engine, solver, best, method);
	}
	return stop;
}

Plan *
strategy_best_of_cost(Arena *arena, Engine *engine, int k, bool breaks_ties,
					  bool *is_proven)
{
	const Form *form = engine->oracle->form;
	Arena scratch = {.env = arena->env};
	Goal goal = goal_of_cost(&scratch, form, k);
	Best *best = best_create(&scratch, &goal);
	Solver solver = solver_create(&scratch, engine->oracle, &best->collector);
	Clock clock = env_suspend_clock(arena->env);
	Plan *plan = NULL;

	if (goal_has_limits(&goal))
		env_resume_clock(arena->env, clock);
	strategy_solve(engine, &solver, VA_METHOD_EXACT);

	/* A tie is no worse, so it stands even if its finer proof is cut short. */
	*is_proven = solver.proven;

	/* A chosen stand-in can make nearly all assignments ties, too many to wait for. */
	solver.last_work = arena->env->work + END_TIE_WORK;

	bool has_ties = breaks_ties && strategy_break_ties(engine, &solver, best,
													   VA_METHOD_EXACT) != VA_STOP_NONE;

	if (!goal_has_limits(&goal))
		env_resume_clock(arena->env, clock);
	solver.last_work = INT64_MAX;
	if (has_ties)
		strategy_break_ties(engine, &solver, best, VA_METHOD_EXACT);
	if (*is_proven && best->collector.incumbent)
		plan_copy(form, plan = plan_create(arena, form), best->plan);
	arena_free(&scratch);
	return plan;
}
