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

static inline double
uniform(uint64_t seed)
{
	return (double) (scramble(seed) >> 11) * 0x1p-53;
}

static void
choose_moves(Neighbourhoods *all, const Solver *solver, double share, double room)
{
	const Form *form = solver->form;
	bool by_workers = form->sides[WORKERS].count >= form->sides[JOBS].count;
	uint64_t seed = scramble((uint64_t) all->n_tries);
	Moves *chosen = &all->chosen;

	RESERVE(form->env, chosen->items, all->pool.count);
	chosen->count = 0;
	for (int32_t i = 0; i < all->pool.count; i++)
	{
		Move move = all->pool.items[i];
		int32_t key =
			is_worker_node(form, move.tail) == by_workers ? move.tail : move.head;

		env_tick(form->env, 2);
		if (move.pair >= 0 && uniform(seed + (uint64_t) key) >= share)
			continue;
		move.penalty *= 0.5 + uniform(~seed + (uint64_t) i);
		chosen->items[chosen->count] = move;
		chosen->count += move.penalty <= room;
	}
	moves_keep_cycles(chosen, form, room);
}

/* Returns whether the search finished. */
static bool
search_chosen(const Moves *chosen, Race *race)
{
	Solver *solver = race->solver;

	if (chosen->count == 0)
		return true;
	if (chosen->count * solver->form->pair_entries > NEIGHBOURHOOD_WORK)
		return false;

	const Collector *collector = solver->collector;
	Tree *tree = race_plant(race, race_leader(race), collector->incumbent, chosen,
							collector->ceilings, false);
	int64_t end = solver->env->work +
				  NEIGHBOURHOOD_WORK / (solver->oracle->needs_sparse_rows ? 3 : 1);
	TreeResult result = TREE_IMPROVED;

	while (result == TREE_IMPROVED && solver->env->work < end &&
		   solver_must_stop(solver) == VA_STOP_NONE)
		result = tree_run(tree, end - solver->env->work);
	tree_free(tree);
	return result == TREE_EXHAUSTED;
}

void
neighbourhood_try(Neighbourhoods *all, Race *race, int32_t width)
{
	Solver *solver = race->solver;
	const Collector *collector = solver->collector;
	int turn = (int) (all->n_tries++ % NEIGHBOURHOOD_SHARES);
	double room = MAX(MIN(oracle_room(solver->oracle, collector->ceilings), DBL_MAX), 0);
	double *room_share = &all->room_share[turn];
	double share = 1;

	if (all->version != collector->version)
		moves_list(&all->pool, solver->oracle,
				   (Selection){collector->incumbent, room, collector->ceilings, width});
	all->version = collector->version;
	for (int i = 0; i < turn; i++)
		share *= NEIGHBOURHOOD_FALL;
	if (*room_share == 0)
		*room_share = MIN(NEIGHBOURHOOD_ROOM / share / share, 1);
	choose_moves(all, solver, share, room * *room_share);
	*room_share = search_chosen(&all->chosen, race)
					  ? MIN(*room_share * NEIGHBOURHOOD_GROWTH, 1)
					  : MAX(*room_share / NEIGHBOURHOOD_CUT, DBL_MIN);
}

void
neighbourhoods_free(Neighbourhoods *all, Env *env)
{
	env_free(env, all->pool.items);
	env_free(env, all->chosen.items);
}
