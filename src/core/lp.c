/*
 * lp.c
 *	  Making, saving and shrinking the relaxation.
 */
#include "lp.h"

#include "order.h"

Lp
lp_create(Arena *arena, int n_rows, int32_t n_nodes, int32_t n_arcs)
{
	size_t rows = (size_t) n_rows;

	return (Lp){.env = arena->env,
				.n_rows = n_rows,
				.stride = (size_t) n_arcs,
				.give = TAKE(arena, double, rows),
				.limits = TAKE(arena, double, rows),
				.counts = {n_nodes, n_arcs, -1},
				.nodes = TAKE_ZEROED(arena, LpNode, n_nodes),
				.order = TAKE(arena, int32_t, n_nodes),
				.arcs = TAKE(arena, LpArc, n_arcs),
				.tail = TAKE(arena, int32_t, n_arcs),
				.head = TAKE(arena, int32_t, n_arcs),
				.cost = TAKE(arena, double, rows *(size_t) n_arcs),
				.flow = TAKE_ZEROED(arena, double, n_arcs),
				.direction = TAKE(arena, double, n_arcs),
				.reduced = TAKE(arena, double, n_arcs),
				.slots = TAKE(arena, int32_t, rows),
				.values = TAKE(arena, double, rows),
				.inverse = TAKE(arena, double, rows *rows),
				.prices = TAKE(arena, double, rows),
				.spent = TAKE_ZEROED(arena, Sum, rows),
				.arc_work = TAKE(arena, double, n_arcs),
				.node_work = TAKE(arena, double, n_nodes),
				.row_work = {TAKE(arena, double, rows), TAKE(arena, double, rows),
							 TAKE(arena, double, rows)},
				.marks = TAKE(arena, int32_t, n_nodes),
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
transfer(Lp *lp, char *snapshot, Transfer how)
{
	size_t rows = (size_t) lp->n_rows;
	size_t size = 0;

#define PART(array, count)                                                               \
	do                                                                                   \
	{                                                                                    \
		size_t length = (size_t) (count) * sizeof(*(array));                             \
                                                                                         \
		if (how == SAVE)                                                                 \
			env_copy(lp->env, snapshot + size, array, length);                           \
		else if (how == LOAD)                                                            \
			env_copy(lp->env, array, snapshot + size, length);                           \
		size += length;                                                                  \
	} while (0)

	PART(&lp->counts, 1);
	PART(lp->nodes, lp->counts.n_nodes);
	PART(lp->order, lp->counts.n_nodes);
	PART(lp->arcs, lp->counts.n_arcs);
	PART(lp->tail, lp->counts.n_arcs);
	PART(lp->head, lp->counts.n_arcs);
	PART(lp->flow, lp->counts.n_arcs);
	PART(lp->direction, lp->counts.n_arcs);
	PART(lp->reduced, lp->counts.n_arcs);
	for (int row = 0; row < lp->n_rows; row++)
		PART(lp_row(lp, row), lp->counts.n_arcs);
	PART(lp->slots, rows);
	PART(lp->values, rows);
	PART(lp->inverse, rows * rows);
	PART(lp->prices, rows);
	PART(lp->spent, rows);
	return size;
}

size_t
lp_size(Lp *lp)
{
	return transfer(lp, NULL, MEASURE);
}

void
lp_save(Lp *lp, char *to)
{
	transfer(lp, to, SAVE);
}

void
lp_load(Lp *lp, char *from)
{
	transfer(lp, from, LOAD);
}

/* A basic arc keeps its flow, for the simplex method to put right. */
void
lp_fix(Lp *lp, int32_t arc, int32_t flow)
{
	lp->arcs[arc].lower = flow;
	lp->arcs[arc].upper = flow;
	if (lp->direction[arc] != 0 && lp->flow[arc] != flow)
	{
		lp->flow[arc] = flow;
		lp->counts.version = -1;
	}
	lp->direction[arc] = 0;
}

static inline void
settle(Lp *lp, int32_t arc, int32_t flow)
{
	if (lp->arcs[arc].move >= 0)
		lp->settled[lp->arcs[arc].move] = flow;
	if (flow == 0)
		return;
	lp->nodes[lp->tail[arc]].supply -= flow;
	lp->nodes[lp->head[arc]].supply += flow;
	for (int row = 0; row < lp->n_rows; row++)
		sum_add(&lp->spent[row], flow * lp_row(lp, row)[arc]);
}

/* Marks in lp->list the arcs that stay, and in lp->marks the nodes. */
static void
choose_survivors(Lp *lp)
{
	enum
	{
		GONE,
		STAYS,
		IN_TREE
	};
	int32_t *fate = lp->list;
	int32_t *needed = lp->marks;

	memset(needed, 0, (size_t) lp->counts.n_nodes * sizeof(int32_t));
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		fate[arc] = lp->direction[arc] != 0;
	for (int slot = 1; slot < lp->n_rows; slot++)
		if (lp->slots[slot] >= 0)
			fate[lp->slots[slot]] = STAYS;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		fate[lp->nodes[lp->order[i]].link] = IN_TREE;
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		needed[lp->tail[arc]] |= fate[arc] & STAYS;
		needed[lp->head[arc]] |= fate[arc] & STAYS;
		if (fate[arc] == GONE)
			settle(lp, arc, lp->arcs[arc].lower);
	}

	/* A leaf's arc carries the leaf's supply, whatever the others do. */
	for (int32_t i = lp->counts.n_nodes - 1; i > 0; i--)
	{
		const LpNode *node = &lp->nodes[lp->order[i]];
		const LpArc *link = &lp->arcs[node->link];
		int32_t flow = node->sign * node->supply;

		if (needed[lp->order[i]] || flow < link->lower || flow > link->upper)
			needed[lp->order[i]] = needed[node->parent] = true;
		else
		{
			settle(lp, node->link, flow);
			fate[node->link] = GONE;
		}
	}
	needed[lp->order[0]] = true;
}

/* Removes the fixed arcs, and the branches of the tree that no other arc touches. */
void
lp_shrink(Lp *lp)
{
	LpCounts old = lp->counts;
	int32_t *new_arc = lp->list;
	int32_t *new_node = lp->marks;
	int32_t n_placed = 0;

	choose_survivors(lp);
	lp->counts.n_arcs = number_marked(new_arc, old.n_arcs);
	lp->counts.n_nodes = number_marked(new_node, old.n_nodes);
	env_tick(lp->env, 2 * ((int64_t) old.n_arcs + old.n_nodes));
	if (lp->counts.n_arcs == old.n_arcs)
		return;

	for (int slot = 1; slot < lp->n_rows; slot++)
		if (lp->slots[slot] >= 0)
			lp->slots[slot] = new_arc[lp->slots[slot]];
	for (int32_t i = 0; i < old.n_nodes; i++)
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
	for (int32_t v = 0; v < old.n_nodes; v++)
		if (new_node[v] >= 0)
			lp->nodes[new_node[v]] = lp->nodes[v];

	/* The list turns from each arc's new number into each number's old arc. */
	int32_t *old_arc = lp->list;

	for (int32_t arc = 0, n_kept = 0; arc < old.n_arcs; arc++)
	{
		bool kept = new_arc[arc] >= 0;

		old_arc[n_kept] = arc;
		n_kept += kept;
	}
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		int32_t from = old_arc[arc];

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
			cost[arc] = cost[old_arc[arc]];
		env_tick(lp->env, lp->counts.n_arcs / 4);
	}
}
