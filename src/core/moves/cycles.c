/*
 * cycles.c
 *	  Listing the cycles, by a walk from each root that knows its way back.
 */
#include "cycles.h"

#include "roots.h"

typedef struct Stop
{
	int32_t node;
	int32_t next; /* the neighbour to try */
	int32_t step; /* that led here */
	double penalty;
} Stop;

typedef struct Lister
{
	CycleList *list;
	Env *env;
	size_t n_costs;
	int64_t limit; /* of work */
	size_t most_bytes;
	double room;
	Roots roots;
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
	const Moves *moves = &lister->list->moves;
	const Graph *graph = &lister->roots.graph;
	int32_t n_bits = 0;

	for (int32_t i = 0; i < moves->count; i++)
	{
		const Move *move = &moves->items[i];
		const int32_t *ways_in = &graph->first[1][graph->number[move->tail]];
		bool implied = ways_in[1] - ways_in[0] == 1 &&
					   moves->items[graph->neighbours[1][ways_in[0]].arc].capacity == 1;

		lister->move_bit[i] = implied || move->capacity > 1 ? -1 : n_bits++;
		env_tick(lister->env, 2);
	}
	lister->list->n_words = n_bits / 64 + 1;
}

static void
measure_moves(Lister *lister)
{
	CycleList *list = lister->list;
	double *change = lister->move_changes;

	list->allowance = (3.0 * list->moves.count + 8) * DBL_EPSILON;
	for (int32_t i = 0; i < list->moves.count; i++)
	{
		for (int k = 0; k < (int) lister->n_costs; k++, change++)
		{
			*change = move_change(lister->roots.form, &list->moves.items[i], k);
			*change -= list->allowance * fabs(*change);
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
	const double *change = lister->move_changes + (size_t) to->arc * lister->n_costs;
	double *sum = lister->sums + (size_t) depth * lister->n_costs;

	if (lister->n_steps % 256 == 0)
		RESERVE(lister->env, lister->list->steps, lister->n_steps + 256);
	lister->list->steps[lister->n_steps] = (Step){to->arc, here->step};
	lister->path[depth + 1] = (Stop){to->node, lister->roots.graph.first[0][to->node],
									 lister->n_steps++, here->penalty + to->length};
	for (size_t k = 0; k < lister->n_costs; k++)
		sum[lister->n_costs + k] = sum[k] + change[k];
	toggle_claim(lister, to->arc);
}

/* Returns false if the list is full. */
static bool
record(Lister *lister, int32_t length)
{
	CycleList *list = lister->list;
	const Stop *end = &lister->path[length];
	size_t place = (size_t) list->count;
	size_t n_words = (size_t) list->n_words;

	/* Over a link and straight back changes nothing. */
	if (length == 2 && list->moves.items[list->steps[end->step].move].pair < 0)
		return true;
	RESERVE(lister->env, list->cycles, place + 1);
	RESERVE(lister->env, list->changes, (place + 1) * lister->n_costs);
	RESERVE(lister->env, list->claims, (place + 1) * n_words);
	list->cycles[list->count++] = (Cycle){end->penalty, end->step};
	memcpy(list->changes + place * lister->n_costs,
		   lister->sums + (size_t) length * lister->n_costs,
		   lister->n_costs * sizeof(double));
	memcpy(list->claims + place * n_words, lister->claims, n_words * sizeof(uint64_t));
	env_tick(lister->env, 24);
	return 8 * (place * (lister->n_costs + n_words + 2) + (size_t) lister->n_steps) <
		   lister->most_bytes;
}

static inline void
retreat(Lister *lister, int32_t depth)
{
	const CycleList *list = lister->list;
	int32_t step = lister->path[depth].step;

	toggle_claim(lister, list->steps[step].move);
	if (list->count == 0 || step > list->cycles[list->count - 1].last_step)
		lister->n_steps = step;
}

static bool
walk_from(Lister *lister, int32_t root)
{
	const Graph *graph = &lister->roots.graph;
	const double *way_back = lister->roots.paths.distance;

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

		if (here->penalty + to->length + way_back[to->node] > lister->room ||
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

static void
sort_cycles(Lister *lister, Arena *arena)
{
	CycleList *list = lister->list;
	int32_t count = list->count;
	int32_t *order = TAKE(arena, int32_t, count);

	for (int32_t i = 0; i < count; i++)
		order[i] = i;
	sort_items(lister->env, order, count, is_cheaper, list->cycles);
	reorder_records(lister->env, list->cycles, sizeof(Cycle), order, count);
	reorder_records(lister->env, list->changes, lister->n_costs * sizeof(double), order,
					count);
	reorder_records(lister->env, list->claims, (size_t) list->n_words * sizeof(uint64_t),
					order, count);
}

static bool
list_cycles(Lister *lister, Arena *arena)
{
	size_t n_stops = (size_t) lister->roots.graph.n_nodes + 1;

	lister->move_changes =
		TAKE(arena, double, lister->list->moves.count * lister->n_costs);
	lister->path = TAKE(arena, Stop, n_stops);
	lister->on_path = TAKE_ZEROED(arena, bool, n_stops);
	lister->sums = TAKE_ZEROED(arena, double, n_stops * lister->n_costs);
	lister->claims = TAKE_ZEROED(arena, uint64_t, lister->list->n_words);
	measure_moves(lister);
	for (int32_t root; (root = roots_next(&lister->roots)) >= 0;)
	{
		if (paths_search(&lister->roots.paths, root, lister->room, NULL) &&
			!walk_from(lister, root))
			return false;
		roots_remove(&lister->roots, root);
	}
	sort_cycles(lister, arena);
	return true;
}

bool
cycles_list(CycleList *list, const Form *form, const Moves *moves, double room,
			int64_t work, int times)
{
	Env *env = form->env;
	Arena arena = {.env = env};

	if ((int64_t) moves->count * form->n_costs > CYCLE_BYTES / 8)
		return false;
	RESERVE(env, list->moves.items, moves->count);
	env_copy(env, list->moves.items, moves->items, (size_t) moves->count * sizeof(Move));
	list->moves.count = moves->count;
	list->count = 0;

	Lister lister = {.list = list,
					 .env = env,
					 .n_costs = (size_t) form->n_costs,
					 .limit = env->work + work,
					 .most_bytes = (size_t) times * CYCLE_BYTES,
					 .room = MIN(room, DBL_MAX),
					 .move_bit = TAKE(&arena, int32_t, moves->count)};

	roots_init(&lister.roots, &arena, form, moves, AGAINST);
	assign_bits(&lister);

	bool complete = list->n_words <= times * CYCLE_WORDS && list_cycles(&lister, &arena);

	paths_free(&lister.roots.paths);
	arena_free(&arena);
	return complete;
}

void
cycles_free(CycleList *list, Env *env)
{
	env_free(env, list->moves.items);
	env_free(env, list->cycles);
	env_free(env, list->steps);
	env_free(env, list->changes);
	env_free(env, list->claims);
}
