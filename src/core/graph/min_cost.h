/*
 * min_cost.h
 *	  The cheapest circulation, by the network simplex method.
 */
#ifndef VA_MIN_COST_H
#define VA_MIN_COST_H

#include "circulation.h"

/* A node's place in the spanning tree.  An extra node, the last, is its root. */
typedef struct TreeNode
{
	int32_t next; /* in preorder, as a ring */
	int32_t depth;
	int32_t previous;
	int32_t parent;
	int32_t link; /* the arc to the parent; -1 for the root's children */
	bool leads_up;
} TreeNode;

/*
 * Between solves the caller may change costs, add arcs, and move those that are not in
 * the tree.
 */
typedef struct MinCost
{
	Circulation *circulation; /* balanced, and with no unbounded cycle */
	TreeNode *nodes;
	double *potential;
	double tolerance; /* no reduced cost is on the wrong side by more */
	int32_t cursor;   /* the next arc to price */
} MinCost;

/* Starts with no arc in the tree. */
extern MinCost min_cost_create(Arena *arena, Circulation *circulation);

/* Takes all arcs out of the tree.  The caller may then change any flow and potential. */
extern void min_cost_clear_tree(MinCost *solver);

/* The same, and the potentials are 0. */
extern void min_cost_restart(MinCost *solver);

/*
 * Costs far above the ordinary one may be stand-ins.  If all are on a grid, the
 * potentials end on it too.  Once flow_must_stop(), the flow is only balanced.
 */
extern void min_cost_solve(MinCost *solver, double ordinary, double grid);

#endif /* VA_MIN_COST_H */
