/*
 * cover.h
 *	  The 0-1 knapsack problem, as the cheapest items whose weights cover an excess.
 *
 * Near the best prices a knapsack is overfull by little, so this table is far narrower
 * than one over its capacity.
 */
#ifndef VA_COVER_H
#define VA_COVER_H

#include "core/base/kernels.h"

typedef struct CoverItem
{
	int32_t owner; /* the caller's */
	int32_t weight;
	double loss;
	bool is_taken;
} CoverItem;

/* Set env and kernels to start. */
typedef struct Cover
{
	Env *env;
	const Kernels *kernels;
	int32_t n_items;
	CoverItem *items;
	int32_t width;  /* the covers from 0 to one less than this are known */
	double *losses; /* of each cover, by the first i items */
	double *rest;   /* work space */
} Cover;

extern void cover_free(Cover *cover);

/* Finds the least loss of each cover up to the most. */
extern void cover_solve(Cover *cover, int32_t most);

static inline double
cover_loss(const Cover *cover, int32_t excess)
{
	return cover->losses[(size_t) cover->n_items * (size_t) cover->width +
						 (size_t) MAX(excess, 0)];
}

/* Marks the items of a best cover, which must exist. */
extern void cover_choose(Cover *cover, int32_t excess);

/* Sets each item's loss to that of the best cover with its mark reversed. */
extern void cover_reverse_each(Cover *cover, int32_t excess);

#endif /* VA_COVER_H */
