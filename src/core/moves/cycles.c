/*
 * cycles.c
 *	  Listing the cycles, by a walk from each root that knows its way back.
 */
#include "cycles.h"

#include "roots.h"

#define MOST_WORDS 16
#define MOST_BYTES (4 << 20)

typedef struct Stop
{
	int32_t node;
	int32_t next; /* the neighbour to try */
	int32_t step; /* that led here */
	double penalty;
} Stop;

typedef struct Lister
{
	Catalog *catalog;
	Env *env;
	size_t n_costs;
	int64_t limit; /* of work */
	Reach reach;
	double *move_changes;
	int32_t *move_bit; /* -1 if it needs none */
	int32_t n_steps;

	Stop *path;
	bool *on_path;
	double *sums;     /* of the changes, up to each stop */
	uint64_t *claims; /* of the whole path */
} Lister;

/*
 * Where the one way into a node is a move of capacity 1, cycles that share a way
 * out share that move too, so only it needs a bit.  Larger capacities are checked
 * when a combination is offered.
 */
static void
assign_bits(Lister *lister)
{
	const Moves *moves = &lister->catalog->moves;
	const Graph *graph = &lister->reach.graph;
	int32_t n_bits = 0;

	for (int32_t i = 0; i < moves->count; i++)
	{
		const Move *move = &moves->items[i];
		const int32_t *ways_in = &graph->first[1][graph->number[move->tail]];
		bool implied = ways_in[1] - ways_in[0] == 1 &&
					   moves->items[graph->neighbours[1][ways_in[0]].move].capacity == 1;

		lister->move_bit[i] = implied || move->capacity > 1 ? -1 : n_bits++;
		env_tick(lister->env, 2);
	}
	lister->catalog->n_words = n_bits / 64 + 1;
}

static void
measure_moves(Lister *lister)
{
	Catalog *catalog = lister->catalog;
	double *change = lister->move_changes;

	catalog->allowance = (3.0 * catalog->moves.count + 8) * DBL_EPSILON;
	for (int32_t i = 0; i < catalog->moves.count; i++)
	{
		for (int k = 0; k < (int) lister->n_costs; k++, change++)
		{
			*change = move_change(lister->reach.instance, &catalog->moves.items[i], k);
			*change -= catalog->allowance * fabs(*change);
		}
		env_tick(lister->env, (int64_t) lister->n_costs);
	}
}

static inline void
toggle_claim(Lister *lister, int32_t move)
{
	int32_t bit = lister->move_bit[move];

	if (bit >= 0)
		lister->claims[bit / 64] ^= (uint64_t) 1 << (bit % 64);
}

static inline void
advance(Lister *lister, int32_t depth, const Neighbour *to)
{
	const Stop *here = &lister->path[depth];
	const double *change = lister->move_changes + (size_t) to->move * lister->n_costs;
	double *sum = lister->sums + (size_t) depth * lister->n_costs;

	if (lister->n_steps % 256 == 0)
		RESERVE(lister->env, lister->catalog->steps, lister->n_steps + 256);
	lister->catalog->steps[lister->n_steps] = (Step){to->move, here->step};
	lister->path[depth + 1] = (Stop){to->node, lister->reach.graph.first[0][to->node],
									 lister->n_steps++, here->penalty + to->penalty};
	for (size_t k = 0; k < lister->n_costs; k++)
		sum[lister->n_costs + k] = sum[k] + change[k];
	toggle_claim(lister, to->move);
}

/* Returns false if the catalog is full. */
static bool
record(Lister *lister, int32_t length)
{
	Catalog *catalog = lister->catalog;
	const Stop *end = &lister->path[length];
	size_t place = (size_t) catalog->count;
	size_t n_words = (size_t) catalog->n_words;

	/* To the hub and straight back changes nothing. */
	if (length == 2 && catalog->moves.items[catalog->steps[end->step].move].pair < 0)
		return true;
	RESERVE(lister->env, catalog->cycles, place + 1);
	RESERVE(lister->env, catalog->changes, (place + 1) * lister->n_costs);
	RESERVE(lister->env, catalog->claims, (place + 1) * n_words);
	catalog->cycles[catalog->count++] = (Cycle){end->penalty, end->step};
	memcpy(catalog->changes + place * lister->n_costs,
		   lister->sums + (size_t) length * lister->n_costs,
		   lister->n_costs * sizeof(double));
	memcpy(catalog->claims + place * n_words, lister->claims, n_words * sizeof(uint64_t));
	env_tick(lister->env, 24);
	return 8 * (place * (lister->n_costs + n_words + 2) + (size_t) lister->n_steps) <
		   MOST_BYTES;
}

static inline void
retreat(Lister *lister, int32_t depth)
{
	const Catalog *catalog = lister->catalog;
	int32_t step = lister->path[depth].step;

	toggle_claim(lister, catalog->steps[step].move);
	if (catalog->count == 0 || step > catalog->cycles[catalog->count - 1].last_step)
		lister->n_steps = step;
}

static bool
walk_from(Lister *lister, int32_t root)
{
	const Graph *graph = &lister->reach.graph;
	const double *way_back = lister->reach.distance;

	lister->path[0] = (Stop){root, graph->first[0][root], -1, 0};
	for (int32_t depth = 0; depth >= 0;)
	{
		Stop *here = &lister->path[depth];

		env_tick(lister->env, 2);
		if (here->next == graph->first[0][here->node + 1])
		{
			lister->on_path[here->node] = false;
			if (depth > 0)
				retreat(lister, depth);
			depth--;
			continue;
		}

		const Neighbour *to = &graph->neighbours[0][here->next++];

		if (here->penalty + to->penalty + way_back[to->node] > lister->reach.room ||
			way_back[to->node] == REMOVED || lister->on_path[to->node])
			continue;
		if (lister->env->work > lister->limit)
			return false;
		advance(lister, depth++, to);
		if (to->node != root)
			lister->on_path[to->node] = true;
		else if (record(lister, depth))
			retreat(lister, depth--);
		else
			return false;
	}
	return true;
}

static bool
is_cheaper(const void *context, int32_t a, int32_t b)
{
	const Cycle *cycles = context;

	return cycles[a].penalty < cycles[b].penalty;
}

/* Returns a copy of the records in this order, in place of the old block. */
static void *
reorder(Env *env, char *records, size_t size, const int32_t *order, int32_t count)
{
	char *sorted = env_resize(env, NULL, size * (size_t) count);

	for (int32_t i = 0; i < count; i++)
		memcpy(sorted + (size_t) i * size, records + (size_t) order[i] * size, size);
	env_free(env, records);
	env_tick(env, 4 * (int64_t) count);
	return sorted;
}

static void
sort_cycles(Lister *lister, Arena *arena)
{
	Catalog *catalog = lister->catalog;
	int32_t count = catalog->count;
	int32_t *order = TAKE(arena, int32_t, count);

	for (int32_t i = 0; i < count; i++)
		order[i] = i;
	sort_items(lister->env, order, count, is_cheaper, catalog->cycles);
	catalog->cycles =
		reorder(lister->env, (char *) catalog->cycles, sizeof(Cycle), order, count);
	catalog->changes = reorder(lister->env, (char *) catalog->changes,
							   lister->n_costs * sizeof(double), order, count);
	catalog->claims = reorder(lister->env, (char *) catalog->claims,
							  (size_t) catalog->n_words * sizeof(uint64_t), order, count);
}

static bool
list_cycles(Lister *lister, Arena *arena)
{
	size_t n_stops = (size_t) lister->reach.graph.n_nodes + 1;

	lister->move_changes =
		TAKE(arena, double, lister->catalog->moves.count * lister->n_costs);
	lister->path = TAKE(arena, Stop, n_stops);
	lister->on_path = TAKE_ZEROED(arena, bool, n_stops);
	lister->sums = TAKE_ZEROED(arena, double, n_stops * lister->n_costs);
	lister->claims = TAKE_ZEROED(arena, uint64_t, lister->catalog->n_words);
	measure_moves(lister);
	for (int32_t root; (root = reach_next_root(&lister->reach)) >= 0;)
	{
		if (reach_measure(&lister->reach, root, true) && !walk_from(lister, root))
			return false;
		reach_remove(&lister->reach, root);
	}
	sort_cycles(lister, arena);
	return true;
}

bool
catalog_fill(Catalog *catalog, const VaInstance *instance, const Moves *moves,
			 double room, int64_t work)
{
	Env *env = instance->env;
	Arena arena = {.env = env};

	if ((int64_t) moves->count * instance->n_costs > MOST_BYTES / 8)
		return false;
	RESERVE(env, catalog->moves.items, moves->count);
	env_copy(env, catalog->moves.items, moves->items,
			 (size_t) moves->count * sizeof(Move));
	catalog->moves.count = moves->count;
	catalog->count = 0;

	Lister lister = {.catalog = catalog,
					 .env = env,
					 .n_costs = (size_t) instance->n_costs,
					 .limit = env->work + work,
					 .reach = reach_create(&arena, instance, moves, room),
					 .move_bit = TAKE(&arena, int32_t, moves->count)};

	assign_bits(&lister);

	bool complete = catalog->n_words <= MOST_WORDS && list_cycles(&lister, &arena);

	reach_free(&lister.reach);
	arena_free(&arena);
	return complete;
}

void
catalog_free(Catalog *catalog, Env *env)
{
	env_free(env, catalog->moves.items);
	env_free(env, catalog->cycles);
	env_free(env, catalog->steps);
	env_free(env, catalog->changes);
	env_free(env, catalog->claims);
}
