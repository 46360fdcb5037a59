/*
 * basis.c
 *	  Computing a basis and its flows from nothing but the tree and the prices.
 *
 * Every arc has two bounds, so any tree and any prices are dual feasible once
 * each arc sits at the bound that its reduced cost favours.  That is how the
 * simplex method starts, and how it recovers from rounding.
 */
#include "lp.h"

/* Makes the prices, weighted by give, add up to 1.  Returns the row of the largest. */
static int
normalise_prices(Lp *lp)
{
	double largest = 0;
	double sum = 0;
	int main_row = 0;

	for (int row = 0; row < lp->n_rows; row++)
	{
		lp->prices[row] =
			lp->prices[row] > 0 && isfinite(lp->prices[row]) ? lp->prices[row] : 0;
		largest = MAX(largest, lp->prices[row]);
	}
	for (int row = 0; row < lp->n_rows; row++)
	{
		lp->prices[row] = largest > 0 ? lp->prices[row] / largest : 1;
		sum += lp->prices[row] * lp->give[row];
	}

	double boost = sum < LP_LEAST_SHARE ? LP_LEAST_SHARE : 0;

	sum = 0;
	for (int row = 0; row < lp->n_rows; row++)
	{
		lp->prices[row] += boost * lp->give[row];
		sum += lp->prices[row] * lp->give[row];
		if (lp->prices[row] * lp->give[row] > lp->prices[main_row] * lp->give[main_row])
			main_row = row;
	}
	for (int row = 0; row < lp->n_rows; row++)
		lp->prices[row] /= sum;
	return main_row;
}

/* Artificial variables hold the prices where they are, until arcs take their slots. */
static void
fill_slots(Lp *lp, int main_row)
{
	int n = lp->n_rows;

	lp->slots[0] = SLOT_EXCESS;
	for (int k = 0; k < n; k++)
		lp->inverse[k] = -lp->prices[k];
	for (int slot = 1; slot < n; slot++)
	{
		int row = slot == main_row ? 0 : slot;

		lp->slots[slot] = lp->prices[row] == 0 ? SLOT_SLACK(row) : SLOT_ARTIFICIAL;
		for (int k = 0; k < n; k++)
			lp->inverse[slot * n + k] = (k == row) - lp->give[row] * lp->prices[k];
	}
	env_tick(lp->env, (int64_t) n * n / 4);
}

/* A little noise in the reduced costs keeps ties from stalling the method. */
static void
seat_arcs(Lp *lp)
{
	double scale = 0;

	for (int row = 0; row < lp->n_rows; row++)
		scale += lp->prices[row];
	tree_price(lp, lp->prices, -1, 0);
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		const LpArc *bounds = &lp->arcs[arc];
		double reduced = lp->arc_work[arc] + lp->node_work[lp->tail[arc]] -
						 lp->node_work[lp->head[arc]];
		bool at_upper = fabs(reduced) > LP_TIE * scale
							? reduced < 0
							: 2 * lp->flow[arc] - bounds->lower > bounds->upper;
		double noise = 1 + scramble_below((uint64_t) arc, 1 << 20) * 0x1p-20;

		lp->flow[arc] = at_upper ? bounds->upper : bounds->lower;
		lp->direction[arc] = bounds->lower == bounds->upper ? 0 : 1 - 2 * at_upper;
		lp->reduced[arc] =
			fabs(reduced) + noise * scale * MIN(LP_NOISE * lp->resolution, LP_MOST_NOISE);
		env_tick_at(lp->env, arc);
	}
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		lp->direction[lp->nodes[lp->order[i]].link] = 0;
}

void
basis_restart(Lp *lp)
{
	fill_slots(lp, normalise_prices(lp));
	seat_arcs(lp);
	basis_refresh(lp);
}

/* Gives the tree the flows that balance all the others. */
static void
balance(Lp *lp)
{
	double *surplus = lp->node_work;

	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
		surplus[v] = lp->nodes[v].supply;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		lp->flow[lp->nodes[lp->order[i]].link] = 0;
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		if (lp->flow[arc] != 0)
		{
			surplus[lp->tail[arc]] -= lp->flow[arc];
			surplus[lp->head[arc]] += lp->flow[arc];
		}
	tree_spread(lp);
}

/* Computes the basic variables again, after the limits or other flows have changed. */
void
basis_refresh(Lp *lp)
{
	int n = lp->n_rows;
	double *rest = lp->row_work[0];
	int32_t n_flowing = 0;

	for (int slot = 1; slot < n; slot++)
		if (lp->slots[slot] >= 0)
			lp->flow[lp->slots[slot]] = 0;
	balance(lp);
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		lp->list[n_flowing] = arc;
		n_flowing += lp->flow[arc] != 0;
	}
	for (int row = 0; row < n; row++)
	{
		rest[row] = lp->limits[row] - sum_value(&lp->spent[row]);
		for (int32_t i = 0; i < n_flowing; i++)
			rest[row] -= lp->flow[lp->list[i]] * lp_row(lp, row)[lp->list[i]];
		env_tick(lp->env, n_flowing + n);
	}
	for (int slot = 0; slot < n; slot++)
	{
		lp->values[slot] = 0;
		for (int row = 0; row < n; row++)
			lp->values[slot] += lp->inverse[slot * n + row] * rest[row];
		if (lp->slots[slot] >= 0)
			lp->flow[lp->slots[slot]] = lp->values[slot];
	}
	balance(lp);
	env_tick(lp->env, lp->counts.n_arcs);
}
