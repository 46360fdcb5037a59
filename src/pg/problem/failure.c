/*
 * failure.c
 *	  Why there is no assignment, for an error or for a result.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "entries.h"
#include "explain.h"
#include "messages.h"
#include "pg/base/phrase.h"

/* A conflict is looked for so long, or so many times as long as the search took. */
#define CONFLICT_SECONDS 1
#define CONFLICT_SEARCHES 5

typedef struct Failure
{
	int code;
	const char *message;
	const char *detail;
	const char *hint;
} Failure;

static Failure
describe_incomplete(const Problem *problem)
{
	Failure failure = {
		ERRCODE_NO_ASSIGNMENT,
		psprintf("no complete assignment exists for %s", problem->reader.layout->label),
		problem->shortage,
		"Loosen the join's conditions, the capacities or the limits, or pass allow_partial => true."};
	bool lacks_rows;

	if (problem->shortage)
		return failure;
	failure.detail = explain_blocker(problem, &lacks_rows);
	failure.hint = psprintf(
		"Add pairs, %sor pass allow_partial => true.%s",
		problem_has_capacities(problem) ? "change worker_capacity or job_capacity, " : "",
		lacks_rows ? "  To choose a row many times, use vassign_transport." : "");
	return failure;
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

static Failure
describe_blocked(const Problem *problem)
{
	if (problem->shortage || (!problem_has_ranges(problem) && problem->limits == NIL &&
							  !problem->options.has_quantities))
		return describe_incomplete(problem);

	Explanation why = explain_conflict(problem);

	return (Failure){ERRCODE_NO_ASSIGNMENT,
					 psprintf("no assignment for %s meets the %s",
							  problem->reader.layout->label,
							  why.has_limits ? "limits" : "capacities"),
					 why.detail,
					 psprintf("Add pairs, or loosen %s.%s", phrase_choice(why.options),
							  why.has_limits ? "" : hint_of_filled_side(problem))};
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

static Failure
describe_unknown(const Problem *problem, int culprit)
{
	Demands demands = describe_demands(problem);

	if (culprit >= 0)
		return (Failure){
			ERRCODE_NONE_FOUND,
			psprintf(
				"time_limit ended the search before the best total of cost \"%s\" was proven",
				reader_cost_name(&problem->reader, culprit)),
			psprintf("A regret is measured from it.  %s", demands.detail),
			"Raise time_limit, or use goal \"minmax\" with offsets."};
	return (Failure){
		ERRCODE_NONE_FOUND,
		psprintf("no assignment within the %s was found for %s", demands.name,
				 problem->reader.layout->label),
		psprintf("%s  The search ended without a proof that they cannot be met.",
				 demands.detail),
		psprintf("%s, or loosen the %s.",
				 problem->options.method == VA_METHOD_EXACT ? "Raise time_limit"
															: "Use method \"exact\"",
				 demands.name)};
}

static const char *
hint_of_row_count(const Problem *problem)
{
	const Options *options = &problem->options;

	if (options->allow_partial && options->budgets.values &&
		!options->unassigned_cost.values)
		return "  allow_partial chooses the most rows whatever the budgets; to choose fewer, pass unassigned_cost.";
	if (problem->limits == NIL || options->capacity[WORKER].is_given ||
		options->capacity[JOB].is_given || options->allow_partial ||
		options->unassigned_cost.values)
		return "";
	return "  Each key has one row at most, and the smaller side is used in full; to change that, pass capacities or allow_partial.";
}

/* The short way has too few rows to show a conflict. */
static Failure
describe_refuted(const Problem *problem)
{
	Demands demands = describe_demands(problem);
	VaOptions options = options_for_core(&problem->options);

	options.time_limit = Min(
		options.time_limit,
		Max(CONFLICT_SECONDS, CONFLICT_SEARCHES * (host_seconds() - problem->read_end)));

	VaLedger conflict =
		problem->clouds ? (VaLedger){0} : va_ledger_conflict(problem->instance, &options);
	const char *members = entries_phrase(problem, &conflict, VA_IN_CONFLICT);

	return (Failure){
		ERRCODE_NO_ASSIGNMENT,
		psprintf("no assignment within the %s exists for %s", demands.name,
				 problem->reader.layout->label),
		members ? psprintf("What cannot hold together is %s.", members) : demands.detail,
		psprintf("Loosen the %s.%s", demands.name, hint_of_row_count(problem))};
}

/* Its code is 0 for any other status. */
static Failure
describe_failure(const Problem *problem, VaStatus status, int culprit)
{
	return status == VA_BLOCKED       ? describe_blocked(problem)
		   : status == VA_OVER_BUDGET ? describe_refuted(problem)
		   : status == VA_UNKNOWN     ? describe_unknown(problem, culprit)
									  : (Failure){0};
}

static void
report(int level, Failure failure)
{
	ereport(level, errcode(level == ERROR ? failure.code : ERRCODE_SUCCESSFUL_COMPLETION),
			errmsg("%s", failure.message), errdetail("%s", failure.detail),
			errhint("%s", failure.hint));
}

void
notice_unknown(const Problem *problem, const VaSolution *solution)
{
	if (solution->status == VA_UNKNOWN)
		report(NOTICE, describe_unknown(problem, solution->culprit));
}

const char *
failure_reason(const Problem *problem, const VaSolution *solution)
{
	return describe_failure(problem, solution->status, solution->culprit).detail;
}

void
require_answer(const Problem *problem, VaStatus status, int culprit)
{
	raise_if_faulty(problem, status, culprit);

	Failure failure = describe_failure(problem, status, culprit);

	if (failure.code != 0)
		report(ERROR, failure);
}
