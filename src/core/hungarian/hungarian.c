/*
 * hungarian.c
 *	  The Hungarian method as shortest augmenting paths, with capacities.
 *
 * After prices_restore(), Dijkstra's algorithm runs from each key that is short, on
 * reduced costs, in O(arcs log arcs) at worst.
 *
 * The keys on the source's side are "near", the others "far".  A path goes out
 * over unused arcs and back over used ones.  It ends at a far key with room, or
 * at a near key whose price has risen to its cost of idling.
 */
#include "bipartite.h"

typedef struct PathSearch
{
	Bipartite *net;
	Side *near;
	Side *far;
	bool is_matching; /* the near side leads, and has no capacity above 1 */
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
	Bipartite *net = search->net;
	int32_t v = search->far->end[arc];
	Key *key = &search->far->keys[v];

	/* Rounding may make a reduced cost a little negative. */
	double arrival = MAX(net->cost[arc] - search->far->price[v] + base, distance);

	if (arrival >= MIN(key->distance, search->length) || net->used[arc])
		return;
	key->via = arc;
	if (key->load < key->capacity)
	{
		search->length = arrival;
		search->end = v;
		search->ends_near = false;
		return;
	}
	search->far_seen[search->n_far] = v;
	search->n_far += key->distance == INFINITY;
	key->distance = arrival;
	queue_push(net->env, &net->queue, arrival, v);

	/* What the search reads first if it goes on from here. */
	if (key->capacity == 1)
	{
		__builtin_prefetch(&search->near->end[key->held]);
		__builtin_prefetch(&net->cost[key->held]);
		__builtin_prefetch(&search->far->end[key->held]);
	}
}

static inline void
scan_near_key(PathSearch *search, int32_t v, double distance)
{
	Bipartite *net = search->net;
	const Side *near = search->near;
	const double *price = search->far->price;
	const int32_t *far_end = search->far->end;
	double base = distance - near->price[v];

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
	for (int32_t start = first; start < last; start += ARC_BATCH)
	{
		int32_t close[ARC_BATCH];
		int32_t n_close = 0;
		int32_t stop = MIN(start + ARC_BATCH, last);
		double length = search->length;

		for (int32_t place = start; place < stop; place++)
		{
			int32_t arc = arcs ? arcs[place] : place;

			close[n_close] = arc;
			n_close += cost[arc] - price[far_end[arc]] + base < length;
		}
		for (int32_t i = 0; i < n_close; i++)
			/* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): all are set */
			follow_arc(search, close[i], distance, base);
		env_tick(net->env, stop - start + 8);
	}
}

static inline void
reach_near_key(PathSearch *search, int32_t v, int32_t arc, double distance, bool is_new)
{
	search->near_seen[search->n_near] = v;
	search->n_near += is_new;
	search->near->keys[v].distance = distance;
	search->near->keys[v].via = arc;
}

/* Near keys are queued as ~v; those that are no farther are scanned at once. */
static inline void
scan_far_key(PathSearch *search, int32_t v, double distance)
{
	Bipartite *net = search->net;
	const Key *key = &search->far->keys[v];
	const int32_t *held = held_arcs(search->far, v);

	/* Between keys of capacity 1 the used arc is tight, and the only way. */
	if (search->is_matching && key->capacity == 1)
	{
		reach_near_key(search, search->near->end[*held], *held, distance, true);
		scan_near_key(search, search->near->end[*held], distance);
		return;
	}
	for (int32_t i = 0; i < key->load && distance < search->length; i++)
	{
		int32_t holder = search->near->end[held[i]];
		double known = search->near->keys[holder].distance;
		double arrival = distance + MAX(-reduced_cost(net, held[i]), 0);

		env_tick(net->env, 4);
		if (arrival >= MIN(known, search->length))
			continue;
		reach_near_key(search, holder, held[i], arrival, known == INFINITY);
		if (arrival == distance)
			scan_near_key(search, holder, arrival);
		else
			queue_push(net->env, &net->queue, arrival, ~holder);
	}
}

/* Returns whether a path ends within the horizon. */
static bool
find_path(PathSearch *search, int32_t source, double horizon)
{
	Queue *queue = &search->net->queue;

	search->length = horizon;
	search->n_far = 0;
	search->n_near = 1;
	search->near_seen[0] = source;
	search->near->keys[source].distance = 0;
	queue->size = 0;
	scan_near_key(search, source, 0);
	while (queue->size > 0 && queue->entries[0].key < search->length)
	{
		QueueEntry next = queue_pop(queue);

		if (next.item >= 0 && next.key == search->far->keys[next.item].distance)
			scan_far_key(search, next.item, next.key);
		else if (next.item < 0 && next.key == search->near->keys[~next.item].distance)
			scan_near_key(search, ~next.item, next.key);
	}
	return search->length < horizon;
}

/* Makes the path tight, keeps all other arcs right, and ends the search. */
static void
move_prices(const PathSearch *search)
{
	for (int32_t i = 0; i < search->n_near; i++)
	{
		int32_t v = search->near_seen[i];
		Key *key = &search->near->keys[v];

		search->near->price[v] += MAX(search->length - key->distance, 0);
		key->distance = INFINITY;
		env_tick_at(search->net->env, i);
	}
	for (int32_t i = 0; i < search->n_far; i++)
	{
		int32_t v = search->far_seen[i];
		Key *key = &search->far->keys[v];

		search->far->price[v] -= MAX(search->length - key->distance, 0);
		key->distance = INFINITY;
		env_tick_at(search->net->env, i);
	}
}

/* Walks back from the end, so that each key has room before it takes an arc. */
static void
flip_path(const PathSearch *search, int32_t source)
{
	Bipartite *net = search->net;
	int32_t arc = search->ends_near ? -1 : search->far->keys[search->end].via;
	int32_t v = search->ends_near ? search->end : search->near->end[arc];

	if (search->ends_near)
		search->near->price[v] = search->near->idle_cost;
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

/*
 * A search first looks only a little further than the earlier ones went, which keeps
 * most arcs from being followed.  If that fails, its prices still are progress.
 */
static void
augment(PathSearch *search, int32_t source)
{
	Bipartite *net = search->net;

	if (net->horizon == 0)
		find_path(search, source, INFINITY);
	else if (!find_path(search, source, net->horizon))
	{
		move_prices(search);
		find_path(search, source, INFINITY);
	}

	/* The arcs always include an assignment. */
	va_assert(search->length < INFINITY);
	move_prices(search);
	flip_path(search, source);
	net->horizon = MAX(net->horizon, HUNGARIAN_FORESIGHT * search->length);
}

/* Paths only grow longer, so the last few give a low estimate of the work left. */
static bool
complete_side(Bipartite *net, int s, int64_t deadline)
{
	PathSearch search = {.net = net,
						 .near = &net->sides[s],
						 .far = &net->sides[!s],
						 .is_matching = s == net->lead && net->sides[s].n_listed == 0,
						 .near_seen = net->touched[s],
						 .far_seen = net->touched[!s]};
	int64_t shortage = bipartite_shortage(net, s);
	int64_t recent_work = 0;

	net->first_shortage += shortage;
	if (s == JOBS && shortage > 0)
		bipartite_index_jobs(net);
	for (int32_t v = 0; v < search.near->count; v++)
		for (; is_short(search.near, v); shortage--)
		{
			int64_t start = net->env->work;

			if (start + shortage * recent_work > deadline)
				return false;
			augment(&search, v);
			recent_work += (net->env->work - start - recent_work) / 16;
		}
	return true;
}

/* Gives up, and returns false, as soon as it expects to need more work than this. */
bool
hungarian_complete(Bipartite *net, int64_t work_limit)
{
	int64_t deadline = net->env->work + MIN(work_limit, INT64_MAX - net->env->work);

	net->first_shortage = 0;
	net->horizon /= 4;
	return complete_side(net, net->lead, deadline) &&
		   complete_side(net, !net->lead, deadline);
}

/* One path at least: its search moves all the prices that have to move together. */
void
hungarian_start(Bipartite *net, int s)
{
	complete_side(net, s, net->env->work + net->n_arcs);
}
