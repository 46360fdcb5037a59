/*
 * cycles.c
 *	  Cutting the moves down to those on cheap cycles.
 *
 * A search along the moves from one node and another against them give the
 * cheapest cycle through that node and each move.  The node is then removed, as
 * every cycle through it is accounted for, which keeps later searches small.
 * Every cycle passes through a worker and a job, so one side's nodes suffice.
 */
#include "moves.h"

/* After this much work for each move, the rest are kept unexamined. */
#define PATIENCE 120

#define REMOVED (-1.0) /* as a distance, it is never improved */

typedef struct Filter
{
	Env *env;
	Graph graph;
	double room;
	double *distance[2]; /* from the root, and back to it */
	int32_t *seen;
	int32_t n_seen;
	Queue queue;
	bool *kept;
} Filter;

/* Returns whether any cycle through the root fits. */
static bool
search_along(Filter *filter, int32_t root)
{
	const int32_t *first = filter->graph.first[0];
	double *distance = filter->distance[0];
	bool closes = false;

	distance[root] = 0;
	queue_push(filter->env, &filter->queue, 0, root);
	while (filter->queue.size > 0)
	{
		QueueEntry next = queue_pop(&filter->queue);

		if (next.key > distance[next.item])
			continue;
		for (int32_t i = first[next.item]; i < first[next.item + 1]; i++)
		{
			const Neighbour *to = &filter->graph.neighbours[0][i];
			double reach = next.key + to->penalty;

			closes |= (to->node == root) & (reach <= filter->room);
			if (reach > filter->room || reach >= distance[to->node])
				continue;
			if (isinf(distance[to->node]))
				filter->seen[filter->n_seen++] = to->node;
			distance[to->node] = reach;
			queue_push(filter->env, &filter->queue, reach, to->node);
		}
		env_tick(filter->env, first[next.item + 1] - first[next.item] + 8);
	}
	return closes;
}

static void
search_against(Filter *filter, int32_t root)
{
	const int32_t *first = filter->graph.first[1];
	const double *out = filter->distance[0];
	double *back = filter->distance[1];

	back[root] = 0;
	queue_push(filter->env, &filter->queue, 0, root);
	while (filter->queue.size > 0)
	{
		QueueEntry next = queue_pop(&filter->queue);

		if (next.key > back[next.item])
			continue;
		for (int32_t i = first[next.item]; i < first[next.item + 1]; i++)
		{
			const Neighbour *from = &filter->graph.neighbours[1][i];
			double reach = next.key + from->penalty;

			if (out[from->node] + reach > filter->room || out[from->node] == REMOVED)
				continue;
			filter->kept[from->move] = true;
			if (reach < back[from->node])
			{
				back[from->node] = reach;
				queue_push(filter->env, &filter->queue, reach, from->node);
			}
		}
		env_tick(filter->env, first[next.item + 1] - first[next.item] + 8);
	}
}

static void
remove_node(Filter *filter, int32_t root)
{
	if (root < 0)
		return;
	filter->n_seen = 0;
	if (search_along(filter, root))
		search_against(filter, root);
	for (int32_t i = 0; i < filter->n_seen; i++)
		filter->distance[0][filter->seen[i]] = filter->distance[1][filter->seen[i]] =
			INFINITY;
	filter->distance[0][root] = REMOVED;
}

/* Returns whether it got through the whole side. */
static bool
remove_smaller_side(Filter *filter, const VaInstance *instance, int32_t n_moves)
{
	const int32_t *n_keys = instance->table->n_keys;
	int side = n_keys[JOBS] <= n_keys[WORKERS];
	int32_t start = side == JOBS ? job_node(instance, 0) : 0;
	int64_t limit = filter->env->work + PATIENCE * (int64_t) n_moves;

	remove_node(filter, filter->graph.number[hub_node(instance)]);
	for (int32_t key = 0; key < n_keys[side]; key++)
	{
		if (filter->env->work > limit)
			return false;
		remove_node(filter, filter->graph.number[start + key]);
	}
	return true;
}

void
moves_keep_cycles(Moves *moves, const VaInstance *instance, double room)
{
	Arena arena = {.env = instance->env};
	Filter filter = {.env = instance->env,
					 .graph = graph_create(&arena, instance, moves, 2),
					 .room = MIN(room, DBL_MAX),
					 .kept = TAKE_ZEROED(&arena, bool, moves->count)};
	int32_t n_kept = 0;

	filter.seen = TAKE(&arena, int32_t, filter.graph.n_nodes);
	for (int against = 0; against < 2; against++)
	{
		filter.distance[against] = TAKE(&arena, double, filter.graph.n_nodes);
		for (int32_t v = 0; v < filter.graph.n_nodes; v++)
			filter.distance[against][v] = INFINITY;
	}

	bool finished = remove_smaller_side(&filter, instance, moves->count);

	for (int32_t i = 0; i < moves->count; i++)
	{
		Move move = moves->items[i];

		moves->items[n_kept] = move;
		n_kept +=
			filter.kept[i] ||
			(!finished && filter.distance[0][filter.graph.number[move.tail]] != REMOVED &&
			 filter.distance[0][filter.graph.number[move.head]] != REMOVED);
		env_tick_at(filter.env, i);
	}
	moves->count = n_kept;
	env_free(filter.env, filter.queue.entries);
	arena_free(&arena);
}
