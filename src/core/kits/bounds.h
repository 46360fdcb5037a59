/*
 * bounds.h
 *	  What the sorted values of each bin show about any batch.
 */
#ifndef VA_KIT_BOUNDS_H
#define VA_KIT_BOUNDS_H

#include "core/mixing/stock.h"

/* No batch has a lower objective.  Under "yield" that is its count, negated. */
extern double kits_bound(Env *env, const Stock *stock);

/* Bounds how far two ways to add up a kit's values can differ. */
extern double kits_rounding(Env *env, const Stock *stock, int k);

#endif /* VA_KIT_BOUNDS_H */
