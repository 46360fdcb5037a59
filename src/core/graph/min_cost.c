/*
 * min_cost.c
 *	  The primal network simplex method, from any balanced flow.
 *
 * Every node starts as a child of the root, on a link that is no arc.  Such links all
 * lead to the root, so no flow can take them, and each leaves at the first pivot that
 * meets it.  So there is no first phase and no huge cost, arcs off the tree may be
 * anywhere between their bounds, and the root's children may have any potentials.
 *
 * Each node can always send more to the root.  Cunningham's choice of the leaving arc
 * keeps that so, which rules out cycling.
 */
#include "min_cost.h"

/* The cycle that an arc closes: flow goes over it from "from" to "to", and back. */
typedef struct Pivot
{
	int32_t arc;
	int direction;
	int32_t from;
	int32_t to;
	Units amount;
	int32_t leaving; /* the node whose link leaves; -1 if the arc itself fills up */
	bool leaves_under_from;
} Pivot;

static inline void
chain(TreeNode *nodes, int32_t first, int32_t second)
{
	nodes[first].next = second;
	nodes[second].previous = first;
}

void
min_cost_clear_tree(MinCost *solver)
{
	int32_t root = solver->circulation->n_nodes;

	for (int32_t v = 0; v <= root; v++)
	{
		solver->nodes[v] = (TreeNode){.next = v < root ? v + 1 : 0,
									  .depth = v<root, .previous = v> 0 ? v - 1 : root,
									  .parent = root,
									  .link = -1};
		env_tick_at(solver->circulation->env, v);
	}
}

void
min_cost_restart(MinCost *solver)
{
	min_cost_clear_tree(solver);
	memset(solver->potential, 0,
		   ((size_t) solver->circulation->n_nodes + 1) * sizeof(double));
}

MinCost
min_cost_create(Arena *arena, Circulation *circulation)
{
	MinCost solver = {.circulation = circulation,
					  .nodes = TAKE(arena, TreeNode, circulation->n_nodes + 1),
					  .potential = TAKE(arena, double, circulation->n_nodes + 1)};

	min_cost_restart(&solver);
	return solver;
}

/* Each step down the tree rounds once, so the tolerance grows with its depth. */
static void
compute_potentials(MinCost *solver, double grid)
{
	const TreeNode *nodes = solver->nodes;
	int32_t root = solver->circulation->n_nodes;
	double largest = 0;
	int32_t deepest = 0;

	for (int32_t v = nodes[root].next; v != root; v = nodes[v].next)
	{
		if (nodes[v].link < 0)
			solver->potential[v] = round_price(solver->potential[v], grid);
		else
		{
			double cost = solver->circulation->arcs[nodes[v].link].cost;

			solver->potential[v] =
				solver->potential[nodes[v].parent] + (nodes[v].leads_up ? -cost : cost);
		}
		largest = MAX(largest, fabs(solver->potential[v]));
		deepest = MAX(deepest, nodes[v].depth);
		env_tick(solver->circulation->env, 2);
	}
	solver->tolerance = (deepest + 4) * DBL_EPSILON * largest;
}

/* The best arc of the next block that has any, or -1. */
static int32_t
choose_entering(MinCost *solver, int32_t block)
{
	const Arc *arcs = solver->circulation->arcs;
	int32_t n_arcs = solver->circulation->n_arcs;
	double most = solver->tolerance;
	int32_t best = -1;

	for (int32_t seen = 0; seen < n_arcs && best < 0;)
	{
		int32_t start = solver->cursor < n_arcs ? solver->cursor : 0;
		int32_t stop = MIN(start + block, n_arcs);

		for (int32_t arc = start; arc < stop; arc++)
		{
			double saving =
				arc_saving(&arcs[arc], arc_reduced(&arcs[arc], solver->potential));

			best = saving > most ? arc : best;
			most = MAX(most, saving);
		}
		seen += stop - start;
		solver->cursor = stop;
		env_tick(solver->circulation->env, stop - start);
	}
	return best;
}

static inline Units
link_room(const MinCost *solver, const TreeNode *node, bool upwards)
{
	if (node->link < 0)
		return upwards ? INFINITY : 0;
	return arc_room(&solver->circulation->arcs[node->link],
					node->leads_up == upwards ? ALONG : AGAINST);
}

/* Of the arcs that fill up first, the last on the way round from the top leaves. */
static int32_t
choose_leaving(const MinCost *solver, Pivot *pivot)
{
	const TreeNode *nodes = solver->nodes;
	int32_t down = pivot->from;
	int32_t up = pivot->to;
	int64_t length = 0;

	for (; down != up; length++)
	{
		bool climbs = nodes[up].depth > nodes[down].depth;
		int32_t v = climbs ? up : down;
		Units room = link_room(solver, &nodes[v], climbs);

		if (room < pivot->amount || (climbs && room == pivot->amount))
		{
			pivot->amount = room;
			pivot->leaving = v;
			pivot->leaves_under_from = !climbs;
		}
		*(climbs ? &up : &down) = nodes[v].parent;
	}
	env_tick(solver->circulation->env, 2 * length + 16);
	return up;
}

static void
send_up(MinCost *solver, int32_t v, int32_t top, Units amount)
{
	for (; v != top; v = solver->nodes[v].parent)
		solver->circulation->arcs[solver->nodes[v].link].flow +=
			solver->nodes[v].leads_up ? amount : -amount;
}

/* A stretch of the preorder that is being moved. */
typedef struct Mover
{
	MinCost *solver;
	int32_t last; /* in the new order, so far */
	int32_t deepening;
	double shift;
} Mover;

/* Appends v, and what follows it below this depth, up to "stop".  Returns the next. */
static inline int32_t
move_stretch(Mover *mover, int32_t v, int32_t depth, int32_t stop)
{
	TreeNode *nodes = mover->solver->nodes;
	double *potential = mover->solver->potential;
	int32_t deepening = mover->deepening;
	double shift = mover->shift;
	int32_t count = 0;
	int32_t last;

	chain(nodes, mover->last, v);
	do
	{
		nodes[v].depth += deepening;
		potential[v] += shift;
		last = v;
		v = nodes[v].next;
		count++;
	} while (v != stop && nodes[v].depth > depth);
	mover->last = last;
	env_tick(mover->solver->circulation->env, count);
	return v;
}

/*
 * Hangs the branch under the leaving link from the entering arc instead.  The path from
 * the arc's end up to that link turns round; each node on it brings along what was
 * before and after the last one's branch.
 */
static void
rehang(MinCost *solver, const Pivot *pivot, double shift)
{
	TreeNode *nodes = solver->nodes;
	int32_t v = pivot->leaves_under_from ? pivot->from : pivot->to;
	int32_t holder = pivot->leaves_under_from ? pivot->to : pivot->from;
	int32_t before = nodes[pivot->leaving].previous;
	int32_t holders_next = nodes[holder].next;
	TreeNode hung = {.parent = holder,
					 .link = pivot->arc,
					 .leads_up = solver->circulation->arcs[pivot->arc].tail == v};
	Mover mover = {.solver = solver, .last = holder, .shift = shift};
	int32_t after = -1;

	for (int32_t child = -1; child != pivot->leaving;)
	{
		TreeNode old = nodes[v];

		mover.deepening = nodes[hung.parent].depth + 1 - old.depth;

		int32_t end = move_stretch(&mover, v, old.depth, child);

		if (child < 0)
			after = end;
		else if (nodes[after].depth > old.depth)
			after = move_stretch(&mover, after, old.depth, -1);
		nodes[v].parent = hung.parent;
		nodes[v].link = hung.link;
		nodes[v].leads_up = hung.leads_up;
		hung = (TreeNode){.parent = v, .link = old.link, .leads_up = !old.leads_up};
		child = v;
		v = old.parent;
	}
	if (before == holder)
		chain(nodes, mover.last, after);
	else
	{
		chain(nodes, mover.last, holders_next);
		chain(nodes, before, after);
	}
}

static void
pivot_on(MinCost *solver, int32_t entering, double reduced)
{
	Arc *arc = &solver->circulation->arcs[entering];
	int direction = reduced < 0 ? ALONG : AGAINST;
	Pivot pivot = {.arc = entering,
				   .direction = direction,
				   .from = direction == ALONG ? arc->tail : arc->head,
				   .to = direction == ALONG ? arc->head : arc->tail,
				   .amount = arc_room(arc, direction),
				   .leaving = -1};
	int32_t top = choose_leaving(solver, &pivot);

	va_assert(pivot.amount < INFINITY);
	if (pivot.amount > 0)
	{
		arc->flow += direction == ALONG ? pivot.amount : -pivot.amount;
		send_up(solver, pivot.to, top, pivot.amount);
		send_up(solver, pivot.from, top, -pivot.amount);
	}
	if (pivot.leaving >= 0)
		rehang(solver, &pivot, pivot.leaves_under_from ? fabs(reduced) : -fabs(reduced));
}

/*
 * Shifts of the potentials round, so they are computed afresh now and then, after a jump,
 * and before the flow is called optimal.
 */
void
min_cost_solve(MinCost *solver, double ordinary, double grid)
{
	const Circulation *circulation = solver->circulation;
	int32_t block = (int32_t) (SIMPLEX_BLOCK * sqrt(circulation->n_arcs)) + 8;

	for (int32_t n_pivots = 1; n_pivots > 0 && !flow_must_stop(circulation);)
	{
		double reduced = 0;

		compute_potentials(solver, grid);
		for (n_pivots = 0;
			 n_pivots <= circulation->n_nodes / 8 &&
			 fabs(reduced) <= SIMPLEX_JUMP * ordinary && !flow_must_stop(circulation);
			 n_pivots++)
		{
			int32_t entering = choose_entering(solver, block);

			if (entering < 0)
				break;
			reduced = arc_reduced(&circulation->arcs[entering], solver->potential);
			pivot_on(solver, entering, reduced);
			solver->tolerance += DBL_EPSILON * fabs(reduced);
		}
	}
}
