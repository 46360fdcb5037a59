/*
 * root.h
 *	  The root that the general searches of one solver are forked from.
 *
 * It is the program for all that the collector wants, with its linear relaxation solved
 * and cut.  Of a large table it has only each worker's cheapest pairs.  It then proves
 * nothing by itself, but its multipliers give the oracle weights for all the pairs.
 */
#ifndef VA_ROOT_H
#define VA_ROOT_H

#include "core/program/symmetry.h"
#include "core/search/tree.h"

/* Set the solver to start. */
typedef struct Root
{
	Solver *solver;
	Tree *tree;
	bool is_complete;
	double gap;      /* for which it was made */
	int64_t version; /* the collector's, when it last settled */
	int64_t work;    /* that it has taken */
	int64_t
		next_look; /* the work from which a bound is drawn although it has not settled */
	int widenings; /* after it was found to have nothing */
	bool knows_symmetry;
	Symmetry symmetry;
} Root;

extern void root_free(Root *root);

/* Returns it, settled or not. */
extern Tree *root_plant(Root *root);

/*
 * Works on it for about this long.  Returns it once it is settled, and until then NULL.
 */
extern Tree *root_settle(Root *root, int64_t work);

/* Gives the oracle the settled root's weights.  Returns whether it needs other pairs. */
extern bool root_weigh_oracle(Root *root);

/* A tree on the plans that some moves lead to, with no root to start from. */
extern Tree *root_plant_apart(Root *root, const Plan *base, const Moves *moves,
							  const double *ceilings, bool is_complete,
							  const Relaxation *relaxation);

#endif /* VA_ROOT_H */
