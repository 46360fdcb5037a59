/*
 * lp_tree.h
 *	  Depth-first branch and bound on a core, which can pause and resume.
 *
 * It looks for assignments within its ceilings, offers each to the solver, and
 * lowers its ceilings to the solver's as the incumbent improves.
 */
#ifndef VA_LP_TREE_H
#define VA_LP_TREE_H

#include "subproblem.h"

/* How much the excess has risen when an arc was fixed down (0) or up (1). */
typedef struct Gains
{
	double sum[2];
	double distance[2]; /* that the flow had to go for it, in all */
} Gains;

typedef struct Decision
{
	int32_t id;      /* of the arc */
	int32_t lower;   /* its lower bound */
	int32_t up;      /* 0 or 1: what is added to that */
	bool is_last;    /* the other side has been searched */
	double fraction; /* what the relaxation added */
	double excess;   /* and its excess */
	bool is_saved;   /* the relaxation before the decision is in the snapshots */
	size_t offset;   /* where */
} Decision;

typedef struct Search
{
	Solver *solver;
	Arena arena;
	Core core;
	double *ceilings;
	int64_t version; /* the solver's, when the ceilings were last lowered */
	Plan *plan;

	Decision *decisions;
	int32_t depth;
	char *snapshots;
	size_t snapshots_used;
	size_t snapshots_limit;

	bool is_fresh;    /* the node has just been made by the last decision */
	int32_t n_slices; /* of pivots, spent on this node */

	Gains *gains; /* by arc id */
	Gains all_gains;
} Search;

typedef enum SearchResult
{
	SEARCH_EXHAUSTED, /* proven: the core has nothing within the ceilings */
	SEARCH_IMPROVED,
	SEARCH_PAUSED
} SearchResult;

/* search.c */
extern Search *search_create(Solver *solver, const Plan *base, const Moves *moves,
							 const double *ceilings);
extern void search_free(Search *search);
extern SearchResult search_run(Search *search, int64_t work);

/* branch.c */
typedef struct Branch
{
	int32_t arc; /* -1 if no flow is fractional */
	int32_t up;  /* the side to try first */
} Branch;

extern Branch branch_choose(const Search *search);
extern void branch_learn(Search *search, const Decision *decision, LpResult result);

#endif /* VA_LP_TREE_H */
