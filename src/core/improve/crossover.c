/*
 * crossover.c
 *	  Splitting the difference of two assignments into cycles, and taking some.
 */
#include "crossover.h"

static inline void
append(Moves *moves, Env *env, Move move)
{
	RESERVE(env, moves->items, moves->count + 1);
	moves->items[moves->count++] = move;
	env_tick(env, 4);
}

/* Every move has capacity 1, so a key has one to or from the hub for each unit. */
static void
list_difference(Moves *moves, Arena *arena, const VaInstance *instance, const Plan *from,
				const Plan *to)
{
	int32_t hub = hub_node(instance);
	int32_t *surplus = TAKE_ZEROED(arena, int32_t, hub);

	for (int32_t i = 0, j = 0; i < from->count || j < to->count;)
	{
		Pair old = i < from->count ? from->pairs[i] : (Pair){0, INT32_MAX};
		Pair new = j < to->count ? to->pairs[j] : (Pair){0, INT32_MAX};
		Pair pair = old.id < new.id ? old : new;
		int32_t job =
			job_node(instance, table_job(instance->table, pair.worker, pair.id));
		Move move = old.id < new.id ? (Move){job, pair.worker, pair.id, 1, 0}
									: (Move){pair.worker, job, pair.id, 1, 0};

		env_tick_at(instance->env, i);
		i += old.id == pair.id;
		j += new.id == pair.id;
		if (old.id == new.id)
			continue;
		append(moves, instance->env, move);
		surplus[move.tail]--;
		surplus[move.head]++;
	}
	for (int32_t node = 0; node < hub; node++)
		for (int32_t unit = surplus[node]; unit != 0; unit += unit > 0 ? -1 : 1)
			append(moves, instance->env,
				   unit > 0 ? (Move){node, hub, -1, 1, 0} : (Move){hub, node, -1, 1, 0});
}

static inline double
squared_excess(const Blend *blend, int k, double total)
{
	double excess = MAX(blend->gauges[k] * (total - blend->targets[k]), 0);

	return excess * excess;
}

/* Adds the cycle to the totals if that helps.  Returns whether it did. */
static bool
try_cycle(const Blend *blend, const Moves *moves, const int32_t *cycle, int32_t length,
		  double *totals)
{
	const VaInstance *instance = blend->oracle->instance;
	double changes[VA_MAX_COSTS];
	double penalty = 0;
	double gain = 0;

	for (int k = 0; k < instance->n_costs; k++)
	{
		changes[k] = 0;
		for (int32_t i = 0; i < length; i++)
			changes[k] += move_change(instance, &moves->items[cycle[i]], k);
		penalty += blend->oracle->weights[k] * changes[k];
		gain += squared_excess(blend, k, totals[k]) -
				squared_excess(blend, k, totals[k] + changes[k]);
		env_tick(instance->env, 2 * (int64_t) length + 2);
	}
	if (!(gain > 0 && penalty <= blend->oracle->slack + 1e-9 * blend->oracle->typical))
		return false;
	for (int k = 0; k < instance->n_costs; k++)
		totals[k] += changes[k];
	return true;
}

/*
 * Each node has as many moves in as out, so a walk can always go on until it meets
 * itself.
 */
static void
choose_cycles(const Blend *blend, Arena *arena, const Moves *moves, int32_t *made)
{
	const VaInstance *instance = blend->oracle->instance;
	Graph graph = graph_create(arena, instance, moves, 1);
	int32_t *next = TAKE(arena, int32_t, graph.n_nodes);
	int32_t *place = TAKE_ZEROED(arena, int32_t, graph.n_nodes); /* on the path, from 1 */
	int32_t *path = TAKE(arena, int32_t, graph.n_nodes);
	double totals[VA_MAX_COSTS];

	memcpy(totals, blend->plan->totals, (size_t) instance->n_costs * sizeof(double));
	memcpy(next, graph.first[0], (size_t) graph.n_nodes * sizeof(int32_t));
	for (int32_t start = 0; start < graph.n_nodes; start++)
		for (int32_t v = start, length = 0; next[v] < graph.first[0][v + 1];)
		{
			const Neighbour *to = &graph.neighbours[0][next[v]++];

			path[length++] = to->move;
			place[v] = length;
			v = to->node;
			if (place[v] == 0)
				continue;

			int32_t first = place[v] - 1;
			bool taken = try_cycle(blend, moves, path + first, length - first, totals);

			while (length > first)
			{
				made[path[--length]] = taken;
				place[graph.number[moves->items[path[length]].tail]] = 0;
			}
		}
}

void
blend_in(const Blend *blend, const Plan *other)
{
	const VaInstance *instance = blend->oracle->instance;
	Arena arena = {.env = instance->env};
	Plan *old = plan_create(&arena, instance);
	Moves moves = {0};

	plan_copy(instance, old, blend->plan);
	list_difference(&moves, &arena, instance, old, other);
	if (moves.count > 0)
	{
		int32_t *made = TAKE(&arena, int32_t, moves.count);

		choose_cycles(blend, &arena, &moves, made);
		moves_apply(&moves, made, instance, old, blend->plan);
	}
	env_free(instance->env, moves.items);
	arena_free(&arena);
}
