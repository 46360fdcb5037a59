/*
 * pricing.c
 *	  Reading a worker's pairs in the table, for those of low reduced cost.
 */
#include "core/base/order.h"
#include "oracle.h"

void
pricing_begin(Oracle *oracle)
{
	for (int32_t job = 0; job < oracle->form->sides[JOBS].count; job++)
	{
		oracle->job_terms[job] = -oracle->price[JOBS][job];
		env_tick_at(oracle->env, job);
	}
}

/* Sets the values to the worker's weighted costs less their jobs' prices. */
void
pricing_weigh(Oracle *oracle, int32_t worker)
{
	const Table *table = oracle->form->table;
	int32_t start = table->first[worker];
	int32_t degree = table_degree(table, worker);
	const double *from = table->job ? oracle->values : oracle->job_terms;

	for (int32_t i = 0; table->job && i < degree; i++)
		oracle->values[i] = oracle->job_terms[table->job[start + i]];
	for (int k = 0; k < oracle->form->n_costs; k++)
		if (oracle->factors[k] != 0 ||
			(k == oracle->form->n_costs - 1 && from != oracle->values))
		{
			oracle->form->kernels->weigh(oracle->values, from,
										 form_column(oracle->form, k), start, degree,
										 oracle->factors[k]);
			from = oracle->values;
			env_tick(oracle->env, degree / 8 + 4);
		}
	for (int32_t i = 0; oracle->weighs_sparse_rows && i < degree; i++)
	{
		oracle->values[i] += oracle_sparse_cost(oracle, start + i);
		env_tick(oracle->env, oracle->form->n_families);
	}
}

/* A limit that a little more than "most" values stay under, found without sorting. */
static double
estimate_limit(Oracle *oracle, int32_t degree, int32_t most)
{
	int32_t n_samples = (int32_t) (SAMPLED_RANK * (int64_t) degree / most);

	if (most >= degree)
		return INFINITY;
	if (most <= LANES * 3 / 4)
		return oracle->form->kernels->nth_minimum(oracle->values, degree, most);
	if (most < 2 * SAMPLED_RANK)
		return INFINITY;
	for (int32_t i = 0; i < n_samples; i++)
	{
		oracle->ranked[i] = oracle->values[scramble_below((uint64_t) i, degree)];
		env_tick_at(oracle->env, i);
	}
	return select_value(oracle->env, oracle->ranked, n_samples, SAMPLED_RANK - 1);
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

	double limit = select_value(oracle->env, oracle->ranked, n_found, most - 1);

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

/*
 * Lists in oracle->found the places, among the worker's pairs, whose value is
 * within the limit: all of them, or else about the least "most", with cut_short
 * set.  A value less the worker's price is a reduced cost.
 */
int32_t
pricing_find_least(Oracle *oracle, int32_t worker, double limit, int32_t most)
{
	int32_t degree = table_degree(oracle->form->table, worker);

	if (isinf(limit))
		limit = estimate_limit(oracle, degree, most);

	int32_t n_found =
		oracle->form->kernels->find(oracle->found, oracle->values, degree, limit);

	env_tick(oracle->env, degree / 8 + n_found);
	oracle->cut_short |= n_found > most + most / 2;
	return n_found > most + most / 2 ? keep_least(oracle, worker, n_found, most)
									 : n_found;
}

/*
 * Where violators are many, the prices are far off, and every worker's worst ones
 * are the same few jobs.  So half of those listed are spread over all of them.
 */
int32_t
pricing_find_violators(Oracle *oracle, int32_t worker, double limit, int32_t most)
{
	Env *env = oracle->env;
	int32_t degree = table_degree(oracle->form->table, worker);
	int32_t *found = oracle->found;
	int32_t n_found = oracle->form->kernels->find(found, oracle->values, degree, limit);
	uint64_t seed = (uint64_t) worker + ((uint64_t) oracle->n_passes << 32);

	env_tick(env, degree / 8 + n_found);
	if (n_found <= most)
		return n_found;
	for (int32_t i = 0; i < most / 2; i++)
	{
		oracle->values[found[scramble_below(scramble(seed) + (uint64_t) i, n_found)]] =
			-DBL_MAX;
		env_tick_at(env, i);
	}
	return keep_least(oracle, worker, n_found, most);
}

/*
 * First prices for the jobs: their least cost, once each worker's price is taken
 * off.  Unless the workers have prices, each is given its least cost.
 */
void
pricing_guess_prices(Oracle *oracle, bool workers_priced)
{
	const Table *table = oracle->form->table;
	const Kernels *kernels = oracle->form->kernels;
	const Nodes *jobs = &oracle->form->sides[JOBS];
	const Nodes *workers = &oracle->form->sides[WORKERS];
	double *least = oracle->ranked;

	for (int32_t job = 0; job < jobs->count; job++)
	{
		oracle->job_terms[job] = 0;
		least[job] = INFINITY;
		env_tick_at(oracle->env, job);
	}
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		int32_t degree = table_degree(table, worker);

		pricing_weigh(oracle, worker);

		double shift = oracle->price[WORKERS][worker];

		if (!workers_priced)
			shift = workers->least[worker] == 0
						? oracle->idle_cost
						: kernels->minimum(oracle->values, degree);
		if (!table->job)
			kernels->lower(least, oracle->values, degree, shift);
		for (int32_t i = 0; table->job && i < degree; i++)
		{
			int32_t job = table->job[table->first[worker] + i];

			least[job] = MIN(least[job], oracle->values[i] - shift);
		}
	}
	for (int32_t job = 0; job < jobs->count; job++)
	{
		bool idles = jobs->least[job] == 0 && (!workers_priced || least[job] > 0);

		oracle->price[JOBS][job] = idles || isinf(least[job]) ? 0 : least[job];
		env_tick_at(oracle->env, job);
	}
}
