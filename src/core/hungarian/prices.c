/*
 * prices.c
 *	  Making the prices and the flow agree, before and after the searches.
 *
 * Any prices of the side that does not lead are a valid start.  The leading side's
 * follow from them, and arcs that they do not justify are given up.
 */
#include "bipartite.h"

/* Prices the side that does not lead by its cheapest arcs, and empties the flow. */
void
prices_reset(Bipartite *net)
{
	Side *side = &net->sides[!net->lead];

	bipartite_clear_flow(net);
	for (int32_t v = 0; v < side->count; v++)
	{
		side->price[v] = side->keys[v].capacity > 0 ? INFINITY : 0;
		env_tick_at(net->env, v);
	}
	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		double *price = &side->price[side->end[arc]];

		*price = MIN(*price, net->cost[arc]);
		env_tick_at(net->env, arc);
	}

	/* A worker's cost of idling may dwarf the others, and would take all their digits. */
	for (int32_t v = 0; v < side->count; v++)
	{
		if (side->may_idle[v])
			side->price[v] = net->lead == JOBS ? MIN(side->price[v], side->idle_cost) : 0;
		env_tick_at(net->env, v);
	}
}

/* Keeps the arcs that nothing unused beats, and takes the best if that is free. */
static void
restore_key(Bipartite *net, Side *near, Side *far, int32_t v, double tolerance)
{
	Key *key = &near->keys[v];
	int32_t *held = held_arcs(near, v);
	int32_t best;
	double least = least_unused(net, near, far, v, idle_cost_of(near, v), &best);
	double dearest = -INFINITY;

	for (int32_t i = key->load - 1; i >= 0; i--)
	{
		int32_t arc = held[i];
		Key *partner = &far->keys[far->end[arc]];
		double value = net->cost[arc] - far->price[far->end[arc]];

		if (value > least + tolerance)
		{
			net->used[arc] = false;
			held[i] = held[--key->load];
			partner->load--;
			continue;
		}

		/* A key that shares its partner shows how much it prefers it, stand-ins apart. */
		if (far->n_listed > 0 && partner->capacity > 1 && key->capacity == 1)
			value = MAX(value, MIN(least, value + net->ordinary));
		dearest = MAX(dearest, value);
	}
	near->price[v] = key->load == key->capacity ? dearest : least;
	if (near->may_idle[v])
		near->price[v] = MIN(near->price[v], near->idle_cost);
	if (best >= 0 && key->load < key->capacity &&
		far->keys[far->end[best]].load < far->keys[far->end[best]].capacity)
	{
		net->used[best] = true;
		held[key->load++] = best;
		far->keys[far->end[best]].load++;
	}
}

static void
list_far_side(Bipartite *net, const Side *near, Side *far)
{
	for (int32_t v = 0; v < far->count; v++)
	{
		far->keys[v].load = 0;
		env_tick_at(net->env, v);
	}
	for (int32_t v = 0; v < near->count; v++)
	{
		for (int32_t i = 0; i < near->keys[v].load; i++)
		{
			int32_t arc = held_arcs(near, v)[i];

			held_arcs(far, far->end[arc])[far->keys[far->end[arc]].load++] = arc;
		}
		env_tick(net->env, near->keys[v].load + 1);
	}
}

/*
 * Derives the leading side's prices from the other's, so that the flow is
 * optimal, to the tolerance, but for keys that are short.
 */
void
prices_restore(Bipartite *net, double tolerance)
{
	Side *near = &net->sides[net->lead];
	Side *far = &net->sides[!net->lead];

	if (net->lead == JOBS)
		bipartite_index_jobs(net);
	for (int32_t v = 0; v < far->count; v++)
	{
		if (far->may_idle[v])
			far->price[v] = MIN(far->price[v], far->idle_cost);
		env_tick_at(net->env, v);
	}
	for (int32_t v = 0; v < near->count; v++)
		if (near->keys[v].capacity > 0)
			restore_key(net, near, far, v, tolerance);

	/* Taking arcs out of long lists one by one would be quadratic. */
	list_far_side(net, near, far);
}

/*
 * Takes back the preferences that prices_restore() has added.  They were measured on
 * the arcs alone, and would make harmless pairs outside look like violators.
 */
void
prices_tighten(Bipartite *net)
{
	Side *near = &net->sides[net->lead];
	const Side *far = &net->sides[!net->lead];

	for (int32_t v = 0; far->n_listed > 0 && v < near->count; v++)
	{
		Key *key = &near->keys[v];

		if (key->capacity == 1 && key->load == 1)
			near->price[v] = MIN(near->price[v],
								 net->cost[key->held] - far->price[far->end[key->held]]);
		env_tick_at(net->env, v);
	}
}
