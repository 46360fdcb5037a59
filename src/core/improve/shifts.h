/*
 * shifts.h
 *	  The best short cycle through one step: a pair alone, a shift, or a swap.
 */
#ifndef VA_SHIFTS_H
#define VA_SHIFTS_H

#include "walk.h"

typedef struct Shifter
{
	Walk *walk;
	double temperature; /* the mean of a random amount that each cycle seems cheaper by */
	int32_t shut_row;   /* that no step but the first may raise; or -1 */
	bool *never_relieves; /* by step: no row's penalty can fall by it */
} Shifter;

extern Shifter shifter_create(Walk *walk);

/* A random amount whose mean is about 1, and whose tail is exponential. */
static inline double
draw_exponential(Walk *walk)
{
	uint64_t bits = scramble(walk->n_draws++);

	return 0.7 * (__builtin_clzll(bits | 1) + (double) (bits & 0xffff) * 0x1p-16);
}

/*
 * Takes the cycle through the open step that seems cheapest, if it seems to cost less
 * than the limit, and returns its cost.  Otherwise the cycle is left empty.
 */
extern double shift_through(const Shifter *shifter, int32_t step, double limit,
							Circuit *cycle);

#endif /* VA_SHIFTS_H */
