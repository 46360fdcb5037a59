/*
 * paths.h
 *	  Dijkstra's algorithm on a graph.
 */
#ifndef VA_PATHS_H
#define VA_PATHS_H

#include "graph.h"

#define REMOVED (-1.0) /* the distance of a node that searches must keep out of */

typedef struct Paths
{
	Env *env;
	const Graph *graph;
	int direction;
	double *distance; /* infinite where no search has been */
	int32_t *via;     /* the last arc of each node's path */
	int32_t *settled; /* by the last search, nearest first */
	int32_t n_settled;
	Queue queue;
} Paths;

extern Paths paths_create(Arena *arena, const Graph *graph, int direction);
extern void paths_free(Paths *paths);

/*
 * Settles the nodes whose distance from the root, with what "rest" adds for them if it
 * is not NULL, is within the limit.  Returns whether a cycle through the root is too.
 */
extern bool paths_search(Paths *paths, int32_t root, double limit, const double *rest);

/* Gives the nodes that the last search settled this distance: infinite, or REMOVED. */
extern void paths_reset(Paths *paths, double distance);

#endif /* VA_PATHS_H */
