/*
 * screen.h
 *	  Lower bounds on the pairs outside the network, which spare most workers the
 *	  next passes over the table.
 */
#ifndef VA_SCREEN_H
#define VA_SCREEN_H

#include "bipartite.h"

typedef struct Floors
{
	/* Of each worker: the least weighted cost less job's price, at these. */
	double *values;
	double *weights;
	double *prices;

	/* At the present weights and prices, a floor is worth factor * value - loss. */
	double factor;
	double loss;
} Floors;

#define FLOOR_ROUNDING 1e-12 /* far more than VA_MAX_COSTS terms can be off by */

extern Floors floors_create(Arena *arena, const VaInstance *instance);

/* The caller then sets every value. */
extern void floors_restart(Floors *floors, const VaInstance *instance, const Network *net,
						   const double *weights);
extern void floors_convert(Floors *floors, const VaInstance *instance, const Network *net,
						   const double *weights);

/* Is it certain that no pair of the worker outside the network is below its price? */
static inline bool
floor_clears(const Floors *floors, int32_t worker, double price)
{
	double value = floors->factor * floors->values[worker];

	return value - FLOOR_ROUNDING * fabs(value) - floors->loss >= price;
}

#endif /* VA_SCREEN_H */
