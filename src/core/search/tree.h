/*
 * tree.h
 *	  Depth-first branch and bound on some moves, which can pause and resume.
 *
 * It looks for assignments within its ceilings, offers each to the solver, and lowers its
 * ceilings to the collector's.  There are two relaxations: the linear one for costs, and
 * knapsacks for sparse rows, which are too many for that one's inverse.
 */
#ifndef VA_TREE_H
#define VA_TREE_H

#include "core/collect/solver.h"
#include "core/moves/moves.h"

typedef enum TreeResult
{
	TREE_EXHAUSTED, /* proven: the moves lead to nothing more that is wanted */
	TREE_IMPROVED,
	TREE_PAUSED
} TreeResult;

typedef struct Tree Tree;

struct Tree
{
	TreeResult (*run)(Tree *tree, int64_t work); /* one node at least */
	void (*free)(Tree *tree);
};

/* The moves must not be none.  All arguments are copied. */
extern Tree *lp_tree_create(Solver *solver, const Plan *base, const Moves *moves,
							const double *ceilings);
extern Tree *knapsack_tree_create(Solver *solver, const Plan *base, const Moves *moves,
								  const double *ceilings, bool is_whole);

/* is_whole says that they are the whole core, and not a neighbourhood. */
static inline Tree *
tree_create(Solver *solver, const Plan *base, const Moves *moves, const double *ceilings,
			bool is_whole)
{
	return form_has_sparse_rows(solver->form)
			   ? knapsack_tree_create(solver, base, moves, ceilings, is_whole)
			   : lp_tree_create(solver, base, moves, ceilings);
}

#endif /* VA_TREE_H */
