/*
 * prune.c
 *	  Cutting the moves down to those on cheap cycles.
 *
 * A search along the moves from a root and another against them give the cheapest
 * cycle through that root and each move.
 */
#include "roots.h"

/* The way back is searched only where the way out leaves room.  Counts new marks. */
static int32_t
mark_cycles(const Roots *roots, Paths *back, int32_t root, double room, bool *kept)
{
	const int32_t *first = roots->graph.first[AGAINST];
	const double *out = roots->paths.distance;
	int32_t n_marked = 0;

	paths_search(back, root, room, out);
	for (const int32_t *v = back->settled; v < back->settled + back->n_settled; v++)
		for (int32_t i = first[*v]; i < first[*v + 1]; i++)
		{
			const Neighbour *from = &roots->graph.neighbours[AGAINST][i];
			bool fits = (out[from->node] + (back->distance[*v] + from->length) <= room) &
						(out[from->node] != REMOVED);

			n_marked += fits & !kept[from->arc];
			kept[from->arc] |= fits;
		}
	paths_reset(back, INFINITY);
	return n_marked;
}

/* Once that has taken long, or most moves are kept, the rest are kept too. */
void
moves_keep_cycles(Moves *moves, const Form *form, double room)
{
	Arena arena = {.env = form->env};
	Roots roots;

	roots_init(&roots, &arena, form, moves, ALONG);

	Paths back = paths_create(&arena, &roots.graph, AGAINST);
	const double *out = roots.paths.distance;
	bool *kept = TAKE_ZEROED(&arena, bool, moves->count);
	int64_t limit = form->env->work + PRUNING_PATIENCE * (int64_t) moves->count;
	int32_t root = roots_next(&roots);
	int32_t n_marked = 0;
	int32_t n_kept = 0;

	room = MIN(room, DBL_MAX);
	for (; root >= 0 && form->env->work <= limit && n_marked <= moves->count / 3 * 2;
		 root = roots_next(&roots))
	{
		if (paths_search(&roots.paths, root, room, NULL))
			n_marked += mark_cycles(&roots, &back, root, room, kept);
		roots_remove(&roots, root);
	}
	for (int32_t i = 0; i < moves->count; i++)
	{
		Move move = moves->items[i];

		moves->items[n_kept] = move;
		n_kept +=
			kept[i] || (root >= 0 && out[roots.graph.number[move.tail]] != REMOVED &&
						out[roots.graph.number[move.head]] != REMOVED);
		env_tick_at(form->env, i);
	}
	moves->count = n_kept;
	paths_free(&back);
	paths_free(&roots.paths);
	arena_free(&arena);
}

static inline bool
only_takes(const Moves *moves, const Form *form, int32_t i)
{
	return moves->items[i].pair >= 0 && move_sign(form, &moves->items[i]) > 0 &&
		   !move_reverses_last(moves, i + 1);
}

void
moves_keep_cheapest(Moves *moves, const Form *form, int32_t count)
{
	Arena arena = {.env = form->env};
	double *penalties = TAKE(&arena, double, moves->count);
	int32_t n_taking = 0;
	int32_t n_kept = 0;

	for (int32_t i = 0; i < moves->count; i++)
	{
		penalties[n_taking] = moves->items[i].penalty;
		n_taking += only_takes(moves, form, i);
		env_tick_at(form->env, i);
	}

	double limit =
		count < n_taking ? select_value(form->env, penalties, n_taking, count) : INFINITY;
	int32_t n_below = 0;
	int32_t n_ties = 0;

	for (int32_t i = 0; i < n_taking; i++)
	{
		n_below += penalties[i] < limit;
		n_ties += penalties[i] == limit;
		env_tick_at(form->env, i);
	}

	/* Ties are all kept, unless a program could not afford them. */
	double tie_room = MAX(count, TIED_ENTRIES / (form->pair_entries + 4)) - n_below;

	for (int32_t i = 0; i < moves->count; i++)
	{
		double penalty = moves->items[i].penalty;
		bool stays = penalty < limit || !only_takes(moves, form, i) ||
					 (penalty == limit &&
					  scramble_below((uint64_t) moves->items[i].pair, n_ties) < tie_room);

		moves->items[n_kept] = moves->items[i];
		n_kept += stays;
		env_tick_at(form->env, i);
	}
	moves->count = n_kept;
	arena_free(&arena);
}
