/*
 * nesting.h
 *	  Giving groups of pairs a node in the network.
 */
#ifndef VA_NESTING_H
#define VA_NESTING_H

#include "draft.h"

/* One side's nodes, while they grow. */
typedef struct Forest
{
	Nodes nodes;
	Causes *causes;
	int32_t *leaf; /* each pair's lowest node; NULL while that is its key */
} Forest;

typedef struct Nester
{
	Draft *draft;
	Env *env;
	const Table *table;
	Forest forests[2];
	Units *pair_most; /* NULL while no limit has set one */

	/* The limit at hand. */
	int limit;
	const Column *groups;
	int32_t n_groups;
	bool *is_pending;
	NodeName *names; /* by group; NULL if the nodes get its bounds instead */
} Nester;

extern Nester nester_begin(Draft *draft);

/* Names a node for each pending group that nests.  The others stay pending. */
extern void nest_named(Nester *nester, const Grouping *grouping, bool *is_pending,
					   NodeName *names);

/* Gives the form the nodes, and a table that has them as its keys. */
extern void nester_end(Nester *nester);

#endif /* VA_NESTING_H */
