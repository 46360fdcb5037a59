/*
 * cuts.h
 *	  The mixtures of the costs that have been solved, and the bounds they give.
 *
 * A row is a cost that is in the goal or has a budget.  Its payoff is the excess
 * of its total over its ceiling, so that budgets need no other treatment.
 */
#ifndef VA_CUTS_H
#define VA_CUTS_H

#include "core/collect/solver.h"

#define MOST_KEPT 16

typedef struct Cuts
{
	Solver *solver;
	int n_rows;
	int *costs;
	double *gauges;  /* a row's weight in the oracle is its share times this */
	double exchange; /* the objective's worth of a unit of payoff */
	bool has_budgets;
	double level; /* the objective whose ceilings the payoffs are measured from */

	int32_t count;
	double *totals; /* of each cut's rows */
	int n_kept;
	Plan *kept[MOST_KEPT]; /* the last cuts' assignments, in a ring */

	double *best; /* the mixture of the highest bound */
	int32_t best_cut;
	double best_bound;
	double *scratch; /* for each cost */
} Cuts;

extern Cuts cuts_create(Solver *solver);
extern void cuts_free(Cuts *cuts);

/* Both offer the solver the answer.  The second also makes a cut and raises the bound. */
extern void cuts_solve(Cuts *cuts, const double *mixture);
extern void cuts_add(Cuts *cuts, const double *mixture);

extern double cuts_payoff(const Cuts *cuts, int32_t cut, int row);
extern double cuts_mixed_payoff(const Cuts *cuts, int32_t cut, const double *mixture);
extern bool cuts_last_repeats(const Cuts *cuts);

/* Offers a blend of the kept assignments, and makes it the solver's start. */
extern void cuts_blend(const Cuts *cuts);

#endif /* VA_CUTS_H */
