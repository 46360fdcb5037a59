/*
 * groups.h
 *	  Finding the group of each pair.
 */
#ifndef VA_GROUPS_H
#define VA_GROUPS_H

#include "table.h"

/* Groups are numbered as the table first has them, and then those that it lacks. */
typedef struct Groups
{
	int32_t count;
	int32_t n_present;
	Column of_pair;     /* -1 for none */
	int32_t *of_listed; /* in the arena */
} Groups;

/*
 * The table's columns from first_attribute on are the attributes, with ranks for ids.
 * With "all", each combination in the table is a group, listed or not.
 */
extern Groups groups_find(Arena *arena, const Table *table, int first_attribute,
						  const VaAttribute *attributes, const VaGroups *listed,
						  bool all);

#endif /* VA_GROUPS_H */
