/*
 * search.h
 *	  Depth-first branch and bound on a core, which can pause and resume.
 *
 * It looks for assignments within its ceilings, offers each to the solver, and
 * lowers its ceilings to the solver's as the incumbent improves.
 */
#ifndef VA_SEARCH_H
#define VA_SEARCH_H

#include "core.h"

/* How much the excess has risen when a move was ruled out (0) or made (1). */
typedef struct Gains
{
	double sum[2]; /* for each unit that the flow had to change */
	double count[2];
} Gains;

typedef struct Decision
{
	int32_t move;
	int32_t flow;
	bool is_last;  /* the other flow has been searched */
	double before; /* the relaxation's flow on the move */
	double excess; /* and its excess */
	bool is_saved; /* the relaxation before the decision is in the snapshots */
	size_t offset; /* where */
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

	Gains *gains; /* of each move */
	Gains all_gains;
	QueueEntry *candidates;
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
	int32_t arc;    /* -1 if no flow is fractional */
	int32_t flow;   /* to try first */
	bool is_forced; /* the other flow is cut off */
} Branch;

/* The relaxation must be saved at the snapshot, and is as it was afterwards. */
extern Branch branch_choose(Search *search, char *snapshot);
extern void branch_learn(Search *search, const Decision *decision, LpResult result);

#endif /* VA_SEARCH_H */
