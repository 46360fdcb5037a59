/*
 * graph.h
 *	  A directed graph, as the lists of the arcs at each node.
 */
#ifndef VA_GRAPH_H
#define VA_GRAPH_H

#include "core/base/order.h"

typedef struct Neighbour
{
	int32_t node;
	int32_t arc;
	double length;
} Neighbour;

typedef struct Edge
{
	int32_t tail;
	int32_t head;
	double length;
} Edge;

enum
{
	ALONG,
	AGAINST
};

/* It has only the nodes that some arc touches, numbered from 0. */
typedef struct Graph
{
	int32_t n_nodes;
	int32_t *number; /* of each of the caller's nodes; -1 if untouched */

	/* By direction.  Node v has the neighbours first[v] .. first[v + 1] - 1. */
	int32_t *first[2];
	Neighbour *neighbours[2];
} Graph;

/* Records that each start with an Edge, so many bytes apart. */
typedef struct EdgeList
{
	const void *items;
	size_t stride;
	int32_t count;
	int32_t n_nodes;
} EdgeList;

extern Graph graph_create(Arena *arena, EdgeList edges, int n_directions);

/*
 * Rounding all prices the same way keeps every right arc right, and mends those that are
 * a little wrong, unless the point of rounding falls within their error.  A grid of 0, or
 * one finer than the price's digits, leaves it as it is.
 */
static inline double
round_price(double price, double grid)
{
	return fabs(price) < EXACT_LIMIT * grid ? floor(price / grid + 0.381966) * grid
											: price;
}

#endif /* VA_GRAPH_H */
