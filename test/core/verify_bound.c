/*
 * verify_bound.c
 *	  Do the multipliers attain the parametric bound?
 *
 * For multipliers m, F(m) is the lowest blend of the totals over all outcomes.
 * The bound of plain minmax must be F(m); with two costs, no m may do better.
 */
#include <math.h>

#include "verify.h"

/* The search for the best multipliers may stop this near them. */
#define CONVERGENCE 1e-6

static Wide
lowest_blend(const Oracle *oracle, const double *multipliers, Wide *size)
{
	Wide lowest = INFINITY;

	for (int i = 0; i < oracle->n_outcomes; i++)
	{
		Wide blend = 0;
		Wide blend_size = 0;

		for (int k = 0; k < oracle->problem->n_costs; k++)
		{
			blend += multipliers[k] * oracle->outcomes[i].totals[k];
			blend_size += oracle->outcomes[i].sizes[k];
		}
		if (blend < lowest)
		{
			lowest = blend;
			*size = blend_size;
		}
	}
	return lowest;
}

/* A huge negative cost blurs the prices, and so F, even if it is not chosen. */
Wide
blur(const Oracle *oracle)
{
	Wide lowest = 0;

	for (int k = 0; k < oracle->problem->n_costs; k++)
	{
		lowest = wide_min(lowest, oracle->unassigned[k]);
		for (int i = 0; i < oracle->problem->n_rows; i++)
			lowest = wide_min(lowest, row_costs(oracle, i)[k]);
	}
	return -1e-9 * lowest;
}

/* A weight that would balance a cost against so small a bound is below every double. */
static bool
dwarfs(const Oracle *oracle, Wide bound)
{
	for (int i = 0; i < 2 * oracle->problem->n_rows; i++)
		if (bound != 0 && wide_abs(oracle->costs[i]) * DBL_TRUE_MIN > wide_abs(bound))
			return true;
	return false;
}

/* F is concave, so a better t would show on either side of the given one. */
static void
verify_peak(const Oracle *oracle, double t, Wide bound, Wide margin)
{
	static const double shifts[] = {-0.1, -0.001, 0.001, 0.1};

	for (int i = 0; i < LENGTH(shifts); i++)
	{
		double other = fmin(fmax(t + shifts[i], 0), 1);
		Wide size = 0;
		Wide value = lowest_blend(oracle, (double[]){other, 1 - other}, &size);

		REQUIRE(value <= bound + margin + CONVERGENCE * size,
				"t = %g gives a better bound than t = %g", other, t);
	}
}

void
verify_multipliers(Oracle *oracle, const VaSolution *solution)
{
	const Problem *problem = oracle->problem;
	Wide bound = oracle->sign * oracle->scale * solution->bound;
	Wide size = 0;
	Wide value;
	Wide margin;
	double sum = 0;

	if (!has_answer(solution->status) || problem->goal != VA_GOAL_MINMAX ||
		problem->weights != NULL || problem->offsets != NULL || problem->budgets != NULL)
		return;
	for (int k = 0; k < problem->n_costs; k++)
	{
		REQUIRE(solution->multipliers[k] >= 0, "multiplier %d is %g", k,
				solution->multipliers[k]);
		sum += solution->multipliers[k];
	}
	REQUIRE(fabs(sum - 1) <= 1e-9, "the multipliers sum to %.17g", sum);

	if (!oracle->complete)
		list_best_blend(oracle, solution->multipliers);
	value = lowest_blend(oracle, solution->multipliers, &size);
	margin = CONVERGENCE * size + blur(oracle) + 1e-290;

	/* A proof may round the bound up to the answer. */
	REQUIRE(value <= bound + margin &&
				(value >= bound - margin || solution->status == VA_OPTIMAL),
			"the bound is %.17g, but its multipliers give %.17g", solution->bound,
			user_total(oracle, value));
	if (problem->n_costs == 2 && oracle->complete && !dwarfs(oracle, bound))
		verify_peak(oracle, solution->multipliers[0], bound, margin);
}
