/*
 * certificate.c
 *	  The proofs by which the search discards flows.
 *
 * Take any prices >= 0 for the rows and any potentials for the nodes, and let an
 * arc's reduced cost be its priced cost + its tail's potential - its head's.
 * Then every flow that is within the limits has
 *
 *		sum(reduced cost * flow) - sum(potential * supply) - sum(price * limit) <= 0.
 *
 * The left side is least with each arc at one of its bounds.  If even that is
 * positive there is no such flow; otherwise an arc cannot leave that bound if it
 * would make it so.  Nothing is assumed of how the prices were found.
 */
#include "lp.h"

/* The left side at its least, less all rounding.  Leaves reduced costs in arc_work. */
static double
least_violation(Lp *lp, const double *prices, int32_t cut_node, double cut_price)
{
	const double *potential = lp->node_work;
	Sum sum = {0};
	double all_prices = 0;
	double largest_potential = 0;
	double spent = 0;
	int64_t most_flow = 0;

	tree_price(lp, prices, cut_node, cut_price);
	for (int row = 0; row < lp->n_rows; row++)
	{
		sum_add(&sum, prices[row] * (sum_value(&lp->spent[row]) - lp->limits[row]));
		spent += prices[row] * (lp->spent[row].magnitude + fabs(lp->limits[row]));
		all_prices += prices[row];
	}
	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
	{
		largest_potential = MAX(largest_potential, fabs(potential[v]));
		if (lp->nodes[v].supply != 0)
			sum_add(&sum, -potential[v] * lp->nodes[v].supply);
	}

	/* These terms are mostly of one sign, and are summed plainly. */
	double arcs = 0;
	double arcs_magnitude = 0;

	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		double reduced =
			lp->arc_work[arc] + potential[lp->tail[arc]] - potential[lp->head[arc]];
		double term = MIN(reduced * lp->arcs[arc].lower, reduced * lp->arcs[arc].upper);

		lp->arc_work[arc] = reduced;
		arcs += term;
		arcs_magnitude += fabs(term);
		most_flow += lp->arcs[arc].upper;
	}
	env_tick(lp->env, ((int64_t) lp->counts.n_arcs + lp->counts.n_nodes) / 2);

	double of_an_arc =
		(lp->n_rows + 2) * all_prices * lp->counts.largest_cost + 3 * largest_potential;
	double rounding = (double) most_flow * of_an_arc + all_prices * lp->counts.merged +
					  (lp->counts.n_arcs + 2.0) * arcs_magnitude +
					  4 * (sum.magnitude + spent);

	return sum_value(&sum) + arcs - (DBL_EPSILON / 2 * rounding + DBL_MIN);
}

bool
certify_cut_off(Lp *lp, const double *prices, int32_t cut_node, double cut_price)
{
	return least_violation(lp, prices, cut_node, cut_price) > 0;
}

/* Fixes the arcs that cannot leave their bound.  Returns whether no flow is left. */
bool
certify_and_fix(Lp *lp)
{
	double room = -least_violation(lp, lp->prices, -1, 0);

	if (room >= 0 && room < INFINITY)
		lp_tighten(lp, MAX(room, 1e-300));
	return room < 0;
}
