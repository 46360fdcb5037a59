/*
 * oracle.c
 *	  Solving a weighted problem on few candidate pairs.
 *
 * The Hungarian method runs on about a dozen pairs a worker.  A pass over the
 * table then adds the pairs whose reduced cost is negative, and the two repeat
 * until there is none.  Candidates, flow and prices carry over to the next
 * weighting, which is usually close.
 */
#include "oracle.h"

#define QUOTA 10
#define FAR_APART 0.25 /* weightings that differ this much need other candidates */
#define PATIENCE 24    /* passes over the arcs before the auction is called */

/* Prices this many times the answer's cost come from a stand-in that was given up. */
#define BLOATED 0x1p10
#define STAND_IN 0x1p16 /* times the typical cost */

Oracle *
oracle_create(const VaInstance *instance)
{
	const Table *table = instance->table;
	Arena arena = {.env = instance->env};
	Oracle *oracle = TAKE(&arena, Oracle, 1);
	int32_t widest = table->n_keys[JOBS];
	int64_t n_workers = table->n_keys[WORKERS];

	for (int32_t worker = 0; worker < n_workers; worker++)
		widest = MAX(widest, table_degree(table, worker));

	/* Where most workers idle, two candidates each are many for every job. */
	int32_t quota = instance->n_seeds < n_workers / 4 ? 2 : QUOTA;
	int64_t n_candidates = quota * n_workers + 3 * (int64_t) instance->n_seeds;

	*oracle = (Oracle){.instance = instance,
					   .has_all_pairs = table->n_pairs <= 2 * n_candidates,
					   .quota = quota,
					   .crowd = (int32_t) MIN(2 * n_candidates, INT32_MAX),
					   .weights = TAKE_ZEROED(&arena, double, instance->n_costs),
					   .factors = TAKE(&arena, double, instance->n_costs),
					   .mixture = TAKE_ZEROED(&arena, double, instance->n_costs),
					   .plan = plan_create(&arena, instance),
					   .job_terms = TAKE(&arena, double, table->n_keys[JOBS]),
					   .values = TAKE(&arena, double, widest),
					   .ranked = TAKE(&arena, double, widest),
					   .found = TAKE(&arena, int32_t, widest)};
	network_init(&oracle->net, &arena, instance);
	oracle->arena = arena;
	if (oracle->has_all_pairs)
		network_add_all(&oracle->net, table);
	else
		network_add(&oracle->net, table, instance->seeds, instance->n_seeds);
	return oracle;
}

void
oracle_free(Oracle *oracle)
{
	network_free(&oracle->net);
	env_free(oracle->net.env, oracle->listed);
	arena_free(&oracle->arena);
}

static void
weigh_arcs(Oracle *oracle)
{
	Network *net = &oracle->net;
	const Table *table = oracle->instance->table;

	for (int32_t start = 0; start < net->n_arcs; start += 2048)
	{
		int32_t count = MIN(2048, net->n_arcs - start);
		double *cost = net->cost + start;

		memset(cost, 0, (size_t) count * sizeof(double));
		for (int k = 0; k < table->n_costs; k++)
		{
			Column column = table->costs[k];
			double factor = oracle->factors[k];

			if (oracle->has_all_pairs)
				oracle->instance->kernels->weigh(cost, cost, &column, start, count,
												 factor);
			else if (factor != 0)
				for (int32_t i = 0; i < count; i++)
					cost[i] += factor * column_get(&column, net->pair[start + i]);
			env_tick(net->env, count / 2);
		}
	}
}

static double
weighted_typical(const Oracle *oracle, const double *weights)
{
	double typical = 0;

	for (int k = 0; k < oracle->instance->n_costs; k++)
		typical += weights[k] * oracle->instance->scales[k].typical;
	return MAX(typical, DBL_MIN);
}

/* Returns how far the weighting is from the one that the candidates were chosen for. */
static double
set_weights(Oracle *oracle, const double *weights)
{
	const VaInstance *instance = oracle->instance;
	double typical = weighted_typical(oracle, weights);
	double growth = typical / weighted_typical(oracle, oracle->weights);
	double distance = 0;

	oracle->net.sides[WORKERS].idle_cost = 0;
	for (int k = 0; k < instance->n_costs; k++)
	{
		const Scale *scale = &instance->scales[k];

		oracle->weights[k] = weights[k];
		oracle->factors[k] = weights[k] * scale->unit * scale->shrink;
		oracle->net.sides[WORKERS].idle_cost += weights[k] * instance->idle_cost[k];
		distance += fabs(weights[k] * scale->typical / typical - oracle->mixture[k]);
	}
	return growth > 0.25 && growth < 4 ? distance : INFINITY;
}

static void
choose_candidates(Oracle *oracle, bool cold)
{
	const VaInstance *instance = oracle->instance;
	double typical = weighted_typical(oracle, oracle->weights);

	for (int k = 0; k < instance->n_costs; k++)
		oracle->mixture[k] = oracle->weights[k] * instance->scales[k].typical / typical;
	if (oracle->has_all_pairs)
		return;
	if (cold)
		pricing_guess_prices(oracle);

	/* The flow in use is an assignment, so the seeds need not stay. */
	if (oracle->net.n_arcs > oracle->crowd)
		network_keep(&oracle->net, NULL, 0);
	pricing_add_candidates(oracle, false);
}

static double
largest_price(const Network *net)
{
	double largest = 0;

	for (const Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
			largest = MAX(largest, fabs(side->keys[v].price));
	env_tick(net->env, (int64_t) net->sides[WORKERS].count + net->sides[JOBS].count);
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
static void
measure_noise(Oracle *oracle)
{
	double magnitude = 2 * largest_price(&oracle->net) + largest_cancellation(oracle);

	oracle->noise =
		(oracle->instance->n_costs + 4) * (DBL_EPSILON * magnitude + DBL_TRUE_MIN);
}

static void
solve_network(Oracle *oracle, bool cold)
{
	Network *net = &oracle->net;

	weigh_arcs(oracle);
	if (cold)
		hungarian_reset_prices(net);
	measure_noise(oracle);
	hungarian_restore(net, cold ? 0 : MAX(oracle->noise / 2, oracle->tolerance));
	if (!hungarian_complete(net, PATIENCE * (int64_t) net->n_arcs + 200000))
	{
		oracle->tolerance =
			auction_run(net, STAND_IN * weighted_typical(oracle, oracle->weights));
		hungarian_restore(net, oracle->tolerance);
		hungarian_complete(net, INT64_MAX);
	}
	measure_noise(oracle);
}

/* Reads the plan off the flow, and adds up by how much the prices are wrong. */
static void
conclude(Oracle *oracle)
{
	const Network *net = &oracle->net;
	const Side *workers = &net->sides[WORKERS];
	Plan *plan = oracle->plan;
	double slack = 0;

	plan->count = 0;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		double worst = oracle->noise;

		for (int32_t arc = workers->first[worker]; arc < workers->first[worker + 1];
			 arc++)
			if (net->used[arc])
			{
				plan->pairs[plan->count++] = (Pair){worker, net->pair[arc]};
				slack += MAX(reduced_cost(net, arc), 0);
			}
			else
				worst = MAX(worst, -reduced_cost(net, arc));
		slack += workers->keys[worker].capacity * (worst + 2 * oracle->noise);
		env_tick(net->env, workers->first[worker + 1] - workers->first[worker] + 2);
	}
	for (const Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
			if (side->may_idle[v])
				slack += side->keys[v].capacity *
						 MAX(side->keys[v].price - side->idle_cost, 0);
	oracle->slack = slack;
	plan_evaluate(oracle->instance, plan);
}

static bool
prices_are_bloated(const Oracle *oracle)
{
	double magnitude = weighted_typical(oracle, oracle->weights);

	for (int k = 0; k < oracle->instance->n_costs; k++)
		magnitude += oracle->weights[k] * oracle->plan->magnitudes[k];
	return largest_price(&oracle->net) > BLOATED * magnitude;
}

void
oracle_solve(Oracle *oracle, const double *weights)
{
	double distance = set_weights(oracle, weights);
	bool cold = oracle->n_solves++ == 0 || distance > 4 * FAR_APART;

	if (cold || distance > FAR_APART || oracle->net.n_arcs > oracle->crowd)
		choose_candidates(oracle, cold);
	oracle->tolerance = 0;
	for (bool restarted = false;;)
	{
		solve_network(oracle, cold);
		if (!oracle->has_all_pairs && pricing_add_candidates(oracle, true) > 0)
		{
			cold = false;
			continue;
		}
		conclude(oracle);
		if (cold || restarted || !prices_are_bloated(oracle))
			break;
		cold = restarted = true;
	}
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
