/*
 * pool.h
 *	  The matching relaxation, for pairs from one pool.
 */
#ifndef VA_POOL_H
#define VA_POOL_H

#include "core/collect/solver.h"

/*
 * For each family whose rows take one pair each, and whose pairs are in one or two rows:
 * raises the bound to the cheapest matching at the oracle's weights, and offers that.
 */
extern void pool_relax(Solver *solver);

#endif /* VA_POOL_H */
