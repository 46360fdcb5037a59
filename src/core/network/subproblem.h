/*
 * subproblem.h
 *	  A few moves from one assignment, set up as a linear relaxation.
 *
 * An arc's flow says how often its move is made, and each cost under a ceiling
 * gives a row.  If the collector has steps, one more row holds the sum of the tied
 * costs, each in its own steps.
 */
#ifndef VA_SUBPROBLEM_H
#define VA_SUBPROBLEM_H

#include "core/collect/solver.h"
#include "network.h"
#include "core/moves/moves.h"

#define SUM_ROW (-1)

typedef struct SideRow
{
	int cost;      /* or SUM_ROW */
	double step;   /* in which it counts in that row; infinite if it does not */
	double base;   /* the total that the moves add to */
	double grid;   /* every change of the total is a multiple of this; 0 if unknown */
	double margin; /* bounds all rounding between the totals and the row */
	double swing;  /* bounds the change of the total */
	double scale;  /* a power of two by which the row was divided */
} SideRow;

typedef struct Subproblem
{
	const Solver *solver;
	Plan *base;
	Moves moves; /* arc i starts as move i, with its span */
	SideRow *rows;
	Network network;
	Units *made; /* work space for each arc */
} Subproblem;

/* subproblem.c */
extern void subproblem_init(Subproblem *sub, Arena *arena, const Solver *solver,
							const Plan *base, const Moves *moves, const double *ceilings);

/* Rounds the relaxation's flows.  Returns whether they are an assignment. */
extern bool subproblem_read_plan(Subproblem *sub, Plan *plan);

/* side_rows.c */
extern void side_rows_fill(Subproblem *sub, Arena *arena, const double *ceilings);

/* For the ceilings that the subproblem was made for, or lower ones. */
extern void side_rows_set_limits(Subproblem *sub, const double *ceilings);

#endif /* VA_SUBPROBLEM_H */
