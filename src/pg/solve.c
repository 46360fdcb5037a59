/*
 * solve.c
 *	  The SQL functions that return the best assignment, or the best few.
 */
#include "postgres.h"

#include <math.h>

#include "pg/problem/doubts.h"
#include "pg/problem/messages.h"
#include "pg/problem/pipeline.h"

/* Ranks can be found faster than they are written, so the time limit ends that too. */
#define LAST_WRITING 1.75    /* times the limit */
#define LEAST_WRITTEN 100000 /* pairs, which take a few hundredths of a second */

SQL_FUNCTION(vassign_solve);
SQL_FUNCTION(vassign_transport);
SQL_FUNCTION(vassign_ranked);
SQL_FUNCTION(vassign_rows);
SQL_FUNCTION(vassign_plan);
SQL_FUNCTION(vassign_summary);

/* An answer or an error.  The answer for an empty source has no rows. */
static VaSolution
solve_or_raise(Problem *problem)
{
	if (problem_is_empty(problem))
		return (VaSolution){.status = VA_OPTIMAL};

	VaSolution solution = problem_solve(problem);

	require_answer(problem, solution.status, solution.culprit);
	return solution;
}

static Options
options_for_best(FunctionCallInfo fcinfo, int first, int groups)
{
	Options options = options_from_arguments(fcinfo, first, ALL_OPTIONS | groups);

	options.wants_one_best = true;
	return options;
}

static Datum
return_pairs(FunctionCallInfo fcinfo, bool has_quantities)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_for_best(fcinfo, 1, has_quantities ? WITH_QUANTITIES : 0);
	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);
	VaSolution solution = solve_or_raise(problem);
	size_t n_costs = problem->n_costs;

	for (int32 i = 0; i < solution.assignment.count; i++)
	{
		call_begin_row(&call);
		row_put_key(&call.row, &problem->keys[WORKER],
					solution.assignment.choices[i].worker);
		row_put_key(&call.row, &problem->keys[JOB], solution.assignment.choices[i].job);
		if (has_quantities)
			row_put(&call.row, Int64GetDatum(solution.assignment.choices[i].quantity));
		row_put_doubles(&call.row, solution.costs + i * n_costs, problem->n_costs);
		row_put(&call.row, Float8GetDatum(solution.objective));
		row_put(&call.row, Float8GetDatum(solution.bound));
		row_put_status(&call.row, solution.status);
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}

Datum
vassign_solve(PG_FUNCTION_ARGS)
{
	return return_pairs(fcinfo, false);
}

Datum
vassign_transport(PG_FUNCTION_ARGS)
{
	return return_pairs(fcinfo, true);
}

static void
put_rank(Call *call, Problem *problem, int32 number, const VaRank *rank)
{
	call_begin_row(call);
	row_put(&call->row, Int32GetDatum(number));
	row_put(&call->row, Float8GetDatum(rank->objective));
	row_put_doubles(&call->row, rank->assignment.totals, problem->n_costs);
	row_put_assignment(&call->row, problem->keys, &rank->assignment, &problem->host);
	row_put_status(&call->row, rank->is_proven ? VA_OPTIMAL : VA_FEASIBLE);
	call_end_row(call);
}

Datum
vassign_ranked(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(1) || PG_GETARG_INT32(1) < 1)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("n must be 1 or more"),
				errhint("It is the number of assignments to return."));

	Call call = call_begin_set(fcinfo);
	Options options = options_from_arguments(fcinfo, 2, ALL_OPTIONS);
	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);
	double deadline = host_seconds() + LAST_WRITING * options.time_limit;
	VaRanking ranking = problem_is_empty(problem)
							? (VaRanking){.status = VA_OPTIMAL}
							: problem_rank(problem, PG_GETARG_INT32(1));
	int64 n_written = 0;

	require_answer(problem, ranking.status, ranking.culprit);
	for (int32 i = 0; i < ranking.count; i++)
	{
		if (n_written > LEAST_WRITTEN && host_seconds() > deadline)
		{
			ranking.stop = VA_STOP_TIME_LIMIT;
			break;
		}

		VaRank rank = va_ranking_next(&ranking);

		raise_if_faulty(problem, ranking.status, ranking.culprit);
		if (i == 0)
			notice_rounded_totals(problem, &rank.assignment);
		put_rank(&call, problem, i + 1, &rank);
		n_written += rank.assignment.count + 1;
	}
	notice_incomplete("ranking", ranking.stop);
	call_end(&call);
	return (Datum) 0;
}

Datum
vassign_rows(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_for_best(fcinfo, 2, 0);
	Source *source = call_typed_source(fcinfo, call.columns, &options);
	RowStore *store = rowstore_create(source, call.columns);
	Problem *problem = problem_read(source, &options, store);
	VaSolution solution = solve_or_raise(problem);

	rowstore_choose(store, &solution.assignment, &problem->host);
	for (int32 i = 0; i < solution.assignment.count; i++)
	{
		call_begin_row(&call);
		rowstore_put_columns(store, i, &call.row);
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}

static void
put_outcome(Row *row, const Problem *problem, const VaSolution *solution)
{
	row_put_status(row, solution->status);
	if (!status_has_answer(solution->status))
	{
		row_put_nulls(row, 4);
		return;
	}
	row_put(row, Float8GetDatum(solution->objective));
	row_put(row, Float8GetDatum(solution->bound));
	row_put(row, Float8GetDatum(solution->gap));
	row_put_doubles(row, solution->assignment.totals, problem->n_costs);
}

Datum
vassign_plan(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_for_best(fcinfo, 2, QUANTITIES_OPTION);
	TupleDesc type = call_row_type(&call, 0);
	Source *source = call_typed_source(fcinfo, type, &options);
	RowStore *store = rowstore_create(source, type);
	Problem *problem = problem_read(source, &options, store);
	VaSolution solution = problem_solve(problem);
	const VaAssignment *chosen = &solution.assignment;
	const char *reason = failure_reason(problem, &solution);

	rowstore_choose(store, chosen, &problem->host);
	for (int32 i = 0; i < Max(chosen->count, 1); i++)
	{
		call_begin_row(&call);
		if (chosen->count > 0)
		{
			rowstore_put_value(store, i, &call.row);
			row_put(&call.row, Int64GetDatum(chosen->choices[i].quantity));
		}
		else
			row_put_nulls(&call.row, 2);
		put_outcome(&call.row, problem, &solution);
		if (reason)
			row_put_text(&call.row, reason);
		else
			row_put_nulls(&call.row, 1);
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}

static void
put_answer(Row *row, const Problem *problem, const VaSolution *solution)
{
	put_outcome(row, problem, solution);
	if (!status_has_answer(solution->status))
	{
		row_put_nulls(row, 2);
		return;
	}
	row_put_doubles(row, solution->multipliers, problem->n_costs);
	row_put(row, Int64GetDatum(solution->assignment.count));
}

static void
put_input(Row *row, const Problem *problem)
{
	const Layout *layout = problem->reader.layout;
	List *cost_columns = NIL;

	for (int i = 0; i < layout->n_cost_columns; i++)
		cost_columns = lappend(cost_columns, pstrdup(layout->costs[i].name));
	row_put(row, Int64GetDatum(problem->keys[WORKER].count));
	row_put(row, Int64GetDatum(problem->keys[JOB].count));
	row_put(row, Int64GetDatum(problem->clouds ? va_clouds_count_pairs(problem->clouds)
											   : problem->reader.n_pairs));
	row_put_text(row, layout->keys[WORKER].name);
	row_put_text(row, layout->keys[JOB].name);
	row_put_texts(row, cost_columns);
}

static Datum
milliseconds(double seconds)
{
	return Float8GetDatum(rint(seconds * 1e6) / 1e3);
}

Datum
vassign_summary(PG_FUNCTION_ARGS)
{
	double start = host_seconds();
	Call call = call_begin_set(fcinfo);
	Options options = options_for_best(fcinfo, 1, QUANTITIES_OPTION);
	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);
	VaSolution solution = problem_solve(problem);
	double end = host_seconds();

	notice_unknown(problem, &solution);
	call_begin_row(&call);
	put_answer(&call.row, problem, &solution);
	put_input(&call.row, problem);
	row_put(&call.row, Int64GetDatum(solution.iterations));
	row_put(&call.row, Int64GetDatum(solution.nodes));
	row_put(&call.row, milliseconds(problem->read_end - start));
	row_put(&call.row, milliseconds(end - problem->read_end));
	call_end_row(&call);
	call_end(&call);
	return (Datum) 0;
}
