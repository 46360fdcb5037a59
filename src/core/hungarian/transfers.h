/*
 * transfers.h
 *	  For every two keys of a small side, the cheapest way to move a unit from one
 *	  to the other.
 *
 * A transfer is a key of the leading side that gives up one arc for another.  Its
 * cost is their difference, which no price affects.  One more node, the hub, holds
 * the units that idle.
 */
#ifndef VA_TRANSFERS_H
#define VA_TRANSFERS_H

#include "bipartite.h"

/* A node of a pairing heap. */
typedef struct Transfer
{
	double cost;
	int32_t given_up; /* arcs; ~v for a unit of key v that idles */
	int32_t taken;
	int32_t child;
	int32_t sibling;
} Transfer;

typedef struct Transfers
{
	Bipartite *net;
	int32_t n_nodes;

	/* At from * n_nodes + to.  A root is always a transfer that can be made. */
	int32_t *roots;
	double *costs; /* of the root, or infinite */

	Transfer *items; /* number 0 stands for none */
	int32_t count;
	int32_t limit; /* at which the outdated ones are cleared out */
} Transfers;

extern Transfers transfers_create(Arena *arena, Bipartite *net);
extern void transfers_free(Transfers *transfers);

/* Keeps only the leading side's loads and held lists up to date. */
extern void transfers_make(Transfers *transfers, int32_t from, int32_t to);

#endif /* VA_TRANSFERS_H */
