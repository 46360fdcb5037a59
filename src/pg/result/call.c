/*
 * call.c
 *	  One call of a SQL function: its memory, and the rows that it returns.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "call.h"

Call
call_begin(void)
{
	Call call = {.memory = AllocSetContextCreate(CurrentMemoryContext, "vassign",
												 ALLOCSET_DEFAULT_SIZES)};

	check_stack_depth();
	call.outer = MemoryContextSwitchTo(call.memory);
	return call;
}

/*
 * InitMaterializedSRF() would look the result type up in the query's memory, and
 * leave a little behind there on each call.
 */
Call
call_begin_set(FunctionCallInfo fcinfo)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Call call = call_begin();

	if (!set || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("set-valued function called in context that cannot accept a set"));

	Oid type;
	TypeFuncClass class = get_call_result_type(fcinfo, &type, &call.columns);

	if (class == TYPEFUNC_SCALAR && get_func_rettype(fcinfo->flinfo->fn_oid) == type)
	{
		call.columns = CreateTemplateTupleDesc(1);
		TupleDescInitEntry(call.columns, 1, "line", type, -1, 0);
	}
	else if (class != TYPEFUNC_COMPOSITE)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("rowtype must be of a table's or a view's type, or a composite type"),
			errhint("Write vassign_rows(NULL::name_of_the_table)."));
	call.row = row_create(call.columns->natts);
	call.row_memory =
		AllocSetContextCreate(call.memory, "vassign row", ALLOCSET_DEFAULT_SIZES);

	MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	call.result = tuplestore_begin_heap(set->allowedModes & SFRM_Materialize_Random,
										false, work_mem);
	set->returnMode = SFRM_Materialize;
	set->setResult = call.result;
	set->setDesc = CreateTupleDescCopy(call.columns);
	MemoryContextSwitchTo(call.memory);
	return call;
}

void
call_end(Call *call)
{
	MemoryContextSwitchTo(call->outer);
	MemoryContextDelete(call->memory);
}

void
call_begin_row(Call *call)
{
	CHECK_FOR_INTERRUPTS();
	call->row.n_filled = 0;
	MemoryContextSwitchTo(call->row_memory);
}

void
call_end_row(Call *call)
{
	row_check_complete(&call->row);
	tuplestore_putvalues(call->result, call->columns, call->row.values, call->row.nulls);
	MemoryContextSwitchTo(call->memory);
	MemoryContextReset(call->row_memory);
}

Source *
call_source(FunctionCallInfo fcinfo, int argument)
{
	if (PG_ARGISNULL(argument))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("source must not be NULL"));
	return source_open("source", text_to_cstring(PG_GETARG_TEXT_PP(argument)));
}
