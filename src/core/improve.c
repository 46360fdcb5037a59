/*
 * improve.c
 *	  Large neighbourhood search.
 *
 * Each try frees a random share of the keys, keeps the cheap cycles among them,
 * and gives that small core to the same branch and bound for a short while.  Few
 * keys with dear cycles suit many costs, and many keys with cheap ones suit large
 * problems; so several shares take turns, and each learns how dear its cycles can
 * be for the search to finish.
 */
#include "improve.h"

#include "search.h"

#define POOL_PAIRS 200000
#define POOL_WIDTH 16 /* new pairs a worker */
#define TRY_WORK 1000000
#define FALL 0.75 /* of the share of keys, from one neighbourhood to the next */

static inline double
uniform(uint64_t seed)
{
	return (double) (scramble(seed) >> 11) * 0x1p-53;
}

static int32_t
pool_width(const VaInstance *instance)
{
	return MAX(MIN(POOL_PAIRS / MAX(instance->table->n_keys[WORKERS], 1), POOL_WIDTH), 2);
}

static void
choose_moves(Improver *improver, double share, double room)
{
	const VaInstance *instance = improver->solver->instance;
	bool by_workers = improver->solver->oracle->net.lead == WORKERS;
	uint64_t seed = scramble((uint64_t) improver->n_tries);
	Moves *chosen = &improver->chosen;

	RESERVE(instance->env, chosen->items, improver->pool.count);
	chosen->count = 0;
	for (int32_t i = 0; i < improver->pool.count; i++)
	{
		Move move = improver->pool.items[i];
		int32_t key =
			is_worker_node(instance, move.tail) == by_workers ? move.tail : move.head;

		env_tick(instance->env, 2);
		if (move.pair >= 0 && uniform(seed + (uint64_t) key) >= share)
			continue;
		move.penalty *= 0.5 + uniform(~seed + (uint64_t) i);
		chosen->items[chosen->count] = move;
		chosen->count += move.penalty <= room;
	}
	moves_keep_cycles(chosen, instance, room);
}

/* Returns whether the search finished. */
static bool
search_chosen(Improver *improver)
{
	Solver *solver = improver->solver;

	if (improver->chosen.count == 0)
		return true;

	Search *search =
		search_create(solver, solver->incumbent, &improver->chosen, solver->ceilings);
	int64_t end = solver->env->work + TRY_WORK +
				  2000 * (int64_t) solver->model->n_costs * solver->model->n_costs;
	SearchResult result = SEARCH_IMPROVED;

	while (result == SEARCH_IMPROVED)
		result = search_run(search, end - solver->env->work);
	search_free(search);
	return result == SEARCH_EXHAUSTED;
}

static void
try_once(Improver *improver)
{
	Solver *solver = improver->solver;
	int turn = (int) (improver->n_tries++ % N_NEIGHBOURHOODS);
	double room = MAX(MIN(oracle_room(solver->oracle, solver->ceilings), DBL_MAX), 0);
	double share = 1;

	if (improver->version != solver->version)
		moves_list(&improver->pool, solver->oracle, solver->incumbent, room,
				   pool_width(solver->instance));
	improver->version = solver->version;
	for (int i = 0; i < turn; i++)
		share *= FALL;
	if (improver->reach[turn] == 0)
		improver->reach[turn] = MIN(0.1 / share / share, 1);
	choose_moves(improver, share, room * improver->reach[turn]);
	if (search_chosen(improver))
		improver->reach[turn] = MIN(improver->reach[turn] * 1.15, 1);
	else
		improver->reach[turn] = MAX(improver->reach[turn] / 1.3, DBL_MIN);
}

void
improver_run(Improver *improver, int64_t work)
{
	Solver *solver = improver->solver;

	while (work > 0 && solver_must_stop(solver) == VA_STOP_NONE)
	{
		int64_t start = solver->env->work;
		int64_t version = solver->version;

		try_once(improver);
		env_tick(solver->env, 100);
		work -= solver->env->work - start;
		improver->work += solver->env->work - start;
		if (solver->version != version)
			improver->work_at_success = improver->work;
	}
}

void
improver_free(Improver *improver)
{
	env_free(improver->solver->env, improver->pool.items);
	env_free(improver->solver->env, improver->chosen.items);
}
