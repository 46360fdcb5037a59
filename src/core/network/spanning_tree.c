/*
 * spanning_tree.c
 *	  The spanning tree of a basis.
 *
 * It is kept as parents and an order in which parents come first, so each
 * operation is one sweep along that order, or a climb.
 */
#include "network.h"

typedef double Doubles __attribute__((vector_size(16), aligned(8), may_alias));

/* Sums a block of arcs at a time, in registers. */
static void
combine_rows(Network *network, const double *prices)
{
	int32_t n_arcs = network->counts.n_arcs;
	const double *rows[MOST_COSTS + 1];
	double factors[MOST_COSTS + 1];
	int n_priced = 0;

	for (int row = 0; row < network->n_rows; row++)
	{
		rows[n_priced] = network_row(network, row);
		factors[n_priced] = prices[row];
		n_priced += prices[row] != 0;
	}
	for (int32_t start = 0; start < n_arcs; start += LP_BLOCK)
	{
		Doubles sums[LP_BLOCK / 2] = {0};

		for (int i = 0; i < n_priced; i++)
			for (int j = 0; j < LP_BLOCK / 2; j++)
				sums[j] += factors[i] * ((const Doubles *) (rows[i] + start))[j];
		for (int j = 0; j < LP_BLOCK / 2; j++)
			((Doubles *) (network->arc_work + start))[j] = sums[j];
		env_tick(network->env, n_priced);
	}
}

/*
 * Prices the network.  Leaves in arc_work each arc's cost at the rows' prices,
 * and in node_work the potentials for which cost + tail's - head's is 0 on the
 * tree; on the link of cut_node, if that is not -1, it is cut_price.
 */
void
spanning_price(Network *network, const double *prices, int32_t cut_node, double cut_price)
{
	int32_t n_arcs = network->counts.n_arcs;
	double *cost = network->arc_work;
	double *potential = network->node_work;

	combine_rows(network, prices);

	int32_t cut_arc = cut_node >= 0 ? network->nodes[cut_node].link : -1;
	double kept = cut_arc >= 0 ? cost[cut_arc] : 0;

	if (cut_arc >= 0)
		cost[cut_arc] -= cut_price;
	potential[network->order[0]] = 0;
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
	{
		const NetworkNode *node = &network->nodes[network->order[i]];

		potential[network->order[i]] =
			potential[node->parent] - node->sign * cost[node->link];
	}
	if (cut_arc >= 0)
		cost[cut_arc] = kept;
	env_tick(network->env, ((int64_t) n_arcs + network->counts.n_nodes) / 2 + 16);
}

/* Sends the surplus in node_work off each node, over the tree. */
void
spanning_spread(Network *network)
{
	double *surplus = network->node_work;

	for (int32_t i = network->counts.n_nodes - 1; i > 0; i--)
	{
		const NetworkNode *node = &network->nodes[network->order[i]];

		network->flow[node->link] += node->sign * surplus[network->order[i]];
		surplus[node->parent] += surplus[network->order[i]];
	}
	env_tick(network->env, network->counts.n_nodes / 2);
}

/* Sets the marks to 1 for this node and all below it, and to 0 for the others. */
void
spanning_mark(Network *network, int32_t top)
{
	memset(network->marks, 0, (size_t) network->counts.n_nodes * sizeof(int32_t));
	network->marks[top] = 1;
	for (int32_t i = network->nodes[top].place + 1; i < network->counts.n_nodes; i++)
		network->marks[network->order[i]] =
			network->marks[network->nodes[network->order[i]].parent];
}

/* The cost in each row of a unit of flow over the arc, and back over the tree. */
void
spanning_cycle_cost(const Network *network, int32_t arc, double *cost)
{
	const NetworkNode *from = &network->nodes[network->head[arc]];
	const NetworkNode *to = &network->nodes[network->tail[arc]];
	int64_t length = 0;

	for (int row = 0; row < network->n_rows; row++)
		cost[row] = network_row(network, row)[arc];
	for (; from != to; length++)
	{
		bool climbs = from->place > to->place;
		const NetworkNode *node = climbs ? from : to;
		double sign = climbs ? node->sign : -node->sign;

		for (int row = 0; row < network->n_rows; row++)
			cost[row] += sign * network_row(network, row)[node->link];
		from = climbs ? &network->nodes[node->parent] : from;
		to = climbs ? to : &network->nodes[node->parent];
	}
	env_tick(network->env, length * (network->n_rows + 4) / 4);
}

/*
 * Replaces the link of a node by an arc with just one end under it, after
 * spanning_mark().  The path from that end up to the node turns round, and moves to
 * the back of the order with the rest of the branch behind it.
 */
void
spanning_exchange(Network *network, int32_t top, int32_t arc)
{
	bool by_tail = network->marks[network->tail[arc]];
	int32_t v = by_tail ? network->tail[arc] : network->head[arc];
	NetworkNode hung = {.parent = by_tail ? network->head[arc] : network->tail[arc],
						.link = arc,
						.sign = by_tail ? 1 : -1};
	int32_t start = network->nodes[top].place;
	int32_t n_moved = 0;
	int32_t n_placed = start;

	for (bool done = false; !done;)
	{
		NetworkNode *node = &network->nodes[v];
		NetworkNode old = *node;

		node->parent = hung.parent;
		node->link = hung.link;
		node->sign = hung.sign;
		hung = (NetworkNode){.parent = v, .link = old.link, .sign = -old.sign};
		network->marks[v] = 2;
		network->list[n_moved++] = v;
		done = v == top;
		v = old.parent;
	}
	for (int32_t i = start; i < network->counts.n_nodes; i++)
	{
		v = network->order[i];
		network->order[n_placed] = v;
		network->list[n_moved] = v;
		n_placed += network->marks[v] == 0;
		n_moved += network->marks[v] == 1;
	}
	memcpy(network->order + n_placed, network->list, (size_t) n_moved * sizeof(int32_t));
	for (int32_t i = start; i < network->counts.n_nodes; i++)
		network->nodes[network->order[i]].place = i;
	env_tick(network->env, network->counts.n_nodes - start);
}
