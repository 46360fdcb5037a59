/*
 * auction.c
 *	  One round of Bertsekas's auction, on the network's own flow and prices.
 *
 * A key that is short bids for its best arcs as much as leaves them as good as
 * the next best.  Each key of the other side keeps the best bids that fit its
 * capacity, and once it is full asks for the lowest of them.
 *
 * The increment is the least raise, not a part of every raise.  So only bids
 * between near ties leave an arc wrong, and the next round keeps all the others.
 * The auction is only a way to nearly right prices and a nearly right flow: the
 * Hungarian method runs after it, so nothing here has to be exact.
 */
#include "network.h"

/* The bidding has stalled if the shortage does not halve in so many passes over the arcs.
 */
#define TAIL_PASSES 2
#define GROWING_PASSES 8
#define FIXED_PASSES 32

#define TAIL 64 /* so small a shortage is left to the next round */

/*
 * A seller of capacity 1 has its buyer in "via", and a larger one its bids in a
 * heap.  A bidder's "via" says whether it waits.  Held lists are rebuilt at the end.
 */
typedef struct Auction
{
	Network *net;
	Side *bidders;
	Side *sellers;
	Raises raises;
	QueueEntry *bids; /* laid out as the sellers' lists are */
	int32_t *waiting; /* a ring of bidders */
	int32_t head;
	int32_t n_waiting;
	int64_t shortage; /* the units that they lack */
	double *values;
} Auction;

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

static inline void
bid_for_one(Auction *auction, int32_t v)
{
	const Side *bidders = auction->bidders;
	double least = INFINITY;
	double second = INFINITY;
	int32_t best = -1;

	for (int32_t place = bidders->first[v]; place < bidders->first[v + 1]; place++)
	{
		int32_t arc = side_arc(bidders, place);
		double value = arc_value(auction, arc);
		double larger = MAX(least, value);

		second = MIN(second, larger);
		best = value < least ? arc : best;
		least = MIN(least, value);
	}
	if (least <= set_price(auction, v, least, second))
		place_bid(auction, v, best);
}

/* Lists the values of the bidder's unused arcs, and returns their number. */
static int32_t
list_values(Auction *auction, int32_t v)
{
	const Side *bidders = auction->bidders;
	const Network *net = auction->net;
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
	const Network *net = auction->net;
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

/* Enters the flow as bids, and the short keys in the queue. */
static void
open_bidding(Auction *auction)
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

/* The bidders come in no order, so their arcs are fetched some turns ahead. */
static inline int32_t
next_bidder(Auction *auction)
{
	const Side *bidders = auction->bidders;
	int32_t v = *ring_at(auction, 0);

	if (auction->n_waiting > 4 && !bidders->arcs)
	{
		int32_t arc = bidders->first[*ring_at(auction, 2)];

		__builtin_prefetch(&bidders->first[*ring_at(auction, 4)]);
		__builtin_prefetch(&auction->net->cost[arc]);
		__builtin_prefetch(&auction->net->cost[arc] + 8);
		__builtin_prefetch(&auction->sellers->end[arc]);
		__builtin_prefetch(&auction->sellers->end[arc] + 8);
	}
	auction->head = auction->head + 1 < bidders->count ? auction->head + 1 : 0;
	auction->n_waiting--;
	auction->shortage -= bidders->keys[v].capacity - bidders->keys[v].load;
	bidders->keys[v].via = false;
	return v;
}

/* The work in which the shortage should halve. */
static int64_t
allowance(const Auction *auction)
{
	const Side *bidders = auction->bidders;
	int passes = auction->shortage < TAIL                        ? TAIL_PASSES
				 : auction->raises.least < auction->raises.limit ? GROWING_PASSES
																 : FIXED_PASSES;

	/* A larger bidder reads all its arcs each time that it loses one. */
	return (int64_t) passes * MIN(1 + bidders->n_listed / bidders->count, 16) *
		   auction->net->n_arcs;
}

/* A stall is a war of small raises: the increment grows if it may, or else the turn ends.
 */
static void
take_bids(Auction *auction)
{
	Env *env = auction->net->env;
	const Side *bidders = auction->bidders;
	int64_t mark = INT64_MAX;
	int64_t deadline = 0;

	while (auction->n_waiting > 0)
	{
		bool halved = auction->shortage <= mark / 2;

		if (halved || env->work > deadline)
		{
			if (!halved && (auction->shortage < TAIL ||
							auction->raises.least >= auction->raises.limit))
				break;
			auction->raises.least *= halved ? 1 : 4;
			mark = auction->shortage;
			deadline = env->work + allowance(auction);
		}

		int32_t v = next_bidder(auction);

		if (bidders->keys[v].capacity == 1)
			bid_for_one(auction, v);
		else
			bid_for_many(auction, v);
		env_tick(env, bidders->first[v + 1] - bidders->first[v] + 8);
	}
}

static void
run_turn(Network *net, int s, Raises *raises)
{
	Arena arena = {.env = net->env};
	Side *sellers = &net->sides[!s];
	Auction auction = {.net = net,
					   .bidders = &net->sides[s],
					   .sellers = sellers,
					   .raises = *raises,
					   .bids = TAKE(&arena, QueueEntry, sellers->n_listed),
					   .waiting = net->touched[s]};

	if (s == JOBS)
		network_index_jobs(net);
	open_bidding(&auction);
	take_bids(&auction);
	network_list_flow(net);
	*raises = auction.raises;
	env_free(net->env, auction.values);
	arena_free(&arena);
}

/*
 * Where keys may idle, the leading side can be content while keys of the other
 * ask too much to be filled.  Those then bid in their turn.
 */
void
auction_round(Network *net, Raises *raises)
{
	run_turn(net, net->lead, raises);
	if (network_shortage(net, !net->lead) <= network_shortage(net, net->lead))
		return;
	hungarian_start(net, !net->lead);
	run_turn(net, !net->lead, raises);
}
