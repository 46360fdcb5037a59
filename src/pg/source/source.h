/*
 * source.h
 *	  Reading a relation or a query that the user gave as text.
 */
#ifndef VASSIGN_SOURCE_H
#define VASSIGN_SOURCE_H

#include "datatype/timestamp.h"
#include "nodes/plannodes.h"

#include "columns.h"
#include "consumer.h"
#include "params.h"

typedef struct Source
{
	const char *argument; /* that it was given in */
	const char *label;    /* for messages: a quoted name, or "the query" */
	const char *relation; /* as SQL; NULL for a query */
	const char *sql;
	Query *query;
	Query *rewritten; /* once it is planned, if it may be a join */
	int n_columns;
	SourceColumn *columns;
	PlannedStmt *plan;
	TimestampTz last_wait; /* for a lock, before it was opened */
} Source;

extern Source *source_open(const char *argument, const char *given, Params params);
extern Source *source_open_relation(const char *argument, Oid relid);

/*
 * Reads no more of a relation than the columns at these places, and updates the
 * places.  The others then need no privilege, and a view need not compute them.
 */
extern void source_narrow(Source *source, int **places, int count);

/*
 * Locks all that the source reads, and lists it in plan->relationOids.  A parallel plan
 * is only for a consumer that is parallel safe.
 */
extern void source_plan(Source *source, bool may_be_parallel);

/* A planned source for a rewritten query that gives some of the whole's columns. */
extern Source *source_plan_part(const Source *whole, Query *query);

/* Raises the errors that running the plan would, before its first row. */
extern void source_check_privileges(const Source *source);

/* Runs the plan once, under the active snapshot. */
extern void source_scan(Source *source, const Consumer *consumer);

#endif /* VASSIGN_SOURCE_H */
