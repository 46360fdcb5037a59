/*
 * warm_start.h
 *	  The prices of the side that does not lead, from a few earlier solves.  Unless
 *	  there are exactly two costs, none are kept.
 */
#ifndef VA_WARM_START_H
#define VA_WARM_START_H

#include "bipartite.h"

typedef struct WarmStart
{
	double weights[2];
	double *prices;
} WarmStart;

typedef struct WarmStarts
{
	int count;
	WarmStart items[WARM_STARTS];
} WarmStarts;

extern void warm_starts_init(WarmStarts *starts, Arena *arena, const Bipartite *net);
extern void warm_starts_add(WarmStarts *starts, const Bipartite *net,
							const double *weights);

/* Sets the prices and returns true, if the weights lie between two of them. */
extern bool warm_starts_interpolate(const WarmStarts *starts, Bipartite *net,
									const double *weights);

#endif /* VA_WARM_START_H */
