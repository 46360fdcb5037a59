/*
 * oracle.h
 *	  The cheapest flow for a weighting of the costs, with its certificate.
 *
 * A pair's reduced cost is its weighted cost less the prices of its two nodes.  A
 * link's is its node's price less its parent's; the hub's price is idle_cost for
 * workers, and 0 for jobs.  Sparse rows may have weights too, which only the network
 * simplex method takes.  The extras are no part of the flow: each goes to the end that
 * its weighted entries favour, unless it is in the network as stretches of a link.  So
 * the oracle's plan is relaxed, and its totals give only a bound.
 */
#ifndef VA_ORACLE_H
#define VA_ORACLE_H

#include "core/graph/circulation.h"
#include "core/model/plan.h"

typedef struct Oracle
{
	const Form *form;
	Env *env;
	Arena arena;

	/* One of these does the solving. */
	struct Assigner *assigner;
	struct Shipper *shipper;

	bool wants_exact; /* solve afresh where old prices could hide a step of the grid */
	int64_t n_solves;
	double *weights; /* of the last solve, by row, for the values as they are inside */
	double *factors; /* those of the costs, for the table's columns */
	double **class_weights; /* by family and class: the sum of those of its rows */
	bool weighs_sparse_rows;
	bool needs_sparse_rows; /* they have weights, extras, are broken, or are the goal */
	double typical;         /* the weighted sum of the typical costs */
	double cancelled;       /* the most that the prices on one stretch of a link do */
	double idle_cost;       /* weighted */
	double *price[2];
	Plan *plan; /* the last solve's answer */

	/*
	 * The certificate.  Where an arc's computed reduced cost is further from 0 than the
	 * doubt, the plan has that arc at the bound which it favours.  Charge any flow what
	 * is left of each such cost, for each unit by which it is off that bound.  Its
	 * weighted total is at least the plan's, less the slack, plus those charges.
	 */
	bool was_stopped; /* by the time limit: the plan is legal, and all of it in doubt */
	double doubt;
	double slack;
	double noise; /* bounds the rounding of a reduced cost */

	/* Work space of a pass over the table. */
	int64_t n_passes;
	double *job_terms; /* the jobs' prices, negated */
	double *values;
	double *ranked;
	int32_t *found;
	bool cut_short; /* a scan has left pairs out; the caller resets it */
} Oracle;

/* The reduced cost of one more unit on the node's link. */
static inline double
link_reduced_cost(const Oracle *oracle, int side, int32_t v)
{
	int32_t parent = parent_of(&oracle->form->sides[side], v);

	return oracle->price[side][v] - (parent != HUB     ? oracle->price[side][parent]
									 : side == WORKERS ? oracle->idle_cost
													   : 0);
}

/* The rows that may have a weight above 0. */
static inline int32_t
oracle_n_rows(const Oracle *oracle)
{
	return oracle->weighs_sparse_rows ? oracle->form->n_rows : oracle->form->n_costs;
}

/* What the sparse rows add to a pair's weighted cost. */
static inline double
oracle_sparse_cost(const Oracle *oracle, int32_t pair)
{
	const Form *form = oracle->form;
	double cost = 0;

	for (int f = 0; oracle->weighs_sparse_rows && f < form->n_families; f++)
	{
		double weight =
			oracle->class_weights[f][family_class(&form->families[f], form->table, pair)];

		if (weight != 0)
			cost += weight * family_value(&form->families[f], form->table, pair);
	}
	return cost;
}

static inline double
oracle_pair_cost(const Oracle *oracle, int32_t pair)
{
	double cost = oracle_sparse_cost(oracle, pair);

	for (int k = 0; k < oracle->form->n_costs; k++)
		if (oracle->weights[k] != 0)
			cost += oracle->weights[k] * form_cost(oracle->form, pair, k);
	env_tick(oracle->env,
			 2 * ((int64_t) oracle->form->n_costs + oracle->form->n_families));
	return cost;
}

/* solve.c */
extern Oracle *oracle_create(const Form *form);
extern void oracle_free(Oracle *oracle);
extern void oracle_take_shipper(Oracle *oracle); /* as weights on sparse rows make it */
extern void oracle_solve(Oracle *oracle, const double *weights); /* for the costs alone */
extern void oracle_solve_rows(Oracle *oracle, const double *weights);

/* weights.c */
extern void oracle_set_weights(Oracle *oracle, const double *weights, bool has_all_rows);
extern void oracle_weigh_stretches(Oracle *oracle, Arc *arcs); /* adds to their costs */
extern void oracle_relax_extras(Oracle *oracle);

/* precision.c */
extern void oracle_measure_noise(Oracle *oracle);
extern void oracle_doubt_all(Oracle *oracle);
extern bool oracle_is_bloated(const Oracle *oracle);
extern double oracle_grid(const Oracle *oracle); /* of all weighted costs, or 0 */

/* How much dearer than the plan, in weighted cost, totals within the ceilings can be. */
extern double oracle_room(const Oracle *oracle, const double *ceilings);

/* pricing.c */
extern void pricing_begin(Oracle *oracle);
extern void pricing_guess_prices(Oracle *oracle, bool workers_priced);
extern void pricing_weigh(Oracle *oracle, int32_t worker);
extern int32_t pricing_find_least(Oracle *oracle, int32_t worker, double limit,
								  int32_t most);
extern int32_t pricing_find_violators(Oracle *oracle, int32_t worker, double limit,
									  int32_t most);

#endif /* VA_ORACLE_H */
