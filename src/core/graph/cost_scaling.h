/*
 * cost_scaling.h
 *	  A head start for the network simplex method, whose pivots grow with the network.
 *
 * It nearly always ends with the cheapest circulation and potentials that prove it.  But
 * it promises only that the flow stays balanced and within its bounds.
 */
#ifndef VA_COST_SCALING_H
#define VA_COST_SCALING_H

#include "push_relabel.h"

typedef struct CostScaling
{
	Arena arena;
	Phase phase;
	double grid; /* of which all costs are multiples, or 0 */
	double step; /* of the last phase; 0 if that left no arc wrong */
	int n_phases;
	double *saved;  /* potentials */
	double error;   /* before the last phase */
	int32_t n_arcs; /* likewise */
	bool takes_all; /* arcs into each phase */
} CostScaling;

/* The last node is the hub.  Between phases the caller may add and remove idle arcs. */
extern CostScaling cost_scaling_begin(Circulation *circulation, double *potential,
									  double grid);

/* Runs a phase, or returns false if there is no more that it can do. */
extern bool cost_scaling_step(CostScaling *scaling);
extern void cost_scaling_end(CostScaling *scaling);

#endif /* VA_COST_SCALING_H */
