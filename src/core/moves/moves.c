/*
 * moves.c
 *	  Listing the moves of low penalty, and indexing them.
 */
#include "moves.h"

#define SAMPLES 15

typedef struct Lister
{
	Moves *moves;
	Oracle *oracle;
	const VaInstance *instance;
	double room;
	int32_t *load; /* of each node in the plan */
} Lister;

/* The caller has reserved the space. */
static inline void
add_move(const Lister *lister, Move move)
{
	move.penalty = MAX(move.penalty, 0);
	lister->moves->items[lister->moves->count] = move;
	lister->moves->count += move.penalty <= lister->room && move.capacity > 0;
}

/* Merges the pairs that the worker holds with those that the scan finds. */
static void
list_worker(const Lister *lister, int32_t worker, const Pair *held, int32_t n_held,
			int32_t most)
{
	Oracle *oracle = lister->oracle;
	const Table *table = lister->instance->table;
	const Key *key = &oracle->net.sides[WORKERS].keys[worker];
	double price = oracle->net.sides[WORKERS].price[worker];
	double limit = price + lister->room;
	int32_t start = table->first[worker];

	limit = MIN(limit + DBL_EPSILON * fabs(limit), DBL_MAX);

	int32_t n_found =
		pricing_scan(oracle, worker, limit,
					 (int32_t) MIN((int64_t) most + key->capacity, VA_MAX_PAIRS));

	RESERVE(oracle->net.env, lister->moves->items,
			(size_t) lister->moves->count + n_found + n_held);
	for (int32_t i = 0, j = 0; i < n_found || j < n_held;)
	{
		bool holds =
			j < n_held && (i == n_found || held[j].id <= start + oracle->found[i]);
		int32_t pair = holds ? held[j++].id : start + oracle->found[i];
		int32_t job = job_node(lister->instance, table_job(table, worker, pair));
		double reduced = oracle->values[pair - start] - price;

		i += i < n_found && start + oracle->found[i] == pair;
		lister->load[worker] += holds;
		lister->load[job] += holds;
		add_move(lister, holds ? (Move){job, worker, pair, 1, -reduced}
							   : (Move){worker, job, pair, 1, reduced});
		env_tick(oracle->net.env, 4);
	}
}

static void
list_idling(const Lister *lister, int s)
{
	const Side *side = &lister->oracle->net.sides[s];
	int32_t hub = hub_node(lister->instance);

	for (int32_t v = 0; v < side->count; v++)
	{
		if (!side->may_idle[v])
			continue;

		int32_t node = s == WORKERS ? v : job_node(lister->instance, v);
		int32_t load = lister->load[node];
		int32_t from = s == WORKERS ? node : hub;
		int32_t to = s == WORKERS ? hub : node;
		double penalty = side->idle_cost - side->price[v];

		RESERVE(lister->instance->env, lister->moves->items,
				(size_t) lister->moves->count + 2);
		add_move(lister, (Move){from, to, -1, load, penalty});
		add_move(lister, (Move){to, from, -1, side->keys[v].capacity - load, -penalty});
		env_tick(lister->instance->env, 4);
	}
}

bool
moves_list(Moves *moves, Oracle *oracle, const Plan *plan, double room, int32_t most)
{
	const VaInstance *instance = oracle->instance;
	Arena arena = {.env = instance->env};
	Lister lister = {moves, oracle, instance, room,
					 TAKE_ZEROED(&arena, int32_t, hub_node(instance))};
	int32_t next = 0;

	moves->count = 0;
	oracle->cut_short = false;
	pricing_begin(oracle);
	for (int32_t worker = 0; worker < instance->table->n_keys[WORKERS]; worker++)
	{
		int32_t first = next;

		while (next < plan->count && plan->pairs[next].worker == worker)
			next++;
		if (instance->capacity[WORKERS][worker] > 0)
			list_worker(&lister, worker, plan->pairs + first, next - first, most);
	}
	list_idling(&lister, WORKERS);
	list_idling(&lister, JOBS);
	arena_free(&arena);
	return !oracle->cut_short;
}

/* The median over some workers of the least that it costs them to change. */
static double
typical_penalty(const Oracle *oracle)
{
	const Network *net = &oracle->net;
	const Side *workers = &net->sides[WORKERS];
	double penalties[SAMPLES];
	int32_t count = 0;

	for (int32_t i = 0; i < MIN(SAMPLES, workers->count); i++)
	{
		int32_t worker =
			(int32_t) ((int64_t) i * workers->count / MIN(SAMPLES, workers->count));
		double least = INFINITY;

		for (int32_t arc = workers->first[worker]; arc < workers->first[worker + 1];
			 arc++)
		{
			double reduced = fabs(reduced_cost(net, arc));

			if (reduced > oracle->slack)
				least = MIN(least, reduced);
			env_tick_at(net->env, arc);
		}
		penalties[count] = least;
		count += least < INFINITY;
	}
	return count > 0 ? select_value(net->env, penalties, count, count / 2) : INFINITY;
}

/* Among more keys there are more cheap cycles, so less room will do. */
double
likely_room(const Oracle *oracle)
{
	return MAX(typical_penalty(oracle) * 12 / sqrt(oracle->plan->count + 40.0), DBL_MIN);
}

void
moves_apply(const Moves *moves, const int32_t *made, const VaInstance *instance,
			const Plan *base, Plan *plan)
{
	int32_t next = 0;

	plan->count = 0;
	for (int32_t i = 0; i < moves->count && moves->items[i].pair >= 0; i++)
	{
		const Move *move = &moves->items[i];

		if (!made[i])
			continue;
		while (next < base->count && base->pairs[next].id < move->pair)
			plan->pairs[plan->count++] = base->pairs[next++];
		if (is_worker_node(instance, move->tail))
			plan->pairs[plan->count++] = (Pair){move->tail, move->pair};
		else
			next++;
	}
	while (next < base->count)
		plan->pairs[plan->count++] = base->pairs[next++];
	plan_evaluate(instance, plan);
}

static void
index_neighbours(Arena *arena, Graph *graph, const Moves *moves, int against)
{
	int32_t *first = TAKE_ZEROED(arena, int32_t, graph->n_nodes + 1);
	Neighbour *neighbours = TAKE(arena, Neighbour, moves->count);

	for (int32_t i = 0; i < moves->count; i++)
	{
		first[graph->number[against ? moves->items[i].head : moves->items[i].tail] + 1]++;
		env_tick_at(arena->env, i);
	}
	open_groups(arena->env, first, graph->n_nodes);
	for (int32_t i = 0; i < moves->count; i++)
	{
		const Move *move = &moves->items[i];
		int32_t from = graph->number[against ? move->head : move->tail];
		int32_t to = graph->number[against ? move->tail : move->head];

		neighbours[first[from + 1]++] = (Neighbour){to, i, move->penalty};
		env_tick_at(arena->env, i);
	}
	graph->first[against] = first;
	graph->neighbours[against] = neighbours;
}

Graph
graph_create(Arena *arena, const VaInstance *instance, const Moves *moves,
			 int n_directions)
{
	Graph graph = {.number = TAKE_ZEROED(arena, int32_t, hub_node(instance) + 1)};

	for (int32_t i = 0; i < moves->count; i++)
	{
		graph.number[moves->items[i].tail] = graph.number[moves->items[i].head] = 1;
		env_tick_at(arena->env, i);
	}
	graph.n_nodes = number_marked(graph.number, hub_node(instance) + 1);
	env_tick(arena->env, hub_node(instance) / 2);
	for (int against = 0; against < n_directions; against++)
		index_neighbours(arena, &graph, moves, against);
	return graph;
}
