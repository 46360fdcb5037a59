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
	Plan *kept[CROSSOVER_PLANS]; /* the last cuts' assignments, in a ring */

	double *best; /* the mixture of the highest bound */
	int32_t best_cut;
	double best_bound;
	double *scratch; /* for each row of the form */
} Cuts;

/* It keeps the last few assignments only if asked to. */
extern Cuts cuts_create(Solver *solver, bool keeps_plans);
extern void cuts_free(Cuts *cuts);

/* Both offer the solver the answer.  The second also makes a cut and raises the bound. */
extern void cuts_solve(Cuts *cuts, const double *mixture);
extern void cuts_add(Cuts *cuts, const double *mixture);

extern double cuts_payoff(const Cuts *cuts, int32_t cut, int row);
extern double cuts_mixed_payoff(const Cuts *cuts, int32_t cut, const double *mixture);
extern bool cuts_last_repeats(const Cuts *cuts);

/*
 * Reports a nominal bound if the oracle's certificate bears it out, or else a little
 * less.  The exchange is the objective's worth of a unit of weighted cost, and the
 * ceilings are work space.
 */
extern void certify_bound(Solver *solver, double bound, double exchange,
						  double *ceilings);

/* The total at which a row meets the best bound. */
extern double cuts_target(const Cuts *cuts, int row);

#endif /* VA_CUTS_H */
