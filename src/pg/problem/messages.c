/*
 * messages.c
 *	  Telling the user why a search has ended early, or has failed.
 */
#include "postgres.h"

#include "messages.h"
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
