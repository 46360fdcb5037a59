/*
 * scaling.c
 *	  Auction rounds with a falling increment, for problems on which augmenting
 *	  paths grow long.
 *
 * After each round the Hungarian method tries again, from the better prices.  On
 * random costs it succeeds after two or three.  Near ties keep the rounds going
 * until the prices can be rounded to the costs' grid, or are as good as exact.
 */
#include "assignment.h"
#include "core/graph/graph.h"

/* The median reduced cost in a sample of arcs that are neither tight nor stand-ins. */
static double
measure_spread(const Assigner *assigner, double *magnitude)
{
	const Bipartite *net = &assigner->net;
	const Side *jobs = &net->sides[JOBS];
	double spreads[SPREAD_SAMPLES] = {assigner->oracle->typical};
	double magnitudes[SPREAD_SAMPLES] = {0};
	int count = 0;

	for (uint64_t draw = 0; count < SPREAD_SAMPLES && draw < 4096; draw++)
	{
		int32_t arc = scramble_below(draw, net->n_arcs);
		double reduced = fabs(reduced_cost(net, arc));

		if (reduced > 4 * assigner_margin(assigner) &&
			reduced < STAND_IN_COST * assigner->oracle->typical)
		{
			spreads[count] = reduced;
			magnitudes[count++] =
				fabs(net->cost[arc]) + fabs(jobs->price[jobs->end[arc]]);
		}
	}
	*magnitude = select_value(net->env, magnitudes, MAX(count, 1), count / 4);
	return select_value(net->env, spreads, MAX(count, 1), count / 2);
}

static void
round_prices(Bipartite *net, double grid)
{
	Side *side = &net->sides[!net->lead];

	for (int32_t v = 0; v < side->count; v++)
	{
		side->price[v] = round_price(side->price[v], grid);
		env_tick_at(net->env, v);
	}
}

/*
 * Candidates that coarse prices would not choose are no use to finer ones, so
 * each round is repeated until a pass over the table adds few.  Returns whether
 * the last pass added any.
 */
static bool
price_round(Assigner *assigner, Raises *raises)
{
	Bipartite *net = &assigner->net;

	for (;;)
	{
		prices_restore(net, 2 * raises->least);
		prices_tighten(net);

		int32_t n_added = candidates_add_violators(assigner, 2 * raises->least +
																 assigner->oracle->noise);

		if (n_added <= net->sides[net->lead].count / 2)
			return n_added > 0;
		prices_restore(net, 2 * raises->least);
		auction_round(net, raises);
	}
}

static bool
try_to_finish(Assigner *assigner, int64_t work_limit)
{
	oracle_measure_noise(assigner->oracle);
	prices_restore(&assigner->net, MAX(assigner->oracle->noise / 2, assigner->tolerance));
	return hungarian_complete(&assigner->net, work_limit);
}

/* Goes on from where hungarian_complete() gave up. */
void
scaling_run(Assigner *assigner)
{
	Oracle *oracle = assigner->oracle;

	oracle_measure_noise(oracle);

	Bipartite *net = &assigner->net;
	double magnitude;
	double spread = measure_spread(assigner, &magnitude);
	double grid = oracle_grid(oracle);
	double finest = MAX(SCALING_PRECISION * (magnitude + spread), oracle->noise);

	/* The more of the flow is missing, the further off the prices are. */
	double missing = (double) net->first_shortage / MAX(oracle->form->most_units, 1);
	Raises raises = {.least = MAX(spread * MIN(missing, 0.5) / SCALING_START, finest),
					 .most = 4 * spread,
					 .limit = MAX(net->ordinary, 4 * spread)};
	int64_t patience = SCALING_PATIENCE * (int64_t) net->n_arcs;
	bool pricing = !assigner->has_all_pairs;

	for (;;)
	{
		auction_round(net, &raises);
		if (pricing)
			pricing = price_round(assigner, &raises) ||
					  raises.least > spread / SCALING_UNPRICED;
		if (raises.least <= MAX(finest, grid / SCALING_PER_STEP))
			break;

		int64_t last_shortage = net->first_shortage;

		if (try_to_finish(assigner, patience))
			return;

		/* A small shortage that stays is not for want of finer prices. */
		if (net->first_shortage > last_shortage / 2 &&
			net->first_shortage < oracle->form->most_units / SMALL_SHORTAGE)
			patience *= 4;
		raises.least /= SCALING_FALL;
		raises.limit = 0;
	}
	if (raises.least <= grid / SCALING_PER_STEP)
		round_prices(net, grid);
	else
		assigner->tolerance = 2 * finest;
	try_to_finish(assigner, INT64_MAX);
}
