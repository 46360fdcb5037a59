/*
 * groups.h
 *	  Finding the groups of each pair.
 */
#ifndef VA_GROUPS_H
#define VA_GROUPS_H

#include "table.h"

/* A key or a label that pairs are grouped by. */
typedef struct Axis
{
	int by;               /* VA_WORKER, VA_JOB, or anything else for the column */
	const Column *column; /* of ranks */
	int32_t n_ranks;
	const VaContents *contents; /* NULL to group by equal values */
} Axis;

static inline int32_t
axis_rank(const Axis *axis, const Table *table, Pair pair)
{
	return axis->by == VA_WORKER || axis->by == VA_JOB
			   ? table_key(table, pair, axis->by == VA_JOB)
			   : column_get_int(axis->column, pair.id);
}

/* Groups are numbered as the table first has them, and then those that it lacks. */
typedef struct Groups
{
	int32_t count;
	int32_t n_present;
	Column of_pair;     /* -1 for none */
	int32_t *of_listed; /* in the arena */
} Groups;

/*
 * Groups by equal values, with an axis for each listed column.  With "all", each
 * combination in the table is a group, listed or not.
 */
extern Groups groups_find(Arena *arena, const Table *table, const Axis *axes,
						  const VaGroups *listed, bool all);

/*
 * Groups that may overlap.  A column gives each pair a class, or -1, and a class is in
 * some runs of groups.  So a range that meets thousands of others still takes one run.
 */
typedef struct Grouping
{
	int column; /* -1 if no pair is in any group */
	int32_t n_groups;
	int32_t n_classes;
	const int32_t *first; /* of each class's runs, from class -1 on */
	const VaRun *runs;
	bool is_plain; /* each class is one group at most; in the instance, that of its number
					*/
} Grouping;

extern Grouping grouping_plain(Arena *arena, int column, int32_t n_groups);

#define NO_OWNER (-1)
#define MANY_OWNERS (-2)

/* Fills in, by group, the key of one side that has all its pairs. */
extern void grouping_find_owners(Env *env, const Grouping *grouping, const Table *table,
								 int side, int32_t *owners);

static inline int32_t
grouping_class(const Grouping *grouping, const Table *table, int32_t pair)
{
	return grouping->column < 0 ? -1
								: column_get_int(&table->columns[grouping->column], pair);
}

static inline const VaRun *
grouping_runs(const Grouping *grouping, int32_t class, const VaRun **end)
{
	*end = grouping->runs + grouping->first[class + 1];
	return grouping->runs + grouping->first[class];
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared */
#define FOR_EACH_RUN(run, grouping, class)                                               \
	for (const VaRun *run##_end, *run = grouping_runs(grouping, class, &run##_end);      \
		 run < run##_end; run++)

#define FOR_EACH_GROUP(group, grouping, class)                                           \
	FOR_EACH_RUN (group##_run, grouping, class)                                          \
		for (int32_t group = group##_run->first; group < group##_run->end; group++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The groups that arise from listed rows, "each" columns and contents. */
typedef struct Expansion
{
	Grouping grouping; /* without its column */
	Column of_pair;

	/* Listed rows with the same values have one number; each group has one of those. */
	int32_t n_listed;
	int32_t *listed_of_row;
	int32_t *listed_of_group;
	int32_t *each_points; /* n_each for each group */
	int32_t *each_ends;   /* likewise: the points up to these have the same rows */
} Expansion;

/*
 * expand.c: takes an axis for each listed and each "each" column.  Of ranges, only the
 * largest sets that meet are groups, unless every set is asked for.
 */
extern Expansion groups_expand(Arena *arena, const Table *table, const Axis *axes,
							   const VaGroups *listed, bool every_set);

#endif /* VA_GROUPS_H */
