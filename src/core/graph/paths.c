/*
 * paths.c
 *	  Dijkstra's algorithm, as far as a limit.
 */
#include "paths.h"

Paths
paths_create(Arena *arena, const Graph *graph, int direction)
{
	Paths paths = {.env = arena->env,
				   .graph = graph,
				   .direction = direction,
				   .distance = TAKE(arena, double, graph->n_nodes),
				   .via = TAKE(arena, int32_t, graph->n_nodes),
				   .settled = TAKE(arena, int32_t, graph->n_nodes)};

	for (int32_t v = 0; v < graph->n_nodes; v++)
		paths.distance[v] = INFINITY;
	return paths;
}

void
paths_free(Paths *paths)
{
	env_free(paths->env, paths->queue.entries);
}

/* A node that is no farther than the one being scanned skips the queue. */
bool
paths_search(Paths *paths, int32_t root, double limit, const double *rest)
{
	const int32_t *first = paths->graph->first[paths->direction];
	const Neighbour *neighbours = paths->graph->neighbours[paths->direction];
	double *distance = paths->distance;
	bool closes = false;

	distance[root] = 0;
	paths->n_settled = 0;
	for (int32_t v = root; v >= 0;)
	{
		double here = distance[v];
		int32_t next = -1;

		paths->settled[paths->n_settled++] = v;
		for (const Neighbour *to = neighbours + first[v]; to < neighbours + first[v + 1];
			 to++)
		{
			double there = here + to->length;

			if (there > limit ||
				(rest && (there + rest[to->node] > limit || rest[to->node] == REMOVED)))
				continue;
			closes |= to->node == root;
			if (there >= distance[to->node])
				continue;
			distance[to->node] = there;
			paths->via[to->node] = to->arc;
			if (there == here && next < 0)
				next = to->node;
			else
				queue_push(paths->env, &paths->queue, there, to->node);
		}
		env_tick(paths->env, first[v + 1] - first[v] + 4);
		while (next < 0 && paths->queue.size > 0)
		{
			QueueEntry entry = queue_pop(&paths->queue);

			next = entry.key == distance[entry.item] ? entry.item : -1;
		}
		v = next;
	}
	return closes;
}

void
paths_reset(Paths *paths, double distance)
{
	while (paths->n_settled > 0)
		paths->distance[paths->settled[--paths->n_settled]] = distance;
}
