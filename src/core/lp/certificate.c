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
 *
 * The rounding.  Let u be half of DBL_EPSILON, R the number of rows, P the sum of the
 * prices, and C and V bound the magnitudes of the costs and of the potentials.
 *
 * - A priced cost is a sum of R products, so it is off by at most R u P C.  Adding one
 *   potential errs by u (P C + V), and taking the other off by u (P C + 2 V).  So a
 *   reduced cost is off by u ((R + 2) P C + 3 V), and its term by that times the extent.
 * - The arcs' terms take a product each and one plain sum: (arcs + 1) u of their
 *   magnitudes, and one more u when that sum joins the rest.
 * - The other terms are summed with compensation.  A row's has rounded four times on
 *   its way (the product of a flow that is gone, their sum, the limit, the price), and a
 *   node's once; the sum then rounds once, and twice more at the end.  4 u of the
 *   magnitudes before and after covers both.
 * - What merging arcs has lost is measured as it happens.
 *
 * Terms in u^2 are below a hundredth of that, and underflow loses less than DBL_MIN.
 */
#include "lp.h"

/* The tree carries no more than all that the rest of the network can put on it. */
static Units
most_on_tree(const Lp *lp)
{
	Units most = 0;

	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
		most += fabs(lp->nodes[v].supply);
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		most += lp_is_link(lp, arc) ? 0 : lp_extent(&lp->arcs[arc]);
	return most < EXACT_LIMIT ? most : INFINITY;
}

/* The left side at its least, less all rounding.  Leaves reduced costs in arc_work. */
static double
least_violation(Lp *lp, const double *prices, int32_t cut_node, double cut_price)
{
	const double *potential = lp->node_work;
	Sum sum = {0};
	double all_prices = 0;
	double largest_potential = 0;
	double spent = 0;
	Units extents = 0;
	Units most = lp->is_wide ? most_on_tree(lp) : INFINITY;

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
		Units lower = MAX(lp->arcs[arc].lower, -most);
		Units upper = MIN(lp->arcs[arc].upper, most);
		double term = MIN(reduced * lower, reduced * upper);

		lp->arc_work[arc] = reduced;
		arcs += term;
		arcs_magnitude += fabs(term);
		extents += MAX(-lower, upper);
	}
	env_tick(lp->env, ((int64_t) lp->counts.n_arcs + lp->counts.n_nodes) / 2);

	double of_an_arc =
		(lp->n_rows + 2) * all_prices * lp->counts.largest_cost + 3 * largest_potential;
	double roundings = extents * of_an_arc + (lp->counts.n_arcs + 2.0) * arcs_magnitude +
					   4 * (sum.magnitude + spent);

	return sum_value(&sum) + arcs -
		   (1.01 * (DBL_EPSILON / 2 * roundings + all_prices * lp->counts.merged) +
			DBL_MIN);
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
