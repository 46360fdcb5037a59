/*
 * own_best.h
 *	  The least that a group's sum can be, if its keys could have their own best rows.
 */
#ifndef VA_OWN_BEST_H
#define VA_OWN_BEST_H

#include "instance.h"

typedef struct OwnBest
{
	double total;
	double beside; /* the least that the others add, beside any one unit */
} OwnBest;

/* By group, and as they are inside.  The table has the instance's keys. */
extern OwnBest *own_best_find(Arena *arena, const VaInstance *instance,
							  const Table *table, const Scale *scale, int group_column,
							  int32_t n_groups);

/* Some group's sum is at least this, since each key with a least must take a row. */
extern double own_best_forced(const VaInstance *instance, const Table *table,
							  const Scale *scale, int group_column, const OwnBest *best);

#endif /* VA_OWN_BEST_H */
