/*
 * roots.h
 *	  Cheapest paths from or to one node after another, each then being removed.
 *
 * Once every cycle through a node is accounted for, the node can go, which keeps
 * later searches small; so can any node that is then left without a way in or out.
 * Every cycle passes through the hub, or through a worker and a job, so the hub and
 * the smaller side are all the roots that are needed.
 */
#ifndef VA_ROOTS_H
#define VA_ROOTS_H

#include "moves.h"

#define REMOVED (-1.0) /* as a distance, it is never improved */

typedef struct Reach
{
	const VaInstance *instance;
	Graph graph;
	double room;
	double *distance; /* infinite beyond the room */
	int32_t *seen;    /* the nodes within it, but for the root */
	int32_t n_seen;
	int32_t *degree[2]; /* moves to and from nodes that remain */
	Queue queue;
	int32_t n_roots; /* tried so far */
} Reach;

extern Reach reach_create(Arena *arena, const VaInstance *instance, const Moves *moves,
						  double room);
extern void reach_free(Reach *reach);

/* Returns -1 when there are no more. */
extern int32_t reach_next_root(Reach *reach);

/* Measures from the root, or to it.  Returns whether a cycle through it fits. */
extern bool reach_measure(Reach *reach, int32_t root, bool against);
extern void reach_remove(Reach *reach, int32_t root);

#endif /* VA_ROOTS_H */
