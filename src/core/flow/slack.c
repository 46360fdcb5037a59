/*
 * slack.c
 *	  The oracle's certificate: how wrong its prices are, rounding included.
 *
 * It is measured from the final flow and prices, so it holds however they were found.
 */
#include "oracle.h"

/* Prices this many times the answer's cost come from a stand-in that was given up. */
#define BLOATED 0x1p10
#define BLOATED_SLACK 0x1p-20 /* the same, after such prices have gone */

static double
largest_price(const Network *net)
{
	double largest = 0;

	for (const Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
		{
			largest = MAX(largest, fabs(side->price[v]));
			env_tick_at(net->env, v);
		}
	return largest;
}

/* The most that the weighted costs of one pair can cancel. */
static double
largest_cancellation(const Oracle *oracle)
{
	const VaInstance *instance = oracle->instance;
	double positive = 0; /* of the costs before this one */
	double negative = 0;
	double cancelled = 0;

	for (int k = 0; k < instance->n_costs; k++)
	{
		double highest = oracle->weights[k] * instance->scales[k].highest;
		double lowest = oracle->weights[k] * instance->scales[k].lowest;

		cancelled += MAX(MIN(highest, negative), MIN(-lowest, positive));
		positive += highest;
		negative -= lowest;
	}
	return cancelled;
}

/*
 * A reduced cost takes n_costs + 2 terms, each rounded twice.  Where it is near
 * 0, their magnitudes add up to at most four prices and twice what cancels.
 */
void
slack_measure_noise(Oracle *oracle)
{
	double magnitude = 2 * largest_price(&oracle->net) + largest_cancellation(oracle);

	oracle->noise =
		(oracle->instance->n_costs + 4) * (DBL_EPSILON * magnitude + DBL_TRUE_MIN);
}

/* Appends the worker's used arcs to the plan.  Returns by how much they are too dear. */
static double
read_worker(const Network *net, Plan *plan, int32_t worker)
{
	const Side *workers = &net->sides[WORKERS];
	const Key *key = &workers->keys[worker];
	int32_t arc = key->capacity == 1 ? key->held : workers->first[worker];
	double excess = 0;

	for (int32_t left = key->load; left > 0; arc++)
	{
		if (net->used[arc])
		{
			plan->pairs[plan->count++] = (Pair){worker, net->pair[arc]};
			excess += MAX(reduced_cost(net, arc), 0);
			left--;
		}
		env_tick(net->env, 1);
	}
	return excess;
}

/* Reads the plan off the flow, and adds up by how much the prices are wrong. */
void
slack_conclude(Oracle *oracle)
{
	const Network *net = &oracle->net;
	const Side *workers = &net->sides[WORKERS];
	const Side *jobs = &net->sides[JOBS];
	Plan *plan = oracle->plan;
	double slack = 0;

	plan->count = 0;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		int32_t best;
		double least = least_unused(net, workers, jobs, worker, INFINITY, &best);
		double worst = MAX(workers->price[worker] - least, oracle_margin(oracle));

		slack += read_worker(net, plan, worker) +
				 workers->keys[worker].capacity * (worst + 2 * oracle->noise);
	}
	for (const Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
		{
			const Key *key = &side->keys[v];
			double above = side->may_idle[v] ? side->price[v] - side->idle_cost : 0;

			slack +=
				above > 0 ? key->capacity * above : (key->load - key->capacity) * above;
			env_tick_at(net->env, v);
		}
	oracle->slack = slack;
	plan_evaluate(oracle->instance, plan);
}

bool
slack_is_bloated(const Oracle *oracle)
{
	double magnitude = oracle->typical;

	for (int k = 0; k < oracle->instance->n_costs; k++)
		magnitude += oracle->weights[k] * oracle->plan->magnitudes[k];
	return largest_price(&oracle->net) > BLOATED * magnitude ||
		   oracle->slack > BLOATED_SLACK * magnitude;
}

double
oracle_room(const Oracle *oracle, const double *ceilings)
{
	const Plan *plan = oracle->plan;
	double room = oracle->slack;
	double magnitude = room;

	for (int k = 0; k < oracle->instance->n_costs; k++)
		if (oracle->weights[k] > 0)
		{
			double term = oracle->weights[k] * (ceilings[k] - plan->totals[k]);

			room += term;
			magnitude += fabs(term);
			if (!scale_is_exact(&oracle->instance->scales[k], plan->magnitudes[k]))
				magnitude += oracle->weights[k] * plan->magnitudes[k];
		}
	if (isinf(magnitude))
		return isnan(room) ? INFINITY : room;
	return room + (oracle->instance->n_costs + 4) * DBL_EPSILON * magnitude;
}
