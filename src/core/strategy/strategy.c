/*
 * strategy.c
 *	  The whole search.  The stages do a little and return; none calls another.
 */
#include "strategy.h"

#include "core/bound/lattice.h"
#include "core/bound/parametric.h"
#include "core/bound/tolls.h"
#include "core/improve/crossover.h"
#include "core/improve/greedy.h"
#include "core/improve/schedule.h"
#include "core/matching/pool.h"
#include "core/rounds/round.h"
#include "core/rounds/targets.h"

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

/* Where the root can have all the pairs, the simplex method soon finds better weights. */
static void
weigh_sparse_rows(Solver *solver, VaMethod method)
{
	Part outer = part_enter(solver->env, PART_SUBGRADIENT);
	Tolls tolls = tolls_begin(solver);
	bool has_root = method == VA_METHOD_EXACT &&
					solver->form->table->n_pairs <= ROOT_PAIRS &&
					part_is_on(solver->env, PART_SIMPLEX);

	while (tolls_step(&tolls) && !(has_root && tolls.n_steps >= FEW_TOLL_STEPS))
		;
	tolls_end(&tolls);
	part_leave(solver->env, outer);
}

/* Returns the plan to search from.  With many costs the time may end here. */
static const Plan *
find_bound(Engine *engine, Solver *solver, VaMethod method)
{
	Env *env = solver->env;
	bool is_exact = method == VA_METHOD_EXACT;
	Part outer = part_enter(env, PART_PARAMETRIC);
	Parametric search =
		parametric_begin(solver, is_exact && crossover_suits(solver->form) &&
									 part_is_on(env, PART_CROSSOVER));
	Race race = race_create(solver, &engine->core);
	Heuristics heuristics = heuristics_create(&race, false);
	const Plan *base = solver->oracle->plan;

	while (parametric_step(&search) && (!is_exact || part_is_on(env, PART_PARAMETRIC)))
		if (is_exact && search.cuts.count > LONG_CLIMB)
			heuristics_take_turn(&heuristics, 0);

	/* Kits are mixed best before the weights on their many rows are searched for. */
	if (is_exact && solver->form->n_group_totals > 0)
		heuristics_take_turn(&heuristics, 0);
	heuristics_free(&heuristics);
	race_free(&race);
	parametric_end(&search);
	part_enter(env, PART_MATCHING);
	if (is_exact && part_is_on(env, PART_MATCHING))
		pool_relax(solver);
	part_enter(env, PART_GREEDY);
	if (is_exact && part_is_on(env, PART_GREEDY))
		greedy_pack(solver);
	part_leave(env, outer);
	part_enter(env, PART_LATTICE);
	if (is_exact && !solver->proven && part_is_on(env, PART_LATTICE))
		solver_raise_least(solver, lattice_bound(solver->goal, base));
	if (is_exact ? solver->oracle->needs_sparse_rows && part_is_on(env, PART_SUBGRADIENT)
				 : form_has_sparse_rows(solver->form))
		weigh_sparse_rows(solver, method);
	part_enter(env, PART_CROSSOVER);
	if (search.cuts.n_kept > 0 && !solver->proven && !solver->oracle->needs_sparse_rows)
		solver_offer(solver, base = crossover_mix(&search.cuts));
	part_leave(env, outer);
	return base;
}

static int64_t
turn_work(const Solver *solver)
{
	return MIN(RACE_SLICE + (solver->env->work - solver->first_work) / 4, TURN);
}

/*
 * A core that leaves pairs out can find assignments, but proves nothing.  It widens in
 * step with the work done, which bounds its memory by the time.
 */
static bool
run_round(Heuristics *heuristics, const Plan *base, double *ceilings)
{
	Race *race = heuristics->race;
	Round round = round_begin(race, base, ceilings);
	RoundResult result;

	while ((result = round_take_turn(&round, turn_work(race->solver))) != ROUND_PROVEN &&
		   result != ROUND_STOPPED)
		heuristics_take_turn(heuristics,
							 result == ROUND_TOO_NARROW
								 ? WIDENING_WORK * (int64_t) race->core->moves.count
								 : 0);
	round_end(&round);
	return result == ROUND_PROVEN;
}

static inline bool
may_go_on(const Solver *solver)
{
	return !solver->proven && solver_must_stop(solver) == VA_STOP_NONE;
}

/*
 * The oracle's weights on sparse rows are rough, and its bound may be far too low for the
 * targets to start from.  The root's are exact for the pairs that it has.  The oracle
 * prices all the others with them, and the root is made again while that changes much.
 */
static void
settle_root(Heuristics *heuristics)
{
	Race *race = heuristics->race;
	Solver *solver = race->solver;

	if (!solver->oracle->needs_sparse_rows || !part_is_on(solver->env, PART_SIMPLEX))
		return;
	heuristics->awaits_root = true;
	for (int n_roots = 0; may_go_on(solver);)
	{
		if (root_settle(&race->root, turn_work(solver)))
		{
			if (!may_go_on(solver) || !root_weigh_oracle(&race->root) ||
				++n_roots == MOST_ROOTS)
				break;
			root_free(&race->root);
		}
		heuristics_take_turn(heuristics, 0);
	}
	heuristics->awaits_root = false;
	heuristics_take_turn(heuristics, 0);
}

void
strategy_close_gap(Engine *engine, Solver *solver, const Plan *base)
{
	if (solver->proven)
		return;

	Race race = race_create(solver, &engine->core);
	Heuristics heuristics = heuristics_create(&race, true);
	double *ceilings = TAKE(solver->arena, double, solver->form->n_rows);

	settle_root(&heuristics);

	Targets targets = targets_begin(solver, &engine->core);

	while (!solver->proven)
	{
		solver_aim(solver, targets_next(&targets), ceilings);
		if (!run_round(&heuristics, base, ceilings))
			break;
		solver_rule_out(solver, ceilings);
		targets_learn(&targets);
		heuristics_take_turn(&heuristics, 0);
	}
	heuristics_free(&heuristics);
	race_free(&race);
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

	/* Its answer hangs on the ties that the flows break, so it keeps to one method. */
	if (method == VA_METHOD_PARAMETRIC && form_has_sparse_rows(solver->form))
		oracle_take_shipper(solver->oracle);

	const Plan *base = find_bound(engine, solver, method);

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
	Race race = race_create(solver, &engine->core);
	Heuristics heuristics = heuristics_create(&race, true);
	double *ceilings = TAKE(solver->arena, double, solver->form->n_rows);

	solver_aim(solver, INFINITY, ceilings);

	bool is_proven = run_round(&heuristics, solver->oracle->plan, ceilings);

	heuristics_free(&heuristics);
	race_free(&race);
	return is_proven;
}
