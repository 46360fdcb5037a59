/*
 * explain.c
 *	  vassign_explain: each rule's figure and state, or the rules that conflict.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/json.h"

#include "pg/problem/entries.h"
#include "pg/problem/messages.h"
#include "pg/problem/pipeline.h"

SQL_FUNCTION(vassign_explain);

/* Adds a member to the text of a JSON object, which is still open. */
static void
add_key(StringInfo keys, const char *name, Oid type, Datum value)
{
	FmgrInfo to_json;

	fmgr_info(F_TO_JSON, &to_json);
	fmgr_info_set_expr(
		(Node *) makeFuncExpr(F_TO_JSON, JSONOID,
							  list_make1(makeNullConst(type, -1, InvalidOid)), InvalidOid,
							  InvalidOid, COERCE_EXPLICIT_CALL),
		&to_json);
	appendStringInfoString(keys, keys->len > 1 ? "," : "");
	escape_json(keys, name);
	appendStringInfo(keys, ":%s", TextDatumGetCString(FunctionCall1(&to_json, value)));
}

static inline void
add_ranked_key(StringInfo keys, const char *name, const KeyOrder *values, int32 rank)
{
	add_key(keys, name, values->type->oid, values->keys[rank]);
}

/* The source's own value, if it has that. */
static void
add_group(StringInfo keys, const LimitOrigin *origin, const VaEntry *entry)
{
	const LimitSource *limit = origin->limit;
	size_t place = (size_t) entry->index * limit->n_by;

	for (const GroupColumn *column = limit->columns;
		 column < limit->columns + limit->n_by; column++, place++)
		if (origin->rows->ranks[place] < column->values->count)
			add_ranked_key(keys, column->name, column->values,
						   origin->rows->ranks[place]);
		else
			add_key(keys, column->name, column->matcher.column->type,
					origin->rows->given[place]);
	for (int i = 0, n = 0; i < limit->n_each; i++)
	{
		const GroupColumn *column = &limit->each[i];
		const Contents *contents = column->contents;

		if (!(origin->rows->each >> i & 1))
			continue;
		if (contents && contents->range_type)
			add_key(
				keys, column->name, contents->range_type->type_id,
				contents_range(contents, (VaRun){entry->each[n], entry->each_ends[n]}));
		else
			add_ranked_key(keys, column->name, column->values, entry->each[n]);
		n++;
	}
}

static StringInfo
begin_line(Call *call, const char *rule)
{
	call_begin_row(call);

	StringInfo keys = makeStringInfo();

	row_put_text(&call->row, rule);
	appendStringInfoChar(keys, '{');
	return keys;
}

static void
put_figure(Row *row, double value)
{
	row_put_nullable(row, Float8GetDatum(value + 0.0), !isfinite(value));
}

static void
end_line(Call *call, StringInfo keys, const char *measure, const VaEntry *entry,
		 int n_prices)
{
	static const char *const states[] = {[VA_SLACK] = "slack",
										 [VA_TIGHT] = "tight",
										 [VA_PAID] = "paid",
										 [VA_BROKEN] = "broken",
										 [VA_IN_CONFLICT] = "conflict"};
	Row *row = &call->row;

	appendStringInfoChar(keys, '}');
	row_put(row, DirectFunctionCall1(jsonb_in, CStringGetDatum(keys->data)));
	row_put_text(row, measure);
	put_figure(row, entry->least);
	put_figure(row, entry->most);
	row_put_nullable(row, Float8GetDatum(entry->value), isnan(entry->value));
	row_put_text(row, states[entry->state]);
	if (entry->state == VA_PAID)
		row_put_doubles(row, entry->penalty, n_prices);
	else
		row_put_nulls(row, 1);
	put_figure(row, entry->price);
	call_end_row(call);
}

static const char *
name_measure(const Measure *measure)
{
	if (!measure || !measure->column)
		return measure ? "rows" : "open";
	return psprintf("%s(%s)", measure->is_distinct ? "distinct" : "sum", measure->column);
}

static void
put_entry(Call *call, const Problem *problem, VaEntry entry)
{
	const LimitOrigin *origin = entry.limit >= 0 ? &problem->origins[entry.limit] : NULL;

	/* To the core an open_cost is a soft most of 0, and a NULL one is no most. */
	if (origin && !origin->measure && isinf(entry.most))
		return;
	if (origin && !origin->measure)
		entry.most = INFINITY;

	StringInfo keys =
		begin_line(call, origin && origin->rows->names ? origin->rows->names[entry.index]
													   : entry_rule(problem, &entry));
	Side side = entry.limit == VA_JOB ? JOB : WORKER;

	if (origin)
		add_group(keys, origin, &entry);
	else if (entry.limit == VA_BUDGET)
		add_key(keys, "cost", INT4OID, Int32GetDatum(entry.index + 1));
	else
		add_ranked_key(keys, problem->reader.layout->keys[side].name,
					   &problem->keys[side], entry.index);
	end_line(call, keys,
			 origin                     ? name_measure(origin->measure)
			 : entry.limit == VA_BUDGET ? "total"
										: "rows",
			 &entry, options_pay_first(&problem->options) ? 1 : problem->n_costs);
}

static void
put_ledger(Call *call, const Problem *problem, VaLedger ledger)
{
	for (int32 e = 0; e < ledger.count; e++)
		put_entry(call, problem, ledger.entries[e]);
}

/* The first key of each side that has a least, but is not in the source. */
static void
put_absent_keys(Call *call, const Problem *problem, VaState state)
{
	for (Side side = WORKER; side <= JOB; side++)
	{
		const Capacities *capacities = &problem->capacities[side];
		VaEntry entry = {.limit = side == JOB ? VA_JOB : VA_WORKER,
						 .state = state,
						 .least = (double) capacities->absent_amount,
						 .most = INFINITY,
						 .value = state == VA_BROKEN ? 0 : NAN,
						 .price = NAN};

		if (!capacities->has_ranges || !capacities->absent_key)
			continue;

		StringInfo keys = begin_line(call, entry_rule(problem, &entry));

		add_key(keys, problem->reader.layout->keys[side].name, TEXTOID,
				CStringGetTextDatum(capacities->absent_key));
		end_line(call, keys, "rows", &entry, 0);
		if (state == VA_IN_CONFLICT)
			return;
	}
}

static void
explain_plan(Call *call, Problem *problem, const VaOptions *options)
{
	const ListCell *cell;

	put_ledger(call, problem,
			   va_ledger(problem->instance, options, &problem->plan->rows));
	put_absent_keys(call, problem, VA_BROKEN);
	foreach (cell, problem->plan->surpluses)
	{
		const Surplus *surplus = lfirst(cell);
		StringInfo keys = begin_line(call, "source");

		for (Side side = WORKER; side <= JOB; side++)
			add_key(keys, problem->reader.layout->keys[side].name, surplus->types[side],
					surplus->keys[side]);
		end_line(call, keys, "rows",
				 &(VaEntry){.state = VA_BROKEN,
							.least = -INFINITY,
							.most = (double) surplus->allowed,
							.value = (double) surplus->given,
							.price = NAN},
				 0);
	}
}

static void
explain_no_plan(Call *call, Problem *problem, const VaOptions *options)
{
	if (problem->lacks_rows)
	{
		put_absent_keys(call, problem, VA_IN_CONFLICT);
		return;
	}

	VaLedger conflict = va_ledger_conflict(problem->instance, options);

	if (!conflict.entries)
		host_refuse();
	if (!conflict.is_minimal)
		ereport(
			NOTICE, errmsg("the search for a smaller conflict was cut short"),
			errdetail(
				"These rows cannot hold together, but some may not be needed for that."),
			errhint("Raise time_limit."));
	put_ledger(call, problem, conflict);
}

static void
explain_solution(Call *call, Problem *problem, const VaOptions *options)
{
	VaSolution solution = problem_solve(problem);

	if (solution.status == VA_BLOCKED || solution.status == VA_OVER_BUDGET)
	{
		explain_no_plan(call, problem, options);
		return;
	}
	require_answer(problem, solution.status, solution.culprit);

	VaLedger ledger = va_ledger(problem->instance, options, &solution.assignment);

	if (solution.status == VA_OPTIMAL)
		va_ledger_price(problem->instance, options, &solution.assignment, &ledger);
	put_ledger(call, problem, ledger);
}

Datum
vassign_explain(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_from_arguments(fcinfo, 2, ALL_OPTIONS | QUANTITIES_OPTION);

	options.explains = true;
	options.plan = PG_ARGISNULL(1) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(1));

	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);
	VaOptions core = options_for_core(&problem->options);

	if (options.plan)
		explain_plan(&call, problem, &core);
	else
		explain_solution(&call, problem, &core);
	call_end(&call);
	return (Datum) 0;
}
