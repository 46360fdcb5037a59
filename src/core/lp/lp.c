/*
 * lp.c
 *	  Making, saving and reading the relaxation.
 */
#include "lp.h"

Lp
lp_create(Arena *arena, int n_rows, int32_t n_nodes, int32_t n_arcs)
{
	size_t rows = (size_t) n_rows;
	size_t stride = (size_t) (n_arcs + LP_BLOCK - 1) / LP_BLOCK * LP_BLOCK;
	size_t groups = MIN(n_nodes, LP_MOST_GROUPS);

	return (Lp){.env = arena->env,
				.n_rows = n_rows,
				.stride = stride,
				.give = TAKE(arena, double, rows),
				.limits = TAKE(arena, double, rows),
				.gone = TAKE(arena, LpGone, n_arcs),
				.counts = {.n_nodes = n_nodes,
						   .n_arcs = n_arcs,
						   .version = -1,
						   .largest_cost = 1},
				.nodes = TAKE_ZEROED(arena, LpNode, n_nodes),
				.order = TAKE(arena, int32_t, n_nodes),
				.arcs = TAKE(arena, LpArc, n_arcs),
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
lp_narrow(Lp *lp, int32_t arc, Units lower, Units upper)
{
	LpArc *bounds = &lp->arcs[arc];

	bounds->lower = MAX(bounds->lower, lower);
	bounds->upper = MIN(bounds->upper, upper);

	Units flow = lp->direction[arc] > 0 ? bounds->lower : bounds->upper;

	if (lp->direction[arc] != 0 && lp->flow[arc] != flow)
	{
		lp->flow[arc] = flow;
		lp->counts.version = -1;
	}
	if (bounds->lower == bounds->upper)
		lp->direction[arc] = 0;
}

/* The arcs off the tree are rounded, and the tree's then follow in whole numbers. */
bool
lp_round(Lp *lp, Units *flows)
{
	Units *surplus = lp->node_work;
	bool fits = true;

	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
		surplus[v] = lp->nodes[v].supply;
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		const LpArc *bounds = &lp->arcs[arc];
		Units flow = MIN(MAX(rint(lp->flow[arc]), bounds->lower), bounds->upper);

		if (lp_is_link(lp, arc))
			continue;
		flows[bounds->id] = flow;
		surplus[lp->tail[arc]] -= flow;
		surplus[lp->head[arc]] += flow;
	}
	for (int32_t i = lp->counts.n_nodes - 1; i > 0; i--)
	{
		const LpNode *node = &lp->nodes[lp->order[i]];
		const LpArc *bounds = &lp->arcs[node->link];

		flows[bounds->id] = node->sign * surplus[lp->order[i]];
		surplus[node->parent] += surplus[lp->order[i]];
		fits &= flows[bounds->id] >= bounds->lower && flows[bounds->id] <= bounds->upper;
	}
	for (int32_t i = lp->counts.n_gone - 1; i >= 0; i--)
	{
		const LpGone *gone = &lp->gone[i];

		flows[gone->id] =
			gone->flow + (gone->sign != 0 ? gone->sign * flows[gone->leader] : 0);
	}
	env_tick(lp->env, 2 * (int64_t) lp->counts.n_arcs + lp->counts.n_gone);
	return fits;
}

bool
lp_admits(const Lp *lp, const Units *flows)
{
	bool admits = true;

	for (const LpArc *arc = lp->arcs; arc < lp->arcs + lp->counts.n_arcs; arc++)
		admits &= flows[arc->id] >= arc->lower && flows[arc->id] <= arc->upper;
	for (const LpGone *gone = lp->gone; gone < lp->gone + lp->counts.n_gone; gone++)
		admits &= flows[gone->id] ==
				  gone->flow + (gone->sign != 0 ? gone->sign * flows[gone->leader] : 0);
	return admits;
}
