/*
 * scaling.c
 *	  Auction rounds with a falling increment, for problems on which augmenting
 *	  paths grow long.
 *
 * After each round the Hungarian method tries again, from the better prices.  On
 * random costs it succeeds after two or three.  Near ties keep the rounds going
 * until the prices can be rounded to the costs' grid, or are as good as exact.
 */
#include "oracle.h"

#define FALL 8            /* of the increment, from one round to the next */
#define START 5           /* of the first increment, below the spread */
#define ROUND_PATIENCE 2  /* of the Hungarian method between rounds, for each arc */
#define GRID_PRECISION 16 /* increments to a step of the grid, before rounding to it */
#define PRECISION 0x1p-42 /* the last increment, relative to the costs in use */
#define STAND_IN 0x1p16   /* times the typical cost */
#define SAMPLES 63

/* The median reduced cost in a sample of arcs that are neither tight nor stand-ins. */
static double
measure_spread(const Oracle *oracle, double *magnitude)
{
	const Network *net = &oracle->net;
	const Side *jobs = &net->sides[JOBS];
	double spreads[SAMPLES] = {oracle->typical};
	double magnitudes[SAMPLES] = {0};
	int count = 0;

	for (uint64_t draw = 0; count < SAMPLES && draw < 4096; draw++)
	{
		int32_t arc = scramble_below(draw, net->n_arcs);
		double reduced = fabs(reduced_cost(net, arc));

		if (reduced > 4 * oracle_margin(oracle) && reduced < STAND_IN * oracle->typical)
		{
			spreads[count] = reduced;
			magnitudes[count++] =
				fabs(net->cost[arc]) + fabs(jobs->price[jobs->end[arc]]);
		}
	}
	*magnitude = select_value(net->env, magnitudes, MAX(count, 1), count / 4);
	return select_value(net->env, spreads, MAX(count, 1), count / 2);
}

/* What all weighted costs are multiples of, or 0. */
static double
weighted_grid(const Oracle *oracle)
{
	double grid = 0;

	for (int k = 0; k < oracle->instance->n_costs; k++)
		if (oracle->weights[k] > 0)
		{
			if (oracle->instance->scales[k].grid == 0)
				return 0;
			grid = common_divisor(oracle->weights[k] * oracle->instance->scales[k].grid,
								  grid);
		}
	return grid;
}

/*
 * Rounding all prices the same way keeps every right arc right, and mends those
 * that are a little wrong, unless the point of rounding falls within their error.
 */
static void
round_prices(Network *net, double grid)
{
	Side *side = &net->sides[!net->lead];

	for (int32_t v = 0; v < side->count; v++)
	{
		side->price[v] = floor(side->price[v] / grid + 0.381966) * grid;
		env_tick_at(net->env, v);
	}
}

/*
 * Candidates that coarse prices would not choose are no use to finer ones, so
 * each round is repeated until a pass over the table adds few.  Returns whether
 * the last pass added any.
 */
static bool
price_round(Oracle *oracle, Raises *raises)
{
	Network *net = &oracle->net;

	for (;;)
	{
		prices_restore(net, 2 * raises->least);
		prices_tighten(net);

		int32_t n_added =
			candidates_add_violators(oracle, 2 * raises->least + oracle->noise);

		if (n_added <= net->sides[net->lead].count / 2)
			return n_added > 0;
		prices_restore(net, 2 * raises->least);
		auction_round(net, raises);
	}
}

static bool
try_to_finish(Oracle *oracle, int64_t work_limit)
{
	slack_measure_noise(oracle);
	prices_restore(&oracle->net, MAX(oracle->noise / 2, oracle->tolerance));
	return hungarian_complete(&oracle->net, work_limit);
}

/* Goes on from where hungarian_complete() gave up. */
void
descent_run(Oracle *oracle)
{
	slack_measure_noise(oracle);

	Network *net = &oracle->net;
	double magnitude;
	double spread = measure_spread(oracle, &magnitude);
	double grid = weighted_grid(oracle);
	double finest = MAX(PRECISION * (magnitude + spread), oracle->noise);

	/* The more of the flow is missing, the further off the prices are. */
	double missing = (double) net->first_shortage / MAX(oracle->instance->n_seeds, 1);
	Raises raises = {.least = MAX(spread * MIN(missing, 0.5) / START, finest),
					 .most = 4 * spread,
					 .limit = MAX(net->ordinary, 4 * spread)};
	int64_t patience = ROUND_PATIENCE * (int64_t) net->n_arcs;
	bool pricing = !oracle->has_all_pairs;

	for (;;)
	{
		auction_round(net, &raises);
		if (pricing)
			pricing = price_round(oracle, &raises) || raises.least > spread / 256;
		if (raises.least <= MAX(finest, grid / GRID_PRECISION))
			break;

		int64_t last_shortage = net->first_shortage;

		if (try_to_finish(oracle, patience))
			return;

		/* A small shortage that stays is not for want of finer prices. */
		if (net->first_shortage > last_shortage / 2 &&
			net->first_shortage < oracle->instance->n_seeds / 16)
			patience *= 4;
		raises.least /= FALL;
		raises.limit = 0;
	}
	if (raises.least <= grid / GRID_PRECISION)
		round_prices(net, grid);
	else
		oracle->tolerance = 2 * finest;
	try_to_finish(oracle, INT64_MAX);
}
