/*
 * network.h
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
#ifndef VA_NETWORK_H
#define VA_NETWORK_H

#include "core/model/form.h"

/* What a slot holds: an arc, or one of these. */
#define SLOT_EXCESS INT32_MIN           /* always in slot 0 */
#define SLOT_ARTIFICIAL (INT32_MIN + 1) /* must be 0, and never comes back */
#define SLOT_SLACK(row) (~(int32_t) (row))

#define LP_BLOCK 16 /* arrays of arcs are padded to a multiple of this */

typedef struct NetworkNode
{
	int32_t parent;
	int32_t link;  /* the tree arc to the parent */
	int32_t sign;  /* 1 if that arc leads to the parent, -1 if from it */
	int32_t place; /* in the order */
	Units supply;
} NetworkNode;

typedef struct NetworkArc
{
	int32_t id; /* its first number; the arcs stay in this order */
	Units lower;
	Units upper;
} NetworkArc;

/* An arc that was removed.  Its flow is this one, plus sign times its leader's. */
typedef struct NetworkGone
{
	int32_t id;
	int32_t sign;
	int32_t leader;
	Units flow;
} NetworkGone;

typedef struct NetworkCounts
{
	int32_t n_nodes;
	int32_t n_arcs;
	int32_t n_gone;
	int64_t version;     /* of the limits that the flows are for; -1 if they are stale */
	double largest_cost; /* bounds the magnitudes of the costs */
	double merged;       /* bounds what merging arcs has lost in a row */
} NetworkCounts;

typedef struct Network
{
	Env *env;
	int n_rows;
	bool is_wide;      /* its arcs may have room for any number of units */
	size_t stride;     /* between the rows of cost */
	double *give;      /* 0 for a row that must hold as it is */
	double *limits;    /* the caller sets them, and then calls basis_refresh() */
	double resolution; /* about the least difference in a row that matters */
	NetworkGone *gone; /* a stack */

	/* From here on, all is saved and loaded. */
	NetworkCounts counts;
	NetworkNode *nodes;
	int32_t *order; /* of the nodes: the root first, and parents before children */
	NetworkArc *arcs;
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
} Network;

typedef enum NetworkResult
{
	NETWORK_SOLVED,
	NETWORK_CUT_OFF, /* proven: no flow is within the limits */
	NETWORK_UNFINISHED,
	NETWORK_STUCK /* on rounding; the search has to branch without it */
} NetworkResult;

static inline double *
network_row(const Network *network, int row)
{
	return network->cost + (size_t) row * network->stride;
}

static inline double
network_excess(const Network *network)
{
	return network->values[0];
}

static inline bool
network_is_link(const Network *network, int32_t arc)
{
	return network->nodes[network->tail[arc]].link == arc ||
		   network->nodes[network->head[arc]].link == arc;
}

/* The most that the arc's flow can be, in either direction. */
static inline Units
network_extent(const NetworkArc *arc)
{
	return MAX(-arc->lower, arc->upper);
}

/* network.c */
extern Network network_create(Arena *arena, int n_rows, int32_t n_nodes, int32_t n_arcs);
extern size_t network_size(Network *network);
extern void network_save(Network *network, char *to);
extern void network_load(Network *network, char *from);
extern void network_narrow(Network *network, int32_t arc, Units lower, Units upper);

/* Rounds the flows, and gives them by id.  Returns whether they keep their bounds. */
extern bool network_round(Network *network, Units *flows);

/* Are these flows, by id, among those that the relaxation still stands for? */
extern bool network_admits(const Network *network, const Units *flows);

/* tighten.c: takes a certificate's room, and its reduced costs in arc_work. */
extern void network_tighten(Network *network, double room);

/* shrink.c */
extern void network_shrink(Network *network);

/* spanning_tree.c */
extern void spanning_price(Network *network, const double *prices, int32_t cut_node,
						   double cut_price);
extern void spanning_spread(Network *network);
extern void spanning_mark(Network *network, int32_t top);
extern void spanning_cycle_cost(const Network *network, int32_t arc, double *cost);
extern void spanning_exchange(Network *network, int32_t top, int32_t arc);

/* basis.c */
extern void basis_restart(Network *network);
extern void basis_refresh(Network *network);

/* simplex.c */
extern NetworkResult network_solve(Network *network, int64_t most_pivots);

/* certificate.c */
extern bool certify_cut_off(Network *network, const double *prices, int32_t cut_node,
							double cut_price);
extern bool certify_and_fix(Network *network);

#endif /* VA_NETWORK_H */
