/*
 * transfers.c
 *	  Pairing heaps of transfers.
 *
 * Most transfers never come near the top, and a pairing heap takes them in constant
 * time.  One that can no longer be made stays until it becomes a root.
 */
#include "transfers.h"

static inline int32_t
holder_of(const Transfers *transfers, int32_t arc)
{
	const Bipartite *net = transfers->net;

	return arc < 0 ? transfers->n_nodes - 1 : net->sides[!net->lead].end[arc];
}

static inline double
cost_of(const Bipartite *net, int32_t arc)
{
	return arc < 0 ? net->sides[net->lead].idle_cost : net->cost[arc];
}

static inline bool
can_give_up(const Bipartite *net, int32_t arc)
{
	const Key *keys = net->sides[net->lead].keys;

	return arc < 0 ? keys[~arc].load < keys[~arc].capacity : net->used[arc];
}

static inline bool
can_take(const Bipartite *net, int32_t arc)
{
	return arc < 0 ? net->sides[net->lead].may_idle[~arc] : !net->used[arc];
}

static inline int32_t
meld(Transfer *items, int32_t a, int32_t b)
{
	if (a == 0 || b == 0)
		return a | b;

	int32_t root = items[b].cost < items[a].cost ? b : a;
	int32_t child = a ^ b ^ root;

	items[child].sibling = items[root].child;
	items[root].child = child;
	return root;
}

/* Melds the root's children in twos, and then those from the last to the first. */
static int32_t
remove_root(Env *env, Transfer *items, int32_t root)
{
	int32_t stack = 0;

	for (int32_t next = items[root].child; next != 0;)
	{
		int32_t first = next;
		int32_t second = items[first].sibling;

		next = second != 0 ? items[second].sibling : 0;
		first = meld(items, first, second);
		items[first].sibling = stack;
		stack = first;
		env_tick(env, 8);
	}
	for (root = 0; stack != 0;)
	{
		int32_t top = stack;

		stack = items[top].sibling;
		root = meld(items, root, top);
	}
	return root;
}

/* Adds the transfer between two arcs of one key, or clears it from the top. */
static inline void
update(Transfers *transfers, int32_t given_up, int32_t taken)
{
	const Bipartite *net = transfers->net;
	int32_t cell =
		holder_of(transfers, given_up) * transfers->n_nodes + holder_of(transfers, taken);
	int32_t root = transfers->roots[cell];
	Transfer *items = transfers->items;

	if (can_give_up(net, given_up) && can_take(net, taken) && given_up != taken)
	{
		double cost = cost_of(net, taken) - cost_of(net, given_up);

		items[transfers->count] = (Transfer){cost, given_up, taken, 0, 0};
		root = meld(items, root, transfers->count++);
	}
	else
		while (root != 0 && !(can_give_up(net, items[root].given_up) &&
							  can_take(net, items[root].taken)))
			root = remove_root(net->env, items, root);
	transfers->roots[cell] = root;
	transfers->costs[cell] = root != 0 ? items[root].cost : INFINITY;
	env_tick(net->env, 4);
}

/* Updates the transfers from this arc to each of the key's others, or to this arc. */
static void
update_all(Transfers *transfers, int32_t v, int32_t arc, bool outwards)
{
	const Bipartite *net = transfers->net;
	const Side *side = &net->sides[net->lead];
	int32_t start = outwards ? side->first[v] : 0;
	int32_t stop = outwards ? side->first[v + 1] : side->keys[v].load;

	RESERVE(net->env, transfers->items,
			(size_t) transfers->count + (size_t) (stop - start) + 1);
	for (int32_t i = start - side->may_idle[v]; i < stop; i++)
		if (outwards)
			update(transfers, arc, i < start ? ~v : side_arc(side, i));
		else
			update(transfers, i < start ? ~v : held_arcs(side, v)[i], arc);
}

static void
list_transfers(Transfers *transfers)
{
	const Bipartite *net = transfers->net;
	const Side *side = &net->sides[net->lead];

	for (int32_t cell = 0; cell < transfers->n_nodes * transfers->n_nodes; cell++)
	{
		transfers->roots[cell] = 0;
		transfers->costs[cell] = INFINITY;
	}
	transfers->count = 1;
	for (int32_t v = 0; v < side->count; v++)
	{
		for (int32_t i = 0; i < side->keys[v].load; i++)
			update_all(transfers, v, held_arcs(side, v)[i], true);
		if (can_give_up(net, ~v))
			update_all(transfers, v, ~v, true);
		env_tick_at(net->env, v);
	}
	transfers->limit =
		2 * transfers->count + side->count + transfers->n_nodes * transfers->n_nodes;
}

Transfers
transfers_create(Arena *arena, Bipartite *net)
{
	int32_t n_nodes = net->sides[!net->lead].count + 1;
	Transfers transfers = {.net = net,
						   .n_nodes = n_nodes,
						   .roots = TAKE(arena, int32_t, n_nodes * n_nodes),
						   .costs = TAKE(arena, double, (n_nodes * n_nodes))};

	RESERVE(net->env, transfers.items, net->n_arcs + net->n_arcs / 4);
	list_transfers(&transfers);
	return transfers;
}

void
transfers_free(Transfers *transfers)
{
	env_free(transfers->net->env, transfers->items);
}

void
transfers_make(Transfers *transfers, int32_t from, int32_t to)
{
	Bipartite *net = transfers->net;
	Side *side = &net->sides[net->lead];
	Transfer transfer =
		transfers->items[transfers->roots[from * transfers->n_nodes + to]];
	int32_t v = transfer.taken < 0 ? ~transfer.taken : side->end[transfer.taken];

	if (transfer.given_up >= 0)
	{
		net->used[transfer.given_up] = false;
		release_arc(net, side, transfer.given_up);
	}
	if (transfer.taken >= 0)
	{
		net->used[transfer.taken] = true;
		hold_arc(side, transfer.taken);
	}
	update_all(transfers, v, transfer.given_up, true);
	update_all(transfers, v, transfer.taken, true);
	if (side->keys[v].capacity > 1)
	{
		update_all(transfers, v, transfer.given_up, false);
		update_all(transfers, v, transfer.taken, false);
	}
	if (transfers->count > transfers->limit)
		list_transfers(transfers);
}
