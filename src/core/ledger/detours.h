/*
 * detours.h
 *	  Shortest paths among the changes that an optimal flow allows.
 *
 * The nodes are a form's.  Where the number of rows comes before the cost, the jobs
 * have a hub of their own, after the workers', so that no path changes that number.
 */
#ifndef VA_DETOURS_H
#define VA_DETOURS_H

#include "core/base/order.h"
#include "core/graph/graph.h"
#include "core/model/form.h"

/* One unit less on a link, or one more. */
typedef struct LinkStep
{
	double cost;
	int32_t n_barring; /* hard bounds */
} LinkStep;

typedef struct Detours
{
	const Form *form;
	int32_t n_nodes;
	double *costs; /* by pair */
	Units *units;
	Units pair_most;
	LinkStep (*steps)[2]; /* by node, and whether it is one more */
	double tolerance;

	KeyPairs pairs[2];
	int32_t *parents;
	int32_t *first_child;
	int32_t *next_sibling;
	double *potentials;

	/* Of the last search: infinite where it did not get. */
	double *lengths;
	int32_t n_reached;
	int32_t *reached;
	bool *is_waiting;
	Queue queue;
} Detours;

/* The caller then fills in the costs, the units, the steps and the tolerance. */
extern Detours detours_create(Arena *arena, const Form *form);
extern void detours_free(Detours *detours);
extern void detours_find_potentials(Detours *detours);

/* No path from the root to the node is shorter; or, against, from the node to the root.
 */
static inline double
detours_bound(const Detours *detours, int32_t root, int32_t node, int direction)
{
	double rise = detours->potentials[node] - detours->potentials[root];

	return direction == ALONG ? rise : -rise;
}

/* Sets the lengths of such paths.  Those beyond their bound by the reach may be too long.
 */
extern void detours_search(Detours *detours, int32_t root, int direction, double reach);

#endif /* VA_DETOURS_H */
