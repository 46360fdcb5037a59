/*
 * neighbourhood.c
 *	  Large neighbourhood search.
 *
 * Each try frees a random share of the keys, keeps the cheap cycles among them,
 * and gives that small core to the same branch and bound for a short while.  Few
 * keys with dear cycles suit many costs, and many keys with cheap ones suit large
 * problems; so several shares take turns, and each learns how dear its cycles can
 * be for the search to finish.
 */
#include "neighbourhood.h"

#include "core/search/lp_tree.h"

#define TRY_WORK TUNED(1000000, 2000)
#define FALL 0.75 /* from one share to the next */

static inline double
uniform(uint64_t seed)
{
	return (double) (scramble(seed) >> 11) * 0x1p-53;
}

static void
choose_moves(Neighbourhoods *all, const Solver *solver, double share, double room)
{
	const VaInstance *instance = solver->instance;
	bool by_workers = solver->oracle->net.lead == WORKERS;
	uint64_t seed = scramble((uint64_t) all->n_tries);
	Moves *chosen = &all->chosen;

	RESERVE(instance->env, chosen->items, all->pool.count);
	chosen->count = 0;
	for (int32_t i = 0; i < all->pool.count; i++)
	{
		Move move = all->pool.items[i];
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
search_chosen(const Moves *chosen, Solver *solver)
{
	if (chosen->count == 0)
		return true;

	Search *search = search_create(solver, solver->incumbent, chosen, solver->ceilings);
	int64_t end = solver->env->work + TRY_WORK;
	SearchResult result = SEARCH_IMPROVED;

	while (result == SEARCH_IMPROVED)
		result = search_run(search, end - solver->env->work);
	search_free(search);
	return result == SEARCH_EXHAUSTED;
}

void
neighbourhood_try(Neighbourhoods *all, Solver *solver, int32_t width)
{
	int turn = (int) (all->n_tries++ % N_SHARES);
	double room = MAX(MIN(oracle_room(solver->oracle, solver->ceilings), DBL_MAX), 0);
	double *reach = &all->reach[turn];
	double share = 1;

	if (all->version != solver->version)
		moves_list(&all->pool, solver->oracle, solver->incumbent, room, width);
	all->version = solver->version;
	for (int i = 0; i < turn; i++)
		share *= FALL;
	if (*reach == 0)
		*reach = MIN(0.04 / share / share, 1);
	choose_moves(all, solver, share, room * *reach);
	*reach = search_chosen(&all->chosen, solver) ? MIN(*reach * 1.2, 1)
												 : MAX(*reach / 1.4, DBL_MIN);
}

void
neighbourhoods_free(Neighbourhoods *all, Env *env)
{
	env_free(env, all->pool.items);
	env_free(env, all->chosen.items);
}
