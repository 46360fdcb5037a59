/*
 * goal.c
 *	  The four goals and the budgets, straight from their definitions.
 *
 * Each value is one division of two exact figures, so outcomes that tie on
 * paper tie here.
 */
#include <math.h>

#include "oracle.h"

/* What adding up and scaling doubles may cost a reported figure. */
#define ROUNDING 1e-13

static bool
is_regret(VaGoal goal)
{
	return goal == VA_GOAL_REGRET || goal == VA_GOAL_RELATIVE_REGRET;
}

/* A regret is a shortfall even under maximize. */
int
goal_sign(const Oracle *oracle)
{
	return is_regret(oracle->problem->goal) ? 1 : oracle->sign;
}

static Wide
divisor(const Oracle *oracle, VaGoal goal, int k)
{
	if (goal == VA_GOAL_RELATIVE_REGRET)
		return oracle->weight_scale * wide_abs(oracle->best[k].totals[k]);
	return oracle->weight_scale * oracle->scale;
}

Wide
outcome_value(const Oracle *oracle, const Outcome *outcome, VaGoal goal)
{
	Wide worst = -INFINITY;

	if (goal == VA_GOAL_BOTTLENECK)
		return outcome->peak / divisor(oracle, goal, 0);
	for (int k = 0; k < oracle->problem->n_costs; k++)
	{
		Wide total = outcome->totals[k];

		if (oracle->weights[k] == 0)
			continue;
		if (is_regret(goal))
			total -= oracle->best[k].totals[k];
		worst = wide_max(worst, (oracle->weights[k] * total + oracle->offsets[k]) /
									divisor(oracle, goal, k));
	}
	return worst;
}

/* How far the objective moves when each total that goes into it is off by error(). */
static Wide
goal_error(const Oracle *oracle, const Outcome *outcome,
		   Wide (*error)(const Outcome *outcome, int k))
{
	VaGoal goal = oracle->problem->goal;
	Wide sum = 0;

	for (int k = 0; k < oracle->problem->n_costs; k++)
	{
		const Outcome *best = &oracle->best[k];
		Wide steps = error(outcome, k);

		if (oracle->weights[k] == 0)
			continue;
		if (goal == VA_GOAL_REGRET)
			steps += error(best, k);
		if (goal == VA_GOAL_RELATIVE_REGRET)
			steps +=
				error(best, k) * (1 + wide_abs(outcome->totals[k] / best->totals[k]));
		steps *= oracle->weights[k];
		if (!outcome->exact || error != total_slack)
			steps += 4 * DBL_EPSILON * wide_abs(oracle->offsets[k]);
		sum += steps / divisor(oracle, goal, k);
	}
	return sum;
}

/* The error that "optimal" allows in this outcome's objective. */
Wide
goal_slack(const Oracle *oracle, const Outcome *outcome)
{
	return goal_error(oracle, outcome, total_slack);
}

static Wide
total_rounding(const Outcome *outcome, int k)
{
	return ROUNDING * outcome->sizes[k];
}

/* The error allowed in reporting it: none if it is a whole number that a double holds. */
Wide
goal_rounding(const Oracle *oracle, const Outcome *outcome)
{
	if (outcome->exact && goal_slack(oracle, outcome) == 0 &&
		oracle->scale * oracle->weight_scale == 1 &&
		oracle->problem->goal != VA_GOAL_RELATIVE_REGRET)
		return 0;
	return goal_error(oracle, outcome, total_rounding) + DBL_MIN;
}

/* A total within its slack of the budget counts if leniency is 1, and not if it is -1. */
bool
within_budgets(const Oracle *oracle, const Outcome *outcome, int leniency)
{
	for (int k = 0; oracle->problem->budgets != NULL && k < oracle->problem->n_costs; k++)
		if (outcome->totals[k] > oracle->budgets[k] + leniency * total_slack(outcome, k))
			return false;
	return true;
}
