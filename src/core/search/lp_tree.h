/*
 * lp_tree.h
 *	  The state of branch and bound on the linear relaxation.
 */
#ifndef VA_LP_TREE_H
#define VA_LP_TREE_H

#include "branch.h"
#include "subproblem.h"
#include "tree.h"

typedef struct LpTree
{
	Tree tree;
	Solver *solver;
	Arena arena;
	Subproblem sub;
	double *ceilings;
	int64_t version; /* the collector's, when the ceilings were last lowered */
	Plan *plan;
	Units *witness; /* its flows, if the moves lead to it; or NULL */

	Decision *decisions;
	int32_t depth;
	char *snapshots;
	size_t snapshots_used;
	size_t snapshots_limit;

	bool is_fresh;    /* the node has just been made by the last decision */
	int32_t n_slices; /* of pivots, spent on this node */
	Pseudocosts pseudocosts;
} LpTree;

#endif /* VA_LP_TREE_H */
