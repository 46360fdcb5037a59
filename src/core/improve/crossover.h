/*
 * crossover.h
 *	  Mixing assignments that tie in the weighted cost, to even out their totals.
 *
 * The parametric bound is a mixture of such assignments.  With coarse costs they
 * differ by very many small cycles, and the right share of those attains it.
 */
#ifndef VA_CROSSOVER_H
#define VA_CROSSOVER_H

#include "core/moves/moves.h"

typedef struct Blend
{
	const Oracle *oracle;
	Plan *plan;

	/* It lowers the sum of the squares of gauge * (total - target), where positive. */
	const double *targets;
	const double *gauges;
} Blend;

/* Takes those cycles of its difference from the other that help, and cost nothing. */
extern void blend_in(const Blend *blend, const Plan *other);

#endif /* VA_CROSSOVER_H */
