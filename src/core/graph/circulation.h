/*
 * circulation.h
 *	  A flow round a network whose arcs each have a least and a most.
 */
#ifndef VA_CIRCULATION_H
#define VA_CIRCULATION_H

#include "graph.h"

typedef struct Arc
{
	int32_t tail;
	int32_t head;
	double cost;
	Units least;
	Units most;
	Units flow;
} Arc;

/* Set env and n_nodes to start, and env_free() the arcs to end. */
typedef struct Circulation
{
	Env *env;
	int32_t n_nodes;
	int32_t n_arcs;
	Arc *arcs;
	int64_t
		sure_work; /* a search for the cheapest flow may get so far, whatever the time */
} Circulation;

static inline bool
flow_must_stop(const Circulation *circulation)
{
	return circulation->env->expired && circulation->env->work > circulation->sure_work;
}

static inline void
circulation_add(Circulation *circulation, Arc arc)
{
	RESERVE(circulation->env, circulation->arcs, circulation->n_arcs + 1);
	circulation->arcs[circulation->n_arcs++] = arc;
	env_tick(circulation->env, 4);
}

/* By how much the flow can change, along the arc or against it. */
static inline Units
arc_room(const Arc *arc, int direction)
{
	return direction == ALONG ? arc->most - arc->flow : arc->flow - arc->least;
}

static inline double
arc_reduced(const Arc *arc, const double *potential)
{
	return arc->cost + potential[arc->tail] - potential[arc->head];
}

/* What a unit of the best change of the arc's flow would save; at most 0 if nothing. */
static inline double
arc_saving(const Arc *arc, double reduced)
{
	double along = arc->flow < arc->most ? -reduced : 0;
	double against = arc->flow > arc->least ? reduced : 0;

	return MAX(along, against);
}

/*
 * Changes the flows, within their bounds, to bring as much as possible from nodes of
 * positive excess to nodes of negative.  Returns whether no excess is left.
 */
extern bool circulation_balance(Circulation *circulation, Units *excess);

/*
 * Marks the nodes to which marked ones can send more; or, against, that can send to them.
 */
extern void circulation_spread(const Circulation *circulation, bool *marks,
							   int direction);

#endif /* VA_CIRCULATION_H */
