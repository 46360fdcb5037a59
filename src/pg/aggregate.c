/*
 * aggregate.c
 *	  vassign_agg: one problem for each group.
 *
 * A group keeps its rows directly in the aggregate's memory context.  A context of
 * its own would make hashed grouping quadratic, since that adds up the sizes of all
 * child contexts for each new group.  Solving uses a context that is dropped at once.
 *
 * The final function can be called again on the same state: after more rows in a
 * window, or on a rescan of a hash table.  A window and a small group give the core
 * a copy of their rows.  A large group gives the rows away, and keeps the result.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"

#include "pg/problem/messages.h"
#include "pg/problem/pipeline.h"
#include "pg/input/signature.h"

PG_FUNCTION_INFO_V1(vassign_agg_transfn);
PG_FUNCTION_INFO_V1(vassign_agg_finalfn);

/* The state of one group. */
typedef struct Gathering
{
	Problem *problem;
	Jsonb *options; /* of its first row; or NULL */
	Datum result;   /* once the core has consumed the rows; or 0 */
} Gathering;

static void
total_by_side(Labels *labels, const char *side)
{
	labels->n_by = 1;
	labels->by = palloc(sizeof(int));
	labels->by[0] = strcmp(side, side_name(WORKER)) == 0 ? VA_WORKER : VA_JOB;
}

static Gathering *
begin_group(FunctionCallInfo fcinfo, Jsonb *json)
{
	MemoryContext memory;
	int context = AggCheckCallContext(fcinfo, &memory);

	if (!context)
		elog(ERROR, "vassign_agg_transfn called in non-aggregate context");
	if (!fcinfo->flinfo->fn_extra)
		fcinfo->flinfo->fn_extra = signature_describe(fcinfo);

	Signature *signature = fcinfo->flinfo->fn_extra;
	MemoryContext outer = MemoryContextSwitchTo(memory);
	Options options = options_from_json(json);
	Gathering *group = palloc0(sizeof(Gathering));

	group->problem = problem_create(&signature->layout, &options);
	group->problem->reader.repeatable = context == AGG_CONTEXT_WINDOW;
	if (options.totals_by != NIL)
		total_by_side(&group->problem->reader.labels, linitial(options.totals_by));
	if (json)
		group->options = DatumGetJsonbPCopy(JsonbPGetDatum(json));
	MemoryContextSwitchTo(outer);
	return group;
}

static bool
same_options(Jsonb *a, Jsonb *b)
{
	if (!a || !b)
		return a == b;
	return (VARSIZE(a) == VARSIZE(b) && memcmp(a, b, VARSIZE(a)) == 0) ||
		   compareJsonbContainers(&a->root, &b->root) == 0;
}

Datum
vassign_agg_transfn(PG_FUNCTION_ARGS)
{
	bool has_options = PG_NARGS() > ARG_OPTIONS && !PG_ARGISNULL(ARG_OPTIONS);
	Jsonb *json = has_options ? PG_GETARG_JSONB_P(ARG_OPTIONS) : NULL;
	Gathering *group = PG_ARGISNULL(ARG_STATE)
						   ? begin_group(fcinfo, json)
						   : (Gathering *) PG_GETARG_POINTER(ARG_STATE);
	const Signature *signature = fcinfo->flinfo->fn_extra;
	Datum values[] = {PG_GETARG_DATUM(ARG_WORKER), PG_GETARG_DATUM(ARG_JOB),
					  PG_GETARG_DATUM(ARG_COSTS)};
	bool nulls[] = {PG_ARGISNULL(ARG_WORKER), PG_ARGISNULL(ARG_JOB),
					PG_ARGISNULL(ARG_COSTS)};

	if (!same_options(group->options, json))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("options must be the same in all rows of a group"));
	for (Side side = WORKER; side <= JOB; side++)
		if (signature->is_literal[side] && !nulls[side])
			values[side] = CStringGetTextDatum(DatumGetCString(values[side]));
	reader_add(&group->problem->reader, values, nulls);
	PG_RETURN_POINTER(group);
}

static TupleDesc
result_columns(FunctionCallInfo fcinfo)
{
	if (!fcinfo->flinfo->fn_extra)
	{
		MemoryContext outer = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
		TupleDesc columns;

		if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
			elog(ERROR, "return type must be a row type");
		fcinfo->flinfo->fn_extra = columns;
		MemoryContextSwitchTo(outer);
	}
	return fcinfo->flinfo->fn_extra;
}

static Row
solve_group(Problem *problem, int n_columns)
{
	/* Not sooner, or a long scan would make every hashed group report. */
	host_start_reports(&problem->host);
	problem_prepare(problem, problem_resolve(problem));

	VaSolution solution = problem_solve(problem);
	Row row = row_create(n_columns);

	notice_unknown(problem, &solution);
	row_put_status(&row, solution.status);
	if (status_has_answer(solution.status))
	{
		row_put(&row, Float8GetDatum(solution.objective));
		row_put(&row, Float8GetDatum(solution.bound));
		row_put_doubles(&row, solution.assignment.totals, problem->n_costs);
		row_put_assignment(&row, problem->keys, &solution.assignment, &problem->host);
	}
	else
		row_put_nulls(&row, 5);
	row_check_complete(&row);
	return row;
}

Datum
vassign_agg_finalfn(PG_FUNCTION_ARGS)
{
	Gathering *group = (Gathering *) PG_GETARG_POINTER(0);
	Problem *problem = group->problem;

	if (problem_is_empty(problem))
		PG_RETURN_NULL();
	if (group->result)
		return group->result;

	TupleDesc columns = result_columns(fcinfo);
	bool consumes_rows = problem->reader.pairs != NULL;
	Host *host = &problem->host;
	MemoryContext group_memory = host->memory;
	size_t used = host->used;
	Call call = call_begin();

	host->memory = call.memory;

	Row row = solve_group(problem, columns->natts);

	host->memory = group_memory;
	host_settle(host, used);
	MemoryContextSwitchTo(consumes_rows ? group_memory : call.outer);

	Datum result = HeapTupleGetDatum(heap_form_tuple(columns, row.values, row.nulls));

	call_end(&call);
	if (consumes_rows)
		group->result = result;
	return result;
}
