/*
 * bids.h
 *	  The state of an auction while one side bids.
 */
#ifndef VA_BIDS_H
#define VA_BIDS_H

#include "bipartite.h"

/*
 * A seller of capacity 1 has its buyer in "via", and a larger one its bids in a
 * heap.  A bidder's "via" says whether it waits.  Held lists are rebuilt at the end.
 */
typedef struct Auction
{
	Bipartite *net;
	Side *bidders;
	Side *sellers;
	Raises raises;
	QueueEntry *bids; /* laid out as the sellers' lists are */
	int32_t *waiting; /* a ring of bidders */
	int32_t head;
	int32_t n_waiting;
	int64_t shortage; /* the units that they lack */
	double *values;   /* work space */
} Auction;

/* Enters the flow as bids, and the short keys in the queue. */
extern void bids_open(Auction *auction);

/* Lets one waiting bidder bid, or a few. */
extern void bids_take(Auction *auction);

#endif /* VA_BIDS_H */
