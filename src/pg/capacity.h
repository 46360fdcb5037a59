/*
 * capacity.h
 *	  How often each key may be used.
 */
#ifndef VASSIGN_CAPACITY_H
#define VASSIGN_CAPACITY_H

#include "keys.h"
#include "options.h"
#include "side.h"

/* By rank, or NULL if every capacity is 1.  Reads the capacity's source, if any. */
extern int64 *capacity_resolve(const Capacity *capacity, Side side, const KeyOrder *keys,
							   Host *host);

#endif /* VASSIGN_CAPACITY_H */
