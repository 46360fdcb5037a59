/*
 * graph.c
 *	  Sorting arcs by their ends.
 */
#include "graph.h"

static inline Edge
edge_at(EdgeList edges, int32_t arc)
{
	Edge edge;

	memcpy(&edge, (const char *) edges.items + (size_t) arc * edges.stride, sizeof(edge));
	return edge;
}

static void
index_neighbours(Arena *arena, Graph *graph, EdgeList edges, int direction)
{
	int32_t *first = TAKE_ZEROED(arena, int32_t, graph->n_nodes + 1);
	Neighbour *neighbours = TAKE(arena, Neighbour, edges.count);

	for (int32_t arc = 0; arc < edges.count; arc++)
	{
		Edge edge = edge_at(edges, arc);

		first[graph->number[direction == ALONG ? edge.tail : edge.head] + 1]++;
		env_tick_at(arena->env, arc);
	}
	open_groups(arena->env, first, graph->n_nodes);
	for (int32_t arc = 0; arc < edges.count; arc++)
	{
		Edge edge = edge_at(edges, arc);
		int32_t from = graph->number[direction == ALONG ? edge.tail : edge.head];
		int32_t to = graph->number[direction == ALONG ? edge.head : edge.tail];

		neighbours[first[from + 1]++] = (Neighbour){to, arc, edge.length};
		env_tick_at(arena->env, arc);
	}
	graph->first[direction] = first;
	graph->neighbours[direction] = neighbours;
}

Graph
graph_create(Arena *arena, EdgeList edges, int n_directions)
{
	Graph graph = {.number = TAKE_ZEROED(arena, int32_t, edges.n_nodes)};

	for (int32_t arc = 0; arc < edges.count; arc++)
	{
		Edge edge = edge_at(edges, arc);

		graph.number[edge.tail] = graph.number[edge.head] = 1;
		env_tick_at(arena->env, arc);
	}
	graph.n_nodes = number_marked(graph.number, edges.n_nodes);
	env_tick(arena->env, edges.n_nodes / 2);
	for (int direction = 0; direction < n_directions; direction++)
		index_neighbours(arena, &graph, edges, direction);
	return graph;
}
