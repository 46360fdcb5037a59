/*
 * layer.h
 *	  The cheapest flow between two clouds, on the few arcs that have been found so far.
 *
 * The nodes are the workers' places, the jobs', the groups of the limits, a source for
 * all workers, and the hub.  Arc v is the link of node v, and the pairs' arcs follow.
 */
#ifndef VA_LAYER_H
#define VA_LAYER_H

#include "cloud.h"
#include "core/graph/min_cost.h"
#include "core/input/table.h"

#define TOP (-1) /* as a parent */

/* A group of one side's points, or of its groups. */
typedef struct Nest
{
	int side;
	int32_t parent; /* an earlier one */
	Units least;
	Units most;
} Nest;

/* What a flow must meet, beside the points' own ranges. */
typedef struct Demands
{
	bool has_quantities;
	bool takes_most;
	double idle_cost;
	double grid; /* of all costs, or 0 */
	int32_t n_nests;
	const Nest *nests;
	const int32_t *parents[2]; /* by a point's origin; NULL if there are no nests */
} Demands;

typedef struct Layer
{
	Env *env;
	Arena *arena;
	const Space *space;
	Cloud *clouds;
	Demands demands;
	int lead; /* the side whose points look for partners */

	Circulation circulation;
	MinCost solver;
	int32_t source;
	double reward;     /* for each unit */
	Units least_units; /* that the reward must be high enough for */

	/* By the leading side's place. */
	int32_t *first_arc;
	int32_t *next_arc; /* by arc */
	double *floors; /* no pair without an arc has a lower cost plus its partner's level */

	/* By the other side's. */
	double *last_levels;
	int32_t *stamps;

	int32_t stamp;
	double spacing; /* of a point's best few reduced costs, on average */
	double margin;  /* by which the last pricing let a pair be wrong */

	/* Work space of a pass. */
	int32_t n_searchers;
	int32_t *searchers; /* leading places */
	double *gauges;     /* for a batch of those, if there are no trees */
	QueueEntry *found;
} Layer;

static inline int32_t
layer_node(const Layer *layer, int side, int32_t place)
{
	return side == WORKERS ? place : layer->clouds[WORKERS].count + place;
}

static inline int32_t
layer_first_pair(const Layer *layer)
{
	return layer->source + 1;
}

static inline int32_t
layer_place(const Layer *layer, const Arc *arc, int side)
{
	return side == WORKERS ? arc->tail : arc->head - layer->clouds[WORKERS].count;
}

/* A pair's reduced cost is its distance, times the factor, plus both points' levels. */
static inline double
layer_level(const Layer *layer, int side, int32_t place)
{
	double potential = layer->solver.potential[layer_node(layer, side, place)];

	return layer->clouds[side].points[place].term +
		   (side == WORKERS ? potential : -potential);
}

/* layer.c */

/* With its links, and no flow. */
extern void layer_init(Layer *layer, Arena *arena, Cloud clouds[2], Demands demands);
extern void layer_free(Layer *layer);

/* Returns the new arc, or NULL if the pair is not allowed.  The places are by side. */
extern Arc *layer_add_pair(Layer *layer, const int32_t places[2]);

/* Looks for a leading point's partners, but for those that it has arcs to. */
extern void layer_search(Layer *layer, int32_t place, Quest *quest);

/* Gives each leading point its best few arcs, and the potential that makes the best
 * tight. */
extern void layer_add_nearest(Layer *layer);

/* From a balanced flow to the cheapest, over all pairs. */
extern void layer_optimise(Layer *layer);

/* balance.c: mends the flow.  Returns -1, or a node that cannot be balanced. */
extern int32_t layer_balance(Layer *layer);

/* coarse.c: solves a layer, with a start from coarser ones.  Returns the same. */
extern int32_t layer_solve(Layer *layer);

#endif /* VA_LAYER_H */
