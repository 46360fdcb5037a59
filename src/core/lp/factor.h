/*
 * factor.h
 *	  The factors L and U of a basis, with Forrest and Tomlin's updates.
 *
 * A basis has a variable at each position.  Variable j < n is column j of the matrix, and
 * n + i is the logical of row i, whose column is a unit vector.
 *
 * The factors are indexed by slot, which is the order of the pivots.  An update retires
 * the slot of the column that leaves, and appends one for the column that enters.  It
 * changes nothing that is stored, so a search can take updates back at no cost.
 */
#ifndef VA_FACTOR_H
#define VA_FACTOR_H

#include "sparse.h"

#define MOST_UPDATES 128
#define RETIRED (-1)

/* Set env to start. */
typedef struct Factor
{
	Env *env;
	int32_t size;
	int64_t n_builds;
	int64_t build_work;  /* of the last */
	int64_t update_work; /* that the updates have added to the solves since */

	int32_t *slot_of_row;
	int32_t *row_of_slot;
	int32_t *slot_of_position;
	int32_t *position_of_slot; /* or RETIRED */
	int32_t n_logicals;        /* they have the first slots */
	int32_t first_lower;       /* no slot before it has entries in L */

	double *reciprocal; /* of each slot's pivot */
	Sparse lower[2];    /* by column, and by row */
	Sparse upper[2];    /* the same; only the columns get the updates' */
	Sparse etas;        /* the row that each update has eliminated */
	int32_t retired[MOST_UPDATES];

	double *work; /* by slot; zeros between the solves */

	/* What the solves for a pivot leave for its update. */
	Vector spike;
	Vector eliminated;

	struct Elimination *elimination; /* work space */
} Factor;

/*
 * eliminate.c.  Where columns depend on others, logicals take their positions.  Returns
 * whether none did.
 */
extern bool factor_build(Factor *factor, const Sparse *columns, int32_t *basis,
						 int32_t size);
extern void factor_free(Factor *factor);

/* Turns b, by row, into the x of B x = b, by position. */
extern void factor_solve(Factor *factor, Vector *vector, bool enters);

/* Turns c, by position, into the y of y B = c, by row. */
extern void factor_solve_transposed(Factor *factor, Vector *vector, bool leaves);

/* Exchanges the columns that were solved for as entering and as leaving. */
extern void factor_update(Factor *factor, int32_t position, double pivot);

/* Takes back all updates but so many. */
extern void factor_rewind(Factor *factor, int32_t n_updates);

static inline bool
factor_is_stale(const Factor *factor)
{
	return factor->etas.count == MOST_UPDATES ||
		   factor->update_work > 2 * factor->build_work;
}

#endif /* VA_FACTOR_H */
