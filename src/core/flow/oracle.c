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

#define QUOTA TUNED(10, 1)
#define FAR_APART 0.25 /* weightings that differ this much need other candidates */
#define ORDINARY 256   /* times the typical cost */
#define NEARBY 0.01    /* within this, the last prices are better than a sample's */

/* The work that the Hungarian method may take before the auction is called. */
#define PATIENCE TUNED(6, 1) /* for each arc */
#define LEAST_PATIENCE TUNED(200000, 40)

/* A vector that straddles two cache lines takes twice as long to load or store. */
static double *
take_aligned(Arena *arena, int32_t count)
{
	double *values = TAKE(arena, double, (size_t) count + 7);

	return values + (-(uintptr_t) values % 64) / sizeof(double);
}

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

	/* With far more workers than jobs, a few candidates each are many for every job. */
	int32_t quota = table->n_keys[JOBS] < n_workers / 4 ? 3 : QUOTA;
	int64_t n_candidates = quota * n_workers + 3 * (int64_t) instance->n_seeds;

	*oracle = (Oracle){.instance = instance,
					   .has_all_pairs = table->n_pairs <= TUNED(2 * n_candidates, 8),
					   .quota = quota,
					   .crowd = (int32_t) MIN(2 * n_candidates, INT32_MAX),
					   .weights = TAKE_ZEROED(&arena, double, instance->n_costs),
					   .factors = TAKE(&arena, double, instance->n_costs),
					   .chosen_shares = TAKE_ZEROED(&arena, double, instance->n_costs),
					   .last_shares = TAKE_ZEROED(&arena, double, instance->n_costs),
					   .plan = plan_create(&arena, instance),
					   .job_terms = take_aligned(&arena, table->n_keys[JOBS]),
					   .values = take_aligned(&arena, widest),
					   .ranked = take_aligned(&arena, widest),
					   .found = TAKE(&arena, int32_t, widest)};
	network_init(&oracle->net, &arena, instance, oracle->has_all_pairs);
	anchors_init(&oracle->anchors, &arena, &oracle->net);
	if (!oracle->has_all_pairs)
		oracle->floors = floors_create(&arena, instance);
	oracle->has_few_keys = transport_suits(&oracle->net);
	oracle->arena = arena;
	return oracle;
}

void
oracle_free(Oracle *oracle)
{
	network_free(&oracle->net);
	env_free(oracle->net.env, oracle->listed);
	arena_free(&oracle->arena);
}

void
oracle_weigh_arcs(Oracle *oracle)
{
	Network *net = &oracle->net;
	const Column *columns = net->columns ? net->columns : oracle->instance->table->costs;

	for (int32_t start = 0; start < net->n_arcs; start += 2048)
	{
		int32_t count = MIN(2048, net->n_arcs - start);
		double *cost = net->cost + start;

		memset(cost, 0, (size_t) count * sizeof(double));
		for (int k = 0; k < net->n_costs; k++)
		{
			oracle->instance->kernels->weigh(cost, cost, &columns[k], start, count,
											 oracle->factors[k]);
			env_tick(net->env, count / 2);
		}
	}
}

static void
set_weights(Oracle *oracle, const double *weights)
{
	const VaInstance *instance = oracle->instance;
	double idle_cost = 0;
	double typical = 0;

	for (int k = 0; k < instance->n_costs; k++)
	{
		const Scale *scale = &instance->scales[k];
		double factor = weights[k] * scale->unit * scale->shrink;

		/* A factor that underflows stands for another weight. */
		oracle->weights[k] =
			fabs(factor) < DBL_MIN ? factor / scale->shrink / scale->unit : weights[k];
		oracle->factors[k] = factor;
		idle_cost += oracle->weights[k] * instance->idle_cost[k];
		typical += oracle->weights[k] * scale->typical;
	}
	oracle->typical = MAX(typical, DBL_MIN);
	oracle->net.ordinary = ORDINARY * oracle->typical;
	oracle->net.sides[WORKERS].idle_cost = idle_cost;
}

static inline double
share_of(const Oracle *oracle, int k)
{
	return oracle->weights[k] * oracle->instance->scales[k].typical / oracle->typical;
}

static double
distance_from(const Oracle *oracle, const double *shares)
{
	double distance = 0;

	for (int k = 0; k < oracle->instance->n_costs; k++)
		distance += fabs(share_of(oracle, k) - shares[k]);
	return distance;
}

static void
note_shares(const Oracle *oracle, double *shares)
{
	for (int k = 0; k < oracle->instance->n_costs; k++)
		shares[k] = share_of(oracle, k);
}

/* Finds prices for the side that does not lead, or returns false. */
static bool
predict_prices(Oracle *oracle, bool is_far)
{
	Network *net = &oracle->net;

	if (!is_far && anchors_blend(&oracle->anchors, net, oracle->weights))
		return true;
	if (!sample_suits(net) ||
		(!is_far && distance_from(oracle, oracle->last_shares) < NEARBY))
		return !is_far;
	return sample_prices(oracle) || !is_far;
}

static void
choose_candidates(Oracle *oracle, bool cold)
{
	note_shares(oracle, oracle->chosen_shares);
	if (oracle->has_all_pairs)
		return;
	if (cold || oracle->net.lead == JOBS)
		pricing_guess_prices(oracle, !cold);

	/* The flow in use is an assignment, so the seeds need not stay. */
	if (oracle->net.n_arcs > oracle->crowd)
		network_keep_flow(&oracle->net);
	candidates_add_best(oracle);
}

static void
solve_network(Oracle *oracle, bool cold)
{
	Network *net = &oracle->net;

	if (cold)
		prices_reset(net);
	else
		slack_measure_noise(oracle);
	prices_restore(net, cold ? 0 : MAX(oracle->noise / 2, oracle->tolerance));
	if (oracle->has_few_keys)
		transport_complete(net);
	else if (!hungarian_complete(net, PATIENCE * (int64_t) net->n_arcs + LEAST_PATIENCE))
		descent_run(oracle);
	prices_tighten(net);
	slack_measure_noise(oracle);
}

static void
solve_table(Oracle *oracle, bool cold)
{
	oracle->tolerance = 0;
	solve_network(oracle, cold);
	while (!oracle->has_all_pairs &&
		   candidates_add_violators(oracle, oracle_margin(oracle)) > 0)
		solve_network(oracle, false);
	slack_conclude(oracle);
}

void
oracle_solve(Oracle *oracle, const double *weights)
{
	double last_typical = oracle->typical;

	set_weights(oracle, weights);

	double distance = distance_from(oracle, oracle->chosen_shares);
	bool is_far = oracle->n_solves++ == 0 || distance > 4 * FAR_APART ||
				  oracle->typical > 4 * last_typical ||
				  last_typical > 4 * oracle->typical;
	bool cold = !predict_prices(oracle, is_far);

	if (is_far || distance > FAR_APART || oracle->net.n_arcs > oracle->crowd)
		choose_candidates(oracle, cold);
	oracle_weigh_arcs(oracle);
	solve_table(oracle, cold);

	/*
	 * Bloated prices hide violators, so a fresh start may find arcs that call for
	 * another.
	 */
	for (int32_t n_arcs = -1; oracle->net.n_arcs > n_arcs && slack_is_bloated(oracle);)
	{
		n_arcs = oracle->net.n_arcs;
		solve_table(oracle, true);
	}
	note_shares(oracle, oracle->last_shares);
	anchors_add(&oracle->anchors, &oracle->net, oracle->weights);
}
