/*
 * verify_solution.c
 *	  Does what va_solve() claims hold against every outcome of the oracle?
 */
#include <math.h>

#include "verify.h"

typedef struct Claim
{
	const Oracle *oracle;
	const VaOptions *options;
	const VaSolution *solution;
	bool unhindered;       /* the exact method ran, and no limit can have stopped it */
	const Outcome *leader; /* the oracle's best within the budgets, or NULL */
} Claim;

static Wide
objective_of(const Oracle *oracle, const Outcome *outcome)
{
	return outcome_value(oracle, outcome, oracle->problem->goal);
}

static const Outcome *
find_leader(const Oracle *oracle)
{
	const Outcome *leader = NULL;
	Wide lowest = INFINITY;

	for (int i = 0; i < oracle->n_outcomes; i++)
	{
		const Outcome *outcome = &oracle->outcomes[i];
		Wide value = objective_of(oracle, outcome);

		if (value < lowest && within_budgets(oracle, outcome, -1))
		{
			leader = outcome;
			lowest = value;
		}
	}
	return leader;
}

/* False if a best total is 0, or so near it that relative regret means nothing. */
static bool
verify_goal_is_defined(const Oracle *oracle, const VaSolution *solution)
{
	bool defined = true;

	for (int k = 0; k < oracle->problem->n_costs; k++)
	{
		const Outcome *best = &oracle->best[k];
		bool is_zero = oracle->problem->goal == VA_GOAL_RELATIVE_REGRET &&
					   oracle->weights[k] > 0 &&
					   wide_abs(best->totals[k]) <= 2 * total_slack(best, k);

		REQUIRE(is_zero || solution->status != VA_ZERO_BEST || solution->culprit != k,
				"cost %d is blamed for a best total of 0", k);
		REQUIRE(!is_zero || !best->exact || !has_answer(solution->status),
				"an answer, although the best total of cost %d is 0", k);
		defined &= !is_zero;
	}
	return defined;
}

/* The answer that overflowed is not given, so any that the call might return will do. */
static void
verify_overflow(const Claim *claim)
{
	const Oracle *oracle = claim->oracle;

	for (int k = 0; k < oracle->problem->n_costs; k++)
		if (oracle->problem->goal != VA_GOAL_MINMAX &&
			out_of_range(oracle, &oracle->best[k]))
			return;
	for (int i = 0; i < oracle->n_outcomes; i++)
	{
		const Outcome *outcome = &oracle->outcomes[i];
		Wide value = objective_of(oracle, outcome);

		if ((out_of_range(oracle, outcome) || wide_abs(value) >= DBL_MAX) &&
			(!claim->unhindered || claim->leader == NULL ||
			 value - goal_slack(oracle, outcome) <= objective_of(oracle, claim->leader)))
			return;
	}
	fail("an overflow is reported, but the optimum is in range");
}

static void
verify_no_answer(const Claim *claim)
{
	VaStatus status = claim->solution->status;

	if (status == VA_OVERFLOW)
	{
		verify_overflow(claim);
		return;
	}
	REQUIRE(
		claim->options->budgets != NULL &&
			(status == VA_OVER_BUDGET || (status == VA_UNKNOWN && !claim->unhindered)),
		"status %d", status);
	REQUIRE(
		status == VA_UNKNOWN || claim->leader == NULL,
		"over budget, but an objective of %.17g is within",
		(double) (goal_sign(claim->oracle) * objective_of(claim->oracle, claim->leader)));
}

static void
verify_figures(const Claim *claim, const Outcome *answer)
{
	const Oracle *oracle = claim->oracle;
	const VaSolution *solution = claim->solution;
	Wide value = goal_sign(oracle) * objective_of(oracle, answer);
	Wide distance = goal_sign(oracle) * ((Wide) solution->objective - solution->bound);
	Wide gap = distance == 0
				   ? 0
				   : distance / fmax(fabs(solution->objective), fabs(solution->bound));

	REQUIRE(within_budgets(oracle, answer, 1), "the answer is over budget");
	REQUIRE(wide_abs(solution->objective - value) <=
				goal_rounding(oracle, answer) + goal_slack(oracle, answer),
			"the objective is given as %.17g, but is %.17g", solution->objective,
			(double) value);
	REQUIRE(solution->status == VA_OPTIMAL ? distance == 0 : distance >= 0,
			"status %d with objective %.17g and bound %.17g", solution->status,
			solution->objective, solution->bound);
	REQUIRE(wide_abs(solution->gap - gap) <= 1e-12, "the gap is given as %g, but is %g",
			solution->gap, (double) gap);
}

static void
verify_stop(const Claim *claim)
{
	const VaSolution *solution = claim->solution;
	bool must_prove =
		claim->options->method == VA_METHOD_EXACT || claim->oracle->problem->n_costs == 1;

	if (solution->stop == VA_STOP_TIME_LIMIT)
		REQUIRE(isfinite(claim->options->time_limit), "stopped with no time limit");
	else if (solution->stop == VA_STOP_MEMORY)
		REQUIRE(!claim->unhindered, "stopped with no memory limit");
	else if (solution->stop == VA_STOP_MAX_GAP)
		REQUIRE(solution->gap <= claim->options->max_gap, "stopped at a gap of %g",
				solution->gap);
	else
		REQUIRE(!must_prove || solution->status == VA_OPTIMAL,
				"ran to its end without a proof: objective %.17g, bound %.17g",
				solution->objective, solution->bound);
}

static void
verify_against_leader(const Claim *claim, const Host *host, const Outcome *answer)
{
	const Oracle *oracle = claim->oracle;
	int sign = goal_sign(oracle);
	Wide optimum = objective_of(oracle, claim->leader);
	Wide excess = objective_of(oracle, answer) - optimum;
	Wide slack = goal_slack(oracle, claim->leader);
	Wide rounding = goal_rounding(oracle, claim->leader);
	double reported_bound = sign > 0 ? host->highest_bound : -host->lowest_bound;
	double reported_best = sign > 0 ? host->lowest_best : -host->highest_best;

	if (claim->solution->status == VA_OPTIMAL)
	{
		slack += goal_slack(oracle, answer);
		rounding += goal_rounding(oracle, answer);
		REQUIRE(excess <= slack, "%.17g is called optimal, but %.17g is possible",
				claim->solution->objective, (double) (sign * optimum));
	}
	REQUIRE(sign * claim->solution->bound <= optimum + slack + rounding,
			"the bound is %.17g, but %.17g is possible", claim->solution->bound,
			(double) (sign * optimum));
	REQUIRE(!(reported_bound > optimum + slack + rounding),
			"a bound of %.17g was reported", sign * reported_bound);
	if (oracle->complete && slack == 0 && goal_slack(oracle, answer) == 0)
	{
		REQUIRE(excess >= 0, "the oracle missed the answer");
		REQUIRE(!(reported_best < optimum - rounding), "a best of %.17g was reported",
				sign * reported_best);
	}
}

/* No answer that is as good may dominate it, or be better by minmax under bottleneck. */
static void
verify_ties(const Oracle *oracle, const Outcome *answer)
{
	bool is_bottleneck = oracle->problem->goal == VA_GOAL_BOTTLENECK;
	Wide slack = outcome_slack(oracle, answer);
	Wide minmax =
		outcome_value(oracle, answer, VA_GOAL_MINMAX) - goal_slack(oracle, answer);

	for (int i = 0; i < oracle->n_outcomes; i++)
	{
		const Outcome *rival = &oracle->outcomes[i];

		/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): there are n_outcomes */
		if (is_bottleneck && rival->peak > answer->peak)
			continue;
		REQUIRE(!is_bottleneck || outcome_value(oracle, rival, VA_GOAL_MINMAX) >=
									  minmax - goal_slack(oracle, rival),
				"the tie does not go by minmax");
		REQUIRE(
			!dominates(oracle, rival, answer, slack) ||
				!dominates(oracle, rival, answer, slack + outcome_slack(oracle, rival)),
			"the answer is dominated");
	}
}

/* The rows that beat a proven bottleneck must be too few for an assignment. */
static void
verify_bottleneck(const Oracle *oracle, const Outcome *answer)
{
	bool *allowed = NEW(bool, oracle->problem->n_rows);
	Wide limit =
		answer->exact ? answer->peak : answer->peak - 1e-9 * wide_abs(answer->peak);

	for (int i = 0; i < oracle->problem->n_rows; i++)
		allowed[i] = outcome_of(oracle, &i, 1).peak < limit;
	REQUIRE(oracle->size == 0 || most_rows(oracle, allowed) < oracle->size,
			"a lower bottleneck is possible");
}

void
verify_solution(Oracle *oracle, const Loaded *loaded, const VaOptions *options,
				const VaSolution *solution)
{
	Claim claim = {oracle, options, solution,
				   options->method == VA_METHOD_EXACT && options->max_gap == 0 &&
					   loaded->host->clock < options->time_limit &&
					   loaded->host->limit == 0,
				   NULL};
	Outcome answer;

	REQUIRE(solution->status != VA_CHECK_FAILED, "the core's own check failed");
	verify_blocked(oracle, loaded, solution->status);
	if (oracle->blocked || !verify_goal_is_defined(oracle, solution))
		return;
	claim.leader = find_leader(oracle);
	if (!has_answer(solution->status))
	{
		verify_no_answer(&claim);
		return;
	}

	answer = verify_assignment(oracle, loaded, &solution->assignment, solution->costs);
	verify_figures(&claim, &answer);
	verify_stop(&claim);
	if (claim.leader != NULL)
		verify_against_leader(&claim, loaded->host, &answer);
	REQUIRE(!claim.unhindered ||
				(solution->status == VA_OPTIMAL && solution->stop == VA_STOP_NONE),
			"stopped early for no reason");
	if (options->method == VA_METHOD_EXACT && solution->stop == VA_STOP_NONE)
		verify_ties(oracle, &answer);
	if (oracle->complete)
		return;
	if (options->goal == VA_GOAL_BOTTLENECK && solution->status == VA_OPTIMAL)
		verify_bottleneck(oracle, &answer);
	oracle_add(oracle, answer);
}
