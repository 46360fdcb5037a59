/*
 * crossover.c
 *	  Splitting the difference of two assignments into cycles, and taking some.
 */
#include "crossover.h"

#include "core/moves/moves.h"

typedef struct Crossover
{
	const Oracle *oracle;
	Plan *plan;

	/* It lowers the sum of the squares of gauge * (total - target), where positive. */
	double *targets;
	double *gauges;
} Crossover;

static inline void
append(Moves *moves, Env *env, Move move)
{
	RESERVE(env, moves->items, moves->count + 1);
	moves->items[moves->count++] = move;
	env_tick(env, 4);
}

/*
 * Every move has capacity 1, so a link has one for each unit by which its load changes.
 */
static void
list_difference(Moves *moves, Arena *arena, const Form *form, const Plan *from,
				const Plan *to)
{
	const Units *old_loads = plan_loads(arena, form, from);
	const Units *loads = plan_loads(arena, form, to);

	for (int32_t i = 0, j = 0; i < from->count || j < to->count;)
	{
		Pick old = i < from->count ? from->picks[i] : (Pick){.id = INT32_MAX};
		Pick new = j < to->count ? to->picks[j] : (Pick){.id = INT32_MAX};
		Pick pick = old.id < new.id ? old : new;
		int32_t job = node_of(form, JOBS, table_job(form->table, pick.worker, pick.id));

		env_tick_at(form->env, i);
		i += old.id == pick.id;
		j += new.id == pick.id;
		if (old.id != new.id)
			append(moves, form->env,
				   old.id < new.id ? (Move){job, pick.worker, 0, 1, pick.id}
								   : (Move){pick.worker, job, 0, 1, pick.id});
	}
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			int32_t node = node_of(form, side, v);
			int32_t up = node_of(form, side, parent_of(&form->sides[side], v));
			bool goes_up = (loads[node] > old_loads[node]) == (side == JOBS);

			for (int32_t left = (int32_t) fabs(loads[node] - old_loads[node]); left > 0;
				 left--)
				append(moves, form->env,
					   (Move){goes_up ? node : up, goes_up ? up : node, 0, 1, -1});
		}
}

static inline double
squared_excess(const Crossover *crossover, int k, double total)
{
	double excess = MAX(crossover->gauges[k] * (total - crossover->targets[k]), 0);

	return excess * excess;
}

/* Adds the cycle to the totals if that helps.  Returns whether it did. */
static bool
try_cycle(const Crossover *crossover, const Moves *moves, const int32_t *cycle,
		  int32_t length, double *totals)
{
	const Form *form = crossover->oracle->form;
	double changes[MOST_COSTS];
	double penalty = 0;
	double gain = 0;

	for (int k = 0; k < form->n_costs; k++)
	{
		changes[k] = 0;
		for (int32_t i = 0; i < length; i++)
			changes[k] += move_change(form, &moves->items[cycle[i]], k);
		penalty += crossover->oracle->weights[k] * changes[k];
		gain += squared_excess(crossover, k, totals[k]) -
				squared_excess(crossover, k, totals[k] + changes[k]);
		env_tick(form->env, 2 * (int64_t) length + 2);
	}
	if (!(gain > 0 &&
		  penalty <= crossover->oracle->slack + 1e-9 * crossover->oracle->typical))
		return false;
	for (int k = 0; k < form->n_costs; k++)
		totals[k] += changes[k];
	return true;
}

/*
 * Each node has as many moves in as out, so a walk can always go on until it meets
 * itself.
 */
static void
choose_cycles(const Crossover *crossover, Arena *arena, const Moves *moves, Units *made)
{
	const Form *form = crossover->oracle->form;
	Graph graph = moves_graph(arena, form, moves, 1);
	int32_t *next = TAKE(arena, int32_t, graph.n_nodes);
	int32_t *place = TAKE_ZEROED(arena, int32_t, graph.n_nodes); /* on the path, from 1 */
	int32_t *path = TAKE(arena, int32_t, graph.n_nodes);
	double totals[MOST_COSTS];

	memcpy(totals, crossover->plan->totals, (size_t) form->n_costs * sizeof(double));
	memcpy(next, graph.first[0], (size_t) graph.n_nodes * sizeof(int32_t));
	for (int32_t start = 0; start < graph.n_nodes; start++)
		for (int32_t v = start, length = 0; next[v] < graph.first[0][v + 1];)
		{
			const Neighbour *to = &graph.neighbours[0][next[v]++];

			path[length++] = to->arc;
			place[v] = length;
			v = to->node;
			if (place[v] == 0)
				continue;

			int32_t first = place[v] - 1;
			bool taken =
				try_cycle(crossover, moves, path + first, length - first, totals);

			while (length > first)
			{
				made[path[--length]] = taken;
				place[graph.number[moves->items[path[length]].tail]] = 0;
			}
		}
}

/* Takes those cycles of its difference from the other that help, and cost nothing. */
static void
mix_in(const Crossover *crossover, const Plan *other)
{
	const Form *form = crossover->oracle->form;
	Arena arena = {.env = form->env};
	Plan *old = plan_create(&arena, form);
	Moves moves = {0};

	plan_copy(form, old, crossover->plan);
	list_difference(&moves, &arena, form, old, other);
	if (moves.count > 0)
	{
		Units *made = TAKE(&arena, Units, moves.count);

		choose_cycles(crossover, &arena, &moves, made);
		moves_apply(&moves, made, form, old, crossover->plan);
	}
	env_free(form->env, moves.items);
	arena_free(&arena);
}

bool
crossover_suits(const Form *form)
{
	return form_is_unit(form) && form->most_units >= CROSSOVER_LEAST_PICKS;
}

Plan *
crossover_mix(const Cuts *cuts)
{
	const Solver *solver = cuts->solver;
	const Form *form = solver->form;
	Crossover crossover = {solver->oracle, plan_create(solver->arena, form),
						   TAKE_ZEROED(solver->arena, double, form->n_costs),
						   TAKE_ZEROED(solver->arena, double, form->n_costs)};

	for (int row = 0; row < cuts->n_rows; row++)
	{
		crossover.targets[cuts->costs[row]] = cuts_target(cuts, row);
		crossover.gauges[cuts->costs[row]] = cuts->gauges[row];
	}
	plan_copy(form, crossover.plan, solver->oracle->plan);
	for (int pass = 0; pass < MIN(cuts->n_rows - 1, CROSSOVER_PASSES); pass++)
		for (int i = 0; i < MIN(cuts->n_kept, cuts->count); i++)
			mix_in(&crossover, cuts->kept[i]);
	return crossover.plan;
}
