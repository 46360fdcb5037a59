/*
 * messages.c
 *	  Telling the user what became of a problem.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "matrix.h"
#include "messages.h"
#include "phrase.h"

#define ERRCODE_NO_ASSIGNMENT MAKE_SQLSTATE('V', 'A', '0', '0', '1')
#define ERRCODE_NONE_FOUND MAKE_SQLSTATE('V', 'A', '0', '0', '2')

#define MOST_KEYS_NAMED 6

void
warn_of_matrix(const Problem *problem)
{
	const Layout *layout = problem->reader.layout;

	if (problem->reader.n_rows > 1 &&
		matrix_is_likely(&layout->matrix, problem->reader.n_rows,
						 problem->keys[WORKER].count, problem->keys[JOB].count))
		ereport(
			WARNING, errmsg("%s looks like a matrix", layout->label),
			errdetail("A source has one row for each pair, so the values in column "
					  "\"%s\" were taken as jobs.  If they are, name it in job_column.",
					  layout->keys[JOB].name),
			matrix_errhint(&layout->matrix));
}

void
notice_repeated_pair(const Problem *problem)
{
	const KeyColumn *columns = problem->reader.layout->keys;
	int32 worker;
	int32 job;

	if ((columns[WORKER].origin != KEY_BY_OPTION ||
		 columns[JOB].origin != KEY_BY_OPTION) &&
		va_instance_repeat(problem->instance, &worker, &job))
		ereport(NOTICE,
				errmsg("the keys \"%s\" and \"%s\" repeat a pair", columns[WORKER].name,
					   columns[JOB].name),
				errdetail(
					"Several rows have worker \"%s\" and job \"%s\".  They are taken as "
					"alternatives.",
					keyorder_label(&problem->keys[WORKER], worker),
					keyorder_label(&problem->keys[JOB], job)),
				errhint("Confirm or change the keys with worker_column and job_column."));
}

void
notice_early_stop(const VaSolution *solution)
{
	bool timed_out = solution->stop == VA_STOP_TIME_LIMIT;

	if (solution->status == VA_FEASIBLE && solution->stop != VA_STOP_NONE)
		ereport(NOTICE,
				errmsg("%s ended the search at a gap of %.3g%%",
					   timed_out ? "time_limit" : "max_gap", 100 * solution->gap),
				errdetail("The best objective found is %.12g, and the bound is %.12g.",
						  solution->objective, solution->bound),
				timed_out ? errhint("Raise time_limit, or set it to NULL for a proof.")
						  : 0);
}

void
notice_incomplete_front(const VaFront *front)
{
	if (front->status == VA_FEASIBLE)
		ereport(NOTICE,
				errmsg("time_limit ended the search before the front was complete"),
				errhint("Raise time_limit, or set it to NULL for the whole front."));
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
	if (status == VA_CHECK_FAILED)
		ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
				errmsg("the solver's answer for %s failed its check",
					   problem->reader.layout->label),
				errhint("This is a bug in vassign.  Please report it, with the input."));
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
describe_blocker(const Problem *problem)
{
	VaBlocker blocker = va_blocker(problem->instance);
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
	return text.data;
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
	{
		/* Outside ereport(), since this runs the solver. */
		const char *blocker = describe_blocker(problem);

		ereport(ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
				errmsg("no complete assignment exists for %s", label),
				errdetail("%s", blocker),
				errhint("Add pairs, or pass allow_partial => true."));
	}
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
