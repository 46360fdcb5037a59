/*
 * candidates.c
 *	  Passes over the whole table that add pairs to the network.
 *
 * Candidates go by reduced cost, never by raw cost: where some jobs are cheap
 * for everybody, the raw costs would give every worker the same few.
 */
#include "assignment.h"

#define BEYOND_VALUES 0x1p1020 /* the lower bound of a worker who has all its pairs */

/* Appends the found pairs that the network lacks, and hides all that it will have. */
static void
list_found(Assigner *assigner, int32_t worker, int32_t n_found)
{
	Oracle *oracle = assigner->oracle;
	const Bipartite *net = &assigner->net;
	int32_t start = oracle->form->table->first[worker];

	RESERVE(net->env, assigner->listed, assigner->n_listed + n_found);
	for (int32_t i = 0; i < n_found; i++)
	{
		double *value = &oracle->values[oracle->found[i]];

		assigner->listed[assigner->n_listed] = (Pair){worker, start + oracle->found[i]};
		assigner->n_listed += *value < INFINITY;
		*value = INFINITY;
		env_tick_at(net->env, i);
	}
}

static void
hide_arcs(Assigner *assigner, int32_t worker)
{
	const Bipartite *net = &assigner->net;
	const int32_t *first = net->sides[WORKERS].first;
	int32_t start = assigner->oracle->form->table->first[worker];

	for (int32_t arc = first[worker]; arc < first[worker + 1]; arc++)
		assigner->oracle->values[net->pair[arc] - start] = INFINITY;
	env_tick(net->env, first[worker + 1] - first[worker]);
}

static inline int32_t
worker_quota(const Assigner *assigner, int32_t worker)
{
	int64_t capacity = assigner->net.sides[WORKERS].keys[worker].capacity;

	return (int32_t) MIN(assigner->quota + 2 * MAX(capacity - 1, 0), VA_MAX_PAIRS);
}

static inline double
least_value(const Assigner *assigner, int32_t worker)
{
	const Form *form = assigner->oracle->form;
	double least = form->kernels->minimum(assigner->oracle->values,
										  table_degree(form->table, worker));

	return MIN(least, BEYOND_VALUES);
}

/* Adds to the network each worker's best pairs. */
void
candidates_add_best(Assigner *assigner)
{
	Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;

	pricing_begin(oracle);
	screen_restart(&assigner->screen, oracle->form, net, oracle->weights);
	oracle->n_passes++;
	assigner->n_listed = 0;
	for (int32_t worker = 0; worker < net->sides[WORKERS].count; worker++)
	{
		pricing_weigh(oracle, worker);

		int32_t n_found =
			pricing_find_least(oracle, worker, INFINITY, worker_quota(assigner, worker));

		hide_arcs(assigner, worker);
		list_found(assigner, worker, n_found);
		assigner->screen.values[worker] = least_value(assigner, worker);
	}
	bipartite_add(net, assigner->listed, assigner->n_listed);
}

/* Returns the worker's new lower bound. */
static double
list_violators(Assigner *assigner, int32_t worker, double limit)
{
	pricing_weigh(assigner->oracle, worker);
	hide_arcs(assigner, worker);

	double least = least_value(assigner, worker);

	if (least >= limit)
		return least;
	list_found(assigner, worker,
			   pricing_find_violators(assigner->oracle, worker,
									  nextafter(limit, -INFINITY),
									  worker_quota(assigner, worker)));
	return least_value(assigner, worker);
}

/* For assertions.  Leaves the count of work, and so the answer, as it was. */
static inline __attribute__((unused)) bool
is_clear(Assigner *assigner, int32_t worker, double price)
{
	Oracle *oracle = assigner->oracle;
	int64_t work = oracle->env->work;

	pricing_weigh(oracle, worker);
	hide_arcs(assigner, worker);
	oracle->env->work = work;
	return least_value(assigner, worker) >= price - oracle->noise;
}

/* Reading every worker renews the lower bounds, which pays once many of them fail. */
static bool
screen_is_stale(Assigner *assigner)
{
	Oracle *oracle = assigner->oracle;
	const Side *workers = &assigner->net.sides[WORKERS];
	int32_t n_failing = 0;

	screen_convert(&assigner->screen, oracle->form, &assigner->net, oracle->weights);
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		n_failing += !screen_clears(&assigner->screen, worker, workers->price[worker]);
		env_tick_at(oracle->env, worker);
	}
	return n_failing > workers->count * STALE_SCREEN;
}

/* Adds pairs whose reduced cost is below -margin, and returns their number. */
int32_t
candidates_add_violators(Assigner *assigner, double margin)
{
	Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;
	const Side *workers = &net->sides[WORKERS];
	bool renew = screen_is_stale(assigner);

	pricing_begin(oracle);
	if (renew)
		screen_restart(&assigner->screen, oracle->form, net, oracle->weights);
	oracle->n_passes++;
	assigner->n_listed = 0;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		double price = workers->price[worker];

		if (renew)
			assigner->screen.values[worker] =
				list_violators(assigner, worker, price - margin);
		else if (!screen_clears(&assigner->screen, worker, price))
			list_violators(assigner, worker, price - margin);
		else
			va_assert(is_clear(assigner, worker, price));
		env_tick_at(net->env, worker);
	}
	if (assigner->n_listed > 0)
	{
		bipartite_add(net, assigner->listed, assigner->n_listed);
		bipartite_weigh(net, oracle->factors);
	}
	return assigner->n_listed;
}
