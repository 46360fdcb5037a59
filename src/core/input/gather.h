/*
 * gather.h
 *	  The state in which the given limits become the instance's.
 */
#ifndef VA_GATHER_H
#define VA_GATHER_H

#include "instance.h"

typedef struct Gatherer
{
	VaInstance *instance;
	const VaInput *input;
	const Table *table;       /* with the attributes */
	Table *view;              /* gets a column for each grouping */
	const bool *const *drops; /* by limit and match: it is left out; or NULL */

	/* The groups at hand, which some of the given limits share. */
	Arena arena;
	Limit blank; /* on them, without a measure or bounds */
	const int32_t *each_ends;
	int first_own; /* of the instance's limits on them */
	int use_limit; /* that defines their uses, or -1 */
	int32_t *uses; /* by group: its extra, or -1 */
	Units *rooms;  /* by group: the most units that it can have */
} Gatherer;

typedef struct Matches
{
	int limit;
	int32_t count;
	Match *items;
} Matches;

static inline double
given_bound(const VaLimit *given, int32_t row, bool is_least)
{
	return (is_least ? given->least : given->most)[row];
}

/* "Or none" changes only a bound that an empty group would break. */
static inline bool
bound_needs_use(const VaLimit *given, int32_t row, bool is_least)
{
	double bound = given_bound(given, row, is_least);

	return given->or_none && given->or_none[row] && (is_least ? bound > 0 : bound < 0);
}

/* gather.c */
extern Axis gatherer_axis(const Gatherer *gatherer, int by);

/* Adds a limit like this one, without any bounds.  Returns its number. */
extern int gatherer_add_limit(Gatherer *gatherer, Limit like);

/* extras.c: takes the bounds that need extra variables. */
extern void extras_add(Gatherer *gatherer, const Matches *matches);

#endif /* VA_GATHER_H */
