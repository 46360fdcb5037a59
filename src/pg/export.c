/*
 * export.c
 *	  vassign_export: the problem in CPLEX LP format, a line to a row.
 *
 * The lines hold only our own names and numbers.  They have no backslash and no tab, so
 * COPY's text format leaves them as they are.
 */
#include "postgres.h"

#include <math.h>

#include "common/shortest_dec.h"
#include "lib/stringinfo.h"

#include "pg/problem/messages.h"
#include "pg/problem/pipeline.h"

#define LINE_WIDTH 200 /* some readers take no more than 255 characters */

SQL_FUNCTION(vassign_export);

typedef struct LpFile
{
	Call *call;
	const Problem *problem;
	StringInfoData line;
	int64 n_rows;   /* that have ended, with the objective */
	int64 n_terms;  /* of the present row */
	bool *is_used;  /* by allowed row */
	bool uses[3];   /* the other variables, from VA_WORST down to the extras */
	bool is_whole;  /* all figures of the present row are */
	bool has_worst; /* the present row has that variable */
	bool worst_is_whole;
} LpFile;

static void
end_line(LpFile *file)
{
	if (file->line.len == 0)
		return;
	call_begin_row(file->call);
	row_put_text(&file->call->row, file->line.data);
	call_end_row(file->call);
	resetStringInfo(&file->line);
}

static void
put_line(LpFile *file, const char *text)
{
	end_line(file);
	appendStringInfoString(&file->line, text);
	end_line(file);
}

static void
put_number(LpFile *file, double value)
{
	char digits[DOUBLE_SHORTEST_DECIMAL_LEN];

	if (!isfinite(value))
		raise_if_faulty(file->problem, VA_OVERFLOW, -1);
	double_to_shortest_decimal_buf(value + 0.0, digits);
	appendStringInfoString(&file->line, digits);
	file->is_whole &= value == floor(value);
}

static inline bool
is_real(const LpFile *file, int32 variable)
{
	return variable <= VA_FIRST_EXTRA &&
		   !va_extra_is_binary(file->problem->instance, VA_FIRST_EXTRA - variable);
}

static void
put_variable(LpFile *file, int32 variable)
{
	static const char *const names[] = {"worst", "unassigned",
										"one"}; /* from VA_WORST down */

	if (variable <= VA_FIRST_EXTRA)
		appendStringInfo(&file->line, " %s%d",
						 is_real(file, variable) ? "missed" : "used",
						 VA_FIRST_EXTRA - variable + 1);
	else if (variable < 0)
		appendStringInfo(&file->line, " %s", names[VA_WORST - variable]);
	else
		appendStringInfo(&file->line, " x%lld",
						 (long long) file->problem->row_numbers[variable]);
	if (file->line.len > LINE_WIDTH)
		end_line(file);
}

static void
add_term(void *context, double value, int32_t variable)
{
	LpFile *file = context;

	if (file->n_terms++ == 0 && file->n_rows == 0)
		appendStringInfoString(&file->line, " objective:");
	else if (file->n_terms == 1)
		appendStringInfo(&file->line, " c%lld:", (long long) file->n_rows);
	appendStringInfoString(&file->line, value < 0 ? " -" : " +");
	if (fabs(value) != 1)
	{
		appendStringInfoChar(&file->line, ' ');
		put_number(file, fabs(value));
	}
	put_variable(file, variable);
	file->is_whole &= !is_real(file, variable);
	if (variable > VA_FIRST_EXTRA)
		*(variable < 0 ? &file->uses[VA_WORST - variable] : &file->is_used[variable]) =
			true;
	file->has_worst |= variable == VA_WORST;
}

/* A row must have a term, so an empty one gets 0 times the variable that is always 1. */
static void
end_row(void *context, VaSense sense, double amount)
{
	LpFile *file = context;

	if (file->n_terms == 0)
		add_term(file, 0, VA_ONE);
	if (sense == VA_OBJECTIVE)
		put_line(file, "Subject To");
	else
	{
		appendStringInfoString(&file->line, sense == VA_AT_MOST    ? " <= "
											: sense == VA_AT_LEAST ? " >= "
																   : " = ");
		put_number(file, amount);
		end_line(file);
	}
	file->worst_is_whole &= file->is_whole || !file->has_worst;
	file->n_rows++;
	file->n_terms = 0;
	file->is_whole = true;
	file->has_worst = false;
}

/* Some readers know only the variables that a row has, and want one row at least. */
static void
complete_rows(LpFile *file)
{
	for (int32 row = 0; row < file->problem->reader.n_pairs; row++)
		if (!file->is_used[row])
			add_term(file, 1, row);
	if (file->n_terms > 0)
		end_row(file, VA_AT_LEAST, 0);
	if (file->problem->lacks_rows)
	{
		add_term(file, 1, VA_ONE);
		end_row(file, VA_AT_MOST, 0);
	}
	if (file->uses[VA_WORST - VA_ONE] || file->n_rows == 1)
	{
		add_term(file, 1, VA_ONE);
		end_row(file, VA_EQUAL, 1);
	}
}

static void
declare_variables(LpFile *file)
{
	bool has_worst = file->uses[0];

	if (has_worst)
	{
		put_line(file, "Bounds");
		put_line(file, " worst free");
	}
	if (file->problem->reader.n_pairs > 0)
		put_line(file, file->problem->options.has_quantities ? "General" : "Binary");
	for (int32 row = 0; row < file->problem->reader.n_pairs; row++)
		put_variable(file, row);
	if (has_worst && file->worst_is_whole)
	{
		if (file->problem->reader.n_pairs == 0 || !file->problem->options.has_quantities)
			put_line(file, "General");
		put_variable(file, VA_WORST);
	}
	for (int32 e = 0, count = 0; e < va_extra_count(file->problem->instance); e++)
	{
		if (is_real(file, VA_FIRST_EXTRA - e))
			continue;
		if (count++ == 0 && (file->problem->options.has_quantities ||
							 (has_worst && file->worst_is_whole)))
			put_line(file, "Binary");
		put_variable(file, VA_FIRST_EXTRA - e);
	}
}

static void
require_one_stage(const Options *options)
{
	bool counts_first = options->allow_partial && !options->unassigned_cost.values;

	if (counts_first ||
		(options->goal != VA_GOAL_MINMAX && options->goal != VA_GOAL_SUM &&
		 options->goal != VA_GOAL_ABSOLUTE))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			counts_first ? errmsg("vassign_export cannot be used with allow_partial")
						 : errmsg("vassign_export cannot be used with goal \"%s\"",
								  options_goal_name(options)),
			errdetail("That problem is solved in stages, and a file holds one."),
			counts_first
				? errhint("Use unassigned_cost, or ranges on both sides.")
				: errhint(
					  "The goals \"minmax\", \"sum\" and \"absolute\" can be exported."));
}

Datum
vassign_export(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_from_arguments(fcinfo, 1, ALL_OPTIONS | QUANTITIES_OPTION);

	require_one_stage(&options);
	options.numbers_source_rows = true;
	options.start = NULL;

	Problem *problem = problem_read(call_source(fcinfo, 0, &options), &options, NULL);

	if (va_instance_pays_first(problem->instance))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("vassign_export cannot be used with prices under %s",
				   options.totals_by ? "totals_by" : "goal \"absolute\""),
			errdetail("That problem is solved in stages, and a file holds one."),
			errhint("Make the bounds hard, or use a goal whose totals have the prices."));

	VaOptions goal = options_for_core(&problem->options);
	LpFile file = {.call = &call,
				   .problem = problem,
				   .is_used = host_alloc_zeroed(&problem->host, problem->reader.n_pairs,
												sizeof(bool)),
				   .is_whole = true,
				   .worst_is_whole = true};

	initStringInfo(&file.line);
	put_line(&file, options.maximize ? "Maximize" : "Minimize");
	va_export(problem->instance, &goal, &(VaWriter){&file, add_term, end_row});
	complete_rows(&file);
	declare_variables(&file);
	put_line(&file, "End");
	call_end(&call);
	return (Datum) 0;
}
