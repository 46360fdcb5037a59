/*
 * oracle.c
 *	  Turns a problem into steps, and assignments into outcomes.
 */
#include <math.h>
#include <string.h>

#include "oracle.h"

/* Four places make a short decimal; figures with more count as reals. */
#define MAX_SCALE 10000
static bool
is_whole_steps(double value, int scale)
{
	return value == floor(value) || rint(value * scale) / scale == value;
}

/* Raises the scale until the values are whole steps.  False if they never are. */
static bool
fit_scale(int *scale, const double *values, int count)
{
	for (int i = 0; values != NULL && i < count; i++)
		while (!is_whole_steps(values[i], *scale))
		{
			if (*scale == MAX_SCALE)
				return false;
			*scale *= 10;
		}
	return true;
}

static Wide
to_steps(double value, int scale)
{
	if (value != floor(value) && is_whole_steps(value, scale))
		return rint(value * scale);
	return (Wide) value * scale;
}

static Wide *
vector_in_steps(const Oracle *oracle, const double *values, double fallback, int scale,
				Wide factor)
{
	Wide *steps = NEW(Wide, oracle->problem->n_costs);

	for (int k = 0; k < oracle->problem->n_costs; k++)
		steps[k] = factor * to_steps(values != NULL ? values[k] : fallback, scale);
	return steps;
}

static void
convert_to_steps(Oracle *oracle)
{
	const Problem *problem = oracle->problem;
	int n_costs = problem->n_costs;
	int sign = oracle->sign;
	int scale = 1;
	int weight_scale = 1;
	Wide *next = NEW(Wide, (size_t) problem->n_rows * n_costs);

	oracle->is_decimal = fit_scale(&weight_scale, problem->weights, n_costs) &&
						 fit_scale(&scale, problem->offsets, n_costs) &&
						 fit_scale(&scale, problem->unassigned_cost, n_costs);
	for (int i = 0; i < problem->n_rows; i++)
		oracle->is_decimal &= fit_scale(&scale, problem->rows[i].costs, n_costs);

	oracle->scale = scale;
	oracle->weight_scale = weight_scale;
	oracle->costs = next;
	for (int i = 0; i < problem->n_rows; i++)
		for (int k = 0; k < n_costs; k++)
			*next++ = to_steps(sign * problem->rows[i].costs[k], scale);
	oracle->unassigned =
		vector_in_steps(oracle, problem->unassigned_cost, 0, scale, sign);
	oracle->budgets = vector_in_steps(oracle, problem->budgets, NAN, scale, sign);
	oracle->weights = vector_in_steps(oracle, problem->weights, 1, weight_scale, 1);
	oracle->offsets =
		vector_in_steps(oracle, problem->offsets, 0, scale, sign * oracle->weight_scale);
}

Oracle *
oracle_for(const Problem *problem)
{
	Oracle *oracle = NEW(Oracle, 1);

	oracle->problem = problem;
	oracle->sign = problem->maximize ? -1 : 1;
	oracle->best = NEW(Outcome, problem->n_costs);
	convert_to_steps(oracle);
	for (int i = 0; i < problem->n_workers; i++)
		oracle->worker_units += capacity_of(problem->worker_capacity, i);
	for (int j = 0; j < problem->n_jobs; j++)
		oracle->job_units += capacity_of(problem->job_capacity, j);

	if (problem->reference == BY_BRUTE_FORCE)
		list_by_brute_force(oracle);
	else if (problem->reference == BY_BAND)
		list_by_band(oracle);
	else
		list_by_flow(oracle);
	return oracle;
}

void
oracle_set_size(Oracle *oracle, int size)
{
	oracle->size = size;
	oracle->blocked = size < wide_min(oracle->worker_units, oracle->job_units) &&
					  !oracle->problem->allow_partial &&
					  oracle->problem->unassigned_cost == NULL;
}

void
oracle_add(Oracle *oracle, Outcome outcome)
{
	if (oracle->n_outcomes == oracle->max_outcomes)
	{
		const Outcome *old = oracle->outcomes;

		oracle->max_outcomes = 4 * oracle->max_outcomes + 16;
		oracle->outcomes = NEW(Outcome, oracle->max_outcomes);
		if (old != NULL)
			memcpy(oracle->outcomes, old, oracle->n_outcomes * sizeof(Outcome));
	}
	for (int k = 0; k < oracle->problem->n_costs; k++)
		if (oracle->n_outcomes == 0 || outcome.totals[k] < oracle->best[k].totals[k])
			oracle->best[k] = outcome;
	oracle->outcomes[oracle->n_outcomes++] = outcome;
}

Outcome
outcome_of(const Oracle *oracle, const int *rows, int count)
{
	int n_costs = oracle->problem->n_costs;
	bool needs_peak = oracle->problem->goal == VA_GOAL_BOTTLENECK && count > 0;
	Wide *totals = NEW(Wide, 2 * (size_t) n_costs);
	int *copy = NEW(int, count);
	Outcome outcome = {
		totals, totals + n_costs, needs_peak ? -INFINITY : 0, oracle->is_decimal, copy,
		count};

	for (int i = 0; i < count; i++)
		copy[i] = rows[i];
	for (int k = 0; k < n_costs; k++)
	{
		Wide total = (oracle->worker_units - count) * oracle->unassigned[k];
		Wide size = wide_abs(total);
		Wide lost = 0; /* beside huge costs that may cancel */

		for (int i = 0; i < count; i++)
		{
			Wide cost = row_costs(oracle, rows[i])[k];

			lost += wide_abs(total) >= wide_abs(cost) ? total - (total + cost) + cost
													  : cost - (total + cost) + total;
			total += cost;
			size += wide_abs(cost);
			if (needs_peak && oracle->weights[k] > 0)
				outcome.peak = wide_max(outcome.peak, oracle->weights[k] * cost);
		}
		outcome.totals[k] = total + lost;
		outcome.sizes[k] = size;
		if (size * wide_max(oracle->weights[k], 1) + wide_abs(oracle->offsets[k]) >=
			0x1p53)
			outcome.exact = false;
	}
	return outcome;
}

double
user_total(const Oracle *oracle, Wide total)
{
	return (double) (oracle->sign * total / oracle->scale);
}

/* The error that a proof may make in this total, in steps. */
Wide
total_slack(const Outcome *outcome, int k)
{
	return outcome->exact ? 0 : REAL_TOLERANCE * outcome->sizes[k];
}

/* The same over all the totals. */
Wide
outcome_slack(const Oracle *oracle, const Outcome *outcome)
{
	Wide slack = 0;

	for (int k = 0; k < oracle->problem->n_costs; k++)
		slack += total_slack(outcome, k);
	return slack;
}

bool
out_of_range(const Oracle *oracle, const Outcome *outcome)
{
	for (int k = 0; k < oracle->problem->n_costs; k++)
		if (wide_abs(outcome->totals[k]) / oracle->scale >= DBL_MAX)
			return true;
	return false;
}

/* Is a as good as b in every total, and better by more than this in one? */
bool
dominates(const Oracle *oracle, const Outcome *a, const Outcome *b, Wide by)
{
	bool better = false;

	for (int k = 0; k < oracle->problem->n_costs; k++)
	{
		if (a->totals[k] > b->totals[k])
			return false;
		better |= a->totals[k] + by < b->totals[k];
	}
	return better;
}
