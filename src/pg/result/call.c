/*
 * call.c
 *	  One call of a SQL function: its memory, and the rows that it returns.
 */
#include "postgres.h"

#include "catalog/pg_class.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "call.h"

static void
raise_no_row_type(Oid function)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("rowtype must be of a table's or a view's type, or a composite type"),
			errhint("Write %s(NULL::name_of_the_table).", get_func_name(function)));
}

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

	call.function = fcinfo->flinfo->fn_oid;

	Oid type;
	TypeFuncClass class = get_call_result_type(fcinfo, &type, &call.columns);

	if (class == TYPEFUNC_SCALAR && get_func_rettype(call.function) == type)
	{
		call.columns = CreateTemplateTupleDesc(1);
		TupleDescInitEntry(call.columns, 1, "line", type, -1, 0);
	}
	else if (class != TYPEFUNC_COMPOSITE)
		raise_no_row_type(call.function);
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
call_source(FunctionCallInfo fcinfo, int argument, const Options *options)
{
	if (PG_ARGISNULL(argument))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("source must not be NULL"));
	return source_open("source", text_to_cstring(PG_GETARG_TEXT_PP(argument)),
					   (Params){options->params, NULL});
}

TupleDesc
call_row_type(const Call *call, int column)
{
	Oid type = TupleDescAttr(call->columns, column)->atttypid;

	if (!OidIsValid(get_typ_typrelid(type)))
		raise_no_row_type(call->function);
	return lookup_rowtype_tupdesc_copy(type, -1);
}

Source *
call_typed_source(FunctionCallInfo fcinfo, TupleDesc type, const Options *options)
{
	Oid relid = get_typ_typrelid(type->tdtypeid);

	if (!PG_ARGISNULL(1))
		return call_source(fcinfo, 1, options);
	if (!OidIsValid(relid) || get_rel_relkind(relid) == RELKIND_COMPOSITE_TYPE)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("type %s does not belong to a table or a view",
					   format_type_be(type->tdtypeid)),
				errhint("Pass a source as the second argument."));
	return source_open_relation("source", relid);
}
