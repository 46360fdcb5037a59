/*
 * subtrees.h
 *	  Heuristics that fork a small tree from the root, and search it for a while.
 */
#ifndef VA_SUBTREES_H
#define VA_SUBTREES_H

#include "core/rounds/root.h"

#define N_NEIGHBOURHOODS 3

/* Zero it to start. */
typedef struct Subtrees
{
	Tree *learner;
	Tree *dive;
	int64_t dive_work; /* that is left for it */
	double reach; /* of the last target above the root's optimum, as a share of the gap */
	int32_t n_dives;
	uint64_t n_tries;
	double freed[N_NEIGHBOURHOODS]; /* the share of the picks that each lets go */
} Subtrees;

/* Heads for any plan that is wanted, from the linear relaxation's solution. */
extern void subtrees_dive(Subtrees *subtrees, Root *root);

/* Goes on with one search by propagation and nogoods.  It needs no solved root. */
extern void subtrees_learn(Subtrees *subtrees, Root *root);

/* Keeps most of the incumbent, and looks for a better plan in the rest. */
extern void subtrees_improve(Subtrees *subtrees, Root *root);

extern void subtrees_free(Subtrees *subtrees);

#endif /* VA_SUBTREES_H */
