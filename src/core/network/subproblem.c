/*
 * subproblem.c
 *	  From moves to a network with a first basis, and from flows back to a plan.
 */
#include "subproblem.h"

#include "core/graph/paths.h"

/* The arcs after the moves carry no flow; they only tie the trees together. */
static NetworkNode
hang_root(Network *network, int32_t root, int32_t n_placed)
{
	if (n_placed == 0)
		return (NetworkNode){.parent = root, .link = -1};

	int32_t arc = network->counts.n_arcs++;

	network->arcs[arc] = (NetworkArc){.id = arc};
	network->tail[arc] = network->order[0];
	network->head[arc] = root;
	return (NetworkNode){.parent = network->order[0], .link = arc, .sign = -1};
}

static NetworkNode
hang_from_move(const Subproblem *sub, int32_t move)
{
	bool reverses = move_reverses_last(&sub->moves, move);

	return (NetworkNode){.parent = sub->network.tail[move],
						 .link = move - reverses,
						 .sign = reverses ? 1 : -1};
}

/*
 * On a tree of cheapest paths no move has a negative reduced cost, so none starts as
 * made.
 */
static void
grow_tree(Subproblem *sub, Arena *arena, const Graph *graph)
{
	Network *network = &sub->network;
	Paths paths = paths_create(arena, graph, ALONG);
	int32_t n_placed = 0;

	for (int32_t root = 0; root < network->counts.n_nodes; root++)
	{
		if (paths.distance[root] == REMOVED)
			continue;
		paths_search(&paths, root, DBL_MAX, NULL);
		for (const int32_t *v = paths.settled; v < paths.settled + paths.n_settled; v++)
		{
			network->nodes[*v] = *v == root ? hang_root(network, root, n_placed)
											: hang_from_move(sub, paths.via[*v]);
			network->nodes[*v].place = n_placed;
			network->order[n_placed++] = *v;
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
	Network *network = &sub->network;

	for (int32_t i = 0; i < sub->moves.count; i++)
	{
		Span span = move_span(&sub->moves, i);

		network->arcs[i] = (NetworkArc){i, span.lower, span.upper};
		network->tail[i] = graph->number[sub->moves.items[i].tail];
		network->head[i] = graph->number[sub->moves.items[i].head];
		env_tick_at(network->env, i);
	}
	network->counts.n_arcs = sub->moves.count;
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
	sub->network = network_create(arena, choose_rows(sub, ceilings), graph.n_nodes,
								  moves->count + graph.n_nodes);
	sub->network.is_wide = !form_is_unit(form);
	add_arcs(sub, &graph);
	grow_tree(sub, &scratch, &graph);
	side_rows_fill(sub, &scratch, ceilings);
	side_rows_set_limits(sub, ceilings);
	basis_restart(&sub->network);
	network_shrink(&sub->network);
	arena_free(&scratch);
}

bool
subproblem_read_plan(Subproblem *sub, Plan *plan)
{
	if (!network_round(&sub->network, sub->made))
		return false;
	moves_apply(&sub->moves, sub->made, sub->solver->form, sub->base, plan);
	return true;
}
