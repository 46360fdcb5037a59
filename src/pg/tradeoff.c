/*
 * tradeoff.c
 *	  The SQL functions that show the trade-off between the costs.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "pg/problem/doubts.h"
#include "pg/problem/messages.h"
#include "pg/problem/pipeline.h"
#include "pg/plot/plot.h"

SQL_FUNCTION(vassign_curve);
SQL_FUNCTION(vassign_pareto);
SQL_FUNCTION(vassign_plot);

/* With the function's name, it takes exactly two costs. */
static Problem *
read_problem(FunctionCallInfo fcinfo, const char *function, int option_groups)
{
	Options options = options_from_arguments(fcinfo, 1, option_groups | PARAMS_OPTION);

	options.two_costs_for = function;

	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);

	if (problem->lacks_rows)
		require_answer(problem, VA_BLOCKED, -1);
	return problem;
}

static VaCurve
find_curve(const Problem *problem, double time_limit)
{
	if (problem_is_empty(problem))
		return (VaCurve){.status = VA_OPTIMAL};

	VaCurve curve = va_curve(problem->instance, time_limit);

	require_answer(problem, curve.status, curve.culprit);
	notice_incomplete("curve",
					  curve.status == VA_FEASIBLE ? VA_STOP_TIME_LIMIT : VA_STOP_NONE);
	return curve;
}

static VaFront
find_front(const Problem *problem, double time_limit)
{
	if (problem_is_empty(problem))
		return (VaFront){.status = VA_OPTIMAL};

	VaFront front =
		va_front(problem->instance, problem->options.budgets.values, time_limit);

	host_report_parts(&problem->host);
	require_answer(problem, front.status, front.culprit);
	notice_incomplete("front", front.stop);
	return front;
}

Datum
vassign_curve(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Problem *problem = read_problem(fcinfo, __func__, INPUT_OPTIONS);
	VaCurve curve = find_curve(problem, INFINITY);

	notice_unequal_sides(problem, curve.status);

	for (int32 i = 0; i < curve.count; i++)
	{
		call_begin_row(&call);
		row_put(&call.row, Float8GetDatum(curve.points[i].t));
		row_put(&call.row, Float8GetDatum(curve.points[i].value));
		row_put_doubles(&call.row, curve.points[i].totals, 2);
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}

Datum
vassign_pareto(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Problem *problem =
		read_problem(fcinfo, NULL, INPUT_OPTIONS | TIME_OPTIONS | FRONT_OPTIONS);
	VaFront front = find_front(problem, problem->options.time_limit);

	notice_unequal_sides(problem, front.status);

	for (int32 i = 0; i < front.count; i++)
	{
		const VaFrontPoint *point = &front.points[i];

		call_begin_row(&call);
		row_put_doubles(&call.row, point->assignment.totals, problem->n_costs);
		row_put(&call.row, BoolGetDatum(point->supported));
		row_put_assignment(&call.row, problem->keys, &point->assignment, &problem->host);
		row_put(&call.row, BoolGetDatum(front.status == VA_OPTIMAL));
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}

/* The totals of the min-max answer, or NULL for an empty source. */
static const double *
find_best_totals(Problem *problem)
{
	if (problem_is_empty(problem))
		return NULL;

	VaSolution solution = problem_solve(problem);

	require_answer(problem, solution.status, solution.culprit);
	return solution.assignment.totals;
}

Datum
vassign_plot(PG_FUNCTION_ARGS)
{
	Call call = call_begin();
	Problem *problem = read_problem(fcinfo, __func__, INPUT_OPTIONS | TIME_OPTIONS);
	double deadline = host_seconds() + problem->options.time_limit;

	/*
	 * The answer may take half of the time, the curve half of the rest, and then the
	 * front.
	 */
	problem->options.time_limit /= 2;

	const double *best_totals = find_best_totals(problem);
	VaCurve curve = find_curve(problem, Max(deadline - host_seconds(), 0) / 2);
	VaFront front = find_front(problem, Max(deadline - host_seconds(), 0));
	const char *names[2] = {reader_cost_name(&problem->reader, 0),
							reader_cost_name(&problem->reader, 1)};
	StringInfoData svg;

	initStringInfo(&svg);
	plot_render(&svg, &front, &curve, best_totals, names, problem->options.maximize);
	host_charge(&problem->host, svg.len);
	MemoryContextSwitchTo(call.outer);

	text *result = cstring_to_text_with_len(svg.data, svg.len);

	call_end(&call);
	PG_RETURN_TEXT_P(result);
}
