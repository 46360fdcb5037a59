/*
 * roots.c
 *	  Dijkstra's algorithm on the moves, as far as the room allows.
 */
#include "roots.h"

/* Removes the node, and then all that no cycle can pass through any more. */
static void
prune(Reach *reach, int32_t node)
{
	const Graph *graph = &reach->graph;
	int32_t *doomed = reach->seen;
	int32_t n_doomed = 1;

	doomed[0] = node;
	reach->distance[node] = REMOVED;
	while (n_doomed > 0)
	{
		int32_t v = doomed[--n_doomed];

		for (int against = 0; against < 2; against++)
			for (int32_t i = graph->first[against][v]; i < graph->first[against][v + 1];
				 i++)
			{
				int32_t other = graph->neighbours[against][i].node;

				if (--reach->degree[!against][other] == 0 &&
					reach->distance[other] != REMOVED)
				{
					reach->distance[other] = REMOVED;
					doomed[n_doomed++] = other;
				}
				env_tick(reach->instance->env, 2);
			}
	}
}

Reach
reach_create(Arena *arena, const VaInstance *instance, const Moves *moves, double room)
{
	Reach reach = {.instance = instance,
				   .graph = graph_create(arena, instance, moves, 2),
				   .room = MIN(room, DBL_MAX)};

	reach.distance = TAKE(arena, double, reach.graph.n_nodes);
	reach.seen = TAKE(arena, int32_t, reach.graph.n_nodes);
	for (int against = 0; against < 2; against++)
	{
		const int32_t *first = reach.graph.first[against];

		reach.degree[against] = TAKE(arena, int32_t, reach.graph.n_nodes);
		for (int32_t v = 0; v < reach.graph.n_nodes; v++)
		{
			reach.degree[against][v] = first[v + 1] - first[v];
			reach.distance[v] = INFINITY;
		}
	}
	for (int32_t v = 0; v < reach.graph.n_nodes; v++)
		if (reach.distance[v] != REMOVED &&
			(reach.degree[0][v] == 0 || reach.degree[1][v] == 0))
			prune(&reach, v);
	return reach;
}

void
reach_free(Reach *reach)
{
	env_free(reach->instance->env, reach->queue.entries);
}

int32_t
reach_next_root(Reach *reach)
{
	const VaInstance *instance = reach->instance;
	const int32_t *n_keys = instance->table->n_keys;
	int side = n_keys[JOBS] <= n_keys[WORKERS];

	while (reach->n_roots <= n_keys[side])
	{
		int32_t key = reach->n_roots++ - 1;
		int32_t node = key < 0        ? hub_node(instance)
					   : side == JOBS ? job_node(instance, key)
									  : key;
		int32_t root = reach->graph.number[node];

		if (root >= 0 && reach->distance[root] != REMOVED)
			return root;
	}
	return -1;
}

/* A node that is no farther than the one being scanned skips the queue. */
bool
reach_measure(Reach *reach, int32_t root, bool against)
{
	Env *env = reach->instance->env;
	const int32_t *first = reach->graph.first[against];
	const Neighbour *neighbours = reach->graph.neighbours[against];
	double *distance = reach->distance;
	bool closes = false;

	distance[root] = 0;
	for (int32_t v = root; v >= 0;)
	{
		double here = distance[v];
		int32_t next = -1;

		for (const Neighbour *to = neighbours + first[v]; to < neighbours + first[v + 1];
			 to++)
		{
			double there = here + to->penalty;

			if (there > reach->room)
				continue;
			closes |= to->node == root;
			if (there >= distance[to->node])
				continue;
			if (distance[to->node] == INFINITY)
				reach->seen[reach->n_seen++] = to->node;
			distance[to->node] = there;
			if (there == here && next < 0)
				next = to->node;
			else
				queue_push(env, &reach->queue, there, to->node);
		}
		env_tick(env, first[v + 1] - first[v] + 4);
		while (next < 0 && reach->queue.size > 0)
		{
			QueueEntry entry = queue_pop(&reach->queue);

			next = entry.key == distance[entry.item] ? entry.item : -1;
		}
		v = next;
	}
	return closes;
}

void
reach_remove(Reach *reach, int32_t root)
{
	while (reach->n_seen > 0)
		reach->distance[reach->seen[--reach->n_seen]] = INFINITY;
	prune(reach, root);
}
