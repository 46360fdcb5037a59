/*
 * warm_start.h
 *	  The prices of the side that does not lead, from a few earlier solves.  Unless
 *	  there are exactly two costs, none are kept.
 */
#ifndef VA_WARM_START_H
#define VA_WARM_START_H

#include "bipartite.h"

#define N_ANCHORS 5

typedef struct Anchor
{
	double weights[2];
	double *prices;
} Anchor;

typedef struct Anchors
{
	int count;
	Anchor items[N_ANCHORS];
} Anchors;

extern void anchors_init(Anchors *anchors, Arena *arena, const Network *net);
extern void anchors_add(Anchors *anchors, const Network *net, const double *weights);

/* Sets the prices and returns true, if the weights lie between two anchors. */
extern bool anchors_blend(const Anchors *anchors, Network *net, const double *weights);

#endif /* VA_WARM_START_H */
