/*
 * pricing.c
 *	  Passes over the whole table that find the pairs of low reduced cost.
 *
 * Candidates go by reduced cost, never by raw cost: where some jobs are cheap
 * for everybody, the raw costs would give every worker the same few.
 */
#include "oracle.h"

void
pricing_begin(Oracle *oracle)
{
	const Side *jobs = &oracle->net.sides[JOBS];

	for (int32_t job = 0; job < jobs->count; job++)
		oracle->job_terms[job] = -jobs->keys[job].price;
}

/* Sets the values to the worker's weighted costs less their jobs' prices. */
static void
weigh_worker(Oracle *oracle, int32_t worker)
{
	const Table *table = oracle->instance->table;
	int32_t start = table->first[worker];
	int32_t degree = table_degree(table, worker);
	const double *from = table->job ? oracle->values : oracle->job_terms;

	for (int32_t i = 0; table->job && i < degree; i++)
		oracle->values[i] = oracle->job_terms[table->job[start + i]];
	for (int k = 0; k < table->n_costs; k++)
		if (oracle->factors[k] != 0 ||
			(k == table->n_costs - 1 && from != oracle->values))
		{
			oracle->instance->kernels->weigh(oracle->values, from, &table->costs[k],
											 start, degree, oracle->factors[k]);
			from = oracle->values;
			env_tick(oracle->instance->env, degree / 8 + 4);
		}
}

/* A limit that about twice "most" values stay under, found without sorting them. */
static double
estimate_limit(Oracle *oracle, int32_t degree, int32_t most)
{
	double least[LANES];

	if (most > LANES * 3 / 4 || degree < 2 * LANES)
		return INFINITY;
	oracle->instance->kernels->lane_minima(least, oracle->values, degree);
	return select_value(oracle->instance->env, least, LANES, most - 1);
}

/* Keeps the least of the found values.  Each worker starts its ties elsewhere. */
static int32_t
keep_least(Oracle *oracle, int32_t worker, int32_t n_found, int32_t most)
{
	int32_t *found = oracle->found;
	int32_t n_below = 0;
	int32_t n_ties = 0;
	int32_t n_kept = 0;

	for (int32_t i = 0; i < n_found; i++)
		oracle->ranked[i] = oracle->values[found[i]];

	double limit = select_value(oracle->instance->env, oracle->ranked, n_found, most - 1);

	for (int32_t i = 0; i < n_found; i++)
	{
		n_below += oracle->values[found[i]] < limit;
		n_ties += oracle->values[found[i]] == limit;
	}

	int32_t tie =
		scramble_below((uint64_t) worker + ((uint64_t) oracle->n_passes << 32), n_ties);

	for (int32_t i = 0; i < n_found; i++)
	{
		bool keep = oracle->values[found[i]] < limit;

		if (oracle->values[found[i]] == limit)
		{
			keep = tie < most - n_below;
			tie = tie + 1 < n_ties ? tie + 1 : 0;
		}
		found[n_kept] = found[i];
		n_kept += keep;
	}
	return n_kept;
}

static int32_t
find_least(Oracle *oracle, int32_t worker, double limit, int32_t most)
{
	int32_t degree = table_degree(oracle->instance->table, worker);

	if (isinf(limit))
		limit = estimate_limit(oracle, degree, most);

	int32_t n_found =
		oracle->instance->kernels->find(oracle->found, oracle->values, degree, limit);

	env_tick(oracle->instance->env, degree / 8 + n_found);
	oracle->cut_short |= n_found > most + most / 2;
	return n_found > most + most / 2 ? keep_least(oracle, worker, n_found, most)
									 : n_found;
}

/*
 * Lists in oracle->found the places, among the worker's pairs, whose value is
 * within the limit: all of them, or else about the least "most", with cut_short
 * set.  A value less the worker's price is a reduced cost.
 */
int32_t
pricing_scan(Oracle *oracle, int32_t worker, double limit, int32_t most)
{
	weigh_worker(oracle, worker);
	return find_least(oracle, worker, limit, most);
}

/* First prices for the jobs: their least cost, once each worker's least is taken off. */
void
pricing_guess_prices(Oracle *oracle)
{
	const Table *table = oracle->instance->table;
	const Kernels *kernels = oracle->instance->kernels;
	Side *jobs = &oracle->net.sides[JOBS];
	double *least = oracle->ranked;

	for (int32_t job = 0; job < jobs->count; job++)
	{
		oracle->job_terms[job] = 0;
		least[job] = INFINITY;
	}
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		int32_t degree = table_degree(table, worker);
		double lanes[LANES];
		double shift = INFINITY;

		weigh_worker(oracle, worker);
		kernels->lane_minima(lanes, oracle->values, degree);
		for (int lane = 0; lane < LANES; lane++)
			shift = MIN(shift, lanes[lane]);
		if (oracle->instance->may_idle[WORKERS][worker])
			shift = oracle->net.sides[WORKERS].idle_cost;
		if (!table->job)
			kernels->lower(least, oracle->values, degree, shift);
		for (int32_t i = 0; table->job && i < degree; i++)
		{
			int32_t job = table->job[table->first[worker] + i];

			least[job] = MIN(least[job], oracle->values[i] - shift);
		}
	}
	for (int32_t job = 0; job < jobs->count; job++)
		jobs->keys[job].price = jobs->may_idle[job] || isinf(least[job]) ? 0 : least[job];
}

/*
 * Adds to the network each worker's best pairs that it lacks, or only those of
 * workers who have a pair of negative reduced cost.  Returns their number.
 */
int32_t
pricing_add_candidates(Oracle *oracle, bool violators_only)
{
	const Table *table = oracle->instance->table;
	Network *net = &oracle->net;
	const Side *workers = &net->sides[WORKERS];
	int32_t count = 0;

	pricing_begin(oracle);
	oracle->n_passes++;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		const Key *key = &workers->keys[worker];
		int32_t start = table->first[worker];
		int32_t most = (int32_t) MIN((int64_t) oracle->quota + 2 * (key->capacity - 1),
									 VA_MAX_PAIRS);

		if (key->capacity == 0)
			continue;
		weigh_worker(oracle, worker);

		/* Used arcs may have negative reduced costs, and are no violators. */
		for (int32_t arc = workers->first[worker];
			 violators_only && arc < workers->first[worker + 1]; arc++)
			oracle->values[net->pair[arc] - start] = INFINITY;

		double limit = nextafter(key->price - oracle->noise, -INFINITY);
		int32_t n_found =
			find_least(oracle, worker, violators_only ? limit : INFINITY, most);
		int32_t arc = workers->first[worker];

		RESERVE(net->env, oracle->listed, count + n_found);
		for (int32_t i = 0; i < n_found; i++)
		{
			int32_t pair = start + oracle->found[i];

			while (arc < workers->first[worker + 1] && net->pair[arc] < pair)
				arc++;
			if (arc == workers->first[worker + 1] || net->pair[arc] != pair)
				oracle->listed[count++] = (Pair){worker, pair};
		}
	}
	if (count > 0)
		network_add(net, table, oracle->listed, count);
	return count;
}
