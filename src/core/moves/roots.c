/*
 * roots.c
 *	  Choosing roots, and removing what no cycle can pass through.
 */
#include "roots.h"

void
roots_remove(Roots *roots, int32_t root)
{
	const Graph *graph = &roots->graph;
	double *distance = roots->paths.distance;
	int32_t *doomed = roots->paths.settled;
	int32_t n_doomed = 1;

	paths_reset(&roots->paths, INFINITY);
	doomed[0] = root;
	distance[root] = REMOVED;
	while (n_doomed > 0)
	{
		int32_t v = doomed[--n_doomed];

		for (int direction = ALONG; direction <= AGAINST; direction++)
			for (int32_t i = graph->first[direction][v];
				 i < graph->first[direction][v + 1]; i++)
			{
				int32_t other = graph->neighbours[direction][i].node;

				if (--roots->degree[!direction][other] == 0 && distance[other] != REMOVED)
				{
					distance[other] = REMOVED;
					doomed[n_doomed++] = other;
				}
				env_tick(roots->form->env, 2);
			}
	}
}

void
roots_init(Roots *roots, Arena *arena, const Form *form, const Moves *moves,
		   int direction)
{
	*roots = (Roots){.form = form, .graph = moves_graph(arena, form, moves, 2)};
	roots->paths = paths_create(arena, &roots->graph, direction);
	for (int way = ALONG; way <= AGAINST; way++)
	{
		const int32_t *first = roots->graph.first[way];

		roots->degree[way] = TAKE(arena, int32_t, roots->graph.n_nodes);
		for (int32_t v = 0; v < roots->graph.n_nodes; v++)
			roots->degree[way][v] = first[v + 1] - first[v];
	}
	for (int32_t v = 0; v < roots->graph.n_nodes; v++)
		if (roots->paths.distance[v] != REMOVED &&
			(roots->degree[ALONG][v] == 0 || roots->degree[AGAINST][v] == 0))
			roots_remove(roots, v);
}

int32_t
roots_next(Roots *roots)
{
	const Form *form = roots->form;
	int side = form->sides[JOBS].count <= form->sides[WORKERS].count ? JOBS : WORKERS;

	while (roots->n_tried <= form->sides[side].count)
	{
		int32_t root = roots->graph.number[node_of(form, side, HUB + roots->n_tried++)];

		if (root >= 0 && roots->paths.distance[root] != REMOVED)
			return root;
	}
	return -1;
}
