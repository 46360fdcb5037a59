/*
 * candidates.c
 *	  Passes over the whole table that add pairs to the network.
 *
 * Candidates go by reduced cost, never by raw cost: where some jobs are cheap
 * for everybody, the raw costs would give every worker the same few.
 */
#include "oracle.h"

#define BEYOND_VALUES 0x1p1020 /* the floor of a worker who has all its pairs */

/* Appends the found pairs that the network lacks, and hides all that it will have. */
static void
list_found(Oracle *oracle, int32_t worker, int32_t n_found)
{
	const Network *net = &oracle->net;
	int32_t start = oracle->instance->table->first[worker];

	RESERVE(net->env, oracle->listed, oracle->n_listed + n_found);
	for (int32_t i = 0; i < n_found; i++)
	{
		double *value = &oracle->values[oracle->found[i]];

		oracle->listed[oracle->n_listed] = (Pair){worker, start + oracle->found[i]};
		oracle->n_listed += *value < INFINITY;
		*value = INFINITY;
		env_tick_at(net->env, i);
	}
}

static void
hide_arcs(Oracle *oracle, int32_t worker)
{
	const Network *net = &oracle->net;
	const int32_t *first = net->sides[WORKERS].first;
	int32_t start = oracle->instance->table->first[worker];

	for (int32_t arc = first[worker]; arc < first[worker + 1]; arc++)
		oracle->values[net->pair[arc] - start] = INFINITY;
	env_tick(net->env, first[worker + 1] - first[worker]);
}

static inline int32_t
worker_quota(const Oracle *oracle, int32_t worker)
{
	int64_t capacity = oracle->net.sides[WORKERS].keys[worker].capacity;

	return (int32_t) MIN(oracle->quota + 2 * MAX(capacity - 1, 0), VA_MAX_PAIRS);
}

static inline double
least_value(const Oracle *oracle, int32_t worker)
{
	const VaInstance *instance = oracle->instance;
	double least =
		instance->kernels->minimum(oracle->values, table_degree(instance->table, worker));

	return MIN(least, BEYOND_VALUES);
}

/* Adds to the network each worker's best pairs. */
void
candidates_add_best(Oracle *oracle)
{
	Network *net = &oracle->net;

	pricing_begin(oracle);
	floors_restart(&oracle->floors, oracle->instance, net, oracle->weights);
	oracle->n_passes++;
	oracle->n_listed = 0;
	for (int32_t worker = 0; worker < net->sides[WORKERS].count; worker++)
	{
		int32_t n_found =
			pricing_scan(oracle, worker, INFINITY, worker_quota(oracle, worker));

		hide_arcs(oracle, worker);
		list_found(oracle, worker, n_found);
		oracle->floors.values[worker] = least_value(oracle, worker);
	}
	network_add(net, oracle->instance->table, oracle->listed, oracle->n_listed);
}

/* Returns the worker's new floor. */
static double
list_violators(Oracle *oracle, int32_t worker, double limit)
{
	pricing_weigh(oracle, worker);
	hide_arcs(oracle, worker);

	double least = least_value(oracle, worker);

	if (least >= limit)
		return least;
	list_found(oracle, worker,
			   pricing_find_violators(oracle, worker, nextafter(limit, -INFINITY),
									  worker_quota(oracle, worker)));
	return least_value(oracle, worker);
}

/* For assertions.  Leaves the count of work, and so the answer, as it was. */
static inline __attribute__((unused)) bool
is_clear(Oracle *oracle, int32_t worker, double price)
{
	int64_t work = oracle->net.env->work;

	pricing_weigh(oracle, worker);
	hide_arcs(oracle, worker);
	oracle->net.env->work = work;
	return least_value(oracle, worker) >= price - oracle->noise;
}

/* Reading every worker renews the floors, which pays once many of them fail. */
static bool
floors_are_stale(Oracle *oracle)
{
	const Side *workers = &oracle->net.sides[WORKERS];
	int32_t n_failing = 0;

	floors_convert(&oracle->floors, oracle->instance, &oracle->net, oracle->weights);
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		n_failing += !floor_clears(&oracle->floors, worker, workers->price[worker]);
		env_tick_at(oracle->net.env, worker);
	}
	return n_failing > workers->count / 5 * 2;
}

/* Adds pairs whose reduced cost is below -margin, and returns their number. */
int32_t
candidates_add_violators(Oracle *oracle, double margin)
{
	Network *net = &oracle->net;
	const Side *workers = &net->sides[WORKERS];
	bool renew = floors_are_stale(oracle);

	pricing_begin(oracle);
	if (renew)
		floors_restart(&oracle->floors, oracle->instance, net, oracle->weights);
	oracle->n_passes++;
	oracle->n_listed = 0;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		double price = workers->price[worker];

		if (renew)
			oracle->floors.values[worker] =
				list_violators(oracle, worker, price - margin);
		else if (!floor_clears(&oracle->floors, worker, price))
			list_violators(oracle, worker, price - margin);
		else
			va_assert(is_clear(oracle, worker, price));
		env_tick_at(net->env, worker);
	}
	if (oracle->n_listed > 0)
	{
		network_add(net, oracle->instance->table, oracle->listed, oracle->n_listed);
		oracle_weigh_arcs(oracle);
	}
	return oracle->n_listed;
}
