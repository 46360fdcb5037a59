/*
 * tree.c
 *	  The spanning tree of a basis.
 *
 * It is kept as parents and an order in which parents come first, so each
 * operation is one sweep along that order, or a climb.
 */
#include "lp.h"

typedef double Doubles __attribute__((vector_size(16), aligned(8), may_alias));

/* Sums a block of arcs at a time, in registers. */
static void
combine_rows(Lp *lp, const double *prices)
{
	int32_t n_arcs = lp->counts.n_arcs;
	const double *rows[MOST_COSTS + 1];
	double factors[MOST_COSTS + 1];
	int n_priced = 0;

	for (int row = 0; row < lp->n_rows; row++)
	{
		rows[n_priced] = lp_row(lp, row);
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
			((Doubles *) (lp->arc_work + start))[j] = sums[j];
		env_tick(lp->env, n_priced);
	}
}

/*
 * Prices the network.  Leaves in arc_work each arc's cost at the rows' prices,
 * and in node_work the potentials for which cost + tail's - head's is 0 on the
 * tree; on the link of cut_node, if that is not -1, it is cut_price.
 */
void
tree_price(Lp *lp, const double *prices, int32_t cut_node, double cut_price)
{
	int32_t n_arcs = lp->counts.n_arcs;
	double *cost = lp->arc_work;
	double *potential = lp->node_work;

	combine_rows(lp, prices);

	int32_t cut_arc = cut_node >= 0 ? lp->nodes[cut_node].link : -1;
	double kept = cut_arc >= 0 ? cost[cut_arc] : 0;

	if (cut_arc >= 0)
		cost[cut_arc] -= cut_price;
	potential[lp->order[0]] = 0;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
	{
		const LpNode *node = &lp->nodes[lp->order[i]];

		potential[lp->order[i]] = potential[node->parent] - node->sign * cost[node->link];
	}
	if (cut_arc >= 0)
		cost[cut_arc] = kept;
	env_tick(lp->env, ((int64_t) n_arcs + lp->counts.n_nodes) / 2 + 16);
}

/* Sends the surplus in node_work off each node, over the tree. */
void
tree_spread(Lp *lp)
{
	double *surplus = lp->node_work;

	for (int32_t i = lp->counts.n_nodes - 1; i > 0; i--)
	{
		const LpNode *node = &lp->nodes[lp->order[i]];

		lp->flow[node->link] += node->sign * surplus[lp->order[i]];
		surplus[node->parent] += surplus[lp->order[i]];
	}
	env_tick(lp->env, lp->counts.n_nodes / 2);
}

/* Sets the marks to 1 for this node and all below it, and to 0 for the others. */
void
tree_mark(Lp *lp, int32_t top)
{
	memset(lp->marks, 0, (size_t) lp->counts.n_nodes * sizeof(int32_t));
	lp->marks[top] = 1;
	for (int32_t i = lp->nodes[top].place + 1; i < lp->counts.n_nodes; i++)
		lp->marks[lp->order[i]] = lp->marks[lp->nodes[lp->order[i]].parent];
}

/* The cost in each row of a unit of flow over the arc, and back over the tree. */
void
tree_cycle_cost(const Lp *lp, int32_t arc, double *cost)
{
	const LpNode *from = &lp->nodes[lp->head[arc]];
	const LpNode *to = &lp->nodes[lp->tail[arc]];
	int64_t length = 0;

	for (int row = 0; row < lp->n_rows; row++)
		cost[row] = lp_row(lp, row)[arc];
	for (; from != to; length++)
	{
		bool climbs = from->place > to->place;
		const LpNode *node = climbs ? from : to;
		double sign = climbs ? node->sign : -node->sign;

		for (int row = 0; row < lp->n_rows; row++)
			cost[row] += sign * lp_row(lp, row)[node->link];
		from = climbs ? &lp->nodes[node->parent] : from;
		to = climbs ? to : &lp->nodes[node->parent];
	}
	env_tick(lp->env, length * (lp->n_rows + 4) / 4);
}

/*
 * Replaces the link of a node by an arc with just one end under it, after
 * tree_mark().  The path from that end up to the node turns round, and moves to
 * the back of the order with the rest of the branch behind it.
 */
void
tree_exchange(Lp *lp, int32_t top, int32_t arc)
{
	bool by_tail = lp->marks[lp->tail[arc]];
	int32_t v = by_tail ? lp->tail[arc] : lp->head[arc];
	LpNode hung = {.parent = by_tail ? lp->head[arc] : lp->tail[arc],
				   .link = arc,
				   .sign = by_tail ? 1 : -1};
	int32_t start = lp->nodes[top].place;
	int32_t n_moved = 0;
	int32_t n_placed = start;

	for (bool done = false; !done;)
	{
		LpNode *node = &lp->nodes[v];
		LpNode old = *node;

		node->parent = hung.parent;
		node->link = hung.link;
		node->sign = hung.sign;
		hung = (LpNode){.parent = v, .link = old.link, .sign = -old.sign};
		lp->marks[v] = 2;
		lp->list[n_moved++] = v;
		done = v == top;
		v = old.parent;
	}
	for (int32_t i = start; i < lp->counts.n_nodes; i++)
	{
		v = lp->order[i];
		lp->order[n_placed] = v;
		lp->list[n_moved] = v;
		n_placed += lp->marks[v] == 0;
		n_moved += lp->marks[v] == 1;
	}
	memcpy(lp->order + n_placed, lp->list, (size_t) n_moved * sizeof(int32_t));
	for (int32_t i = start; i < lp->counts.n_nodes; i++)
		lp->nodes[lp->order[i]].place = i;
	env_tick(lp->env, lp->counts.n_nodes - start);
}
