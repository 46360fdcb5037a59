/*
 * augment.c
 *	  Putting each wrong arc right, and then sending the excesses on by Dijkstra's method.
 *
 * The hub takes or gives any amount, so no search passes through it.  Deficits are the
 * mirror image of excesses: their searches run against the arcs.
 */
#include "augment.h"

#define DRIFT 64 /* times the rounding of a potential: an arc so near to 0 is tight */

typedef struct Stop
{
	double distance; /* infinite outside a search */
	double potential;
	int32_t via; /* twice the arc, plus 1 if its flow is to fall */
	int32_t n_carrying;
	Units excess;
} Stop;

/* The network as the searches of one direction see it, in which excesses are positive. */
typedef struct Augmenter
{
	Env *env;
	Arc *arcs;
	int direction;
	int32_t hub;
	Stop *stops;

	/* The arcs that lead on from each node, and those that lead back and carry flow. */
	int32_t *first[2];
	Neighbour *onward; /* an arc that can fill up is negated, by ~ */
	Neighbour *carrying;
	int32_t *places; /* among those, by arc */

	Queue queue;
	int32_t *seen;
	int32_t n_seen;
	int32_t *ready; /* to be scanned at the present distance */
	int32_t n_ready;
	double length; /* of the best path so far */
	int32_t end;
	double noise;
} Augmenter;

static inline int32_t
arc_end(const Arc *arc, int direction)
{
	return direction == ALONG ? arc->head : arc->tail;
}

static inline void
add_carrier(Augmenter *own, int32_t i)
{
	const Arc *arc = &own->arcs[i];
	int32_t v = arc_end(arc, own->direction);

	own->places[i] = own->first[1][v] + own->stops[v].n_carrying++;
	own->carrying[own->places[i]] =
		(Neighbour){arc_end(arc, !own->direction), i, -arc->cost};
}

static inline void
drop_carrier(Augmenter *own, int32_t i)
{
	int32_t v = arc_end(&own->arcs[i], own->direction);
	Neighbour last = own->carrying[own->first[1][v] + --own->stops[v].n_carrying];

	own->carrying[own->places[last.arc] = own->places[i]] = last;
}

static void
lay_out(Arena *arena, Augmenter *own, int32_t n_arcs)
{
	for (int back = 0; back < 2; back++)
		own->first[back] = TAKE_ZEROED(arena, int32_t, own->hub + 3);
	for (const Arc *arc = own->arcs; arc < own->arcs + n_arcs; arc++)
	{
		own->first[0][arc_end(arc, !own->direction) + 1] += arc->least < arc->most;
		own->first[1][arc_end(arc, own->direction) + 1]++;
		env_tick(own->env, 2);
	}
	open_groups(own->env, own->first[0], own->hub + 1);
	open_groups(own->env, own->first[1], own->hub + 1);
	own->first[1]++;
	own->onward = TAKE(arena, Neighbour, n_arcs);
	own->carrying = TAKE(arena, Neighbour, n_arcs);
	own->places = TAKE(arena, int32_t, n_arcs);
	for (int32_t i = 0; i < n_arcs; i++)
	{
		const Arc *arc = &own->arcs[i];

		if (arc->least < arc->most)
			own->onward[own->first[0][arc_end(arc, !own->direction) + 1]++] =
				(Neighbour){arc_end(arc, own->direction),
							arc->most >= VA_MAX_UNITS ? i : ~i, arc->cost};
		if (arc->flow > arc->least)
			add_carrier(own, i);
		env_tick(own->env, 4);
	}
}

static inline void
reach(Augmenter *own, int32_t v, int32_t via, double arrival, double distance)
{
	Stop *stop = &own->stops[v];

	own->seen[own->n_seen] = v;
	own->n_seen += stop->distance == INFINITY;
	stop->distance = arrival = MAX(arrival, distance);
	stop->via = via;
	if (stop->excess < 0 || v == own->hub)
	{
		own->length = arrival;
		own->end = v;
	}
	else if (arrival == distance)
		own->ready[own->n_ready++] = v;
	else
	{
		queue_push(own->env, &own->queue, arrival, v);
		__builtin_prefetch(own->carrying + own->first[1][v]);
	}
}

/* Rounding may make a reduced cost a little negative, which counts as 0. */
static inline void
scan(Augmenter *own, int32_t v, double distance)
{
	const Stop *stops = own->stops;
	double base = distance + stops[v].potential;
	const Neighbour *carrying = own->carrying + own->first[1][v];

	for (const Neighbour *way = own->onward + own->first[0][v];
		 way < own->onward + own->first[0][v + 1]; way++)
	{
		double arrival = way->length - stops[way->node].potential + base;

		if (MAX(arrival, distance) < MIN(stops[way->node].distance, own->length) &&
			(way->arc >= 0 || arc_room(&own->arcs[~way->arc], ALONG) > 0))
			reach(own, way->node, 2 * MAX(way->arc, ~way->arc), arrival, distance);
	}
	for (const Neighbour *way = carrying; way < carrying + stops[v].n_carrying; way++)
	{
		double arrival = way->length - stops[way->node].potential + base;

		if (MAX(arrival, distance) < MIN(stops[way->node].distance, own->length))
			reach(own, way->node, 2 * way->arc + 1,
				  arrival - own->noise <= distance ? distance : arrival, distance);
	}
	env_tick(own->env,
			 own->first[0][v + 1] - own->first[0][v] + stops[v].n_carrying + 12);
}

/* A search mostly goes back over a node's one arc with flow, and on from there. */
static inline __attribute__((always_inline)) void
prefetch_next(const Augmenter *own)
{
	int32_t v = own->queue.entries[0].item;

	if (own->queue.size == 0 || own->stops[v].n_carrying == 0)
		return;
	v = own->carrying[own->first[1][v]].node;
	__builtin_prefetch(own->stops + v);
	for (int line = 0; line < 3; line++)
		__builtin_prefetch(own->onward +
						   MIN(own->first[0][v] + 4 * line, own->first[0][v + 1]));
}

/* Makes the path tight, and keeps all other arcs right. */
static void
search(Augmenter *own, int32_t source)
{
	own->length = INFINITY;
	own->n_seen = own->n_ready = own->queue.size = 0;
	reach(own, source, -1, 0, 0);
	for (double distance = 0; distance < own->length;)
	{
		if (own->n_ready > 0)
			scan(own, own->ready[--own->n_ready], distance);
		else if (own->queue.size == 0)
			break;
		else
		{
			QueueEntry next = queue_pop(&own->queue);

			distance = next.key;
			own->ready[0] = next.item;
			prefetch_next(own);
			own->n_ready = distance == own->stops[next.item].distance;
			env_tick(own->env, 8);
		}
	}

	/* The flow was balanced, so there is a way. */
	va_assert(own->length < INFINITY);
	for (int32_t i = 0; i < own->n_seen; i++)
	{
		Stop *stop = &own->stops[own->seen[i]];

		stop->potential -= MAX(own->length - stop->distance, 0);
		stop->distance = INFINITY;
		env_tick_at(own->env, i);
	}
}

static void
send(Augmenter *own, int32_t source)
{
	Units amount = MIN(own->stops[source].excess,
					   own->end == own->hub ? INFINITY : -own->stops[own->end].excess);

	for (int pass = 0; pass < 2; pass++)
		for (int32_t v = own->end; v != source;)
		{
			int32_t via = own->stops[v].via;
			Arc *arc = &own->arcs[via / 2];

			v = arc_end(arc, via % 2 == own->direction);
			amount = MIN(amount, pass == 0 ? arc_room(arc, via % 2) : INFINITY);
			env_tick(own->env, 4);
			if (pass == 0)
				continue;
			if (arc->flow == arc->least)
				add_carrier(own, via / 2);
			arc->flow += via % 2 == ALONG ? amount : -amount;
			if (arc->flow == arc->least)
				drop_carrier(own, via / 2);
		}
	own->stops[source].excess -= amount;
	own->stops[own->end].excess += amount;
}

static void
drain(Circulation *circulation, double *potential, Units *excess, int direction,
	  double noise)
{
	Arena arena = {.env = circulation->env};
	int32_t hub = circulation->n_nodes - 1;
	double sign = direction == ALONG ? 1 : -1;
	Augmenter own = {circulation->env,
					 circulation->arcs,
					 direction,
					 hub,
					 TAKE(&arena, Stop, hub + 1),
					 .seen = TAKE(&arena, int32_t, hub + 2),
					 .ready = TAKE(&arena, int32_t, hub + 1),
					 .noise = noise};
	bool has_excess = false;

	for (int32_t v = 0; v <= hub; v++)
	{
		own.stops[v] = (Stop){INFINITY, sign * potential[v], -1, 0, sign * excess[v]};
		has_excess |= v < hub && own.stops[v].excess > 0;
		env_tick(own.env, 4);
	}
	if (has_excess)
		lay_out(&arena, &own, circulation->n_arcs);
	for (int32_t v = 0; has_excess && v < hub; v++)
		for (env_tick(own.env, 1); own.stops[v].excess > 0; send(&own, v))
			search(&own, v);
	for (int32_t v = 0; v <= hub; v++)
	{
		potential[v] = sign * own.stops[v].potential;
		excess[v] = sign * own.stops[v].excess;
		env_tick(own.env, 2);
	}
	env_free(own.env, own.queue.entries);
	arena_free(&arena);
}

void
augment_optimise(Circulation *circulation, double *potential, int direction)
{
	Arena arena = {.env = circulation->env};
	Units *excess = TAKE_ZEROED(&arena, Units, circulation->n_nodes);
	Arc *end = circulation->arcs + circulation->n_arcs;
	double noise = 0;

	for (int32_t v = 0; v < circulation->n_nodes; v++)
	{
		noise = MAX(noise, DRIFT * DBL_EPSILON * fabs(potential[v]));
		env_tick_at(arena.env, v);
	}
	for (const Arc *arc = circulation->arcs; arc < end; arc++)
	{
		double reduced = arc_reduced(arc, potential);

		if (arc->most >= VA_MAX_UNITS && reduced < -noise)
			potential[arc_end(arc, !direction)] -=
				direction == ALONG ? reduced : -reduced;
		env_tick(arena.env, 2);
	}
	for (Arc *arc = circulation->arcs; arc < end; arc++)
	{
		double reduced = arc_reduced(arc, potential);
		Units flow = reduced > noise                                ? arc->least
					 : reduced < -noise && arc->most < VA_MAX_UNITS ? arc->most
																	: arc->flow;

		excess[arc->tail] -= flow - arc->flow;
		excess[arc->head] += flow - arc->flow;
		arc->flow = flow;
		env_tick(arena.env, 3);
	}
	drain(circulation, potential, excess, direction, noise);
	drain(circulation, potential, excess, !direction, noise);
	arena_free(&arena);
}
