/*
 * bids.c
 *	  Making and accepting bids.
 *
 * A key that is short bids for its best arcs as much as leaves them as good as
 * the next best.  Each key of the other side keeps the best bids that fit its
 * capacity, and once it is full asks for the lowest of them.
 */
#include "bids.h"

static inline int32_t *
ring_at(const Auction *auction, int32_t offset)
{
	int32_t place = auction->head + offset;

	return &auction->waiting[place < auction->bidders->count
								 ? place
								 : place - auction->bidders->count];
}

static inline void
enqueue_if_short(Auction *auction, int32_t v)
{
	Key *key = &auction->bidders->keys[v];

	if (!key->via && is_short(auction->bidders, v))
	{
		key->via = true;
		auction->shortage += key->capacity - key->load;
		*ring_at(auction, auction->n_waiting++) = v;
	}
}

static inline void
outbid(Auction *auction, int32_t v, int32_t arc)
{
	auction->net->used[arc] = false;
	auction->bidders->keys[v].load--;
	auction->shortage += auction->bidders->keys[v].via;
	enqueue_if_short(auction, v);
}

/* What a seller asks is its price, negated. */
static inline void
raise_ask(Auction *auction, int32_t seller, double amount)
{
	auction->sellers->price[seller] = MIN(auction->sellers->price[seller], -amount);
}

/* What the arc is worth to its bidder, at the bidder's price. */
static inline double
bid_amount(const Auction *auction, int32_t v, int32_t arc)
{
	return auction->bidders->price[v] - auction->net->cost[arc];
}

/* A bidder's price rises as it bids elsewhere, which its old bids do not show yet. */
static void
renew_lowest_bid(const Auction *auction, QueueEntry *heap, int32_t size)
{
	for (;;)
	{
		int32_t arc = heap[0].item;
		double amount = bid_amount(auction, auction->bidders->end[arc], arc);

		if (amount <= heap[0].key)
			return;
		heap_replace_top(heap, size, (QueueEntry){amount, arc});
		env_tick(auction->net->env, 8);
	}
}

/* Returns whether the bid is among the best. */
static bool
enter_in_heap(Auction *auction, int32_t seller, QueueEntry bid)
{
	Key *key = &auction->sellers->keys[seller];
	QueueEntry *heap = auction->bids + key->held;
	bool entered = key->load < key->capacity;

	env_tick(auction->net->env, 8);
	if (entered)
		heap_insert(heap, key->load++, bid);
	else
	{
		renew_lowest_bid(auction, heap, key->load);
		entered = bid.key > heap[0].key;
		if (entered)
		{
			outbid(auction, auction->bidders->end[heap[0].item], heap[0].item);
			heap_replace_top(heap, key->load, bid);
		}
	}
	if (key->load == key->capacity)
		raise_ask(auction, seller, heap[0].key);
	return entered;
}

static inline void
place_bid(Auction *auction, int32_t v, int32_t arc)
{
	int32_t seller = auction->sellers->end[arc];
	Key *key = &auction->sellers->keys[seller];
	double amount = bid_amount(auction, v, arc);

	if (key->capacity == 1)
	{
		if (key->load == 1)
			outbid(auction, key->via, key->held);
		key->load = 1;
		key->via = v;
		key->held = arc;
		raise_ask(auction, seller, amount);
	}
	else if (!enter_in_heap(auction, seller, (QueueEntry){amount, arc}))
	{
		enqueue_if_short(auction, v);
		return;
	}
	auction->net->used[arc] = true;
	auction->bidders->keys[v].load++;
	auction->shortage -= auction->bidders->keys[v].via;
}

static inline double
arc_value(const Auction *auction, int32_t arc)
{
	return auction->net->cost[arc] - auction->sellers->price[auction->sellers->end[arc]];
}

/*
 * Prices the bidder between the last value that it wants and the next.  Returns
 * the highest value that it can pay the increment on.
 */
static inline double
set_price(Auction *auction, int32_t v, double last, double next)
{
	Side *bidders = auction->bidders;
	double idle_cost = idle_cost_of(bidders, v);
	double price =
		MAX(MIN(next, last + auction->raises.most), last + auction->raises.least);

	bidders->price[v] = MIN(price, idle_cost);
	return MIN(last, idle_cost - auction->raises.least);
}

/* Prices a bidder of capacity 1.  Returns the arc that it bids for, or -1. */
static inline int32_t
choose_arc(Auction *auction, int32_t v)
{
	const Side *bidders = auction->bidders;
	double least = INFINITY;
	double second = INFINITY;
	int32_t best = -1;

	for (int32_t place = bidders->first[v]; place < bidders->first[v + 1]; place++)
	{
		int32_t arc = side_arc(bidders, place);
		double value = arc_value(auction, arc);

		second = MIN(second, value);
		second = MAX(least, second);
		best = value < least ? arc : best;
		least = MIN(least, value);
	}
	return least <= set_price(auction, v, least, second) ? best : -1;
}

/* Lists the values of the bidder's unused arcs, and returns their number. */
static int32_t
list_values(Auction *auction, int32_t v)
{
	const Side *bidders = auction->bidders;
	const Bipartite *net = auction->net;
	int32_t count = 0;

	RESERVE(net->env, auction->values, bidders->first[v + 1] - bidders->first[v]);
	for (int32_t place = bidders->first[v]; place < bidders->first[v + 1]; place++)
	{
		int32_t arc = side_arc(bidders, place);

		auction->values[count] = arc_value(auction, arc);
		count += !net->used[arc];
		env_tick_at(net->env, place);
	}
	return count;
}

/* One reading of the arcs serves for all the units that the bidder lacks. */
static void
bid_for_many(Auction *auction, int32_t v)
{
	const Side *bidders = auction->bidders;
	const Bipartite *net = auction->net;
	const Key *key = &bidders->keys[v];
	int32_t count = list_values(auction, v);
	int32_t wanted = MIN(key->capacity - key->load, count);
	double next = wanted < count ? select_value(net->env, auction->values, count, wanted)
								 : INFINITY;
	double last = wanted > 0 ? -INFINITY : INFINITY;

	for (int32_t i = 0; i < wanted; i++)
		last = MAX(last, auction->values[i]);
	last = set_price(auction, v, last, next);

	/* Ties with the last value fill what the lower ones leave. */
	int32_t n_ties = wanted;

	for (int32_t i = 0; i < wanted; i++)
		n_ties -= auction->values[i] < last;
	for (int32_t place = bidders->first[v]; place < bidders->first[v + 1]; place++)
	{
		int32_t arc = side_arc(bidders, place);
		int32_t seller = auction->sellers->end[arc];
		double value = arc_value(auction, arc);

		if (net->used[arc] && auction->sellers->keys[seller].capacity == 1)
			raise_ask(auction, seller, bid_amount(auction, v, arc));
		else if (!net->used[arc] && (value < last || (value == last && n_ties-- > 0)))
			place_bid(auction, v, arc);
		env_tick_at(net->env, place);
	}
	enqueue_if_short(auction, v);
}

void
bids_open(Auction *auction)
{
	Side *bidders = auction->bidders;
	Side *sellers = auction->sellers;

	for (int32_t v = 0; v < sellers->count; v++)
	{
		sellers->keys[v].load = 0;
		env_tick_at(auction->net->env, v);
	}
	for (int32_t v = 0; v < bidders->count; v++)
	{
		int32_t load = bidders->keys[v].load;

		bidders->keys[v].load = 0;
		bidders->keys[v].via = false;
		for (int32_t i = 0; i < load; i++)
			place_bid(auction, v, held_arcs(bidders, v)[i]);
		enqueue_if_short(auction, v);
		env_tick(auction->net->env, 4);
	}
}

static inline int32_t
next_bidder(Auction *auction)
{
	const Side *bidders = auction->bidders;
	int32_t v = *ring_at(auction, 0);

	auction->head = auction->head + 1 < bidders->count ? auction->head + 1 : 0;
	auction->n_waiting--;
	auction->shortage -= bidders->keys[v].capacity - bidders->keys[v].load;
	bidders->keys[v].via = false;
	env_tick(auction->net->env, bidders->first[v + 1] - bidders->first[v] + 8);
	return v;
}

static void
take_bid(Auction *auction)
{
	int32_t v = next_bidder(auction);

	if (auction->bidders->keys[v].capacity > 1)
	{
		bid_for_many(auction, v);
		return;
	}

	int32_t arc = choose_arc(auction, v);

	if (arc >= 0)
		place_bid(auction, v, arc);
}

/*
 * The same for several bidders, if no key has a capacity above 1.  On a large network
 * each step of a bid waits for memory, so the step is begun for all before the next.
 */
static void
take_batch(Auction *auction)
{
	const Bipartite *net = auction->net;
	const Side *bidders = auction->bidders;
	const Side *sellers = auction->sellers;
	int32_t count = MIN(auction->n_waiting, BID_BATCH);
	int32_t batch[BID_BATCH];
	int32_t arcs[BID_BATCH];

	for (int32_t i = 0; i < count; i++)
	{
		batch[i] = next_bidder(auction);
		if (i < BIDS_AHEAD)
			prefetch_arcs(net, bidders, sellers, batch[i]);
		__builtin_prefetch(&bidders->price[batch[i]]);
	}
	for (int32_t i = 0; i < count; i++)
	{
		if (i + BIDS_AHEAD < count)
			prefetch_arcs(net, bidders, sellers, batch[i + BIDS_AHEAD]);
		arcs[i] = choose_arc(auction, batch[i]);
		if (arcs[i] < 0)
			continue;
		raise_ask(auction, sellers->end[arcs[i]], bid_amount(auction, batch[i], arcs[i]));
		__builtin_prefetch(&sellers->keys[sellers->end[arcs[i]]].via);
	}
	for (int32_t i = 0; i < count; i++)
	{
		const Key *key = arcs[i] < 0 ? NULL : &sellers->keys[sellers->end[arcs[i]]];

		if (key && key->load > 0)
		{
			__builtin_prefetch(&bidders->keys[key->via].via);
			__builtin_prefetch(&bidders->first[key->via]);
		}
	}
	for (int32_t i = 0; i < count; i++)
		if (arcs[i] >= 0)
			place_bid(auction, batch[i], arcs[i]);
}

void
bids_take(Auction *auction)
{
	if (auction->bidders->n_listed == 0 && auction->sellers->n_listed == 0)
		take_batch(auction);
	else
		take_bid(auction);
}
