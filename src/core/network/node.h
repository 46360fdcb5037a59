/*
 * node.h
 *	  Trees on the network relaxation, which sees the flow and the costs but no sparse
 *	  row.
 *
 * It is the linear relaxation of a network with a few side rows.  Its basis is a spanning
 * tree, and it shrinks as arcs are fixed, so its nodes are several times cheaper than the
 * general simplex method's.  A plan that breaks a sparse row is turned down when offered.
 */
#ifndef VA_NETWORK_NODE_H
#define VA_NETWORK_NODE_H

#include "core/search/tree.h"

/* The moves must not be none.  All arguments are copied. */
extern Tree *network_tree_create(Solver *solver, const Plan *base, const Moves *moves,
								 const double *ceilings);

#endif /* VA_NETWORK_NODE_H */
