/*
 * messages.c
 *	  Telling the user what became of a problem.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "messages.h"
#include "pg/base/phrase.h"

#define ERRCODE_NO_ASSIGNMENT MAKE_SQLSTATE('V', 'A', '0', '0', '1')
#define ERRCODE_NONE_FOUND MAKE_SQLSTATE('V', 'A', '0', '0', '2')

#define MOST_KEYS_NAMED 6

static const char *const stop_names[] = {[VA_STOP_TIME_LIMIT] = "time_limit",
										 [VA_STOP_MAX_GAP] = "max_gap",
										 [VA_STOP_MEMORY] = "vassign.max_memory"};

/* For use inside ereport(). */
static int
errhint_stop(VaStop stop, const char *goal)
{
	if (stop == VA_STOP_TIME_LIMIT)
		return errhint("Raise time_limit, or set it to NULL for %s.", goal);
	return stop == VA_STOP_MEMORY ? errhint_memory() : 0;
}

void
notice_early_stop(const VaSolution *solution)
{
	VaStop stop = solution->stop;

	if (solution->status == VA_FEASIBLE && stop != VA_STOP_NONE)
		ereport(NOTICE,
				errmsg("%s ended the search at a gap of %.3g%%", stop_names[stop],
					   100 * solution->gap),
				errdetail("The best objective found is %.12g, and the bound is %.12g.",
						  solution->objective, solution->bound),
				errhint_stop(stop, "a proof"));
	if (solution->status == VA_OPTIMAL && stop != VA_STOP_NONE && stop != VA_STOP_MAX_GAP)
		ereport(
			NOTICE,
			errmsg("%s ended the search while ties were being broken", stop_names[stop]),
			errdetail("The objective is proven, but another assignment may have it "
					  "with better totals."),
			errhint_stop(stop, "the best of the ties"));
}

void
notice_incomplete(const char *what, VaStop stop)
{
	if (stop != VA_STOP_NONE)
		ereport(NOTICE,
				errmsg("%s ended the search before the %s was complete", stop_names[stop],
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

static bool
has_capacities(const Problem *problem)
{
	return problem->options.capacity[WORKER].is_given ||
		   problem->options.capacity[JOB].is_given;
}

/* "s ann and bo", to follow the word for their side. */
static char *
name_keys(const KeyOrder *keys, const int32 *ranks, int32 count)
{
	int32 n_named = count <= MOST_KEYS_NAMED ? count : MOST_KEYS_NAMED - 1;
	List *words = NIL;

	for (int32 i = 0; i < n_named; i++)
		words = lappend(words, keyorder_label(keys, ranks[i]));
	if (n_named < count)
		words = lappend(words, psprintf("%d more", count - n_named));
	return psprintf("%s %s", count == 1 ? "" : "s", phrase_list(words));
}

static char *
describe_blocker(const Problem *problem, VaBlocker blocker)
{
	Side side = blocker.keys_are_workers ? WORKER : JOB;
	Side other = other_side(side);
	StringInfoData text;

	initStringInfo(&text);
	appendStringInfo(&text, "%s%s ", side == WORKER ? "Worker" : "Job",
					 name_keys(&problem->keys[side], blocker.keys, blocker.n_keys));
	if (blocker.n_partners == 0)
		appendStringInfo(
			&text, "%s no allowed pair%s.", blocker.n_keys == 1 ? "has" : "have",
			problem->options.capacity[other].source ? " whose other key has capacity"
													: "");
	else
		appendStringInfo(
			&text, "can only %s %s%s.", side == WORKER ? "take" : "go to",
			side_name(other),
			name_keys(&problem->keys[other], blocker.partners, blocker.n_partners));

	/* Without capacities the names say it all. */
	if (blocker.needed != blocker.n_keys || blocker.available != blocker.n_partners)
		appendStringInfo(&text, "  That fills at most %lld of a capacity of %lld.",
						 (long long) blocker.available, (long long) blocker.needed);
	if (blocker.lacks_rows)
		appendStringInfoString(&text, "  A row is chosen once at most.");
	if (has_capacities(problem) && problem->room[side] < problem->room[other])
		appendStringInfo(&text,
						 "  The %ss must be used in full, since they have less capacity "
						 "than the %ss: %.0f against %.0f.",
						 side_name(side), side_name(other), problem->room[side],
						 problem->room[other]);
	return text.data;
}

/* Where both sides must be full, the user means to fill the one without a capacity. */
static void
raise_blocked(const Problem *problem)
{
	const Capacity *capacity = problem->options.capacity;
	VaBlocker blocker =
		va_blocker(problem->instance, capacity[JOB].is_given, capacity[WORKER].is_given);

	ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
			errmsg("no complete assignment exists for %s", problem->reader.layout->label),
			errdetail("%s", describe_blocker(problem, blocker)),
			errhint("Add pairs, %sor pass allow_partial => true.",
					has_capacities(problem) ? "change worker_capacity or job_capacity, "
											: ""));
}

static char *
describe_budgets(const Problem *problem)
{
	const Vector *budgets = &problem->options.budgets;
	List *limits = NIL;

	for (int k = 0; k < budgets->length; k++)
		if (!isnan(budgets->values[k]))
			limits = lappend(limits, psprintf("\"%s\" %s %s",
											  reader_cost_name(&problem->reader, k),
											  problem->options.maximize ? ">=" : "<=",
											  float8out_internal(budgets->values[k])));
	return phrase_list(limits);
}

void
require_answer(const Problem *problem, VaStatus status, int culprit)
{
	const char *label = problem->reader.layout->label;

	raise_if_faulty(problem, status, culprit);
	if (status == VA_BLOCKED)
		raise_blocked(problem);
	if (status == VA_OVER_BUDGET)
		ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
				errmsg("no assignment within the budgets exists for %s", label),
				errdetail("The budgets are %s.", describe_budgets(problem)),
				errhint("Loosen the budgets."));
	if (status == VA_UNKNOWN)
		ereport(
			ERROR, errcode(ERRCODE_NONE_FOUND),
			errmsg("no assignment within the budgets was found for %s", label),
			errdetail("The budgets are %s.  The search ended without a proof that they "
					  "cannot be met.",
					  describe_budgets(problem)),
			errhint("%s, or loosen the budgets.",
					problem->options.method == VA_METHOD_EXACT ? "Raise time_limit"
															   : "Use method \"exact\""));
}
