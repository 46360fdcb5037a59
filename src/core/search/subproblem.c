/*
 * subproblem.c
 *	  From moves to a network with a first basis, and from flows back to a plan.
 */
#include "subproblem.h"

/* The arcs after the moves carry no flow; they only tie the trees together. */
static void
hang_root(Lp *lp, int32_t root, int32_t n_placed)
{
	if (n_placed == 0)
	{
		lp->nodes[root] = (LpNode){.parent = root, .link = -1};
		return;
	}

	int32_t arc = lp->counts.n_arcs++;

	lp->arcs[arc] = (LpArc){.id = arc};
	lp->tail[arc] = lp->order[0];
	lp->head[arc] = root;
	lp->nodes[root] = (LpNode){.parent = lp->order[0], .link = arc, .sign = -1};
}

/*
 * On a tree of cheapest paths no move has a negative reduced cost, so none starts
 * as made.
 */
static void
grow_tree(Lp *lp, const Graph *graph)
{
	double *distance = lp->node_work;
	Queue queue = {0};
	int32_t n_placed = 0;

	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
		distance[v] = INFINITY;
	for (int32_t root = 0; root < lp->counts.n_nodes; root++)
	{
		if (distance[root] < INFINITY)
			continue;
		hang_root(lp, root, n_placed);
		queue_push(lp->env, &queue, distance[root] = 0, root);
		while (queue.size > 0)
		{
			QueueEntry next = queue_pop(&queue);
			int32_t v = next.item;

			if (distance[v] < 0)
				continue;
			distance[v] = -1;
			lp->nodes[v].place = n_placed;
			lp->order[n_placed++] = v;
			for (int32_t i = graph->first[0][v]; i < graph->first[0][v + 1]; i++)
			{
				const Neighbour *to = &graph->neighbours[0][i];

				if (next.key + to->penalty >= distance[to->node])
					continue;
				distance[to->node] = next.key + to->penalty;
				lp->nodes[to->node] = (LpNode){.parent = v, .link = to->move, .sign = -1};
				queue_push(lp->env, &queue, distance[to->node], to->node);
			}
			env_tick(lp->env, graph->first[0][v + 1] - graph->first[0][v] + 8);
		}
	}
	env_free(lp->env, queue.entries);
}

static int
choose_rows(Core *core, const double *ceilings)
{
	int n_rows = 0;

	for (int k = 0; k < core->solver->model->n_costs; k++)
		if (ceilings[k] < INFINITY)
			core->rows[n_rows++] = (Row){.cost = k};

	/* With nothing to meet, any row will do to carry the excess. */
	if (core->solver->steps || n_rows == 0)
		core->rows[n_rows++] = (Row){.cost = core->solver->steps ? SUM_ROW : 0};
	return n_rows;
}

static void
add_arcs(Core *core, Arena *arena, const Graph *graph)
{
	Lp *lp = &core->lp;

	core->ends[0] = TAKE(arena, int32_t, core->n_moves);
	core->ends[1] = TAKE(arena, int32_t, core->n_moves);
	for (int32_t i = 0; i < core->n_moves; i++)
	{
		const Move *move = &core->moves[i];

		lp->arcs[i] = (LpArc){.id = i, .upper = move->capacity};
		lp->tail[i] = core->ends[0][i] = graph->number[move->tail];
		lp->head[i] = core->ends[1][i] = graph->number[move->head];
		core->n_pair_moves += move->pair >= 0;
		env_tick_at(lp->env, i);
	}
	lp->counts.n_arcs = core->n_moves;
}

void
core_init(Core *core, Arena *arena, const Solver *solver, const Plan *base,
		  const Moves *moves, const double *ceilings)
{
	const VaInstance *instance = solver->instance;
	Arena scratch = {.env = solver->env};
	Graph graph = graph_create(&scratch, instance, moves, 1);

	va_assert(moves->count > 0);
	*core = (Core){.solver = solver,
				   .base = plan_create(arena, instance),
				   .n_moves = moves->count,
				   .moves = TAKE(arena, Move, moves->count),
				   .rows = TAKE(arena, Row, instance->n_costs + 1),
				   .n_nodes = graph.n_nodes,
				   .balance = TAKE(arena, int32_t, graph.n_nodes)};
	plan_copy(instance, core->base, base);
	env_copy(solver->env, core->moves, moves->items,
			 (size_t) moves->count * sizeof(Move));
	core->lp = lp_create(arena, choose_rows(core, ceilings), graph.n_nodes,
						 moves->count + graph.n_nodes);
	core->made = TAKE(arena, int32_t, moves->count + graph.n_nodes);
	add_arcs(core, arena, &graph);
	grow_tree(&core->lp, &graph);
	rows_fill(core, &scratch, ceilings);
	rows_set_limits(core, ceilings);
	basis_restart(&core->lp);
	lp_shrink(&core->lp);
	arena_free(&scratch);
}

/* In whole numbers: can idling make up for what the pairs' moves do to each key? */
static bool
is_balanced(Core *core, const int32_t *made)
{
	int32_t *balance = core->balance;
	int32_t hub = hub_node(core->solver->instance);
	int32_t differences = 0;

	memset(balance, 0, (size_t) core->n_nodes * sizeof(int32_t));
	for (int32_t i = 0; i < core->n_pair_moves; i++)
	{
		balance[core->ends[0][i]] -= made[i];
		balance[core->ends[1][i]] += made[i];
	}
	for (int32_t i = core->n_pair_moves; i < core->n_moves; i++)
	{
		const Move *move = &core->moves[i];
		int32_t *key = &balance[core->ends[move->tail == hub][i]];
		int32_t sign = move->tail == hub ? -1 : 1;

		*key -= sign * MAX(MIN(sign * *key, move->capacity), 0);
	}
	for (int32_t v = 0; v < core->n_nodes; v++)
		differences |= balance[v];
	env_tick(core->lp.env, core->n_moves);
	return differences == 0;
}

bool
core_read_plan(Core *core, Plan *plan)
{
	lp_round(&core->lp, core->made);
	if (!is_balanced(core, core->made))
		return false;
	moves_apply(&(Moves){core->moves, core->n_moves}, core->made, core->solver->instance,
				core->base, plan);
	return true;
}
