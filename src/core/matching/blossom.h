/*
 * blossom.h
 *	  Edmonds' blossom method: the cheapest matching in any graph, with its dual solution.
 *
 * All trees grow together while one level rises, so at any time the matching is the
 * cheapest of its size.  An edge's reduced cost is its cost, less twice the level, plus
 * the duals of its two vertices and of the odd sets that hold both.  No dual is negative.
 */
#ifndef VA_BLOSSOM_H
#define VA_BLOSSOM_H

#include "core/base/sum.h"
#include "core/graph/graph.h"

typedef struct MatchingProblem
{
	EdgeList edges; /* their lengths are the costs, and their directions mean nothing */
	int32_t least;  /* of the edges that are to be matched */
	int32_t most;
	double last_level; /* it ends here if the least cannot be reached */
} MatchingProblem;

typedef struct Matching
{
	int32_t count;
	int32_t *edge_of; /* by vertex, or -1 */
	double level;
	double *duals;  /* by vertex */
	Sum dual_total; /* each dual, times the edges that its vertex or odd set can hold */

	/*
	 * In the order of the places, each odd set is a run.  A tree of minima over the gaps
	 * between neighbours gives the duals of the sets that span a run.
	 */
	int32_t n_vertices;
	int32_t *places;
	double *spanning;
} Matching;

/* Stops early, with a valid dual solution, if the time limit passes. */
extern Matching matching_solve(Arena *arena, const MatchingProblem *problem);

/* The sum of the duals of the odd sets that hold both vertices. */
extern double matching_shared_dual(const Matching *matching, int32_t u, int32_t v);

#endif /* VA_BLOSSOM_H */
