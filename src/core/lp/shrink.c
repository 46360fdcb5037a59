/*
 * shrink.c
 *	  Removing from the relaxation what is decided, without disturbing its basis.
 *
 * Fixed arcs go.  So does a node with only its link left, whose flow is then
 * known.  A node with one more arc merges into its parent, and that arc takes over
 * the link's cost and bounds.  Cores are mostly long paths, so this is where most
 * of their size goes.
 */
#include "lp.h"

#include "core/base/order.h"

/* While it runs, marks holds each node's degree and incident the xor of its arcs. */
static inline void
count_arc(Lp *lp, int32_t arc, int32_t change)
{
	lp->marks[lp->tail[arc]] += change;
	lp->marks[lp->head[arc]] += change;
	lp->incident[lp->tail[arc]] ^= arc;
	lp->incident[lp->head[arc]] ^= arc;
}

static inline void
remove_arc(Lp *lp, int32_t arc, LpGone gone)
{
	gone.id = lp->arcs[arc].id;
	lp->gone[lp->counts.n_gone++] = gone;
	lp->list[arc] = false;
	if (gone.flow == 0)
		return;
	lp->nodes[lp->tail[arc]].supply -= gone.flow;
	lp->nodes[lp->head[arc]].supply += gone.flow;
	for (int row = 0; row < lp->n_rows; row++)
		sum_add(&lp->spent[row], gone.flow * lp_row(lp, row)[arc]);
}

/* Leaves in list whether each arc stays. */
static void
remove_fixed_arcs(Lp *lp)
{
	int32_t *stays = lp->list;

	memset(lp->marks, 0, (size_t) lp->counts.n_nodes * sizeof(int32_t));
	memset(lp->incident, 0, (size_t) lp->counts.n_nodes * sizeof(int32_t));
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		stays[arc] = lp->direction[arc] != 0;
	for (int slot = 1; slot < lp->n_rows; slot++)
		if (lp->slots[slot] >= 0)
			stays[lp->slots[slot]] = true;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		stays[lp->nodes[lp->order[i]].link] = true;
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		if (stays[arc])
			count_arc(lp, arc, 1);
		else
			remove_arc(lp, arc, (LpGone){.flow = lp->arcs[arc].lower});
		env_tick_at(lp->env, arc);
	}
}

/* Moves an end of the arc.  A loop is the same at any node, so it goes to the root. */
static void
move_end(Lp *lp, int32_t arc, int32_t from, int32_t to)
{
	int32_t *end = lp->tail[arc] == from ? &lp->tail[arc] : &lp->head[arc];
	int32_t other = lp->tail[arc] + lp->head[arc] - from;

	count_arc(lp, arc, -1);
	*end = to;
	if (other == to)
		lp->tail[arc] = lp->head[arc] = lp->order[0];
	else if (lp->nodes[other].link == arc)
		lp->nodes[other].parent = to;
	count_arc(lp, arc, 1);
}

static void
merge_into_parent(Lp *lp, int32_t v)
{
	const LpNode *node = &lp->nodes[v];
	int32_t link = node->link;
	int32_t arc = lp->incident[v] ^ link;
	LpArc *bounds = &lp->arcs[arc];
	LpGone gone = {.flow = node->sign * node->supply,
				   .sign = lp->tail[arc] == v ? -node->sign : node->sign,
				   .leader = bounds->id};
	Units ends[2] = {gone.sign * (lp->arcs[link].lower - gone.flow),
					 gone.sign * (lp->arcs[link].upper - gone.flow)};
	Units lower = MAX(bounds->lower, MIN(ends[0], ends[1]));
	Units upper = MIN(bounds->upper, MAX(ends[0], ends[1]));
	double lost = 0;

	if (lower > upper || lp->flow[arc] < lower - LP_MERGE_SLIP ||
		lp->flow[arc] > upper + LP_MERGE_SLIP)
		return;
	bounds->lower = lower;
	bounds->upper = upper;
	lp->direction[arc] *= lower < upper;
	for (int row = 0; row < lp->n_rows; row++)
	{
		double *cost = lp_row(lp, row);
		Sum sum = {.value = cost[arc]};

		sum_add(&sum, gone.sign * cost[link]);
		cost[arc] = sum.value;
		lost = MAX(lost, fabs(sum.error));
		lp->counts.largest_cost = MAX(lp->counts.largest_cost, fabs(sum.value));
	}
	lp->counts.merged += lost * lp_extent(bounds);
	count_arc(lp, link, -1);
	remove_arc(lp, link, gone);
	move_end(lp, arc, v, node->parent);
	env_tick(lp->env, lp->n_rows + 8);
}

/* Children come first, so that a whole path goes in one sweep. */
static void
remove_nodes(Lp *lp)
{
	for (int32_t i = lp->counts.n_nodes - 1; i > 0; i--)
	{
		int32_t v = lp->order[i];
		const LpNode *node = &lp->nodes[v];
		Units flow = node->sign * node->supply;

		if (lp->marks[v] == 2)
			merge_into_parent(lp, v);
		else if (lp->marks[v] == 1 && flow >= lp->arcs[node->link].lower &&
				 flow <= lp->arcs[node->link].upper)
		{
			count_arc(lp, node->link, -1);
			remove_arc(lp, node->link, (LpGone){.flow = flow});
		}
	}
	lp->marks[lp->order[0]] = true;
}

static void
renumber_nodes(Lp *lp, int32_t n_old, const int32_t *new_node, const int32_t *new_arc)
{
	int32_t n_placed = 0;

	for (int32_t i = 0; i < n_old; i++)
	{
		int32_t v = lp->order[i];
		LpNode *node = &lp->nodes[v];

		if (new_node[v] < 0)
			continue;
		node->place = n_placed;
		lp->order[n_placed++] = new_node[v];
		node->parent = new_node[i > 0 ? node->parent : v];
		node->link = i > 0 ? new_arc[node->link] : -1;
	}
	for (int32_t v = 0; v < n_old; v++)
		if (new_node[v] >= 0)
			lp->nodes[new_node[v]] = lp->nodes[v];
}

/* On the way, each arc's new number gives place to each number's old arc. */
static void
renumber_arcs(Lp *lp, int32_t n_old, const int32_t *new_node, int32_t *numbers)
{
	for (int slot = 1; slot < lp->n_rows; slot++)
		if (lp->slots[slot] >= 0)
			lp->slots[slot] = numbers[lp->slots[slot]];
	for (int32_t arc = 0, n_kept = 0; arc < n_old; arc++)
	{
		bool kept = numbers[arc] >= 0;

		numbers[n_kept] = arc;
		n_kept += kept;
	}
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		int32_t from = numbers[arc];

		lp->arcs[arc] = lp->arcs[from];
		lp->tail[arc] = new_node[lp->tail[from]];
		lp->head[arc] = new_node[lp->head[from]];
		lp->flow[arc] = lp->flow[from];
		lp->direction[arc] = lp->direction[from];
		lp->reduced[arc] = lp->reduced[from];
	}
	for (int row = 0; row < lp->n_rows; row++)
	{
		double *cost = lp_row(lp, row);

		for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
			cost[arc] = cost[numbers[arc]];
		env_tick(lp->env, lp->counts.n_arcs / 4);
	}
}

void
lp_shrink(Lp *lp)
{
	LpCounts old = lp->counts;

	remove_fixed_arcs(lp);
	remove_nodes(lp);
	env_tick(lp->env, 2 * ((int64_t) old.n_arcs + old.n_nodes));
	if (lp->counts.n_gone == old.n_gone)
		return;
	lp->counts.n_arcs = number_marked(lp->list, old.n_arcs);
	lp->counts.n_nodes = number_marked(lp->marks, old.n_nodes);
	renumber_nodes(lp, old.n_nodes, lp->marks, lp->list);
	renumber_arcs(lp, old.n_arcs, lp->marks, lp->list);
}
