/*
 * probes.h
 *	  Finding the bound of the knapsack relaxation, by bisection on targets.
 *
 * The oracle does not see the sparse rows, so its bound may be far too low for the rounds
 * to start from.  A probe is a round that ends at its root.
 */
#ifndef VA_PROBES_H
#define VA_PROBES_H

#include "core/moves/core.h"

typedef struct Probes
{
	Solver *solver;
	Core *core;
	double *ceilings;
	double origin; /* the first bound */
	double stride; /* of the next target above the bound, while none has held */
	double held;   /* the lowest target that a root has not ruled out */
} Probes;

extern Probes probes_begin(Solver *solver, Core *core);

/* Returns false once the bound is as good as it gets. */
extern bool probes_step(Probes *probes);

/* Above the bound, for the first round. */
extern double probes_first_gap(const Probes *probes);

#endif /* VA_PROBES_H */
