/*
 * prune.c
 *	  Cutting the moves down to those on cheap cycles.
 *
 * A search along the moves from a root and another against them give the cheapest
 * cycle through that root and each move.
 */
#include "roots.h"

/* After this much work for each move, or once most are kept, the rest are kept too. */
#define PATIENCE TUNED(300, 12)

/*
 * The way back is searched only where the way out leaves room for it.  Counts new
 * marks.
 */
static int32_t
mark_cycles(Reach *reach, int32_t root, double *back, bool *kept)
{
	Env *env = reach->instance->env;
	const int32_t *first = reach->graph.first[1];
	const double *out = reach->distance;
	int32_t n_marked = 0;

	for (int32_t i = 0; i < reach->n_seen; i++)
		back[reach->seen[i]] = INFINITY;
	queue_push(env, &reach->queue, back[root] = 0, root);
	while (reach->queue.size > 0)
	{
		QueueEntry next = queue_pop(&reach->queue);

		if (next.key > back[next.item])
			continue;
		for (int32_t i = first[next.item]; i < first[next.item + 1]; i++)
		{
			const Neighbour *from = &reach->graph.neighbours[1][i];
			double distance = next.key + from->penalty;

			if (out[from->node] + distance > reach->room || out[from->node] == REMOVED)
				continue;
			n_marked += !kept[from->move];
			kept[from->move] = true;
			if (distance < back[from->node])
				queue_push(env, &reach->queue, back[from->node] = distance, from->node);
		}
		env_tick(env, first[next.item + 1] - first[next.item] + 8);
	}
	return n_marked;
}

void
moves_keep_cycles(Moves *moves, const VaInstance *instance, double room)
{
	Arena arena = {.env = instance->env};
	Reach reach = reach_create(&arena, instance, moves, room);
	double *back = TAKE(&arena, double, reach.graph.n_nodes);
	bool *kept = TAKE_ZEROED(&arena, bool, moves->count);
	int64_t limit = instance->env->work + PATIENCE * (int64_t) moves->count;
	int32_t root = reach_next_root(&reach);
	int32_t n_marked = 0;
	int32_t n_kept = 0;

	for (; root >= 0 && instance->env->work <= limit && n_marked <= moves->count / 3 * 2;
		 root = reach_next_root(&reach))
	{
		if (reach_measure(&reach, root, false))
			n_marked += mark_cycles(&reach, root, back, kept);
		reach_remove(&reach, root);
	}
	for (int32_t i = 0; i < moves->count; i++)
	{
		Move move = moves->items[i];

		moves->items[n_kept] = move;
		n_kept += kept[i] || (root >= 0 &&
							  reach.distance[reach.graph.number[move.tail]] != REMOVED &&
							  reach.distance[reach.graph.number[move.head]] != REMOVED);
		env_tick_at(instance->env, i);
	}
	moves->count = n_kept;
	reach_free(&reach);
	arena_free(&arena);
}
