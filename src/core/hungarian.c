/*
 * hungarian.c
 *	  The Hungarian method as shortest augmenting paths, with capacities.
 *
 * Any prices are a valid start.  hungarian_restore() gives up the arcs that they
 * no longer justify; hungarian_complete() then runs Dijkstra's algorithm from
 * each key that is short, on reduced costs, in O(arcs log arcs) at worst.
 *
 * The keys on the source's side are "near", the others "far".  A path goes out
 * over unused arcs and back over used ones.  It ends at a far key with room, or
 * at a near key whose price has risen to its cost of idling.
 */
#include "network.h"

#define BATCH 32

typedef struct PathSearch
{
	Network *net;
	Side *near;
	Side *far;
	int32_t *near_seen;
	int32_t *far_seen;
	int32_t n_near;
	int32_t n_far;

	/* The best end so far. */
	double length;
	int32_t end;
	bool ends_near;
} PathSearch;

static inline void
follow_arc(PathSearch *search, int32_t arc, double distance, double base)
{
	Network *net = search->net;
	int32_t v = search->far->end[arc];
	Key *key = &search->far->keys[v];

	/* Rounding may make a reduced cost a little negative. */
	double reach = MAX(net->cost[arc] - key->price + base, distance);

	if (reach >= MIN(key->distance, search->length) || net->used[arc])
		return;
	key->via = arc;
	if (key->load < key->capacity)
	{
		search->length = reach;
		search->end = v;
		search->ends_near = false;
		return;
	}
	search->far_seen[search->n_far] = v;
	search->n_far += key->distance == INFINITY;
	key->distance = reach;
	queue_push(net->env, &net->queue, reach, v);

	/* What the search reads first if it goes on from here. */
	if (key->capacity == 1)
	{
		__builtin_prefetch(&search->near->end[key->held]);
		__builtin_prefetch(&net->cost[key->held]);
		__builtin_prefetch(&search->far->end[key->held]);
	}
}

static inline void
scan_near_key(PathSearch *search, int32_t v)
{
	Network *net = search->net;
	const Side *near = search->near;
	Key *far_keys = search->far->keys;
	const int32_t *far_end = search->far->end;
	double distance = near->keys[v].distance;
	double base = distance - near->keys[v].price;

	if (near->may_idle[v] && base + near->idle_cost < search->length)
	{
		search->length = MAX(base + near->idle_cost, distance);
		search->end = v;
		search->ends_near = true;
	}

	const int32_t *arcs = near->arcs;
	const double *cost = net->cost;
	int32_t first = near->first[v];
	int32_t last = near->first[v + 1];

	/* Few arcs come within the length, and which ones cannot be predicted. */
	for (int32_t start = first; start < last; start += BATCH)
	{
		int32_t close[BATCH];
		int32_t n_close = 0;
		int32_t stop = MIN(start + BATCH, last);
		double length = search->length;

		for (int32_t place = start; place < stop; place++)
		{
			int32_t arc = arcs ? arcs[place] : place;
			const Key *key = &far_keys[far_end[arc]];

			close[n_close] = arc;
			n_close += cost[arc] - key->price + base < MIN(key->distance, length);
		}
		for (int32_t i = 0; i < n_close; i++)
			follow_arc(search, close[i], distance, base);
		env_tick(net->env, stop - start + 8);
	}
}

/* Near keys are queued as ~v; those that are no farther are scanned at once. */
static inline void
scan_far_key(PathSearch *search, int32_t v)
{
	Network *net = search->net;
	const Key *far_key = &search->far->keys[v];
	const int32_t *held = held_arcs(search->far, v);
	double distance = far_key->distance;

	/* Between keys of capacity 1, hungarian_restore() has made the used arcs tight. */
	bool tight = far_key->capacity == 1 && search->near == &net->sides[net->lead];

	for (int32_t i = 0; i < far_key->load && distance < search->length; i++)
	{
		int32_t holder = search->near->end[held[i]];
		Key *key = &search->near->keys[holder];
		double reach = distance;

		if (!tight || key->capacity > 1)
		{
			reach += MAX(-reduced_cost(net, held[i]), 0);
			env_tick(net->env, 4);
		}
		if (reach >= MIN(key->distance, search->length))
			continue;
		if (isinf(key->distance))
			search->near_seen[search->n_near++] = holder;
		key->distance = reach;
		key->via = held[i];
		if (reach == distance)
			scan_near_key(search, holder);
		else
			queue_push(net->env, &net->queue, reach, ~holder);
	}
}

static void
find_path(PathSearch *search, int32_t source)
{
	Queue *queue = &search->net->queue;

	search->length = INFINITY;
	search->n_far = 0;
	search->n_near = 1;
	search->near_seen[0] = source;
	search->near->keys[source].distance = 0;
	queue->size = 0;
	scan_near_key(search, source);
	while (queue->size > 0 && queue->entries[0].key < search->length)
	{
		QueueEntry next = queue_pop(queue);

		if (next.item >= 0 && next.key == search->far->keys[next.item].distance)
			scan_far_key(search, next.item);
		else if (next.item < 0 && next.key == search->near->keys[~next.item].distance)
			scan_near_key(search, ~next.item);
	}
}

/* Makes the path tight, keeps all other arcs right, and ends the search. */
static void
move_prices(const PathSearch *search)
{
	for (int32_t i = 0; i < search->n_near; i++)
	{
		Key *key = &search->near->keys[search->near_seen[i]];

		key->price += MAX(search->length - key->distance, 0);
		key->distance = INFINITY;
		env_tick_at(search->net->env, i);
	}
	for (int32_t i = 0; i < search->n_far; i++)
	{
		Key *key = &search->far->keys[search->far_seen[i]];

		key->price -= MAX(search->length - key->distance, 0);
		key->distance = INFINITY;
		env_tick_at(search->net->env, i);
	}
}

/* Walks back from the end, so that each key has room before it takes an arc. */
static void
flip_path(const PathSearch *search, int32_t source)
{
	Network *net = search->net;
	int32_t arc = search->ends_near ? -1 : search->far->keys[search->end].via;
	int32_t v = search->ends_near ? search->end : search->near->end[arc];

	if (search->ends_near)
		search->near->keys[v].price = search->near->idle_cost;
	while (v != source)
	{
		int32_t given_up = search->near->keys[v].via;

		drop_arc(net, given_up);
		if (arc >= 0)
			use_arc(net, arc);
		arc = search->far->keys[search->far->end[given_up]].via;
		v = search->near->end[arc];
		env_tick(net->env, 8);
	}
	if (arc >= 0)
		use_arc(net, arc);
}

/* Paths only grow longer, so the last few give a low estimate of the work that is left.
 */
static bool
complete_side(Network *net, int s, int64_t deadline)
{
	PathSearch search = {.net = net,
						 .near = &net->sides[s],
						 .far = &net->sides[!s],
						 .near_seen = net->touched[s],
						 .far_seen = net->touched[!s]};
	int64_t shortage = network_shortage(net, s);
	int64_t recent_work = 0;

	if (s == JOBS && shortage > 0)
		network_index_jobs(net);
	for (int32_t v = 0; v < search.near->count; v++)
		for (; is_short(search.near, v); shortage--)
		{
			int64_t start = net->env->work;

			if (start + shortage * recent_work > deadline)
				return false;
			find_path(&search, v);

			/* The arcs always include an assignment. */
			va_assert(!isinf(search.length));
			if (isinf(search.length))
				return true;
			move_prices(&search);
			flip_path(&search, v);
			recent_work += (net->env->work - start - recent_work) / 16;
			net->recent_length += (search.length - net->recent_length) / 16;
		}
	return true;
}

/* Gives up, and returns false, as soon as it expects to need more work than this. */
bool
hungarian_complete(Network *net, int64_t work_limit)
{
	int64_t deadline = net->env->work + MIN(work_limit, INT64_MAX - net->env->work);

	net->recent_length = 0;
	return complete_side(net, net->lead, deadline) &&
		   complete_side(net, !net->lead, deadline);
}

/* Prices the side that does not lead by its cheapest arcs, and empties the flow. */
void
hungarian_reset_prices(Network *net)
{
	Side *side = &net->sides[!net->lead];

	network_clear_flow(net);
	for (int32_t v = 0; v < side->count; v++)
		side->keys[v].price = side->keys[v].capacity > 0 ? INFINITY : 0;
	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		Key *key = &side->keys[side->end[arc]];

		key->price = MIN(key->price, net->cost[arc]);
		env_tick_at(net->env, arc);
	}

	/* A worker's cost of idling may dwarf the others, and would take all their digits. */
	for (int32_t v = 0; v < side->count; v++)
	{
		Key *key = &side->keys[v];

		if (side->may_idle[v])
			key->price = net->lead == JOBS ? MIN(key->price, side->idle_cost) : 0;
		env_tick_at(net->env, v);
	}
}

/* Keeps the arcs that nothing unused beats, and takes the best if that is free. */
static void
restore_key(Network *net, Side *near, Side *far, int32_t v, double tolerance)
{
	Key *key = &near->keys[v];
	int32_t *held = held_arcs(near, v);
	double least = near->may_idle[v] ? near->idle_cost : INFINITY;
	double dearest = -INFINITY;
	int32_t best = -1;

	for (int32_t place = near->first[v]; place < near->first[v + 1]; place++)
	{
		int32_t arc = side_arc(near, place);
		double value = net->cost[arc] - far->keys[far->end[arc]].price;

		value = net->used[arc] ? INFINITY : value;
		best = value < least ? arc : best;
		least = MIN(least, value);
	}
	for (int32_t i = key->load - 1; i >= 0; i--)
	{
		int32_t arc = held[i];
		Key *partner = &far->keys[far->end[arc]];
		double value = net->cost[arc] - partner->price;

		if (value > least + tolerance)
		{
			net->used[arc] = false;
			held[i] = held[--key->load];
			partner->load--;
			continue;
		}

		/* A key that shares its partner shows how much it prefers it, stand-ins apart. */
		if (partner->capacity > 1 && key->capacity == 1)
			value = MAX(value, MIN(least, value + net->ordinary));
		dearest = MAX(dearest, value);
	}
	key->price = key->load == key->capacity ? dearest : least;
	if (near->may_idle[v])
		key->price = MIN(key->price, near->idle_cost);
	if (best >= 0 && key->load < key->capacity &&
		far->keys[far->end[best]].load < far->keys[far->end[best]].capacity)
	{
		net->used[best] = true;
		held[key->load++] = best;
		far->keys[far->end[best]].load++;
	}
	env_tick(net->env, near->first[v + 1] - near->first[v] + 8);
}

static void
list_far_side(Network *net, const Side *near, Side *far)
{
	for (int32_t v = 0; v < far->count; v++)
	{
		far->keys[v].load = 0;
		env_tick_at(net->env, v);
	}
	for (int32_t v = 0; v < near->count; v++)
	{
		for (int32_t i = 0; i < near->keys[v].load; i++)
		{
			int32_t arc = held_arcs(near, v)[i];

			held_arcs(far, far->end[arc])[far->keys[far->end[arc]].load++] = arc;
		}
		env_tick(net->env, near->keys[v].load + 1);
	}
}

/*
 * Derives the leading side's prices from the other's, so that the flow is
 * optimal, to the tolerance, but for keys that are short.
 */
void
hungarian_restore(Network *net, double tolerance)
{
	Side *near = &net->sides[net->lead];
	Side *far = &net->sides[!net->lead];

	if (net->lead == JOBS)
		network_index_jobs(net);
	for (int32_t v = 0; v < far->count; v++)
		if (far->may_idle[v])
			far->keys[v].price = MIN(far->keys[v].price, far->idle_cost);
	for (int32_t v = 0; v < near->count; v++)
		if (near->keys[v].capacity > 0)
			restore_key(net, near, far, v, tolerance);

	/* Taking arcs out of long lists one by one would be quadratic. */
	list_far_side(net, near, far);
}
