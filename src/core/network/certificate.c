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
#include "network.h"

/* The tree carries no more than all that the rest of the network can put on it. */
static Units
most_on_tree(const Network *network)
{
	Units most = 0;

	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		most += fabs(network->nodes[v].supply);
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		most += network_is_link(network, arc) ? 0 : network_extent(&network->arcs[arc]);
	return most < EXACT_LIMIT ? most : INFINITY;
}

/* The left side at its least, less all rounding.  Leaves reduced costs in arc_work. */
static double
least_violation(Network *network, const double *prices, int32_t cut_node,
				double cut_price)
{
	const double *potential = network->node_work;
	Sum sum = {0};
	double all_prices = 0;
	double largest_potential = 0;
	double spent = 0;
	Units extents = 0;
	Units most = network->is_wide ? most_on_tree(network) : INFINITY;

	spanning_price(network, prices, cut_node, cut_price);
	for (int row = 0; row < network->n_rows; row++)
	{
		sum_add(&sum,
				prices[row] * (sum_value(&network->spent[row]) - network->limits[row]));
		spent +=
			prices[row] * (network->spent[row].magnitude + fabs(network->limits[row]));
		all_prices += prices[row];
	}
	for (int32_t v = 0; v < network->counts.n_nodes; v++)
	{
		largest_potential = MAX(largest_potential, fabs(potential[v]));
		if (network->nodes[v].supply != 0)
			sum_add(&sum, -potential[v] * network->nodes[v].supply);
	}

	/* These terms are mostly of one sign, and are summed plainly. */
	double arcs = 0;
	double arcs_magnitude = 0;

	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		double reduced = network->arc_work[arc] + potential[network->tail[arc]] -
						 potential[network->head[arc]];
		Units lower = MAX(network->arcs[arc].lower, -most);
		Units upper = MIN(network->arcs[arc].upper, most);
		double term = MIN(reduced * lower, reduced * upper);

		network->arc_work[arc] = reduced;
		arcs += term;
		arcs_magnitude += fabs(term);
		extents += MAX(-lower, upper);
	}
	env_tick(network->env,
			 ((int64_t) network->counts.n_arcs + network->counts.n_nodes) / 2);

	double of_an_arc = (network->n_rows + 2) * all_prices * network->counts.largest_cost +
					   3 * largest_potential;
	double roundings = extents * of_an_arc +
					   (network->counts.n_arcs + 2.0) * arcs_magnitude +
					   4 * (sum.magnitude + spent);

	return sum_value(&sum) + arcs -
		   (1.01 * (DBL_EPSILON / 2 * roundings + all_prices * network->counts.merged) +
			DBL_MIN);
}

bool
certify_cut_off(Network *network, const double *prices, int32_t cut_node,
				double cut_price)
{
	return least_violation(network, prices, cut_node, cut_price) > 0;
}

/* Fixes the arcs that cannot leave their bound.  Returns whether no flow is left. */
bool
certify_and_fix(Network *network)
{
	double room = -least_violation(network, network->prices, -1, 0);

	if (room >= 0 && room < INFINITY)
		network_tighten(network, MAX(room, 1e-300));
	return room < 0;
}
