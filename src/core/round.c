/*
 * round.c
 *	  One round: cut the table down to a core for the ceilings, and search it.
 *
 * The oracle's certificate says that the penalties of the moves to any assignment
 * within the ceilings add up to at most the room.  So only cycles that fit the
 * room matter.  A long search takes turns with the improver.
 */
#include "round.h"

#include "search.h"

#define FIRST_CORE_PAIRS 100000 /* ties can make the whole table fit the room */
#define LEAST_WIDTH 32
#define TURN 2000000 /* work of the search between the improver's turns */

Rounds
rounds_begin(Solver *solver)
{
	int32_t n_workers = solver->instance->table->n_keys[WORKERS];

	return (Rounds){.solver = solver,
					.improver = {.solver = solver},
					.width = MAX(LEAST_WIDTH, FIRST_CORE_PAIRS / MAX(n_workers, 1))};
}

void
rounds_end(Rounds *rounds)
{
	improver_free(&rounds->improver);
	env_free(rounds->solver->env, rounds->moves.items);
}

static void
lower_ceilings(const Solver *solver, double *ceilings)
{
	for (int k = 0; k < solver->model->n_costs; k++)
		ceilings[k] = MIN(ceilings[k], solver->ceilings[k]);
}

/* The improver gets as much work as the search while it succeeds, and less as it fails.
 */
static void
give_improver_a_turn(Rounds *rounds)
{
	Improver *improver = &rounds->improver;
	int64_t due =
		MIN(rounds->work - TURN, 4 * improver->work_at_success + rounds->work / 8);

	if (rounds->solver->found)
		improver_run(improver, due - improver->work);
}

static int
count_finite(const double *values, int count)
{
	int n_finite = 0;

	for (int k = 0; k < count; k++)
		n_finite += values[k] < INFINITY;
	return n_finite;
}

/* Returns whether the core was exhausted; it is given up once a much smaller one will do.
 */
static bool
search_core(Rounds *rounds, double *ceilings, double room)
{
	Solver *solver = rounds->solver;
	int n_costs = solver->model->n_costs;
	int n_rows = count_finite(ceilings, n_costs);
	Search *search =
		search_create(solver, solver->oracle->plan, &rounds->moves, ceilings);
	SearchResult result;

	do
	{
		int64_t start = solver->env->work;

		lower_ceilings(solver, ceilings);
		result = search_run(search, TURN);
		rounds->work += solver->env->work - start;
		if (result == SEARCH_EXHAUSTED)
			break;
		give_improver_a_turn(rounds);
		lower_ceilings(solver, ceilings);
	} while (solver_must_stop(solver) == VA_STOP_NONE &&
			 count_finite(ceilings, n_costs) == n_rows &&
			 oracle_room(solver->oracle, ceilings) >= room / 2);
	search_free(search);
	return result == SEARCH_EXHAUSTED;
}

/*
 * A core that leaves pairs out can find assignments, but proves nothing.  It
 * widens in step with the work done, which bounds its memory by the time.
 */
static void
widen(Rounds *rounds)
{
	if (rounds->solver->found)
		improver_run(&rounds->improver, 500 * (int64_t) rounds->moves.count);
	rounds->width = (int32_t) MIN(2 * (int64_t) rounds->width, VA_MAX_PAIRS);
}

bool
round_run(Rounds *rounds, double *ceilings)
{
	Solver *solver = rounds->solver;
	Oracle *oracle = solver->oracle;

	rounds->core_size = 0;
	for (;;)
	{
		/* The oracle's own plan is in every core, and needs no move. */
		solver_offer(solver, oracle->plan);
		lower_ceilings(solver, ceilings);

		/* The allowance covers the rounding of each penalty, and of their sums. */
		double room = oracle_room(oracle, ceilings) * (1 + 0x1p-24);

		if (room < 0)
			return true;
		if (solver_must_stop(solver) != VA_STOP_NONE)
			return false;

		bool is_whole =
			moves_list(&rounds->moves, oracle, oracle->plan, room, rounds->width);

		moves_keep_cycles(&rounds->moves, solver->instance, room);
		rounds->core_size = rounds->moves.count;
		if (rounds->moves.count > 0 &&
			!search_core(rounds, ceilings, room / (1 + 0x1p-24)))
			continue;
		if (is_whole)
			return true;
		if (oracle_room(oracle, ceilings) >= 0)
			widen(rounds);
	}
}
