/*
 * screen.h
 *	  Lower bounds on the pairs outside the network, which spare most workers the
 *	  next passes over the table.
 */
#ifndef VA_SCREEN_H
#define VA_SCREEN_H

#include "bipartite.h"

typedef struct Screen
{
	/* Of each worker: the least weighted cost less job's price, at these. */
	double *values;
	double *weights;
	double *prices;

	/* At the present weights and prices, a lower bound is worth factor * value - loss. */
	double factor;
	double loss;
} Screen;

#define SCREEN_ROUNDING 1e-12 /* far more than VA_MAX_COSTS terms can be off by */

extern Screen screen_create(Arena *arena, const Form *form);

/* The caller then sets every value. */
extern void screen_restart(Screen *screen, const Form *form, const Bipartite *net,
						   const double *weights);
extern void screen_convert(Screen *screen, const Form *form, const Bipartite *net,
						   const double *weights);

/* Is it certain that no pair of the worker outside the network is below its price? */
static inline bool
screen_clears(const Screen *screen, int32_t worker, double price)
{
	double value = screen->factor * screen->values[worker];

	return value - SCREEN_ROUNDING * fabs(value) - screen->loss >= price;
}

#endif /* VA_SCREEN_H */
