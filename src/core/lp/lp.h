/*
 * lp.h
 *	  The linear relaxation of a core: a network flow with a few side rows.
 *
 *		minimise excess  such that
 *			at each node, flow out - flow in = supply,
 *			lower <= flow <= upper on each arc, and
 *			sum(cost[row] * flow) - give[row] * excess <= limit[row].
 *
 * A flow within the limits exists only if the least excess is at most 0.
 *
 * A basis is a spanning tree and one more variable for each row, in a "slot":
 * the excess, a row's slack, or an arc off the tree.  Only the slots need a
 * matrix, so a pivot takes time in proportion to the size of the network.
 *
 * The simplex method works in floating point and is not trusted.  Whatever is cut
 * off or fixed, is so by a certificate computed afresh, with its rounding bounded.
 */
#ifndef VA_LP_H
#define VA_LP_H

#include "core/model/form.h"

/* What a slot holds: an arc, or one of these. */
#define SLOT_EXCESS INT32_MIN           /* always in slot 0 */
#define SLOT_ARTIFICIAL (INT32_MIN + 1) /* must be 0, and never comes back */
#define SLOT_SLACK(row) (~(int32_t) (row))

#define LP_BLOCK 16 /* arrays of arcs are padded to a multiple of this */

typedef struct LpNode
{
	int32_t parent;
	int32_t link;  /* the tree arc to the parent */
	int32_t sign;  /* 1 if that arc leads to the parent, -1 if from it */
	int32_t place; /* in the order */
	Units supply;
} LpNode;

typedef struct LpArc
{
	int32_t id; /* its first number; the arcs stay in this order */
	Units lower;
	Units upper;
} LpArc;

/* An arc that was removed.  Its flow is this one, plus sign times its leader's. */
typedef struct LpGone
{
	int32_t id;
	int32_t sign;
	int32_t leader;
	Units flow;
} LpGone;

typedef struct LpCounts
{
	int32_t n_nodes;
	int32_t n_arcs;
	int32_t n_gone;
	int64_t version;     /* of the limits that the flows are for; -1 if they are stale */
	double largest_cost; /* bounds the magnitudes of the costs */
	double merged;       /* bounds what merging arcs has lost in a row */
} LpCounts;

typedef struct Lp
{
	Env *env;
	int n_rows;
	bool is_wide;      /* its arcs may have room for any number of units */
	size_t stride;     /* between the rows of cost */
	double *give;      /* 0 for a row that must hold as it is */
	double *limits;    /* the caller sets them, and then calls basis_refresh() */
	double resolution; /* about the least difference in a row that matters */
	LpGone *gone;      /* a stack */

	/* From here on, all is saved and loaded. */
	LpCounts counts;
	LpNode *nodes;
	int32_t *order; /* of the nodes: the root first, and parents before children */
	LpArc *arcs;
	int32_t *tail;
	int32_t *head;
	double *cost;
	double *flow;
	double *direction; /* in which it can move off its bound; 0 if basic or fixed */
	double *reduced;   /* the cost of moving so, which is never negative */

	int32_t *slots;
	double *values;  /* of the slots */
	double *inverse; /* a row for each slot */
	double *prices;  /* of the rows */
	Sum *spent;      /* in each row, by the arcs that are gone */

	/* Work space. */
	double *arc_work;
	double *node_work;
	double *row_work[3];
	int32_t *marks;
	int32_t *incident;
	uint8_t *distances;
	int32_t *list;
} Lp;

typedef enum LpResult
{
	LP_SOLVED,
	LP_CUT_OFF, /* proven: no flow is within the limits */
	LP_UNFINISHED,
	LP_STUCK /* on rounding; the search has to branch without it */
} LpResult;

static inline double *
lp_row(const Lp *lp, int row)
{
	return lp->cost + (size_t) row * lp->stride;
}

static inline double
lp_excess(const Lp *lp)
{
	return lp->values[0];
}

static inline bool
lp_is_link(const Lp *lp, int32_t arc)
{
	return lp->nodes[lp->tail[arc]].link == arc || lp->nodes[lp->head[arc]].link == arc;
}

/* The most that the arc's flow can be, in either direction. */
static inline Units
lp_extent(const LpArc *arc)
{
	return MAX(-arc->lower, arc->upper);
}

/* lp.c */
extern Lp lp_create(Arena *arena, int n_rows, int32_t n_nodes, int32_t n_arcs);
extern size_t lp_size(Lp *lp);
extern void lp_save(Lp *lp, char *to);
extern void lp_load(Lp *lp, char *from);
extern void lp_narrow(Lp *lp, int32_t arc, Units lower, Units upper);

/* Rounds the flows, and gives them by id.  Returns whether they keep their bounds. */
extern bool lp_round(Lp *lp, Units *flows);

/* Are these flows, by id, among those that the relaxation still stands for? */
extern bool lp_admits(const Lp *lp, const Units *flows);

/* tighten.c: takes a certificate's room, and its reduced costs in arc_work. */
extern void lp_tighten(Lp *lp, double room);

/* shrink.c */
extern void lp_shrink(Lp *lp);

/* tree.c */
extern void tree_price(Lp *lp, const double *prices, int32_t cut_node, double cut_price);
extern void tree_spread(Lp *lp);
extern void tree_mark(Lp *lp, int32_t top);
extern void tree_cycle_cost(const Lp *lp, int32_t arc, double *cost);
extern void tree_exchange(Lp *lp, int32_t top, int32_t arc);

/* basis.c */
extern void basis_restart(Lp *lp);
extern void basis_refresh(Lp *lp);

/* simplex.c */
extern LpResult simplex_solve(Lp *lp, int64_t most_pivots);

/* certificate.c */
extern bool certify_cut_off(Lp *lp, const double *prices, int32_t cut_node,
							double cut_price);
extern bool certify_and_fix(Lp *lp);

#endif /* VA_LP_H */
