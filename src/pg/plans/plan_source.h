/*
 * plan_source.h
 *	  A plan that the user gives, to start from or to be explained.
 */
#ifndef VASSIGN_PLAN_SOURCE_H
#define VASSIGN_PLAN_SOURCE_H

#include "pg/input/layout.h"
#include "pg/input/matcher.h"
#include "core/vassign_ledger.h"

/* A column that the plan and the problem's source both have, beside the keys. */
typedef struct SharedColumn
{
	int place;
	int source_place;
	Matcher matcher;
	FmgrInfo *hash;
} SharedColumn;

/* A row of the plan whose keys the source has. */
typedef struct Wish
{
	int32 keys[2];
	int32 number; /* for its marks */
	int64 units;
} Wish;

/* A pair that the plan has more often than the source allows. */
typedef struct Surplus
{
	Datum keys[2];
	Oid types[2];
	bool is_unknown[2];
	int64 given;
	int64 allowed;
} Surplus;

typedef struct PlanSource
{
	Source *source;
	Host *host;
	MemoryContext scratch;
	int places[2];
	Matcher matchers[2];
	int quantity_place; /* or -1 */
	NumberType quantity_type;

	/* A mark is the hash of a value in a shared column. */
	int n_shared;
	SharedColumn *shared;
	size_t room; /* for the source's allowed rows */
	uint32 *source_marks;

	/* Set once it is read. */
	int32 n_wishes;
	Wish *wishes;
	uint32 *marks;
	List *surpluses;
	VaAssignment rows; /* of the source, that it means */
} PlanSource;

/* Finds its columns, plans it and adds what that locks to the list. */
extern PlanSource *plan_source_open(Source *own, const Source *source,
									const Layout *layout, bool has_quantities, Host *host,
									List **relids);

/* Gets each allowed row of the problem's source, if they share a column. */
extern void plan_source_mark(PlanSource *plan, int32 row, const TupleTableSlot *slot);

extern void plan_source_read(PlanSource *plan, const KeyOrder keys[2]);

/* Lists a pair of the plan, whose keys last. */
extern void plan_source_add_surplus(PlanSource *plan, Surplus surplus);

/* plan_rows.c: sets the rows, once it is read. */
extern void plan_source_match(PlanSource *plan, const KeyOrder keys[2],
							  const VaInstance *instance, const VaOptions *options,
							  bool has_quantities);

#endif /* VASSIGN_PLAN_SOURCE_H */
