/*
 * improve.h
 *	  Looking for better assignments near the incumbent.  It proves nothing.
 */
#ifndef VA_IMPROVE_H
#define VA_IMPROVE_H

#include "moves.h"
#include "solver.h"

#define N_NEIGHBOURHOODS 8

/* Set the first two and zero the rest to start. */
typedef struct Improver
{
	Solver *solver;
	int64_t rounds_start; /* the rounds' work when this solver began on them */
	int64_t n_tries;
	int64_t work;                   /* spent so far */
	int64_t work_at_success;        /* and when it last improved the incumbent */
	double reach[N_NEIGHBOURHOODS]; /* each one's share of the room */

	int64_t version; /* of the incumbent that the pool is for */
	Moves pool;
	Moves chosen;
} Improver;

/* Works for about this long.  There must be an incumbent. */
extern void improver_run(Improver *improver, int64_t work);
extern void improver_free(Improver *improver);

#endif /* VA_IMPROVE_H */
