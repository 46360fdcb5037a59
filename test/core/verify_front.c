/*
 * verify_front.c
 *	  Is a front of any number of costs the true one?
 *
 * No outcome may dominate a point, and some point must be as good as each outcome.
 */
#include "verify.h"

static bool
covers(const Oracle *oracle, const Outcome *point, const Outcome *outcome, Wide slack)
{
	for (int k = 0; k < oracle->problem->n_costs; k++)
		if (point->totals[k] > outcome->totals[k] + slack)
			return false;
	return true;
}

static void
verify_outcome(const Oracle *oracle, const Outcome *outcome, const Outcome *points,
			   int count)
{
	bool is_covered = false;

	for (int i = 0; i < count; i++)
	{
		Wide slack = outcome_slack(oracle, outcome) + outcome_slack(oracle, &points[i]);

		REQUIRE(!dominates(oracle, outcome, &points[i], slack), "point %d is dominated",
				i);
		is_covered |= covers(oracle, &points[i], outcome, slack);
	}
	REQUIRE(is_covered, "a point with the first total %.17g is missing",
			user_total(oracle, outcome->totals[0]));
}

void
verify_wide_front(const Oracle *oracle, const Loaded *loaded, const VaFront *front)
{
	bool overflows = false;
	Outcome *points;

	verify_blocked(oracle, loaded, front->status);
	for (int i = 0; i < oracle->n_outcomes; i++)
		overflows |= out_of_range(oracle, &oracle->outcomes[i]);
	if (oracle->blocked || (front->status == VA_OVERFLOW && overflows))
		return;
	REQUIRE(front->status == VA_OPTIMAL, "status %d", front->status);
	points = NEW(Outcome, front->count);
	for (int i = 0; i < front->count; i++)
	{
		points[i] = verify_assignment(oracle, loaded, &front->points[i].assignment, NULL);
		for (int j = 0; j < i; j++)
			REQUIRE(!covers(oracle, &points[j], &points[i], 0), "point %d adds nothing",
					i);
	}
	for (int i = 0; i < oracle->n_outcomes; i++)
		verify_outcome(oracle, &oracle->outcomes[i], points, front->count);
}
