/*
 * packing.h
 *	  The exact question: how many kits can there be whose sums are all within a region?
 *
 * A kit is cut into a front and a back.  All backs are in a tree, in which each front
 * finds those that complete it.
 */
#ifndef VA_PACKING_H
#define VA_PACKING_H

#include "core/graph/kd_tree.h"
#include "core/mixing/stock.h"

/* Sums that are between the ends and, if there is a most, have no larger error. */
typedef struct Region
{
	double *low;
	double *high;
	double most_error;
} Region;

typedef struct Packer
{
	Env *env;
	Arena *arena;
	const Stock *stock;
	double *rounding; /* by value */

	int32_t n_front; /* slots */
	double n_fronts;
	double n_backs;
	int32_t *backs; /* the rows of each, as the tree's points were given; NULL at first */
	KdTree tree;
	int32_t *n_live; /* by node: the backs that a walk may still find */
	bool *is_dead;   /* by place */

	Batch found;
	bool *marks; /* work space, by part */
} Packer;

/* packer.c */
extern Packer packer_create(Arena *arena, const Stock *stock);

/* The work that any question takes at least.  It is infinite if kits are too many. */
extern double packer_least_work(const Packer *packer);

/* Has a kit one part from each of two bins? */
static inline bool
packer_pairs(const Packer *packer)
{
	return packer->stock->n_bins == 2 && packer->stock->n_slots == 2;
}

/* Makes the tree if there is none, with all backs alive. */
extern void packer_revive(Packer *packer);

/*
 * Steps through the ways to fill some slots, in which the parts of a bin rise.  Start
 * with -1 for the first row.  Returns false after the last.
 */
extern bool packer_next_half(const Packer *packer, VaRun slots, int32_t *rows);

extern bool region_holds(const Packer *packer, const Region *region, const int32_t *rows);

typedef struct Walk
{
	const Region *region;
	int32_t *rows; /* a kit whose front is set */
	bool kills;    /* the backs that it finds */

	/* Gets each kit within the region.  Returns false to end the walk. */
	bool (*take)(void *context, const int32_t *rows);
	void *context;
} Walk;

/* Returns false if the walk was ended. */
extern bool packer_walk(Packer *packer, const Walk *walk);

/*
 * listing.c: all kits within the region, by rising fronts.  Returns false if they are too
 * many for the work.  The caller frees their rows.
 */
extern bool listing_fill(Packer *packer, const Region *region, int64_t last_work,
						 Batch *kits);

/* No batch has more kits than the parts of these allow.  NULL stands for the first. */
extern int32_t listing_most(const Packer *packer, const Batch *kits, const int32_t *some,
							int32_t count);

/*
 * These look for the most kits, if that is at least so many, and leave their best in
 * "found".  They return a count that no batch passes, which is all kits if the work ends.
 */
extern int32_t pairing_pack(Packer *packer, const Region *region);
extern int32_t cover_pack(Packer *packer, const Region *region, int32_t least,
						  int64_t work);

/* alike.c: the same for a full batch whose sums are within a spread of each other. */
extern int32_t alike_pack(Packer *packer, const Region *region, double spread,
						  int64_t work);

#endif /* VA_PACKING_H */
