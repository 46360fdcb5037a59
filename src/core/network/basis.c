/*
 * basis.c
 *	  Computing a basis and its flows from nothing but the tree and the prices.
 *
 * Every arc has two bounds, so any tree and any prices are dual feasible once
 * each arc sits at the bound that its reduced cost favours.  That is how the
 * simplex method starts, and how it recovers from rounding.
 */
#include "network.h"

/* Makes the prices, weighted by give, add up to 1.  Returns the row of the largest. */
static int
normalise_prices(Network *network)
{
	double largest = 0;
	double sum = 0;
	int main_row = 0;

	for (int row = 0; row < network->n_rows; row++)
	{
		network->prices[row] = network->prices[row] > 0 && isfinite(network->prices[row])
								   ? network->prices[row]
								   : 0;
		largest = MAX(largest, network->prices[row]);
	}
	for (int row = 0; row < network->n_rows; row++)
	{
		network->prices[row] = largest > 0 ? network->prices[row] / largest : 1;
		sum += network->prices[row] * network->give[row];
	}

	double boost = sum < LP_LEAST_SHARE ? LP_LEAST_SHARE : 0;

	sum = 0;
	for (int row = 0; row < network->n_rows; row++)
	{
		network->prices[row] += boost * network->give[row];
		sum += network->prices[row] * network->give[row];
		if (network->prices[row] * network->give[row] >
			network->prices[main_row] * network->give[main_row])
			main_row = row;
	}
	for (int row = 0; row < network->n_rows; row++)
		network->prices[row] /= sum;
	return main_row;
}

/* Artificial variables hold the prices where they are, until arcs take their slots. */
static void
fill_slots(Network *network, int main_row)
{
	int n = network->n_rows;

	network->slots[0] = SLOT_EXCESS;
	for (int k = 0; k < n; k++)
		network->inverse[k] = -network->prices[k];
	for (int slot = 1; slot < n; slot++)
	{
		int row = slot == main_row ? 0 : slot;

		network->slots[slot] =
			network->prices[row] == 0 ? SLOT_SLACK(row) : SLOT_ARTIFICIAL;
		for (int k = 0; k < n; k++)
			network->inverse[slot * n + k] =
				(k == row) - network->give[row] * network->prices[k];
	}
	env_tick(network->env, (int64_t) n * n / 4);
}

/* A little noise in the reduced costs keeps ties from stalling the method. */
static void
seat_arcs(Network *network)
{
	double scale = 0;

	for (int row = 0; row < network->n_rows; row++)
		scale += network->prices[row];
	spanning_price(network, network->prices, -1, 0);
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		const NetworkArc *bounds = &network->arcs[arc];
		double reduced = network->arc_work[arc] + network->node_work[network->tail[arc]] -
						 network->node_work[network->head[arc]];
		bool at_upper = fabs(reduced) > LP_TIE * scale
							? reduced < 0
							: 2 * network->flow[arc] - bounds->lower > bounds->upper;
		double noise = 1 + scramble_below((uint64_t) arc, 1 << 20) * 0x1p-20;

		network->flow[arc] = at_upper ? bounds->upper : bounds->lower;
		network->direction[arc] = bounds->lower == bounds->upper ? 0 : 1 - 2 * at_upper;
		network->reduced[arc] =
			fabs(reduced) +
			noise * scale * MIN(LP_NOISE * network->resolution, LP_MOST_NOISE);
		env_tick_at(network->env, arc);
	}
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
		network->direction[network->nodes[network->order[i]].link] = 0;
}

void
basis_restart(Network *network)
{
	fill_slots(network, normalise_prices(network));
	seat_arcs(network);
	basis_refresh(network);
}

/* Gives the tree the flows that balance all the others. */
static void
balance(Network *network)
{
	double *surplus = network->node_work;

	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		surplus[v] = network->nodes[v].supply;
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
		network->flow[network->nodes[network->order[i]].link] = 0;
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		if (network->flow[arc] != 0)
		{
			surplus[network->tail[arc]] -= network->flow[arc];
			surplus[network->head[arc]] += network->flow[arc];
		}
	spanning_spread(network);
}

/* Computes the basic variables again, after the limits or other flows have changed. */
void
basis_refresh(Network *network)
{
	int n = network->n_rows;
	double *rest = network->row_work[0];
	int32_t n_flowing = 0;

	for (int slot = 1; slot < n; slot++)
		if (network->slots[slot] >= 0)
			network->flow[network->slots[slot]] = 0;
	balance(network);
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		network->list[n_flowing] = arc;
		n_flowing += network->flow[arc] != 0;
	}
	for (int row = 0; row < n; row++)
	{
		rest[row] = network->limits[row] - sum_value(&network->spent[row]);
		for (int32_t i = 0; i < n_flowing; i++)
			rest[row] -= network->flow[network->list[i]] *
						 network_row(network, row)[network->list[i]];
		env_tick(network->env, n_flowing + n);
	}
	for (int slot = 0; slot < n; slot++)
	{
		network->values[slot] = 0;
		for (int row = 0; row < n; row++)
			network->values[slot] += network->inverse[slot * n + row] * rest[row];
		if (network->slots[slot] >= 0)
			network->flow[network->slots[slot]] = network->values[slot];
	}
	balance(network);
	env_tick(network->env, network->counts.n_arcs);
}
