/*
 * cover.h
 *	  The 0-1 knapsack problem, as the cheapest items whose weights cover an excess.
 */
#ifndef VA_COVER_H
#define VA_COVER_H

#include "core/base/kernels.h"

typedef struct CoverItem
{
	int32_t owner; /* the caller's */
	bool is_taken;
	double weight; /* above 0 */
	double loss;
	double ratio; /* of the loss to the weight */
	double rise;  /* of the best cover's loss, if the item's mark is reversed */
} CoverItem;

/*
 * The table's row before an item has only the covers that can be reached, and be
 * completed.
 */
typedef struct OpenItem
{
	int32_t item;
	int32_t cells; /* of its weight */
	int32_t lowest;
	int32_t highest;
} OpenItem;

/* Set env and kernels to start. */
typedef struct Cover
{
	Env *env;
	const Kernels *kernels;

	/* The problem. */
	int32_t n_items;
	CoverItem *items;
	double excess;
	double grid;  /* of the weights, or 0 */
	double price; /* a guess at the ratio of the item at which a fractional cover ends;
					 then that */

	/* The items that the linear bound leaves open, and the table over them. */
	double least_loss; /* that bound */
	double settled_loss;
	double open_excess;
	int32_t n_open;
	OpenItem *open; /* and one more, for the last row */
	double cell;    /* of weight */
	int32_t width;  /* the covers of 0 to one less than so many cells are known */
	double *losses; /* of each cover, by the first i open items */
	double *rest;   /* work space */
	double loss;
} Cover;

extern void cover_free(Cover *cover);

/*
 * Marks a best cover, and returns its loss or a little less; infinite if there is none.
 * With a room of 0 or more it also sets the rises, and is ready for an excess that is
 * greater by up to "burden".  Those figures hold for covers whose loss is within that
 * room of the best.
 */
extern double cover_solve(Cover *cover, double room, double burden);

/* By how much the loss rises if the excess does. */
extern double cover_rise(const Cover *cover, double burden);

#endif /* VA_COVER_H */
