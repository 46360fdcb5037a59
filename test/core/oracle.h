/*
 * oracle.h
 *	  What the answers to a problem are, worked out without the core.
 *
 * An oracle is a list of outcomes of legal assignments.  No outcome may beat a
 * bound or a proven answer; if the list is complete, that pins the answer down.
 *
 * Totals are counted in steps (hundredths, if that is what the costs are in)
 * and signed so that less is better.  A Wide has 113 bits of precision, so it
 * is exact on steps as a 128-bit integer is, and also holds reals and 1e300.
 */
#ifndef ORACLE_H
#define ORACLE_H

#include <float.h>

#include "problem.h"

/* The error that a proof may make in a total of real numbers, over its size. */
#define REAL_TOLERANCE 1e-9

#if LDBL_MANT_DIG >= 113
typedef long double Wide;
#else
typedef __float128 Wide;
#endif

typedef struct Outcome
{
	Wide *totals;
	Wide *sizes; /* the sum of the absolute values in each total */
	Wide peak;   /* the largest weighted cost of any one row */
	bool exact;  /* the totals are few enough steps that "optimal" allows no error */
	const int *rows;
	int count;
} Outcome;

typedef struct Oracle
{
	const Problem *problem;
	int sign;          /* -1 under maximize */
	bool is_decimal;   /* all the figures are whole steps */
	Wide scale;        /* steps in 1 */
	Wide weight_scale; /* the same for the weights */
	Wide *costs;       /* n_costs for each row */
	Wide *unassigned;
	Wide *weights;
	Wide *offsets;
	Wide *budgets;
	Wide worker_units; /* the sum of the capacities */
	Wide job_units;

	int size; /* the most rows that fit together */
	bool blocked;
	bool complete; /* every non-dominated outcome is listed */
	int n_outcomes;
	int max_outcomes;
	Outcome *outcomes;
	Outcome *best; /* for each cost, an outcome with its best total */
} Oracle;

/* oracle.c: the list, and the arithmetic of totals */
extern Oracle *oracle_for(const Problem *problem);
extern void oracle_set_size(Oracle *oracle, int size);
extern void oracle_add(Oracle *oracle, Outcome outcome);
extern Outcome outcome_of(const Oracle *oracle, const int *rows, int count);
extern double user_total(const Oracle *oracle, Wide total);
extern Wide total_slack(const Outcome *outcome, int k);
extern Wide outcome_slack(const Oracle *oracle, const Outcome *outcome);
extern bool out_of_range(const Oracle *oracle, const Outcome *outcome);
extern bool dominates(const Oracle *oracle, const Outcome *a, const Outcome *b, Wide by);

/* goal.c: objectives in the user's units, signed so that less is better */
extern int goal_sign(const Oracle *oracle);
extern Wide outcome_value(const Oracle *oracle, const Outcome *outcome, VaGoal goal);
extern Wide goal_slack(const Oracle *oracle, const Outcome *outcome);
extern Wide goal_rounding(const Oracle *oracle, const Outcome *outcome);
extern bool within_budgets(const Oracle *oracle, const Outcome *outcome, int leniency);

/* The ways to fill the list, each in a file of its own. */
extern void list_by_brute_force(Oracle *oracle);
extern void list_by_band(Oracle *oracle);
extern void list_by_flow(Oracle *oracle);

/* Lists an outcome that is best for this blend of the costs. */
extern void list_best_blend(Oracle *oracle, const double *multipliers);

/* The most rows that fit together, among those with allowed[row] set. */
extern int most_rows(const Oracle *oracle, const bool *allowed);

static inline Wide
wide_abs(Wide x)
{
	return x < 0 ? -x : x;
}

static inline Wide
wide_max(Wide a, Wide b)
{
	return a > b ? a : b;
}

static inline Wide
wide_min(Wide a, Wide b)
{
	return a < b ? a : b;
}

static inline const Wide *
row_costs(const Oracle *oracle, int row)
{
	return oracle->costs + (size_t) row * (size_t) oracle->problem->n_costs;
}

#endif /* ORACLE_H */
