/*
 * balance.c
 *	  Making a flow meet all ranges, and as large as it can be if that is asked for.
 *
 * A maximum flow runs on the arcs that there are.  Where it ends, the trees find pairs
 * that cross the cut.  If there is none, the cut holds for all pairs.
 */
#include "layer.h"

/* Each link carries what it can of the load under it.  The rest is an excess. */
static void
follow_pairs(Layer *layer, Units *excess)
{
	Circulation *circulation = &layer->circulation;

	for (int32_t i = circulation->n_arcs - 1; i >= layer_first_pair(layer); i--)
	{
		excess[circulation->arcs[i].tail] -= circulation->arcs[i].flow;
		excess[circulation->arcs[i].head] += circulation->arcs[i].flow;
		env_tick_at(layer->env, i);
	}
	for (int32_t i = 0, n_points = layer->source - layer->demands.n_nests;
		 i <= layer->source; i++)
	{
		int32_t v =
			i < n_points || i == layer->source ? i : layer->source - 1 - (i - n_points);
		Arc *link = &circulation->arcs[v];

		link->flow =
			MAX(MIN(link->tail == v ? excess[v] : -excess[v], link->most), link->least);
		excess[link->tail] -= link->flow;
		excess[link->head] += link->flow;
		env_tick(layer->env, 4);
	}
}

/* A partner is offered no more than twice its capacity, so that the arcs are spread out.
 */
static bool
add_crossings(Layer *layer, const bool *marks)
{
	int lead = layer->lead;
	Cloud *others = &layer->clouds[!lead];
	Arena arena = {.env = layer->env};
	Units *offered = TAKE_ZEROED(&arena, Units, others->count);
	int32_t n_old = layer->circulation.n_arcs;

	for (int32_t place = 0; place < others->count; place++)
	{
		others->levels[place] = marks[layer_node(layer, !lead, place)] == (lead == JOBS)
									? layer_level(layer, !lead, place)
									: INFINITY;
		env_tick(layer->env, 2);
	}
	cloud_weigh(others);
	for (int32_t place = 0; place < layer->clouds[lead].count; place++)
	{
		Quest quest = {.limit = INFINITY, .most = 2};
		int32_t places[2] = {place, place};

		env_tick(layer->env, 2);
		if (marks[layer_node(layer, lead, place)] != (lead == WORKERS))
			continue;
		layer_search(layer, place, &quest);
		for (int32_t i = 0; i < quest.count; i++)
		{
			int32_t other = places[!lead] = quest.found[i].item;
			const Arc *arc = layer_add_pair(layer, places);

			offered[other] += MIN(arc->most, quest.from->most);
			if (offered[other] >= 2 * others->points[other].most)
				cloud_hide(others, other);
		}
	}
	arena_free(&arena);
	return layer->circulation.n_arcs > n_old;
}

static bool
settle_excesses(Layer *layer, Units *excess, bool *marks)
{
	while (!circulation_balance(&layer->circulation, excess))
	{
		for (int32_t v = 0; v < layer->circulation.n_nodes; v++)
		{
			marks[v] = excess[v] > 0;
			env_tick_at(layer->env, v);
		}
		circulation_spread(&layer->circulation, marks, ALONG);
		if (!add_crossings(layer, marks))
			return false;
	}
	return true;
}

/* Returns the most units that there can be. */
static Units
maximise(Layer *layer, Units *excess, bool *marks)
{
	Arc *back = &layer->circulation.arcs[layer->source];
	Units most = back->most;

	excess[layer->source] = most - back->flow;
	excess[layer->source + 1] = back->flow - most;
	back->least = back->most = back->flow;
	settle_excesses(layer, excess, marks);
	return most - excess[layer->source];
}

/* If the flow fills all links of a side to the top, holds them so, and returns true. */
static bool
fills_side(Layer *layer, int side)
{
	int32_t top = layer->source + side;
	bool is_full = true;

	for (int pass = 0; pass < 2 && is_full; pass++)
		for (Arc *link = layer->circulation.arcs;
			 link < layer->circulation.arcs + layer->source; link++)
		{
			env_tick(layer->env, 2);
			if ((side == WORKERS ? link->tail : link->head) != top)
				continue;
			is_full &= link->flow == link->most;
			link->least = pass == 1 ? link->most : link->least;
		}
	return is_full;
}

/* No search should pass through a node with so many arcs, and none passes the hub. */
static void
bypass_source(Layer *layer)
{
	Arc *links = layer->circulation.arcs;

	for (int32_t v = 0; v < layer->source; v++)
	{
		if (links[v].tail == layer->source)
		{
			links[v].tail = layer->source + 1;
			links[v].cost = -layer->reward;
		}
		env_tick_at(layer->env, v);
	}
	links[layer->source].least = links[layer->source].most = links[layer->source].flow =
		0;
}

int32_t
layer_balance(Layer *layer)
{
	Arena arena = {.env = layer->env};
	Units *excess = TAKE_ZEROED(&arena, Units, layer->circulation.n_nodes);
	bool *marks = TAKE(&arena, bool, layer->circulation.n_nodes);
	int32_t culprit = -1;

	follow_pairs(layer, excess);
	if (!settle_excesses(layer, excess, marks))
		while (excess[++culprit] == 0)
			env_tick_at(layer->env, culprit);
	else if (layer->demands.takes_most)
	{
		Units most = maximise(layer, excess, marks);

		layer->least_units =
			fills_side(layer, WORKERS) || fills_side(layer, JOBS) ? 0 : most;
	}
	bypass_source(layer);
	arena_free(&arena);
	return culprit;
}
