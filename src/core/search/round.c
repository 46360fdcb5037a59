/*
 * round.c
 *	  One round: cut the table down to a core for the ceilings, and search it.
 *
 * The oracle's certificate says that the penalties of the moves to any assignment
 * within the ceilings add up to at most the room.  So only cycles that fit the
 * room matter.  If they are few, their combinations are simply tried.  Otherwise
 * branch and bound takes over, in turns with the improver.
 */
#include "round.h"

#include "lp_tree.h"

/* Ties can make the whole table fit the room, so a core starts with a limit. */
#define FIRST_CORE_PAIRS TUNED(100000, 1)
#define LEAST_WIDTH TUNED(32, 2)

#define FEW_MOVES TUNED(128, 8) /* not worth cutting down before listing cycles */
#define COMBINING_WORK TUNED(1000000, 50)
#define TURN TUNED(2000000, 2000) /* work of the search between the improver's turns */

void
rounds_free(Rounds *rounds, Env *env)
{
	env_free(env, rounds->moves.items);
	catalog_free(&rounds->catalog, env);
}

static void
follow_oracle(Rounds *rounds, const Oracle *oracle)
{
	int32_t n_workers = oracle->instance->table->n_keys[WORKERS];

	if (rounds->n_solves == oracle->n_solves)
		return;
	rounds->n_solves = oracle->n_solves;
	rounds->width = MAX(LEAST_WIDTH, FIRST_CORE_PAIRS / MAX(n_workers, 1));

	/* Each cost makes a move larger, and a large table cannot afford that. */
	if ((int64_t) n_workers * LEAST_WIDTH > FIRST_CORE_PAIRS)
		rounds->width = MAX(rounds->width * 10 / (oracle->instance->n_costs + 8), 2);
	rounds->catalog_room = -1;
	rounds->crowded_room = INFINITY;
}

/* Returns whether the moves are all that fit. */
static bool
cut_core(Rounds *rounds, Oracle *oracle, const Plan *base, double room)
{
	bool is_whole = moves_list(&rounds->moves, oracle, base, room, rounds->width);

	if (rounds->moves.count > FEW_MOVES)
		moves_keep_cycles(&rounds->moves, oracle->instance, room);
	rounds->core_size = rounds->moves.count;
	return is_whole;
}

bool
rounds_combine(Rounds *rounds, Oracle *oracle, Taker *taker, double listed_room,
			   int64_t work)
{
	Env *env = oracle->instance->env;
	int64_t start = env->work;

	follow_oracle(rounds, oracle);
	if (taker->room > rounds->catalog_room)
	{
		rounds->catalog_room = -1;
		if (cut_core(rounds, oracle, oracle->plan, listed_room))
		{
			start = env->work;
			if (catalog_fill(&rounds->catalog, oracle->instance, &rounds->moves,
							 listed_room, work))
				rounds->catalog_room = listed_room;
		}
	}

	bool finished = taker->room <= rounds->catalog_room &&
					catalog_combine(&rounds->catalog, taker, 2 * work);

	rounds->work += env->work - start;
	if (!finished)
		rounds->crowded_room = MAX(MIN(rounds->crowded_room, 0.7 * taker->room), 0);
	return finished;
}

typedef struct Seeker
{
	Taker taker;
	Solver *solver;
} Seeker;

/* Where ties are being broken, totals that only meet the ceilings are no gain. */
static bool
gains_a_step(const Taker *taker, const double *margins)
{
	const Solver *solver = ((const Seeker *) taker)->solver;
	double gain = 0;

	for (int k = 0; solver->steps && k < solver->model->n_costs; k++)
		gain += margins[k] / solver->steps[k];
	return !solver->steps || gain >= 0.5;
}

static void
offer(Taker *taker, const Plan *plan)
{
	Solver *solver = ((Seeker *) taker)->solver;

	solver_offer(solver, plan);
	solver_lower_ceilings(solver, taker->ceilings);
	taker->room = room_for_moves(taker->oracle, taker->ceilings);
}

/* The catalog is made large enough for breaking ties too, where that costs little. */
static bool
combine(Rounds *rounds, Solver *solver, double *ceilings, double room)
{
	Seeker seeker = {{solver->oracle, ceilings, room, gains_a_step, offer}, solver};
	double tied =
		solver->found ? room_for_moves(solver->oracle, solver->incumbent->totals) : 0;

	return rounds_combine(rounds, solver->oracle, &seeker.taker,
						  tied > room && tied < 1.1 * room ? tied : room, COMBINING_WORK);
}

static int
count_finite(const double *values, int count)
{
	int n_finite = 0;

	for (int k = 0; k < count; k++)
		n_finite += values[k] < INFINITY;
	return n_finite;
}

/* Returns whether it exhausted the core.  Gives up once a much smaller one will do. */
static bool
search_core(Rounds *rounds, Improver *improver, double *ceilings, double room)
{
	Solver *solver = improver->solver;
	int n_costs = solver->model->n_costs;
	int n_rows = count_finite(ceilings, n_costs);
	Search *search = search_create(solver, solver->start, &rounds->moves, ceilings);
	SearchResult result;

	do
	{
		int64_t start = solver->env->work;

		result = search_run(search, TURN);
		rounds->work += solver->env->work - start;
		if (result == SEARCH_EXHAUSTED)
			break;
		improver_take_turn(improver, false);
		solver_lower_ceilings(solver, ceilings);
	} while (solver_must_stop(solver) == VA_STOP_NONE &&
			 count_finite(ceilings, n_costs) == n_rows &&
			 room_for_moves(solver->oracle, ceilings) >= room / 2);
	search_free(search);
	return result == SEARCH_EXHAUSTED;
}

/*
 * A core that leaves pairs out can find assignments, but proves nothing.  It
 * widens in step with the work done, which bounds its memory by the time.
 */
static void
widen(Rounds *rounds, Improver *improver)
{
	improver_run(improver, 500 * (int64_t) rounds->moves.count);
	rounds->width = (int32_t) MIN(2 * (int64_t) rounds->width, VA_MAX_PAIRS);
}

bool
round_run(Rounds *rounds, Improver *improver, double *ceilings)
{
	Solver *solver = improver->solver;
	Oracle *oracle = solver->oracle;

	/* The oracle's own plan is in every core, and needs no move. */
	solver_offer(solver, oracle->plan);
	follow_oracle(rounds, oracle);
	rounds->core_size = 0;
	for (;;)
	{
		solver_lower_ceilings(solver, ceilings);

		double room = room_for_moves(oracle, ceilings);

		if (room < 0)
			return true;
		if (solver_must_stop(solver) != VA_STOP_NONE)
			return false;
		if (room < rounds->crowded_room)
		{
			if (combine(rounds, solver, ceilings, room))
				return true;
			continue;
		}

		bool is_whole = cut_core(rounds, oracle, solver->start, room);

		if (rounds->moves.count > 0 && !search_core(rounds, improver, ceilings, room))
			continue;
		if (is_whole)
			return true;
		if (room_for_moves(oracle, ceilings) >= 0)
			widen(rounds, improver);
	}
}
