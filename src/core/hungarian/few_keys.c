/*
 * few_keys.c
 *	  Completing the flow when one side has few keys of large capacity.
 *
 * A search of the Hungarian method would read every holder of each such key.  Here
 * the few keys are the only nodes (as in Tokuyama and Nakano's method).  Every key
 * of the leading side takes its best arcs, room or not, and shortest paths of
 * transfers then lead from nodes with too many units to nodes with too few.  A
 * path costs O(nodes^2 + log arcs), however many keys lead.
 */
#include "transfers.h"

typedef struct Node
{
	int32_t excess;
	int32_t fill; /* the units that it is to keep; the hub has its spare capacity */
	int32_t via;
	bool via_fill; /* the path changes a fill here, and makes no transfer */
} Node;

typedef struct FewKeys
{
	Bipartite *net;
	Side *side;
	int32_t hub;
	Transfers transfers;
	Node *nodes;
	double *price; /* the hub's stays 0 */
	double *distance;
	int32_t *open; /* the nodes that the search has not settled */
} FewKeys;

bool
few_keys_suits(const Bipartite *net)
{
	const Side *lead = &net->sides[net->lead];
	int32_t n_nodes = net->sides[!net->lead].count;

	if (n_nodes > FEW_KEYS || lead->count < FEW_KEYS_CROWD * n_nodes ||
		net->sides[!net->lead].n_listed < FEW_KEYS_CROWD / 2 * n_nodes)
		return false;
	for (int32_t v = 0; v < lead->count; v++)
	{
		if (lead->keys[v].capacity > FEW_KEYS_CAPACITY)
			return false;
		env_tick_at(net->env, v);
	}
	return true;
}

/* Returns false if the key would rather idle. */
static bool
take_best_arc(FewKeys *few, int32_t v)
{
	Bipartite *net = few->net;
	Side *lead = &net->sides[net->lead];
	int32_t best;

	least_unused(net, lead, few->side, v, idle_cost_of(lead, v), &best);
	if (best < 0)
		return false;
	net->used[best] = true;
	hold_arc(lead, best);
	few->side->keys[few->side->end[best]].load++;
	return true;
}

static void
overfill(FewKeys *few)
{
	const Side *side = few->side;
	const Side *lead = &few->net->sides[few->net->lead];

	for (int32_t v = 0; v < side->count; v++)
		few->price[v] = side->price[v];
	for (int32_t v = 0; v < lead->count; v++)
	{
		while (is_short(lead, v) && take_best_arc(few, v))
			continue;
		env_tick_at(few->net->env, v);
	}
	for (int32_t v = 0; v < side->count; v++)
	{
		const Key *key = &side->keys[v];
		Node *node = &few->nodes[v];

		node->fill = is_short(side, v) ? key->capacity : MIN(key->load, key->capacity);
		node->excess = key->load - node->fill;
		few->nodes[few->hub].excess -= node->excess;
	}
}

/* The cost of passing a unit to or from the hub by changing a fill. */
static inline double
fill_cost(const FewKeys *few, int32_t from, int32_t to)
{
	const Side *side = few->side;

	if (to == few->hub)
		return side->may_idle[from] && few->nodes[from].fill < side->keys[from].capacity
				   ? -side->idle_cost
				   : INFINITY;
	return side->may_idle[to] && few->nodes[to].fill > 0 ? side->idle_cost : INFINITY;
}

/* Dijkstra's algorithm on the matrix.  Returns the nearest node that has too few. */
static int32_t
find_deficit(FewKeys *few, int32_t source)
{
	int32_t n_nodes = few->hub + 1;
	double *distance = few->distance;
	int32_t n_open = 0;
	int32_t from = source;

	for (int32_t v = 0; v < n_nodes; v++)
	{
		distance[v] = v == source ? 0 : INFINITY;
		few->open[n_open] = v;
		n_open += v != source;
	}
	while (few->nodes[from].excess >= 0)
	{
		const double *costs = few->transfers.costs + (size_t) from * (size_t) n_nodes;
		double least = INFINITY;
		int32_t nearest = 0;

		for (int32_t i = 0; i < n_open; i++)
		{
			int32_t to = few->open[i];
			double cost = costs[to];

			if (from == few->hub || to == few->hub)
				cost = MIN(cost, fill_cost(few, from, to));

			double reduced = cost + few->price[from] - few->price[to];
			double arrival = distance[from] + MAX(reduced, 0);

			if (arrival < distance[to])
			{
				distance[to] = arrival;
				few->nodes[to].via = from;
				few->nodes[to].via_fill = cost != costs[to];
			}
			nearest = distance[to] < least ? i : nearest;
			least = MIN(least, distance[to]);
		}
		env_tick(few->net->env, n_open + 4);

		/* The arcs always include an assignment. */
		va_assert(least < INFINITY);
		from = few->open[nearest];
		few->open[nearest] = few->open[--n_open];
	}
	return from;
}

/* Capacities can be far above all the units.  A way that costs nothing takes them at
 * once. */
static void
drop_fill(FewKeys *few, Node *node)
{
	Node *hub = &few->nodes[few->hub];
	int32_t units = MIN(MIN(-node->excess, node->fill), hub->excess);

	if (units < BULK_UNITS)
		return;
	node->fill -= units;
	node->excess += units;
	hub->excess -= units;
}

/*
 * A key that can hold several arcs may serve two steps of the path, but with
 * different arcs; and no step leaves a later one a dearer transfer.
 */
static void
send_unit(FewKeys *few, int32_t source)
{
	int32_t end = find_deficit(few, source);
	double length = few->distance[end];
	double at_hub = MIN(few->distance[few->hub], length);

	for (int32_t v = 0; v < few->hub; v++)
		few->price[v] += MIN(few->distance[v], length) - at_hub;
	few->nodes[source].excess--;
	few->nodes[end].excess++;
	for (int32_t to = end; to != source; to = few->nodes[to].via)
	{
		int32_t from = few->nodes[to].via;

		if (!few->nodes[to].via_fill)
			transfers_make(&few->transfers, from, to);
		else if (to == few->hub)
			few->nodes[from].fill++;
		else
			few->nodes[to].fill--;
	}
	if (source == few->hub && few->nodes[end].via == source && few->nodes[end].via_fill)
		drop_fill(few, &few->nodes[end]);
}

/* Keys with room have their cost of idling as their price, but for rounding. */
static void
settle_idlers(Bipartite *net, Side *side)
{
	for (int32_t v = 0; v < side->count; v++)
	{
		if (side->may_idle[v] && side->keys[v].load < side->keys[v].capacity)
			side->price[v] = side->idle_cost;
		env_tick_at(net->env, v);
	}
}

/* Takes the place of hungarian_complete(). */
void
few_keys_complete(Bipartite *net)
{
	if (bipartite_shortage(net, WORKERS) + bipartite_shortage(net, JOBS) == 0)
		return;

	Arena arena = {.env = net->env};
	Side *side = &net->sides[!net->lead];
	FewKeys few = {.net = net,
				   .side = side,
				   .hub = side->count,
				   .nodes = TAKE_ZEROED(&arena, Node, side->count + 1),
				   .price = TAKE_ZEROED(&arena, double, side->count + 1),
				   .distance = TAKE(&arena, double, side->count + 1),
				   .open = TAKE(&arena, int32_t, side->count + 1)};

	overfill(&few);
	few.transfers = transfers_create(&arena, net);

	/* In turns, so that the prices move towards their ends together. */
	for (bool sent = true; sent;)
	{
		sent = false;
		for (int32_t v = 0; v <= few.hub; v++)
			if (few.nodes[v].excess > 0)
			{
				send_unit(&few, v);
				sent = true;
			}
	}
	for (int32_t v = 0; v < side->count; v++)
		side->price[v] = few.price[v];
	transfers_free(&few.transfers);
	arena_free(&arena);
	bipartite_list_flow(net);
	settle_idlers(net, side);
	prices_restore(net, INFINITY);
	settle_idlers(net, &net->sides[net->lead]);
}
