/*
 * slack.c
 *	  The Hungarian method's certificate: how wrong its prices are, rounding included.
 *
 * It is measured from the final flow and prices, so it holds however they were found.
 */
#include "assignment.h"

/* Appends the worker's used arcs to the plan.  Returns by how much they are too dear. */
static double
read_worker(const Bipartite *net, Plan *plan, int32_t worker)
{
	const Side *workers = &net->sides[WORKERS];
	const Key *key = &workers->keys[worker];
	int32_t arc = key->capacity == 1 ? key->held : workers->first[worker];
	double excess = 0;

	for (int32_t left = key->load; left > 0; arc++)
	{
		if (net->used[arc])
		{
			plan_add(net->form, plan, (Pick){worker, net->pair[arc], 1});
			excess += MAX(reduced_cost(net, arc), 0);
			left--;
		}
		env_tick(net->env, 1);
	}
	return excess;
}

void
slack_conclude(Assigner *assigner)
{
	Oracle *oracle = assigner->oracle;
	const Bipartite *net = &assigner->net;
	const Side *workers = &net->sides[WORKERS];
	const Side *jobs = &net->sides[JOBS];
	double slack = 0;
	double doubt = 0;

	oracle->plan->count = 0;
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		int32_t best;
		double least = least_unused(net, workers, jobs, worker, INFINITY, &best);
		double worst = MAX(workers->price[worker] - least, assigner_margin(assigner));
		double excess = read_worker(net, oracle->plan, worker);

		slack += excess + workers->keys[worker].capacity * (worst + 2 * oracle->noise);
		doubt = MAX(doubt, MAX(worst, excess));
	}
	for (const Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
		{
			const Key *key = &side->keys[v];
			double above = side->may_idle[v] ? side->price[v] - side->idle_cost : 0;
			double error =
				above > 0 ? key->capacity * above : (key->load - key->capacity) * above;

			slack += error;
			doubt = MAX(doubt, error > 0 ? fabs(above) : 0);
			env_tick_at(net->env, v);
		}
	oracle->slack = slack;
	oracle->doubt = doubt + oracle->noise;
	plan_evaluate(oracle->form, oracle->plan);
}
