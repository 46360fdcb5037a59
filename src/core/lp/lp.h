/*
 * lp.h
 *	  A linear program, solved by the dual simplex method.
 *
 *		minimise cost * x  such that  least <= A x <= most  and  lower <= x <= upper.
 *
 * Each row has a logical variable, which is minus its sum.  All variables have two finite
 * bounds, so any basis is dual feasible once each is at the bound that its reduced cost
 * favours, and the method needs no first phase.  Bounds may change and rows may come and
 * go between solves, which start from the last basis.
 *
 * It works in floating point, with tolerances.  Nothing here is a proof: its multipliers
 * are what a caller can make one from.
 */
#ifndef VA_LP_H
#define VA_LP_H

#include "factor.h"

#define NONBASIC (-1)

typedef enum LpStatus
{
	LP_OPTIMAL,
	LP_CUT_OFF,    /* the objective is above the cutoff */
	LP_INFEASIBLE, /* the multipliers are a ray */
	LP_UNFINISHED
} LpStatus;

/* A column that could enter the basis. */
typedef struct Breakpoint
{
	int32_t variable;
	double slope; /* at which its reduced cost falls towards 0 */
	double slack; /* how far that is from 0 */
} Breakpoint;

typedef struct Lp
{
	Env *env;
	int32_t n_columns;
	int32_t n_rows;
	double tolerance; /* for the sign of a reduced cost */
	int64_t n_pivots;

	Sparse rows; /* each scaled by a power of two */
	Sparse columns;
	double *row_scale;
	double *given_cost; /* by column */

	/* By variable: the columns, and then the logicals. */
	double *lower;
	double *upper;
	double *cost;      /* shifted, where a reduced cost had a slightly wrong sign */
	double *value;     /* of a basic one, as of the end of the last solve */
	double *reduced;   /* not kept for a fixed column */
	int8_t *direction; /* in which it can leave its bound; 0 if it is basic or fixed */
	int32_t *position;

	/* By position. */
	int32_t *basis;
	double *basic_value;
	double *basic_lower;
	double *basic_upper;
	double *weight; /* the squared length of its row of the inverse */

	double objective;
	double primal_tolerance;
	Factor factor;
	bool has_columns; /* they are those of the present rows */
	bool has_factor;
	bool has_duals;
	LpStatus status;

	/* Work space. */
	int32_t n_movable;
	int32_t *movable; /* the columns that are not fixed */
	int64_t movable_size;
	Vector inverse_row;
	Vector tableau_row;
	Vector entering;
	Vector spare;
	Breakpoint *breakpoints;
} Lp;

/* lp.c.  The costs should be at most about 1, and the bounds are 0 until they are set. */
extern Lp lp_create(Env *env, int32_t n_columns, const double *cost, double tolerance);
extern void lp_free(Lp *lp);

/* Its logical is basic.  The values are by entry, and the bounds are finite. */
extern void lp_add_row(Lp *lp, const int32_t *index, const double *value, int32_t count,
					   double least, double most);
extern void lp_set_row_most(Lp *lp, int32_t row, double most);

/* Drops the marked rows, whose logicals must be basic. */
extern void lp_drop_rows(Lp *lp, const bool *is_dropped);

/* By variable.  If they are too many or too few, or depend on each other, some change. */
extern void lp_set_basis(Lp *lp, const bool *is_basic);

static inline void
lp_set_bounds(Lp *lp, int32_t column, double lower, double upper)
{
	if (lower < upper && lp->lower[column] == lp->upper[column] &&
		lp->position[column] == NONBASIC)
		lp->has_duals = false;
	lp->lower[column] = lower;
	lp->upper[column] = upper;
}

/* The state between two solves, to come back to while the rows stay the same. */
extern size_t lp_state_size(Lp *lp);
extern void lp_save(Lp *lp, char *state);
extern void lp_restore(Lp *lp, char *state);

/*
 * simplex.c.  It stops after so many pivots, or so much work, or when the time is over.
 */
extern LpStatus lp_solve(Lp *lp, double cutoff, int64_t most_pivots, int64_t most_work);

/*
 * After a solve: the multipliers of the rows as they were given, positive for a most and
 * negative for a least.  They last until the next call.
 */
extern const Vector *lp_multipliers(Lp *lp);

/* The same for the combination of rows that gives the variable at this position. */
extern const Vector *lp_inverse_row(Lp *lp, int32_t position);

/* refresh.c: computes whatever has become stale, and always the values. */
extern void lp_refresh(Lp *lp);

/* ratio.c: returns the variable to enter, or -1, and lists those that flip before it. */
extern int32_t lp_ratio_test(Lp *lp, double excess, int32_t *n_flips);

/* Adds a multiple of a variable's column to a vector of the rows. */
static inline void
lp_add_column(const Lp *lp, int32_t variable, double factor, Vector *vector)
{
	if (variable >= lp->n_columns)
	{
		vector_add(vector, variable - lp->n_columns, factor);
		return;
	}
	for (int32_t e = lp->columns.first[variable]; e < lp->columns.first[variable + 1];
		 e++)
		vector_add(vector, lp->columns.index[e], factor * lp->columns.value[e]);
}

#endif /* VA_LP_H */
