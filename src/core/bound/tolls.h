/*
 * tolls.h
 *	  Weights for the sparse rows too, which bring the oracle near the linear relaxation.
 */
#ifndef VA_TOLLS_H
#define VA_TOLLS_H

#include "cuts.h"

/* One weight, or the shift that all budgets' weights share, while it is searched for. */
typedef struct Toll
{
	double step;  /* a share of the weight */
	double trend; /* the sign of the last change */
} Toll;

typedef struct Tolls
{
	Solver *solver;
	int32_t n_goal_rows;
	int32_t n_steps;
	int64_t last_work;
	double *weights; /* by row */
	double *best;
	double best_bound;
	double *first_weights; /* from which a weight of 0 starts */
	Toll *tolls;
	Toll of_budgets;
	double *scratch;
} Tolls;

/* Starts from the oracle's weights for the costs. */
extern Tolls tolls_begin(Solver *solver);

/* Solves one more weighting.  Returns false once there is none worth it. */
extern bool tolls_step(Tolls *tolls);

/*
 * Solves one weighting of all rows, and raises the bound.  Returns about what it gives.
 */
extern double weigh_rows(Solver *solver, const double *weights);

/* Leaves the oracle at the weights of the highest bound. */
extern void tolls_end(Tolls *tolls);

#endif /* VA_TOLLS_H */
