/*
 * neighbourhood.h
 *	  Searching small cores round the incumbent.  It proves nothing.
 */
#ifndef VA_NEIGHBOURHOOD_H
#define VA_NEIGHBOURHOOD_H

#include "core/rounds/round.h"

/* Zero it to start. */
typedef struct Neighbourhoods
{
	int64_t n_tries;
	double room_share[NEIGHBOURHOOD_SHARES]; /* by share of the keys */
	int64_t version;                         /* of the incumbent that the pool is for */
	Moves pool;
	Moves chosen;
} Neighbourhoods;

/* There must be an incumbent.  A worker has about "width" other pairs to choose from. */
extern void neighbourhood_try(Neighbourhoods *all, Race *race, int32_t width);
extern void neighbourhoods_free(Neighbourhoods *all, Env *env);

#endif /* VA_NEIGHBOURHOOD_H */
