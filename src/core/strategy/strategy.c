/*
 * strategy.c
 *	  The whole search.  The stages do a little and return; none calls another.
 */
#include "strategy.h"

#include "core/bound/lattice.h"
#include "core/bound/parametric.h"
#include "core/bound/tolls.h"
#include "core/improve/crossover.h"
#include "core/improve/schedule.h"
#include "core/search/probes.h"
#include "core/search/round.h"
#include "core/search/targets.h"

Engine
engine_create(const Form *form)
{
	return (Engine){.oracle = oracle_create(form)};
}

void
engine_free(Engine *engine)
{
	core_free(&engine->core, engine->oracle->env);
	oracle_free(engine->oracle);
}

static inline void
name_phase(Solver *solver, const char *phase)
{
	if (solver->reports)
		solver->env->progress.phase = phase;
}

static void
weigh_sparse_rows(Solver *solver)
{
	Tolls tolls = tolls_begin(solver);

	while (tolls_step(&tolls))
		;
	tolls_end(&tolls);
}

/* Returns the plan to search from.  With many costs the time may end here. */
static const Plan *
find_bound(Solver *solver, bool may_improve)
{
	Parametric search =
		parametric_begin(solver, may_improve && crossover_suits(solver->form));
	Heuristics heuristics = heuristics_create(solver, false);
	const Plan *base = solver->oracle->plan;

	while (parametric_step(&search))
		if (may_improve && search.cuts.count > LONG_CLIMB)
			heuristics_take_turn(&heuristics, 0);
	heuristics_free(&heuristics);
	parametric_end(&search);
	if (may_improve && !solver->proven)
		solver_raise_least(solver, lattice_bound(solver->goal, base));
	if (form_has_sparse_rows(solver->form))
		weigh_sparse_rows(solver);
	else if (search.cuts.n_kept > 0 && !solver->proven)
		solver_offer(solver, base = crossover_mix(&search.cuts));
	return base;
}

/*
 * A core that leaves pairs out can find assignments, but proves nothing.  It widens in
 * step with the work done, which bounds its memory by the time.
 */
static bool
run_round(Engine *engine, Heuristics *heuristics, const Plan *base, double *ceilings)
{
	Round round = round_begin(heuristics->solver, &engine->core, base, ceilings);
	RoundResult result;

	while ((result = round_take_turn(&round, TURN)) != ROUND_PROVEN &&
		   result != ROUND_STOPPED)
		heuristics_take_turn(heuristics,
							 result == ROUND_TOO_NARROW
								 ? WIDENING_WORK * (int64_t) engine->core.moves.count
								 : 0);
	round_end(&round);
	return result == ROUND_PROVEN;
}

/* Returns the gap for the first round. */
static double
probe_sparse_rows(Engine *engine, Heuristics *heuristics)
{
	Probes probes = probes_begin(heuristics->solver, &engine->core);

	do
		heuristics_take_turn(heuristics, 0);
	while (probes_step(&probes));
	return probes_first_gap(&probes);
}

void
strategy_close_gap(Engine *engine, Solver *solver, const Plan *base)
{
	if (solver->proven)
		return;

	Heuristics heuristics = heuristics_create(solver, true);
	double *ceilings = TAKE(solver->arena, double, solver->form->n_rows);
	double first_gap = form_has_sparse_rows(solver->form)
						   ? probe_sparse_rows(engine, &heuristics)
						   : likely_gap(solver);
	Targets targets = targets_begin(solver, &engine->core, first_gap);

	while (!solver->proven)
	{
		solver_aim(solver, targets_next(&targets), ceilings);
		if (!run_round(engine, &heuristics, base, ceilings))
			break;
		solver_rule_out(solver, ceilings);
		targets_learn(&targets);
		heuristics_take_turn(&heuristics, 0);
	}
	heuristics_free(&heuristics);
}

/*
 * Most searches find an assignment within the budgets by themselves, or prove that none
 * is.
 */
static void
find_incumbent(Engine *engine, Solver *solver, const Plan *base)
{
	int64_t last_work = solver->last_work;

	solver->last_work = MIN(solver->env->work + HEAD_START, last_work);
	strategy_close_gap(engine, solver, base);
	solver->last_work = last_work;
	if (!solver->proven && !solver->collector->incumbent &&
		solver_must_stop(solver) == VA_STOP_NONE)
		strategy_meet_budgets(engine, solver);
}

void
strategy_solve(Engine *engine, Solver *solver, VaMethod method)
{
	int32_t n_rows = 0;

	for (int32_t row = 0; row < solver->form->n_rows; row++)
		n_rows += term_matters(&solver->goal->terms[row]);
	name_phase(solver, "parametric search");

	const Plan *base = find_bound(solver, method == VA_METHOD_EXACT);

	/* Either method solves one cost exactly, however its sums round. */
	name_phase(solver, "closing the gap");
	if (method == VA_METHOD_EXACT && !solver->collector->incumbent &&
		!form_has_sparse_rows(solver->form))
		find_incumbent(engine, solver, base);
	if (method == VA_METHOD_EXACT || n_rows == 1)
		strategy_close_gap(engine, solver, base);
	name_phase(solver, "breaking ties");
}

bool
strategy_exhaust(Engine *engine, Solver *solver)
{
	Heuristics heuristics = heuristics_create(solver, true);
	double *ceilings = TAKE(solver->arena, double, solver->form->n_rows);

	solver_aim(solver, INFINITY, ceilings);

	bool is_proven = run_round(engine, &heuristics, solver->oracle->plan, ceilings);

	heuristics_free(&heuristics);
	return is_proven;
}
