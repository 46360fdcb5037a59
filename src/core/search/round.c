/*
 * round.c
 *	  One round: cut the table down to a core for the ceilings, and search it.
 *
 * If the core's cycles are few, their combinations are tried.  Otherwise branch and bound
 * takes over, and starts again whenever a much smaller core will do.
 */
#include "round.h"

Round
round_begin(Solver *solver, Core *core, const Plan *base, double *ceilings)
{
	/* The bases need no move, so no search would offer them. */
	solver_offer(solver, solver->oracle->plan);
	if (base != solver->oracle->plan)
		solver_offer(solver, base);
	core->moves.count = 0;
	core->combined = 0;
	return (Round){.solver = solver, .core = core, .base = base, .ceilings = ceilings};
}

void
round_end(Round *round)
{
	if (round->tree)
		round->tree->free(round->tree);
	round->tree = NULL;
}

/*
 * The list of cycles is made long enough for breaking ties too, where that costs little.
 */
static bool
combine(Round *round, double room)
{
	Solver *solver = round->solver;
	const Plan *incumbent = solver->collector->incumbent;
	double tied = incumbent ? room_for_moves(solver->oracle, incumbent->totals) : 0;

	return core_combine(round->core, solver, round->ceilings, room,
						tied > room && tied < 1.1 * room ? tied : room,
						COMBINING_WORK * (int64_t) round->core->effort);
}

static int32_t
count_finite(const Round *round)
{
	int32_t count = 0;

	for (int k = 0; k < round->solver->form->n_costs; k++)
		count += round->ceilings[k] < INFINITY;
	return count;
}

/*
 * Few and fine costs make the search a matter of hitting a number, where the relaxation
 * is of little use.  But through keys of large capacity, cycles multiply beyond any
 * effort.
 */
static int
effort_for_search(const Round *round)
{
	const Form *form = round->solver->form;
	int32_t n_keys = MIN(form->sides[WORKERS].count, form->sides[JOBS].count);
	int32_t n_finite = count_finite(round);
	bool is_fine = false;

	for (int k = 0; k < form->n_costs; k++)
		is_fine |= round->ceilings[k] < INFINITY &&
				   form->scales[k].highest - form->scales[k].lowest >
					   FINE_STEPS * form->scales[k].grid;
	if (!is_fine || form->most_units > LIGHT_LOAD * n_keys)
		return 0;
	return n_finite == 2 ? TWO_COST_EFFORT : n_finite == 3;
}

/*
 * A long list of wanted assignments is worth more combining, and so may a long search be.
 */
static int
effort_due(const Round *round)
{
	int64_t searched = round->core->work - round->core->first_work;
	int64_t earned = MIN(effort_for_search(round) * searched / COMBINING_WORK,
						 round->solver->form->table->n_pairs / PAIRS_AN_EFFORT);

	return (int) MIN(round->solver->collector->n_listed / RANKS_AN_EFFORT + earned,
					 MOST_EFFORT);
}

static inline double
gap_of(const Solver *solver)
{
	return solver->collector->objective - solver->bound;
}

/* With quantities, a base near the answer keeps the relaxation's numbers small. */
static void
plant_tree(Round *round, double room)
{
	Solver *solver = round->solver;
	const Plan *incumbent = solver->collector->incumbent;
	const Plan *base = incumbent && !form_is_unit(solver->form) ? incumbent : round->base;

	round->is_whole = core_cut(round->core, solver, base, round->ceilings, room);
	round->room = room;
	round->gap = gap_of(solver);
	round->n_finite = count_finite(round);
	if (round->core->moves.count > 0)
		round->tree =
			tree_create(solver, base, &round->core->moves, round->ceilings, true);
}

static bool
tree_is_outgrown(const Round *round, double room)
{
	return room < round->room / 2 || count_finite(round) != round->n_finite ||
		   (!form_is_unit(round->solver->form) &&
			gap_of(round->solver) < round->gap / RECENTRING);
}

RoundResult
round_take_turn(Round *round, int64_t work)
{
	Solver *solver = round->solver;
	int64_t start;
	double room;

	do
	{
		solver_lower_ceilings(solver, round->ceilings);
		room = room_for_moves(solver->oracle, round->ceilings);
		if (room < 0 || solver->proven)
			return ROUND_PROVEN;
		if (solver_must_stop(solver) != VA_STOP_NONE)
			return ROUND_STOPPED;
		if (round->tree && tree_is_outgrown(round, room))
			round_end(round);
		core_raise_effort(round->core, solver->oracle, effort_due(round));
		if (!core_may_combine(round->core, solver->oracle, room))
			break;
		if (combine(round, room))
			return ROUND_PROVEN;
	} while (true);

	start = solver->env->work;
	if (!round->tree)
		plant_tree(round, room);

	TreeResult result =
		round->tree ? round->tree->run(round->tree, work) : TREE_EXHAUSTED;

	round->core->work += solver->env->work - start;
	if (result != TREE_EXHAUSTED)
		return ROUND_PAUSED;
	round_end(round);
	if (round->is_whole)
		return ROUND_PROVEN;
	core_widen(round->core);
	return ROUND_TOO_NARROW;
}
