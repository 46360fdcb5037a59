/*
 * call.h
 *	  One call of a SQL function: its memory, and the rows that it returns.
 */
#ifndef VASSIGN_CALL_H
#define VASSIGN_CALL_H

#include "fmgr.h"
#include "utils/tuplestore.h"

#include "row.h"
#include "pg/source/source.h"

typedef struct Call
{
	MemoryContext outer;
	MemoryContext memory;

	/* For a function that returns a set. */
	TupleDesc columns;
	Tuplestorestate *result;
	MemoryContext row_memory;
	Row row;
} Call;

/* Everything allocated between a call's beginning and its end is freed at the end. */
extern Call call_begin(void);
extern Call call_begin_set(FunctionCallInfo fcinfo);
extern void call_end(Call *call);

/* Fill call->row in between these.  What that allocates is freed with the row. */
extern void call_begin_row(Call *call);
extern void call_end_row(Call *call);

/* The source that an argument gives. */
extern Source *call_source(FunctionCallInfo fcinfo, int argument);

#endif /* VASSIGN_CALL_H */
