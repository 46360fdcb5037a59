/*
 * tighten.c
 *	  Fixing the arcs whose cheapest cycle does not fit the room.
 *
 * This repeats, at each node of the search, the cut that made the core.  Arcs
 * that the relaxation leaves between their bounds are contracted.  What remains
 * has whole flows, so any other whole flow differs from it by cycles, and the
 * reduced costs round each of them must fit the certificate's room.
 *
 * The cheapest paths come from Floyd and Warshall's method on bytes, which
 * vectorises well.  Costs are rounded down, so the cut errs on the safe side.
 */
#include "network.h"

#define FULL 126 /* the room, in the units of a byte */
#define TOO_DEAR (FULL + 1)
#define BLOCK 16

/* 1 if the arc is at its lower bound, -1 at its upper, and 0 if it is at neither. */
static inline int
side_of(const Network *network, int32_t arc)
{
	if (fabs(network->flow[arc] - network->arcs[arc].lower) < LP_WHOLE)
		return 1;
	return fabs(network->flow[arc] - network->arcs[arc].upper) < LP_WHOLE ? -1 : 0;
}

static inline int32_t
find_leader(int32_t *leader, int32_t v)
{
	while (leader[v] != v)
		v = leader[v] = leader[leader[v]];
	return v;
}

/* Leaves each arc's side in list and each node's group in marks.  Counts the groups. */
static int32_t
contract(Network *network)
{
	int32_t *leader = network->marks;
	int32_t n_groups = 0;

	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		leader[v] = v;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		network->list[arc] = network->direction[arc] != 0 ? (int) network->direction[arc]
														  : side_of(network, arc);
		if (network->list[arc] == 0)
		{
			int32_t a = find_leader(leader, network->tail[arc]);
			int32_t b = find_leader(leader, network->head[arc]);

			leader[MAX(a, b)] = MIN(a, b);
		}
	}
	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		leader[v] = leader[v] == v ? n_groups++ : leader[leader[v]];
	return n_groups;
}

static inline Units
bound_at(const Network *network, int32_t arc)
{
	return network->list[arc] > 0 ? network->arcs[arc].lower : network->arcs[arc].upper;
}

/* The argument needs the flows to balance exactly, so this checks in whole numbers. */
static bool
is_balanced(Network *network, int32_t n_groups)
{
	Units *surplus = network->node_work;
	bool balances = true;

	memset(surplus, 0, (size_t) n_groups * sizeof(Units));
	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		surplus[network->marks[v]] += network->nodes[v].supply;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		if (bound_at(network, arc) != 0)
		{
			surplus[network->marks[network->tail[arc]]] -= bound_at(network, arc);
			surplus[network->marks[network->head[arc]]] += bound_at(network, arc);
		}
	for (int32_t group = 0; group < n_groups; group++)
		balances &= surplus[group] == 0;
	return balances;
}

/* Each arc can leave its bound only as far as the room pays for. */
static void
narrow_each_arc(Network *network, double room)
{
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		double length = network->arc_work[arc] * network->list[arc];
		Units bound = bound_at(network, arc);

		if (!(length * (network->arcs[arc].upper - network->arcs[arc].lower) > room))
			continue;

		Units leeway = floor(room / length * (1 + 4 * DBL_EPSILON));

		network_narrow(network, arc, bound - leeway, bound + leeway);
	}
}

static inline void
relax_block(uint8_t *restrict row, const uint8_t *restrict onward, uint8_t first)
{
	for (int j = 0; j < BLOCK; j++)
	{
		uint8_t length = (uint8_t) (first + onward[j]);

		row[j] = MIN(row[j], length);
	}
}

static void
close_paths(Network *network, int32_t n_groups, size_t width)
{
	uint8_t *distance = network->distances;
	int32_t *reaching = network->incident;

	for (int32_t via = 0; via < n_groups; via++)
	{
		int32_t count = 0;

		for (int32_t from = 0; from < n_groups; from++)
		{
			reaching[count] = from;
			count += (distance[from * width + via] < TOO_DEAR) & (from != via);
		}
		for (int32_t i = 0; i < count; i++)
		{
			uint8_t *row = distance + reaching[i] * width;
			uint8_t first = row[via];

			for (size_t j = 0; j < width; j += BLOCK)
				relax_block(row + j, distance + via * width + j, first);
		}
		env_tick(network->env, (n_groups + count * (int64_t) (2 + width / BLOCK)) / 4);
	}
}

void
network_tighten(Network *network, double room)
{
	int32_t n_groups = contract(network);
	size_t width = (size_t) (n_groups + BLOCK - 1) / BLOCK * BLOCK;
	const int32_t *group = network->marks;
	double *length = network->arc_work;
	double factor = (FULL + 0.999) / room;

	env_tick(network->env, 2 * (int64_t) network->counts.n_arcs);

	bool has_paths = n_groups <= LP_MOST_GROUPS && is_balanced(network, n_groups);

	if (network->is_wide || !has_paths)
		narrow_each_arc(network, room);
	if (!has_paths)
		return;

	memset(network->distances, TOO_DEAR, (size_t) n_groups * width);
	for (int32_t v = 0; v < n_groups; v++)
		network->distances[v * width + v] = 0;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		bool rises = network->list[arc] > 0;
		uint8_t *cell =
			&network->distances[group[rises ? network->tail[arc] : network->head[arc]] *
									width +
								group[rises ? network->head[arc] : network->tail[arc]]];
		int units =
			(int) MIN(MAX(length[arc] * network->list[arc] * factor, 0), TOO_DEAR);

		length[arc] = units =
			network->arcs[arc].lower < network->arcs[arc].upper ? units : TOO_DEAR;
		*cell = (uint8_t) MIN(*cell, units);
	}
	close_paths(network, n_groups, width);
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		bool rises = network->list[arc] > 0;
		uint8_t back =
			network->distances[group[rises ? network->head[arc] : network->tail[arc]] *
								   width +
							   group[rises ? network->tail[arc] : network->head[arc]]];

		if (length[arc] + back > FULL && network->list[arc] != 0)
			network_narrow(network, arc, bound_at(network, arc), bound_at(network, arc));
	}
}
