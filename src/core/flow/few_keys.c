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

#define MOST_NODES 200
#define LEAST_CROWD TUNED(8, 2) /* leading keys for each node */
#define MOST_CAPACITY 4 /* of a leading key, whose transfers are capacity times arcs */

typedef struct Node
{
	int32_t excess;
	int32_t fill; /* the units that it is to keep; the hub has its spare capacity */
	int32_t via;
	bool via_fill; /* the path changes a fill here, and makes no transfer */
} Node;

typedef struct Transport
{
	Network *net;
	Side *side;
	int32_t hub;
	Transfers transfers;
	Node *nodes;
	double *price; /* the hub's stays 0 */
	double *distance;
	int32_t *open; /* the nodes that the search has not settled */
} Transport;

bool
transport_suits(const Network *net)
{
	const Side *lead = &net->sides[net->lead];
	int32_t n_nodes = net->sides[!net->lead].count;

	if (n_nodes > MOST_NODES || lead->count < LEAST_CROWD * n_nodes ||
		net->sides[!net->lead].n_listed < LEAST_CROWD / 2 * n_nodes)
		return false;
	for (int32_t v = 0; v < lead->count; v++)
	{
		if (lead->keys[v].capacity > MOST_CAPACITY)
			return false;
		env_tick_at(net->env, v);
	}
	return true;
}

/* Returns false if the key would rather idle. */
static bool
take_best_arc(Transport *transport, int32_t v)
{
	Network *net = transport->net;
	Side *lead = &net->sides[net->lead];
	int32_t best;

	least_unused(net, lead, transport->side, v, idle_cost_of(lead, v), &best);
	if (best < 0)
		return false;
	net->used[best] = true;
	hold_arc(lead, best);
	transport->side->keys[transport->side->end[best]].load++;
	return true;
}

static void
overfill(Transport *transport)
{
	const Side *side = transport->side;
	const Side *lead = &transport->net->sides[transport->net->lead];

	for (int32_t v = 0; v < side->count; v++)
		transport->price[v] = side->price[v];
	for (int32_t v = 0; v < lead->count; v++)
	{
		while (is_short(lead, v) && take_best_arc(transport, v))
			continue;
		env_tick_at(transport->net->env, v);
	}
	for (int32_t v = 0; v < side->count; v++)
	{
		const Key *key = &side->keys[v];
		Node *node = &transport->nodes[v];

		node->fill = is_short(side, v) ? key->capacity : MIN(key->load, key->capacity);
		node->excess = key->load - node->fill;
		transport->nodes[transport->hub].excess -= node->excess;
	}
}

/* The cost of passing a unit to or from the hub by changing a fill. */
static inline double
fill_cost(const Transport *transport, int32_t from, int32_t to)
{
	const Side *side = transport->side;

	if (to == transport->hub)
		return side->may_idle[from] &&
					   transport->nodes[from].fill < side->keys[from].capacity
				   ? -side->idle_cost
				   : INFINITY;
	return side->may_idle[to] && transport->nodes[to].fill > 0 ? side->idle_cost
															   : INFINITY;
}

/* Dijkstra's algorithm on the matrix.  Returns the nearest node that has too few. */
static int32_t
find_deficit(Transport *transport, int32_t source)
{
	int32_t n_nodes = transport->hub + 1;
	double *distance = transport->distance;
	int32_t n_open = 0;
	int32_t from = source;

	for (int32_t v = 0; v < n_nodes; v++)
	{
		distance[v] = v == source ? 0 : INFINITY;
		transport->open[n_open] = v;
		n_open += v != source;
	}
	while (transport->nodes[from].excess >= 0)
	{
		const double *costs =
			transport->transfers.costs + (size_t) from * (size_t) n_nodes;
		double least = INFINITY;
		int32_t nearest = 0;

		for (int32_t i = 0; i < n_open; i++)
		{
			int32_t to = transport->open[i];
			double cost = costs[to];

			if (from == transport->hub || to == transport->hub)
				cost = MIN(cost, fill_cost(transport, from, to));

			double reduced = cost + transport->price[from] - transport->price[to];
			double reach = distance[from] + MAX(reduced, 0);

			if (reach < distance[to])
			{
				distance[to] = reach;
				transport->nodes[to].via = from;
				transport->nodes[to].via_fill = cost != costs[to];
			}
			nearest = distance[to] < least ? i : nearest;
			least = MIN(least, distance[to]);
		}
		env_tick(transport->net->env, n_open + 4);

		/* The arcs always include an assignment. */
		va_assert(least < INFINITY);
		from = transport->open[nearest];
		transport->open[nearest] = transport->open[--n_open];
	}
	return from;
}

/*
 * A key that can hold several arcs may serve two steps of the path, but with
 * different arcs; and no step leaves a later one a dearer transfer.
 */
static void
send_unit(Transport *transport, int32_t source)
{
	int32_t end = find_deficit(transport, source);
	double length = transport->distance[end];
	double at_hub = MIN(transport->distance[transport->hub], length);

	for (int32_t v = 0; v < transport->hub; v++)
		transport->price[v] += MIN(transport->distance[v], length) - at_hub;
	transport->nodes[source].excess--;
	transport->nodes[end].excess++;
	for (int32_t to = end; to != source; to = transport->nodes[to].via)
	{
		int32_t from = transport->nodes[to].via;

		if (!transport->nodes[to].via_fill)
			transfers_make(&transport->transfers, from, to);
		else if (to == transport->hub)
			transport->nodes[from].fill++;
		else
			transport->nodes[to].fill--;
	}
}

/* Keys with room have their cost of idling as their price, but for rounding. */
static void
settle_idlers(Network *net, Side *side)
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
transport_complete(Network *net)
{
	if (network_shortage(net, WORKERS) + network_shortage(net, JOBS) == 0)
		return;

	Arena arena = {.env = net->env};
	Side *side = &net->sides[!net->lead];
	Transport transport = {.net = net,
						   .side = side,
						   .hub = side->count,
						   .nodes = TAKE_ZEROED(&arena, Node, side->count + 1),
						   .price = TAKE_ZEROED(&arena, double, side->count + 1),
						   .distance = TAKE(&arena, double, side->count + 1),
						   .open = TAKE(&arena, int32_t, side->count + 1)};

	overfill(&transport);
	transport.transfers = transfers_create(&arena, net);

	/* In turns, so that the prices move towards their ends together. */
	for (bool sent = true; sent;)
	{
		sent = false;
		for (int32_t v = 0; v <= transport.hub; v++)
			if (transport.nodes[v].excess > 0)
			{
				send_unit(&transport, v);
				sent = true;
			}
	}
	for (int32_t v = 0; v < side->count; v++)
		side->price[v] = transport.price[v];
	transfers_free(&transport.transfers);
	arena_free(&arena);
	network_list_flow(net);
	settle_idlers(net, side);
	prices_restore(net, INFINITY);
	settle_idlers(net, &net->sides[net->lead]);
}
