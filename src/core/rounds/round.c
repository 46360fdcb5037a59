/*
 * round.c
 *	  One round: cut the table down to a core for the ceilings, and search it.
 *
 * If the core's cycles are few, their combinations are tried.  Otherwise the trees race.
 * One that was planted on the core starts again whenever a much smaller core will do.
 */
#include "round.h"

Round
round_begin(Race *race, const Plan *base, double *ceilings)
{
	Solver *solver = race->solver;

	/* The bases need no move, so no search would offer them. */
	solver_offer(solver, solver->oracle->plan);
	if (base != solver->oracle->plan)
		solver_offer(solver, base);
	race->core->moves.count = 0;
	race->core->combined = 0;
	return (Round){.race = race, .base = base, .ceilings = ceilings};
}

static void
clear_lane(Lane *lane)
{
	tree_free(lane->tree);
	lane->tree = NULL;
}

void
round_end(Round *round)
{
	for (Racer racer = 0; racer < N_RACERS; racer++)
		clear_lane(&round->lanes[racer]);
}

/*
 * The list of cycles is made long enough for breaking ties too, where that costs little.
 */
static bool
combine(Round *round, double room)
{
	Solver *solver = round->race->solver;
	const Plan *incumbent = solver->collector->incumbent;
	double tied = incumbent ? room_for_moves(solver->oracle, incumbent->totals) : 0;

	/* Where limits bind, few combinations meet them.  Only a list gains much then. */
	bool is_unlikely = round->race->first_shares[RACER_LINEAR] > LEAST_SHARE &&
					   solver->collector->n_listed == 0;

	return core_combine(
		round->race->core, solver, round->ceilings, room,
		tied > room && tied < 1.1 * room ? tied : room,
		is_unlikely ? LIGHT_SWEEP : COMBINING_WORK * (int64_t) round->race->core->effort);
}

static int32_t
count_finite(const Round *round)
{
	int32_t count = 0;

	for (int k = 0; k < round->race->solver->form->n_costs; k++)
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
	const Form *form = round->race->solver->form;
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
	int64_t searched = round->race->core->work - round->race->core->first_work;
	int64_t earned = MIN(effort_for_search(round) * searched / COMBINING_WORK,
						 round->race->solver->form->table->n_pairs / PAIRS_AN_EFFORT);

	return (int) MIN(round->race->solver->collector->n_listed / RANKS_AN_EFFORT + earned,
					 MOST_EFFORT);
}

static inline double
gap_of(const Solver *solver)
{
	return solver->collector->objective - solver->bound;
}

/* With quantities, a base near the answer keeps the relaxation's numbers small. */
static void
plant_on_core(Round *round, Racer racer, double room)
{
	Race *race = round->race;
	Solver *solver = race->solver;
	Lane *lane = &round->lanes[racer];
	const Plan *incumbent = solver->collector->incumbent;
	const Plan *base = incumbent && !form_is_unit(solver->form) ? incumbent : round->base;

	lane->is_complete = core_cut(race->core, solver, base, round->ceilings, room);
	lane->room = room;
	lane->tree = race_plant(race, racer, base, &race->core->moves, round->ceilings,
							lane->is_complete);
}

/*
 * Returns false if the root, from which the tree is to be forked, needs more work first.
 */
static bool
plant(Round *round, Racer racer, double room, int64_t work)
{
	Race *race = round->race;
	Root *root = &race->root;
	Lane *lane = &round->lanes[racer];
	Env *env = race->solver->env;
	bool shuns_root = racer == RACER_NETWORK ||
					  (racer == RACER_PROPAGATION && race->solver->form->has_level);

	if (!shuns_root && (root->work > 0 || race->shares[RACER_LINEAR] > LEAST_SHARE) &&
		(root->is_complete || root->work == 0))
	{
		if (!root_settle(root, work) || !root->is_complete)
			return false;
		lane->tree =
			tree_fork(root->tree, round->ceilings, NULL, 0, race_relaxation(racer));
		lane->is_complete = true;
		lane->room = 0;
		race->core->moves.count =
			lane->tree->program ? lane->tree->program->n_variables : 0;
	}
	else
		plant_on_core(round, racer, room);
	lane->gap = gap_of(race->solver);
	lane->n_finite = count_finite(round);
	if (lane->tree && lane->tree->program)
		lane->tree->last_cutting =
			env->work + ROUND_CUTTING * (int64_t) lane->tree->program->n_entries +
			(int64_t) (ROUND_CUT_SHARE * (double) (env->work - race->solver->first_work));
	return true;
}

static bool
is_outgrown(const Round *round, const Lane *lane, double room)
{
	const Solver *solver = round->race->solver;

	return room < lane->room / 2 || count_finite(round) != lane->n_finite ||
		   ((!form_is_unit(solver->form) || !solver->bound_is_exact) &&
			gap_of(solver) < lane->gap / RECENTRING);
}

/* The one that is furthest behind its share.  A small share first waits for its start. */
static Racer
next_racer(const Round *round)
{
	const double *shares = round->race->shares;
	Racer next = race_leader(round->race);

	for (Racer racer = 0; racer < N_RACERS; racer++)
		if ((double) (round->lanes[racer].work + RACE_SLICE) * shares[next] <
			(double) (round->lanes[next].work + RACE_SLICE) * shares[racer])
			next = racer;
	return next;
}

static RoundResult
run_racer(Round *round, double room, int64_t most_work)
{
	Race *race = round->race;
	Env *env = race->solver->env;
	Racer racer = next_racer(round);
	Lane *lane = &round->lanes[racer];
	int64_t start = env->work;
	int64_t work = MIN(RACE_SLICE + lane->work / 4, most_work);
	int64_t root_work = race->root.work;

	if (lane->tree && is_outgrown(round, lane, room))
		clear_lane(lane);

	bool is_planted = lane->tree || plant(round, racer, room, work);
	TreeResult result = !is_planted  ? TREE_PAUSED
						: lane->tree ? tree_run(lane->tree, work)
									 : TREE_EXHAUSTED;

	work = env->work - start - (is_planted ? race->root.work - root_work : 0);
	lane->work += work;
	race->core->work += work;
	if (result != TREE_EXHAUSTED)
		return ROUND_PAUSED;
	if (lane->work > RACE_SLICE)
		race_reward(race, racer);
	clear_lane(lane);
	if (lane->is_complete)
		return ROUND_PROVEN;
	core_widen(race->core);
	return ROUND_TOO_NARROW;
}

RoundResult
round_take_turn(Round *round, int64_t work)
{
	Solver *solver = round->race->solver;
	Core *core = round->race->core;

	while (true)
	{
		solver_lower_ceilings(solver, round->ceilings);

		double room = room_for_moves(solver->oracle, round->ceilings);

		if (room < 0 || solver->proven)
			return ROUND_PROVEN;
		if (solver_must_stop(solver) != VA_STOP_NONE)
			return ROUND_STOPPED;
		core_raise_effort(core, solver->oracle, effort_due(round));
		if (!core_may_combine(core, solver->oracle, room))
			return run_racer(round, room, work);
		if (combine(round, room))
			return ROUND_PROVEN;
	}
}
