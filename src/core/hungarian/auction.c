/*
 * auction.c
 *	  One round of Bertsekas's auction, on the network's own flow and prices.
 *
 * The increment is the least raise, not a part of every raise.  So only bids
 * between near ties leave an arc wrong, and the next round keeps all the others.
 * The auction is only a way to nearly right prices and a nearly right flow: the
 * Hungarian method runs after it, so nothing here has to be exact.
 */
#include "bids.h"

/* The work in which the shortage should halve. */
static int64_t
allowance(const Auction *auction)
{
	const Side *bidders = auction->bidders;
	int passes = auction->shortage < AUCTION_TAIL                ? AUCTION_TAIL_PASSES
				 : auction->raises.least < auction->raises.limit ? AUCTION_GROWING_PASSES
																 : AUCTION_FIXED_PASSES;

	/* A larger bidder reads all its arcs each time that it loses one. */
	return (int64_t) passes * MIN(1 + bidders->n_listed / bidders->count, 16) *
		   auction->net->n_arcs;
}

/* A stall is a war of small raises: the increment grows if it may, or the turn ends. */
static void
run_bidding(Auction *auction)
{
	Env *env = auction->net->env;
	int64_t mark = INT64_MAX;
	int64_t deadline = 0;

	while (auction->n_waiting > 0)
	{
		bool halved = auction->shortage <= mark / 2;

		if (halved || env->work > deadline)
		{
			if (!halved && (auction->shortage < AUCTION_TAIL ||
							auction->raises.least >= auction->raises.limit))
				break;
			auction->raises.least *= halved ? 1 : 4;
			mark = auction->shortage;
			deadline = env->work + allowance(auction);
		}
		bids_take(auction);
	}
}

static void
run_turn(Bipartite *net, int s, Raises *raises)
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
		bipartite_index_jobs(net);
	bids_open(&auction);
	run_bidding(&auction);
	bipartite_list_flow(net);
	*raises = auction.raises;
	env_free(net->env, auction.values);
	arena_free(&arena);
}

/*
 * Where keys may idle, the leading side can be content while keys of the other
 * ask too much to be filled.  Those then bid in their turn.
 */
void
auction_round(Bipartite *net, Raises *raises)
{
	run_turn(net, net->lead, raises);
	if (bipartite_shortage(net, !net->lead) <= bipartite_shortage(net, net->lead))
		return;
	hungarian_start(net, !net->lead);
	run_turn(net, !net->lead, raises);
}
