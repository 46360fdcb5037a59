/*
 * auction.c
 *	  Bertsekas's auction with a falling increment, for problems on which
 *	  augmenting paths grow long.
 *
 * The keys of the leading side bid.  Each other key keeps the best bids that fit
 * its capacity in a heap, and once it is full asks for the lowest of them.  The
 * auction is only a way to nearly right prices and a nearly right flow: the
 * Hungarian method runs after it, so nothing here has to be exact.
 */
#include "network.h"

#define FALL 6.0          /* of the increment, from one round to the next */
#define PRECISION 0x1p-42 /* the last increment, relative to the costs in use */
#define ROUND_PASSES 400  /* a round that reads the arcs this often is given up */

/* What a bid needs of the key that it is for. */
typedef struct Lot
{
	int32_t first; /* of its heap of bids */
	int32_t load;
	int32_t capacity;
} Lot;

typedef struct Auction
{
	Network *net;
	const Side *bidders;
	const Side *sellers;
	double *ask; /* the negated price of each seller */
	Lot *lots;
	QueueEntry *bids;
	int32_t *wanted;  /* by each bidder */
	int32_t *waiting; /* a ring of the bidders that want more */
	int32_t head;
	int32_t n_waiting;
	double increment;
} Auction;

static inline void
enqueue(Auction *auction, int32_t bidder)
{
	int32_t place = auction->head + auction->n_waiting++;

	auction->waiting[place - (place >= auction->bidders->count ? auction->bidders->count
															   : 0)] = bidder;
}

static inline void
accept_bid(Auction *auction, int32_t arc, double amount)
{
	int32_t seller = auction->sellers->end[arc];
	Lot *lot = &auction->lots[seller];
	QueueEntry *heap = auction->bids + lot->first;

	auction->net->used[arc] = true;
	if (lot->load < lot->capacity)
		heap_insert(heap, lot->load++, (QueueEntry){amount, arc});
	else
	{
		int32_t loser = auction->bidders->end[heap[0].item];

		auction->net->used[heap[0].item] = false;
		if (auction->wanted[loser]++ == 0)
			enqueue(auction, loser);
		heap_replace_top(heap, lot->load, (QueueEntry){amount, arc});
	}
	if (lot->load == lot->capacity)
		auction->ask[seller] = heap[0].key;
}

/* Bids for the best arc as much as leaves it as good as the second best. */
static inline void
bid(Auction *auction, int32_t v, double largest_raise)
{
	const Network *net = auction->net;
	const Side *bidders = auction->bidders;
	const int32_t *seller = auction->sellers->end;
	double least = bidders->may_idle[v] ? bidders->idle_cost : INFINITY;
	double second = INFINITY;
	int32_t best = -1;

	for (int32_t place = bidders->first[v]; place < bidders->first[v + 1]; place++)
	{
		int32_t arc = side_arc(bidders, place);
		double value = net->cost[arc] + auction->ask[seller[arc]];

		if (bidders->keys[v].capacity > 1 && net->used[arc])
			continue;
		second = MIN(second, MAX(least, value));
		best = value < least ? arc : best;
		least = MIN(least, value);
	}
	env_tick(net->env, bidders->first[v + 1] - bidders->first[v] + 8);
	if (best < 0)
	{
		auction->wanted[v] = 0;
		return;
	}
	if (--auction->wanted[v] > 0)
		enqueue(auction, v);
	accept_bid(auction, best,
			   auction->ask[seller[best]] + MIN(second - least, largest_raise) +
				   auction->increment);
}

static bool
run_round(Auction *auction, double largest_raise)
{
	Network *net = auction->net;
	const Side *sellers = auction->sellers;
	int64_t limit = net->env->work + ROUND_PASSES * ((int64_t) net->n_arcs + 1000);

	memset(net->used, 0, (size_t) net->n_arcs * sizeof(bool));
	for (int32_t v = 0; v < sellers->count; v++)
	{
		/* Asks only rise in a round, so undo what the last one may have overshot. */
		auction->lots[v].load = 0;
		auction->ask[v] -= FALL * auction->increment;
		if (sellers->may_idle[v])
			auction->ask[v] = MAX(auction->ask[v], -sellers->idle_cost);
	}
	auction->head = 0;
	auction->n_waiting = 0;
	for (int32_t v = 0; v < auction->bidders->count; v++)
	{
		auction->wanted[v] = auction->bidders->keys[v].capacity;
		if (auction->wanted[v] > 0)
			enqueue(auction, v);
	}
	while (auction->n_waiting > 0 && net->env->work < limit)
	{
		int32_t v = auction->waiting[auction->head++];

		auction->head = auction->head < auction->bidders->count ? auction->head : 0;
		auction->n_waiting--;
		bid(auction, v, largest_raise);
	}
	return auction->n_waiting == 0;
}

/* A high quantile of the reduced costs, in a sample of the arcs of ordinary cost. */
static double
measure_spread(const Network *net, double ordinary, double *magnitude)
{
	double spreads[64];
	double magnitudes[64];
	uint64_t draw = 0;

	for (int i = 0; i < 64; i++)
	{
		int32_t arc;

		do
			arc = scramble_below(draw++, net->n_arcs);
		while (fabs(net->cost[arc]) > ordinary && draw < 4096);
		spreads[i] = fabs(reduced_cost(net, arc));
		magnitudes[i] = fabs(net->cost[arc]) +
						fabs(net->sides[JOBS].keys[net->sides[JOBS].end[arc]].price);
	}
	*magnitude = select_value(net->env, magnitudes, 64, 16);
	return select_value(net->env, spreads, 64, 40);
}

/* Returns the last increment: how far from optimal it leaves an arc. */
double
auction_run(Network *net, double ordinary)
{
	Arena arena = {.env = net->env};
	Side *sellers = &net->sides[!net->lead];
	const Side *bidders = &net->sides[net->lead];
	double magnitude;
	double spread = measure_spread(net, ordinary, &magnitude);
	int32_t n_bids = 0;

	if (!(spread > 0))
		return 0;

	Auction auction = {.net = net,
					   .bidders = bidders,
					   .sellers = sellers,
					   .ask = TAKE(&arena, double, sellers->count),
					   .lots = TAKE(&arena, Lot, sellers->count),
					   .wanted = TAKE(&arena, int32_t, bidders->count),
					   .waiting = TAKE(&arena, int32_t, bidders->count),
					   .increment = spread / 8};

	for (int32_t v = 0; v < sellers->count; v++)
	{
		auction.ask[v] = -sellers->keys[v].price;
		auction.lots[v] = (Lot){.first = n_bids, .capacity = sellers->keys[v].capacity};
		n_bids += sellers->keys[v].capacity;
	}
	auction.bids = TAKE(&arena, QueueEntry, n_bids);
	while (run_round(&auction, 4 * spread) &&
		   auction.increment > PRECISION * (magnitude + spread))
		auction.increment /= FALL;

	network_clear_flow(net);
	for (int32_t v = 0; v < sellers->count; v++)
	{
		sellers->keys[v].price = -auction.ask[v];
		for (int32_t i = 0; i < auction.lots[v].load; i++)
			use_arc(net, auction.bids[auction.lots[v].first + i].item);
		env_tick(net->env, 8 * (int64_t) auction.lots[v].load + 1);
	}
	arena_free(&arena);
	return MIN(2 * auction.increment, 4 * PRECISION * (magnitude + spread));
}
