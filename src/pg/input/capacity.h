/*
 * capacity.h
 *	  How often each key may be used.
 */
#ifndef VASSIGN_CAPACITY_H
#define VASSIGN_CAPACITY_H

#include "pg/base/keys.h"
#include "pg/base/side.h"
#include "pg/options/options.h"

/* A source of keys, each with a quantity or a range. */
typedef struct Inventory Inventory;

typedef struct Capacities
{
	bool has_ranges;
	int64 *most;  /* by rank; NULL if all are 1 */
	int64 *least; /* NULL unless they are ranges */
	double room;  /* the mosts in all; infinite if a range has none */

	/* The first listed key without rows that has a least, or else a quantity, above 0. */
	const char *absent_key;
	int64 absent_amount;
} Capacities;

/* Plans the capacity's source, if it has one, and adds what that locks to the list. */
extern Inventory *inventory_open(const Options *options, Side side, const KeyType *type,
								 List **relids);

/* Reads the inventory, if there is one. */
extern Capacities capacities_resolve(const Capacity *capacity, Inventory *inventory,
									 const KeyOrder *keys, Host *host);

/* Raises an error if the number of units would have no bound, or be too large. */
extern void capacities_check(const Capacities sides[2], const KeyOrder keys[2],
							 const Options *options);

#endif /* VASSIGN_CAPACITY_H */
