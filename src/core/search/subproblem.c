/*
 * subproblem.c
 *	  From moves to a network with a first basis, and from flows back to a plan.
 */
#include "subproblem.h"

#include "core/graph/paths.h"

/* The arcs after the moves carry no flow; they only tie the trees together. */
static LpNode
hang_root(Lp *lp, int32_t root, int32_t n_placed)
{
	if (n_placed == 0)
		return (LpNode){.parent = root, .link = -1};

	int32_t arc = lp->counts.n_arcs++;

	lp->arcs[arc] = (LpArc){.id = arc};
	lp->tail[arc] = lp->order[0];
	lp->head[arc] = root;
	return (LpNode){.parent = lp->order[0], .link = arc, .sign = -1};
}

static LpNode
hang_from_move(const Subproblem *sub, int32_t move)
{
	bool reverses = move_reverses_last(&sub->moves, move);

	return (LpNode){
		.parent = sub->lp.tail[move], .link = move - reverses, .sign = reverses ? 1 : -1};
}

/*
 * On a tree of cheapest paths no move has a negative reduced cost, so none starts as
 * made.
 */
static void
grow_tree(Subproblem *sub, Arena *arena, const Graph *graph)
{
	Lp *lp = &sub->lp;
	Paths paths = paths_create(arena, graph, ALONG);
	int32_t n_placed = 0;

	for (int32_t root = 0; root < lp->counts.n_nodes; root++)
	{
		if (paths.distance[root] == REMOVED)
			continue;
		paths_search(&paths, root, DBL_MAX, NULL);
		for (const int32_t *v = paths.settled; v < paths.settled + paths.n_settled; v++)
		{
			lp->nodes[*v] = *v == root ? hang_root(lp, root, n_placed)
									   : hang_from_move(sub, paths.via[*v]);
			lp->nodes[*v].place = n_placed;
			lp->order[n_placed++] = *v;
		}
		paths_reset(&paths, REMOVED);
	}
	paths_free(&paths);
}

static int
choose_rows(Subproblem *sub, const double *ceilings)
{
	const Collector *collector = sub->solver->collector;
	int n_rows = 0;

	for (int k = 0; k < sub->solver->form->n_costs; k++)
		if (ceilings[k] < INFINITY)
			sub->rows[n_rows++] =
				(SideRow){.cost = k,
						  .step = collector->steps && k < collector->goal->n_tied
									  ? collector->steps[k]
									  : INFINITY};

	/* With nothing to meet, any row will do to carry the excess. */
	if (collector->steps || n_rows == 0)
		sub->rows[n_rows++] =
			(SideRow){.cost = collector->steps ? SUM_ROW : 0, .step = INFINITY};
	return n_rows;
}

static void
add_arcs(Subproblem *sub, const Graph *graph)
{
	Lp *lp = &sub->lp;

	for (int32_t i = 0; i < sub->moves.count; i++)
	{
		Span span = move_span(&sub->moves, i);

		lp->arcs[i] = (LpArc){i, span.lower, span.upper};
		lp->tail[i] = graph->number[sub->moves.items[i].tail];
		lp->head[i] = graph->number[sub->moves.items[i].head];
		env_tick_at(lp->env, i);
	}
	lp->counts.n_arcs = sub->moves.count;
}

void
subproblem_init(Subproblem *sub, Arena *arena, const Solver *solver, const Plan *base,
				const Moves *moves, const double *ceilings)
{
	const Form *form = solver->form;
	Arena scratch = {.env = solver->env};
	Graph graph = moves_graph(&scratch, form, moves, 1);

	va_assert(moves->count > 0);
	*sub = (Subproblem){.solver = solver,
						.base = plan_create(arena, form),
						.moves = {TAKE(arena, Move, moves->count), moves->count},
						.rows = TAKE(arena, SideRow, form->n_costs + 1),
						.made = TAKE(arena, Units, moves->count + graph.n_nodes)};
	plan_copy(form, sub->base, base);
	env_copy(solver->env, sub->moves.items, moves->items,
			 (size_t) moves->count * sizeof(Move));
	sub->lp = lp_create(arena, choose_rows(sub, ceilings), graph.n_nodes,
						moves->count + graph.n_nodes);
	sub->lp.is_wide = !form_is_unit(form);
	add_arcs(sub, &graph);
	grow_tree(sub, &scratch, &graph);
	side_rows_fill(sub, &scratch, ceilings);
	side_rows_set_limits(sub, ceilings);
	basis_restart(&sub->lp);
	lp_shrink(&sub->lp);
	arena_free(&scratch);
}

bool
subproblem_read_plan(Subproblem *sub, Plan *plan)
{
	if (!lp_round(&sub->lp, sub->made))
		return false;
	moves_apply(&sub->moves, sub->made, sub->solver->form, sub->base, plan);
	return true;
}
