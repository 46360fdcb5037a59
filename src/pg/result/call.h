/*
 * call.h
 *	  One call of a SQL function: its memory, and the rows that it returns.
 */
#ifndef VASSIGN_CALL_H
#define VASSIGN_CALL_H

#include "fmgr.h"
#include "utils/tuplestore.h"

#include "row.h"
#include "pg/options/options.h"
#include "pg/source/source.h"

/*
 * Declares a SQL function under two symbols.  Earlier versions' scripts name the plain
 * one.  The present script names the other, which an earlier library lacks.  So a
 * connection that still has such a library fails, where it would ignore the arguments
 * that it does not know.  The symbol is the only part of that error that we can word.
 */
#define SQL_FUNCTION(name)                                                               \
	PG_FUNCTION_INFO_V1(name);                                                           \
	PG_FUNCTION_INFO_V1(name##_1_2_reconnect_to_load_it);                                \
	Datum name##_1_2_reconnect_to_load_it(PG_FUNCTION_ARGS)                              \
	{                                                                                    \
		return name(fcinfo);                                                             \
	}                                                                                    \
	extern int no_such_variable

typedef struct Call
{
	MemoryContext outer;
	MemoryContext memory;

	/* For a function that returns a set. */
	Oid function;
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
extern Source *call_source(FunctionCallInfo fcinfo, int argument, const Options *options);

/* The type of a result column that has the argument "rowtype" for its own. */
extern TupleDesc call_row_type(const Call *call, int column);

/* The second argument's source, or else the relation that the type belongs to. */
extern Source *call_typed_source(FunctionCallInfo fcinfo, TupleDesc type,
								 const Options *options);

#endif /* VASSIGN_CALL_H */
