/*
 * subproblem.h
 *	  A few moves from one assignment, set up as a relaxation for the search.
 *
 * An arc's flow says how often its move is made, and each cost under a ceiling
 * gives a row.  When ties are being broken, one more row holds the sum of all
 * costs, each in its own steps.
 */
#ifndef VA_SUBPROBLEM_H
#define VA_SUBPROBLEM_H

#include "core/lp/lp.h"
#include "core/moves/moves.h"
#include "core/collect/solver.h"

#define SUM_ROW (-1)

typedef struct Row
{
	int cost;      /* or SUM_ROW */
	double base;   /* the total that the moves add to */
	double grid;   /* every change of the total is a multiple of this; 0 if unknown */
	double margin; /* bounds all rounding between the totals and the row */
	double reach;  /* bounds the change of the total */
	double scale;  /* a power of two by which the row was divided */
} Row;

typedef struct Core
{
	const Solver *solver;
	Plan *base;
	int32_t n_moves;
	int32_t n_pair_moves;
	Move *moves; /* arc i starts as move i */
	Row *rows;
	Lp lp;

	int32_t n_nodes;
	int32_t *ends[2]; /* each move's tail and head, as first numbered */
	int32_t *made;    /* work space for each arc */
	int32_t *balance; /* work space for each such node */
} Core;

/* core.c */
extern void core_init(Core *core, Arena *arena, const Solver *solver, const Plan *base,
					  const Moves *moves, const double *ceilings);

/* Rounds the relaxation's flows.  Returns whether they are an assignment. */
extern bool core_read_plan(Core *core, Plan *plan);

/* rows.c */
extern void rows_fill(Core *core, Arena *arena, const double *ceilings);

/* For the ceilings that the core was made for, or lower ones. */
extern void rows_set_limits(Core *core, const double *ceilings);

#endif /* VA_SUBPROBLEM_H */
