/*
 * network.c
 *	  Making, saving and reading the relaxation.
 */
#include "network.h"

Network
network_create(Arena *arena, int n_rows, int32_t n_nodes, int32_t n_arcs)
{
	size_t rows = (size_t) n_rows;
	size_t stride = (size_t) (n_arcs + LP_BLOCK - 1) / LP_BLOCK * LP_BLOCK;
	size_t groups = MIN(n_nodes, LP_MOST_GROUPS);

	return (Network){.env = arena->env,
					 .n_rows = n_rows,
					 .stride = stride,
					 .give = TAKE(arena, double, rows),
					 .limits = TAKE(arena, double, rows),
					 .gone = TAKE(arena, NetworkGone, n_arcs),
					 .counts = {.n_nodes = n_nodes,
								.n_arcs = n_arcs,
								.version = -1,
								.largest_cost = 1},
					 .nodes = TAKE_ZEROED(arena, NetworkNode, n_nodes),
					 .order = TAKE(arena, int32_t, n_nodes),
					 .arcs = TAKE(arena, NetworkArc, n_arcs),
					 .tail = TAKE(arena, int32_t, n_arcs),
					 .head = TAKE(arena, int32_t, n_arcs),
					 .cost = TAKE_ZEROED(arena, double, (rows * stride)),
					 .flow = TAKE_ZEROED(arena, double, n_arcs),
					 .direction = TAKE(arena, double, n_arcs),
					 .reduced = TAKE(arena, double, n_arcs),
					 .slots = TAKE(arena, int32_t, rows),
					 .values = TAKE(arena, double, rows),
					 .inverse = TAKE(arena, double, (rows * rows)),
					 .prices = TAKE(arena, double, rows),
					 .spent = TAKE_ZEROED(arena, Sum, rows),
					 .arc_work = TAKE(arena, double, stride),
					 .node_work = TAKE(arena, double, n_nodes),
					 .row_work = {TAKE(arena, double, rows), TAKE(arena, double, rows),
								  TAKE(arena, double, rows)},
					 .distances = TAKE(arena, uint8_t, groups * (groups + 16)),
					 .marks = TAKE(arena, int32_t, n_nodes),
					 .incident = TAKE(arena, int32_t, n_nodes),
					 .list = TAKE(arena, int32_t, MAX(n_nodes, n_arcs))};
}

typedef enum Transfer
{
	MEASURE,
	SAVE,
	LOAD
} Transfer;

/* The one list of what a snapshot holds.  Returns its size. */
static inline size_t
transfer(Network *network, char *snapshot, Transfer how)
{
	size_t rows = (size_t) network->n_rows;
	size_t size = 0;

#define PART(array, count)                                                               \
	do                                                                                   \
	{                                                                                    \
		size_t length = (size_t) (count) * sizeof(*(array));                             \
                                                                                         \
		if (how == SAVE)                                                                 \
			env_copy(network->env, snapshot + size, array, length);                      \
		else if (how == LOAD)                                                            \
			env_copy(network->env, array, snapshot + size, length);                      \
		size += length;                                                                  \
	} while (0)

	PART(&network->counts, 1);
	PART(network->nodes, network->counts.n_nodes);
	PART(network->order, network->counts.n_nodes);
	PART(network->arcs, network->counts.n_arcs);
	PART(network->tail, network->counts.n_arcs);
	PART(network->head, network->counts.n_arcs);
	PART(network->flow, network->counts.n_arcs);
	PART(network->direction, network->counts.n_arcs);
	PART(network->reduced, network->counts.n_arcs);
	for (int row = 0; row < network->n_rows; row++)
		PART(network_row(network, row), network->counts.n_arcs);
	PART(network->slots, rows);
	PART(network->values, rows);
	PART(network->inverse, rows * rows);
	PART(network->prices, rows);
	PART(network->spent, rows);
	return size;
}

size_t
network_size(Network *network)
{
	return transfer(network, NULL, MEASURE);
}

void
network_save(Network *network, char *to)
{
	transfer(network, to, SAVE);
}

void
network_load(Network *network, char *from)
{
	transfer(network, from, LOAD);
}

/* A basic arc keeps its flow, for the simplex method to put right. */
void
network_narrow(Network *network, int32_t arc, Units lower, Units upper)
{
	NetworkArc *bounds = &network->arcs[arc];

	bounds->lower = MAX(bounds->lower, lower);
	bounds->upper = MIN(bounds->upper, upper);

	Units flow = network->direction[arc] > 0 ? bounds->lower : bounds->upper;

	if (network->direction[arc] != 0 && network->flow[arc] != flow)
	{
		network->flow[arc] = flow;
		network->counts.version = -1;
	}
	if (bounds->lower == bounds->upper)
		network->direction[arc] = 0;
}

/* The arcs off the tree are rounded, and the tree's then follow in whole numbers. */
bool
network_round(Network *network, Units *flows)
{
	Units *surplus = network->node_work;
	bool fits = true;

	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		surplus[v] = network->nodes[v].supply;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		const NetworkArc *bounds = &network->arcs[arc];
		Units flow = MIN(MAX(rint(network->flow[arc]), bounds->lower), bounds->upper);

		if (network_is_link(network, arc))
			continue;
		flows[bounds->id] = flow;
		surplus[network->tail[arc]] -= flow;
		surplus[network->head[arc]] += flow;
	}
	for (int32_t i = network->counts.n_nodes - 1; i > 0; i--)
	{
		const NetworkNode *node = &network->nodes[network->order[i]];
		const NetworkArc *bounds = &network->arcs[node->link];

		flows[bounds->id] = node->sign * surplus[network->order[i]];
		surplus[node->parent] += surplus[network->order[i]];
		fits &= flows[bounds->id] >= bounds->lower && flows[bounds->id] <= bounds->upper;
	}
	for (int32_t i = network->counts.n_gone - 1; i >= 0; i--)
	{
		const NetworkGone *gone = &network->gone[i];

		flows[gone->id] =
			gone->flow + (gone->sign != 0 ? gone->sign * flows[gone->leader] : 0);
	}
	env_tick(network->env, 2 * (int64_t) network->counts.n_arcs + network->counts.n_gone);
	return fits;
}

bool
network_admits(const Network *network, const Units *flows)
{
	bool admits = true;

	for (const NetworkArc *arc = network->arcs;
		 arc < network->arcs + network->counts.n_arcs; arc++)
		admits &= flows[arc->id] >= arc->lower && flows[arc->id] <= arc->upper;
	for (const NetworkGone *gone = network->gone;
		 gone < network->gone + network->counts.n_gone; gone++)
		admits &= flows[gone->id] ==
				  gone->flow + (gone->sign != 0 ? gone->sign * flows[gone->leader] : 0);
	return admits;
}
