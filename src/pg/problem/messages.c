/*
 * messages.c
 *	  Telling the user what became of a problem.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "explain.h"
#include "messages.h"
#include "pg/base/phrase.h"
#include "pg/base/settings.h"

/* The other stops are what the user asked for, and need no word. */
static const char *
stop_name(VaStop stop)
{
	return stop == VA_STOP_TIME_LIMIT ? "time_limit"
		   : stop == VA_STOP_MEMORY   ? MAX_MEMORY_NAME
									  : NULL;
}

/* For use inside ereport(). */
static int
errhint_stop(VaStop stop, const char *goal)
{
	if (stop == VA_STOP_TIME_LIMIT)
		return errhint("Raise time_limit, or set it to NULL for %s.", goal);
	return errhint_memory();
}

static const char *
name_first_stage(const Problem *problem)
{
	const double *weights = problem->options.weights.values;
	int k = 0;

	if (problem->options.goal != VA_GOAL_LEXICOGRAPHIC)
		return problem->options.goal == VA_GOAL_LEXIMIN ? " for the worst term" : "";
	while (weights && weights[k] == 0)
		k++;
	return psprintf(" for cost \"%s\"", reader_cost_name(&problem->reader, k));
}

static void
notice_later_stage(const Problem *problem, const VaSolution *solution)
{
	const char *stop = stop_name(solution->stop);
	int32 term = solution->open.term;

	ereport(NOTICE,
			problem->options.goal == VA_GOAL_LEXIMIN
				? errmsg("%s ended the search at term %d, counted from the worst", stop,
						 term + 1)
				: errmsg("%s ended the search at cost \"%s\"", stop,
						 reader_cost_name(&problem->reader, term)),
			errdetail("The objective and all that comes before that are proven."),
			errhint_stop(solution->stop, "a proof"));
}

void
notice_early_stop(const Problem *problem, const VaSolution *solution)
{
	VaStop stop = solution->stop;
	VaStageKind stage = solution->status == VA_FEASIBLE && stop_name(stop)
							? solution->open.kind
							: VA_STAGE_GOAL;

	if (stage == VA_STAGE_LATER)
		notice_later_stage(problem, solution);
	else if (stage == VA_STAGE_PAID)
		ereport(
			NOTICE,
			errmsg("%s ended the search for the least to pay at a gap of %.3g%%",
				   stop_name(stop), 100 * solution->gap),
			errdetail(
				"This assignment pays %.12g, and none pays less than %.12g.  The bound holds for those that pay no more than this one.",
				solution->open.value, solution->open.bound),
			errhint_stop(stop, "a proof"));
	else if (stage == VA_STAGE_ROWS)
		ereport(
			NOTICE,
			errmsg("%s ended the search for the most rows at a gap of %.3g%%",
				   stop_name(stop), 100 * solution->gap),
			errdetail(
				"Up to %.0f may fit.  The bound holds for assignments with at least as many as this one.",
				solution->open.bound),
			errhint_stop(stop, "a proof"));
	else if (solution->status == VA_FEASIBLE && stop_name(stop))
		ereport(
			NOTICE,
			errmsg("%s ended the search%s at a gap of %.3g%%", stop_name(stop),
				   name_first_stage(problem), 100 * solution->gap),
			errdetail("The best objective found is %.12g, and the bound is %.12g.",
					  solution->objective, solution->bound),
			stop == VA_STOP_TIME_LIMIT && solution->bound == 0
				? errhint(
					  "Raise time_limit, or say with good_enough how near to 0 will do.")
				: errhint_stop(stop, "a proof"));
	if (solution->status == VA_OPTIMAL && stop_name(stop))
		ereport(
			NOTICE,
			errmsg("%s ended the search while ties were being broken", stop_name(stop)),
			errdetail("The objective is proven, but another assignment may have it "
					  "with better totals."),
			errhint_stop(stop, "the best of the ties"));
}

void
notice_incomplete(const char *what, VaStop stop)
{
	if (stop_name(stop))
		ereport(NOTICE,
				errmsg("%s ended the search before the %s was complete", stop_name(stop),
					   what),
				errhint_stop(stop, psprintf("the whole %s", what)));
}

void
raise_if_faulty(const Problem *problem, VaStatus status, int culprit)
{
	if (status == VA_ZERO_BEST)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("goal \"relative_regret\" is undefined for cost \"%s\"",
				   reader_cost_name(&problem->reader, culprit)),
			errdetail("The best total of that cost is 0."),
			errhint("Use goal \"regret\", and put the costs on one scale with weights."));
	if (status == VA_OVERFLOW)
		ereport(
			ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			culprit < 0 ? errmsg("the objective is out of range for double precision")
						: errmsg("the total of cost \"%s\" is out of range for double "
								 "precision",
								 reader_cost_name(&problem->reader, culprit)),
			errhint("Scale the %s down.", culprit < 0 ? "costs or weights" : "costs"));
	if (status == VA_NO_MEMORY)
		host_refuse();
	if (status == VA_CHECK_FAILED)
		ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
				errmsg("the solver's answer for %s failed its check",
					   problem->reader.layout->label),
				errhint("This is a bug in vassign.  Please report it, with the input."));
}

static void
raise_incomplete(const Problem *problem)
{
	bool lacks_rows;
	const char *detail = explain_blocker(problem, &lacks_rows);

	ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
			errmsg("no complete assignment exists for %s", problem->reader.layout->label),
			errdetail("%s", detail),
			errhint("Add pairs, %sor pass allow_partial => true.%s",
					problem_has_capacities(problem)
						? "change worker_capacity or job_capacity, "
						: "",
					lacks_rows ? "  To choose a row many times, use vassign_transport."
							   : ""));
}

/*
 * Beside a range, a plain capacity is a least too, which its writer may not have meant.
 */
static const char *
hint_of_filled_side(const Problem *problem)
{
	const Options *options = &problem->options;
	Side plain = problem->capacities[WORKER].has_ranges ? JOB : WORKER;

	if (!problem_has_ranges(problem) || problem->capacities[plain].has_ranges ||
		!options->capacity[plain].is_given || options->allow_partial ||
		options->unassigned_cost.values)
		return "";
	return psprintf("  The %ss are used in full, unless they have a range too.",
					side_name(plain));
}

static void
raise_blocked(const Problem *problem)
{
	const char *label = problem->reader.layout->label;

	if (problem->shortage)
		ereport(
			ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
			errmsg("no complete assignment exists for %s", label),
			errdetail("%s", problem->shortage),
			errhint(
				"Loosen the join's conditions, the capacities or the limits, or pass allow_partial => true."));
	if (!problem_has_ranges(problem) && problem->limits == NIL &&
		!problem->options.has_quantities)
		raise_incomplete(problem);

	Explanation why = explain_conflict(problem);

	ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
			errmsg("no assignment for %s meets the %s", label,
				   why.has_limits ? "limits" : "capacities"),
			errdetail("%s", why.detail),
			errhint("Add pairs, or loosen %s.%s", phrase_choice(why.options),
					why.has_limits ? "" : hint_of_filled_side(problem)));
}

static char *
describe_budgets(const Problem *problem)
{
	const Vector *budgets = &problem->options.budgets;
	List *words = NIL;

	for (int k = 0; k < budgets->length; k++)
		if (!isnan(budgets->values[k]))
			words = lappend(words, psprintf("\"%s\" %s %s",
											reader_cost_name(&problem->reader, k),
											problem->options.maximize ? ">=" : "<=",
											float8out_internal(budgets->values[k])));
	return phrase_list(words);
}

static char *
describe_limit(const LimitSource *limit)
{
	List *measures = NIL;
	uint32 each = 0;

	for (int i = 0; i < list_length(limit->parts); i++)
		each |= ((const LimitRows *) list_nth(limit->parts, i))->each;
	for (int i = 0; i < limit->n_measures; i++)
		measures = lappend(measures, limit_measure_name(&limit->measures[i]));
	return psprintf("%s (%s%s%s)", limit->rule, phrase_list(measures),
					limit->n_by > 0 || each != 0 ? " by " : "",
					limit_group_names(limit, each));
}

/* One whose bounds all have a price rules nothing out. */
static bool
is_hard(const Problem *problem, const LimitSource *limit)
{
	int n_prices = options_pay_first(&problem->options) ? 1 : problem->n_costs;
	const ListCell *cell;

	foreach (cell, limit->parts)
	{
		const LimitRows *rows = lfirst(cell);

		for (size_t row = 0; row < (size_t) rows->groups.count; row++)
			for (int i = 0; i < 2 * limit->n_measures; i++)
				if (isfinite(rows->amounts[i / 2][i % 2][row]) &&
					(!rows->prices[i % 2] || isnan(rows->prices[i % 2][row * n_prices])))
					return true;
	}
	return !limit_has_prices(limit);
}

/* What a search has to meet, beside the capacities. */
typedef struct Demands
{
	const char *name;
	const char *detail;
} Demands;

static Demands
describe_demands(const Problem *problem)
{
	int n_limits = 0;
	const char *budgets = psprintf("The budgets are %s.", describe_budgets(problem));
	List *limits = NIL;

	for (int i = 0; i < list_length(problem->limits); i++)
		if (is_hard(problem, list_nth(problem->limits, i)) && n_limits++ < MOST_NAMED)
			limits = lappend(limits, describe_limit(list_nth(problem->limits, i)));
	if (n_limits == 0)
		return (Demands){"budgets", budgets};
	if (n_limits > MOST_NAMED)
		limits = lappend(limits, psprintf("%d more", n_limits - MOST_NAMED));
	if (!problem->options.budgets.values)
		return (Demands){"limits",
						 psprintf("What must hold is %s.", phrase_list(limits))};
	return (Demands){"limits and budgets",
					 psprintf("What must hold is %s.  %s", phrase_list(limits), budgets)};
}

/* An error, or a notice. */
static void
report_unknown(const Problem *problem, int culprit, int level)
{
	const char *label = problem->reader.layout->label;
	Demands demands = describe_demands(problem);
	int code = level == ERROR ? ERRCODE_NONE_FOUND : ERRCODE_SUCCESSFUL_COMPLETION;

	if (culprit >= 0)
		ereport(
			level, errcode(code),
			errmsg(
				"time_limit ended the search before the best total of cost \"%s\" was proven",
				reader_cost_name(&problem->reader, culprit)),
			errdetail("A regret is measured from it.  %s", demands.detail),
			errhint("Raise time_limit, or use goal \"minmax\" with offsets."));
	else
		ereport(
			level, errcode(code),
			errmsg("no assignment within the %s was found for %s", demands.name, label),
			errdetail("%s  The search ended without a proof that they cannot be met.",
					  demands.detail),
			errhint("%s, or loosen the %s.",
					problem->options.method == VA_METHOD_EXACT ? "Raise time_limit"
															   : "Use method \"exact\"",
					demands.name));
}

void
notice_unknown(const Problem *problem, const VaSolution *solution)
{
	if (solution->status == VA_UNKNOWN)
		report_unknown(problem, solution->culprit, NOTICE);
}

static const char *
hint_of_single_rows(const Problem *problem)
{
	const Options *options = &problem->options;

	if (problem->limits == NIL || options->capacity[WORKER].is_given ||
		options->capacity[JOB].is_given || options->allow_partial ||
		options->unassigned_cost.values)
		return "";
	return "  Each key has one row at most, and the smaller side is used in full; to change that, pass capacities or allow_partial.";
}

void
require_answer(const Problem *problem, VaStatus status, int culprit)
{
	raise_if_faulty(problem, status, culprit);
	if (status == VA_BLOCKED)
		raise_blocked(problem);
	if (status == VA_UNKNOWN)
		report_unknown(problem, culprit, ERROR);
	if (status != VA_OVER_BUDGET)
		return;

	Demands demands = describe_demands(problem);

	ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
			errmsg("no assignment within the %s exists for %s", demands.name,
				   problem->reader.layout->label),
			errdetail("%s", demands.detail),
			errhint("Loosen the %s.%s", demands.name, hint_of_single_rows(problem)));
}
