/*
 * shrink.c
 *	  Removing from the relaxation what is decided, without disturbing its basis.
 *
 * Fixed arcs go.  So does a node with only its link left, whose flow is then
 * known.  A node with one more arc merges into its parent, and that arc takes over
 * the link's cost and bounds.  Cores are mostly long paths, so this is where most
 * of their size goes.
 */
#include "network.h"

#include "core/base/order.h"

/* While it runs, marks holds each node's degree and incident the xor of its arcs. */
static inline void
count_arc(Network *network, int32_t arc, int32_t change)
{
	network->marks[network->tail[arc]] += change;
	network->marks[network->head[arc]] += change;
	network->incident[network->tail[arc]] ^= arc;
	network->incident[network->head[arc]] ^= arc;
}

static inline void
remove_arc(Network *network, int32_t arc, NetworkGone gone)
{
	gone.id = network->arcs[arc].id;
	network->gone[network->counts.n_gone++] = gone;
	network->list[arc] = false;
	if (gone.flow == 0)
		return;
	network->nodes[network->tail[arc]].supply -= gone.flow;
	network->nodes[network->head[arc]].supply += gone.flow;
	for (int row = 0; row < network->n_rows; row++)
		sum_add(&network->spent[row], gone.flow * network_row(network, row)[arc]);
}

/* Leaves in list whether each arc stays. */
static void
remove_fixed_arcs(Network *network)
{
	int32_t *stays = network->list;

	memset(network->marks, 0, (size_t) network->counts.n_nodes * sizeof(int32_t));
	memset(network->incident, 0, (size_t) network->counts.n_nodes * sizeof(int32_t));
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		stays[arc] = network->direction[arc] != 0;
	for (int slot = 1; slot < network->n_rows; slot++)
		if (network->slots[slot] >= 0)
			stays[network->slots[slot]] = true;
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
		stays[network->nodes[network->order[i]].link] = true;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		if (stays[arc])
			count_arc(network, arc, 1);
		else
			remove_arc(network, arc, (NetworkGone){.flow = network->arcs[arc].lower});
		env_tick_at(network->env, arc);
	}
}

/* Moves an end of the arc.  A loop is the same at any node, so it goes to the root. */
static void
move_end(Network *network, int32_t arc, int32_t from, int32_t to)
{
	int32_t *end = network->tail[arc] == from ? &network->tail[arc] : &network->head[arc];
	int32_t other = network->tail[arc] + network->head[arc] - from;

	count_arc(network, arc, -1);
	*end = to;
	if (other == to)
		network->tail[arc] = network->head[arc] = network->order[0];
	else if (network->nodes[other].link == arc)
		network->nodes[other].parent = to;
	count_arc(network, arc, 1);
}

static void
merge_into_parent(Network *network, int32_t v)
{
	const NetworkNode *node = &network->nodes[v];
	int32_t link = node->link;
	int32_t arc = network->incident[v] ^ link;
	NetworkArc *bounds = &network->arcs[arc];
	NetworkGone gone = {.flow = node->sign * node->supply,
						.sign = network->tail[arc] == v ? -node->sign : node->sign,
						.leader = bounds->id};
	Units ends[2] = {gone.sign * (network->arcs[link].lower - gone.flow),
					 gone.sign * (network->arcs[link].upper - gone.flow)};
	Units lower = MAX(bounds->lower, MIN(ends[0], ends[1]));
	Units upper = MIN(bounds->upper, MAX(ends[0], ends[1]));
	double lost = 0;

	if (lower > upper || network->flow[arc] < lower - LP_MERGE_SLIP ||
		network->flow[arc] > upper + LP_MERGE_SLIP)
		return;
	bounds->lower = lower;
	bounds->upper = upper;
	network->direction[arc] *= lower < upper;
	for (int row = 0; row < network->n_rows; row++)
	{
		double *cost = network_row(network, row);
		Sum sum = {.value = cost[arc]};

		sum_add(&sum, gone.sign * cost[link]);
		cost[arc] = sum.value;
		lost = MAX(lost, fabs(sum.error));
		network->counts.largest_cost = MAX(network->counts.largest_cost, fabs(sum.value));
	}
	network->counts.merged += lost * network_extent(bounds);
	count_arc(network, link, -1);
	remove_arc(network, link, gone);
	move_end(network, arc, v, node->parent);
	env_tick(network->env, network->n_rows + 8);
}

/* Children come first, so that a whole path goes in one sweep. */
static void
remove_nodes(Network *network)
{
	for (int32_t i = network->counts.n_nodes - 1; i > 0; i--)
	{
		int32_t v = network->order[i];
		const NetworkNode *node = &network->nodes[v];
		Units flow = node->sign * node->supply;

		if (network->marks[v] == 2)
			merge_into_parent(network, v);
		else if (network->marks[v] == 1 && flow >= network->arcs[node->link].lower &&
				 flow <= network->arcs[node->link].upper)
		{
			count_arc(network, node->link, -1);
			remove_arc(network, node->link, (NetworkGone){.flow = flow});
		}
	}
	network->marks[network->order[0]] = true;
}

static void
renumber_nodes(Network *network, int32_t n_old, const int32_t *new_node,
			   const int32_t *new_arc)
{
	int32_t n_placed = 0;

	for (int32_t i = 0; i < n_old; i++)
	{
		int32_t v = network->order[i];
		NetworkNode *node = &network->nodes[v];

		if (new_node[v] < 0)
			continue;
		node->place = n_placed;
		network->order[n_placed++] = new_node[v];
		node->parent = new_node[i > 0 ? node->parent : v];
		node->link = i > 0 ? new_arc[node->link] : -1;
	}
	for (int32_t v = 0; v < n_old; v++)
		if (new_node[v] >= 0)
			network->nodes[new_node[v]] = network->nodes[v];
}

/* On the way, each arc's new number gives place to each number's old arc. */
static void
renumber_arcs(Network *network, int32_t n_old, const int32_t *new_node, int32_t *numbers)
{
	for (int slot = 1; slot < network->n_rows; slot++)
		if (network->slots[slot] >= 0)
			network->slots[slot] = numbers[network->slots[slot]];
	for (int32_t arc = 0, n_kept = 0; arc < n_old; arc++)
	{
		bool kept = numbers[arc] >= 0;

		numbers[n_kept] = arc;
		n_kept += kept;
	}
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		int32_t from = numbers[arc];

		network->arcs[arc] = network->arcs[from];
		network->tail[arc] = new_node[network->tail[from]];
		network->head[arc] = new_node[network->head[from]];
		network->flow[arc] = network->flow[from];
		network->direction[arc] = network->direction[from];
		network->reduced[arc] = network->reduced[from];
	}
	for (int row = 0; row < network->n_rows; row++)
	{
		double *cost = network_row(network, row);

		for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
			cost[arc] = cost[numbers[arc]];
		env_tick(network->env, network->counts.n_arcs / 4);
	}
}

void
network_shrink(Network *network)
{
	NetworkCounts old = network->counts;

	remove_fixed_arcs(network);
	remove_nodes(network);
	env_tick(network->env, 2 * ((int64_t) old.n_arcs + old.n_nodes));
	if (network->counts.n_gone == old.n_gone)
		return;
	network->counts.n_arcs = number_marked(network->list, old.n_arcs);
	network->counts.n_nodes = number_marked(network->marks, old.n_nodes);
	renumber_nodes(network, old.n_nodes, network->marks, network->list);
	renumber_arcs(network, old.n_arcs, network->marks, network->list);
}
