/*
 * capacity.h
 *	  How often each key may be used.
 */
#ifndef VASSIGN_CAPACITY_H
#define VASSIGN_CAPACITY_H

#include "pg/base/keys.h"
#include "pg/options/options.h"
#include "pg/base/side.h"

/* A source of keys and their quantities. */
typedef struct Inventory Inventory;

/* Plans the capacity's source, if it has one, and adds what that locks to the list. */
extern Inventory *inventory_open(const Capacity *capacity, Side side, const KeyType *type,
								 List **relids);

/* By rank, or NULL if every capacity is 1.  Reads the inventory, if there is one. */
extern int64 *capacity_resolve(const Capacity *capacity, Inventory *inventory,
							   const KeyOrder *keys, Host *host);

#endif /* VASSIGN_CAPACITY_H */
