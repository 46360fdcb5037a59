/*
 * simplex.c
 *	  The dual simplex method on a network with side rows.
 *
 * Each pivot takes a basic variable that is out of its bounds, computes its row
 * of the tableau by pricing the tree, and brings in the variable that mends it
 * at the least rise of the excess.  The excess only rises, so the method stops as
 * soon as it is positive.
 */
#include "network.h"

typedef struct Pivot
{
	/* The leaving variable is the link of a node, or in a slot; the other is -1. */
	int32_t node;
	int slot;
	double violation; /* positive above the upper bound, negative below the lower */
	double sign;      /* of the violation; it multiplies the whole row */

	int32_t entering; /* an arc or a slack */
	double entry;     /* its entry in the row */
	double step;      /* of the prices */
} Pivot;

static inline double
arc_violation(const Network *network, int32_t arc)
{
	double flow = network->flow[arc];

	return flow - MIN(MAX(flow, network->arcs[arc].lower), network->arcs[arc].upper);
}

static bool
choose_leaving(const Network *network, Pivot *pivot)
{
	double worst = LP_FEASIBLE;

	*pivot = (Pivot){.node = -1, .slot = -1};
	for (int32_t i = network->counts.n_nodes - 1; i > 0; i--)
	{
		double violation = arc_violation(network, network->nodes[network->order[i]].link);

		if (fabs(violation) > worst)
		{
			worst = fabs(violation);
			*pivot =
				(Pivot){.node = network->order[i], .slot = -1, .violation = violation};
		}
	}
	for (int slot = 1; slot < network->n_rows; slot++)
	{
		int32_t held = network->slots[slot];
		double violation = held >= 0                 ? arc_violation(network, held)
						   : held == SLOT_ARTIFICIAL ? network->values[slot]
													 : MIN(network->values[slot], 0);

		if (fabs(violation) > worst)
		{
			worst = fabs(violation);
			*pivot = (Pivot){.node = -1, .slot = slot, .violation = violation};
		}
	}
	pivot->sign = pivot->violation > 0 ? 1 : -1;
	return worst > LP_FEASIBLE;
}

/* 1 or -1 if the arc leaves or enters the marked branch. */
static inline int
crossing(const Network *network, int32_t held)
{
	return held >= 0
			   ? network->marks[network->tail[held]] - network->marks[network->head[held]]
			   : 0;
}

/* The leaving variable's entries for the slacks.  Those for the arcs follow from them. */
static void
compute_row(Network *network, const Pivot *pivot, double *entries)
{
	int n = network->n_rows;

	for (int row = 0; row < n; row++)
		entries[row] =
			pivot->slot >= 0 ? pivot->sign * network->inverse[pivot->slot * n + row] : 0;
	if (pivot->node >= 0)
		spanning_mark(network, pivot->node);
	for (int slot = 1; pivot->node >= 0 && slot < n; slot++)
	{
		double share = pivot->sign * network->nodes[pivot->node].sign *
					   crossing(network, network->slots[slot]);

		for (int row = 0; share != 0 && row < n; row++)
			entries[row] -= share * network->inverse[slot * n + row];
	}
	for (int slot = 1; slot < n; slot++)
		if (network->slots[slot] < 0 && network->slots[slot] > SLOT_ARTIFICIAL &&
			slot != pivot->slot)
			entries[~network->slots[slot]] = 0;
	spanning_price(network, entries, pivot->node, pivot->sign);
}

/* Also leaves in arc_work each arc's entry, times its direction. */
static bool
choose_entering(Network *network, Pivot *pivot, const double *entries)
{
	const double *potential = network->node_work;
	double *restrict along = network->arc_work;
	double least = 1e30;

	for (int row = 0; row < network->n_rows; row++)
		if (entries[row] > LP_LEAST_PIVOT &&
			network->prices[row] + LP_TIE < least * entries[row])
		{
			least = (network->prices[row] + LP_TIE) / entries[row];
			pivot->entering = SLOT_SLACK(row);
		}
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		double entry =
			(along[arc] + potential[network->tail[arc]] - potential[network->head[arc]]) *
			network->direction[arc];

		along[arc] = entry;
		if (network->reduced[arc] + LP_TIE < least * entry && entry > LP_LEAST_PIVOT)
		{
			least = (network->reduced[arc] + LP_TIE) / entry;
			pivot->entering = arc;
		}
	}
	if (least == 1e30)
		return false;

	int32_t in = pivot->entering;

	pivot->entry = in >= 0 ? along[in] * network->direction[in] : entries[~in];
	pivot->step =
		in >= 0 ? network->reduced[in] / along[in] : network->prices[~in] / entries[~in];
	return true;
}

/* By how much each slot falls as the entering variable rises by 1. */
static void
compute_column(Network *network, int32_t entering, double *column)
{
	int n = network->n_rows;
	double *cycle = network->row_work[2];

	if (entering >= 0)
		spanning_cycle_cost(network, entering, cycle);
	for (int slot = 0; slot < n; slot++)
	{
		double sum = entering >= 0 ? 0 : network->inverse[slot * n + ~entering];

		for (int row = 0; entering >= 0 && row < n; row++)
			sum += network->inverse[slot * n + row] * cycle[row];
		column[slot] = sum;
	}
}

/* The pivot's entry is in both the row and the column.  Do they agree? */
static bool
is_consistent(const Network *network, const Pivot *pivot, const double *column)
{
	double entry =
		pivot->slot >= 0 ? column[pivot->slot] : crossing(network, pivot->entering);

	for (int slot = 1; pivot->node >= 0 && slot < network->n_rows; slot++)
		entry -= crossing(network, network->slots[slot]) * column[slot];
	if (pivot->node >= 0)
		entry *= network->nodes[pivot->node].sign;
	return fabs(pivot->sign * entry - pivot->entry) <= LP_AGREEMENT * fabs(pivot->entry);
}

static void
move_prices(Network *network, const Pivot *pivot, const double *entries)
{
	const double *restrict along = network->arc_work;
	double *restrict reduced = network->reduced;
	double step = pivot->step;

	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		reduced[arc] = fabs(reduced[arc] - step * along[arc]);
	for (int row = 0; row < network->n_rows; row++)
		network->prices[row] = MAX(network->prices[row] - step * entries[row], 0);
	if (pivot->entering < 0)
		network->prices[~pivot->entering] = 0;
}

static inline void
add_flow(Network *network, int32_t arc, double amount)
{
	network->flow[arc] += amount;
	network->node_work[network->tail[arc]] -= amount;
	network->node_work[network->head[arc]] += amount;
}

static void
move_flows(Network *network, const Pivot *pivot, const double *column, double amount)
{
	memset(network->node_work, 0, (size_t) network->counts.n_nodes * sizeof(double));
	if (pivot->entering >= 0)
		add_flow(network, pivot->entering, amount);
	for (int slot = 0; slot < network->n_rows; slot++)
	{
		network->values[slot] -= amount * column[slot];
		if (network->slots[slot] >= 0)
			add_flow(network, network->slots[slot], -amount * column[slot]);
	}
	spanning_spread(network);
}

/*
 * If the entering variable cannot mend the tree, an arc from a slot does, and
 * yields the slot.
 */
static void
exchange(Network *network, const Pivot *pivot, const double *entries,
		 const double *column, double amount)
{
	int n = network->n_rows;
	int slot = pivot->slot;
	int32_t leaving = slot >= 0 ? network->slots[slot] : network->nodes[pivot->node].link;

	if (leaving >= 0)
	{
		const NetworkArc *bounds = &network->arcs[leaving];

		network->flow[leaving] = pivot->sign > 0 ? bounds->upper : bounds->lower;
		network->direction[leaving] = bounds->lower == bounds->upper ? 0 : -pivot->sign;
		network->reduced[leaving] = pivot->step;
	}
	if (pivot->entering >= 0)
		network->direction[pivot->entering] = 0;
	if (pivot->node >= 0)
	{
		for (int i = 1; slot < 0 && crossing(network, pivot->entering) == 0 && i < n; i++)
			slot = crossing(network, network->slots[i]) != 0 ? i : -1;
		spanning_exchange(network, pivot->node,
						  slot >= 0 ? network->slots[slot] : pivot->entering);
	}
	for (int i = 0; i < n; i++)
	{
		double *row = network->inverse + (size_t) i * (size_t) n;
		double factor = (i == slot ? 1 : -column[i]) / pivot->entry;

		for (int k = 0; k < n; k++)
			row[k] = (i == slot ? 0 : row[k]) + factor * entries[k];
	}
	if (slot >= 0)
	{
		network->slots[slot] = pivot->entering;
		network->values[slot] = amount;
	}
	env_tick(network->env, (int64_t) n * n / 4 + network->counts.n_arcs / 2 + 32);
}

/* With no way to mend the row, the prices can move along it for ever. */
static bool
certify_ray(Network *network, const Pivot *pivot, double *entries)
{
	for (int row = 0; row < network->n_rows; row++)
		entries[row] = MAX(-entries[row], 0);
	return certify_cut_off(network, entries, pivot->node, -pivot->sign);
}

NetworkResult
network_solve(Network *network, int64_t most_pivots)
{
	double *entries = network->row_work[0];
	double *column = network->row_work[1];
	double hopeless = 0; /* an excess worth trying a certificate for */
	int restarts = 0;
	Pivot pivot;

	for (int64_t n_pivots = 0;; n_pivots++)
	{
		if (network_excess(network) > hopeless)
		{
			if (certify_cut_off(network, network->prices, -1, 0))
				return NETWORK_CUT_OFF;
			hopeless = 2 * network_excess(network) + LP_FEASIBLE;
		}
		if (!choose_leaving(network, &pivot))
			return NETWORK_SOLVED;
		if (n_pivots >= most_pivots || network->env->expired)
			return NETWORK_UNFINISHED;
		compute_row(network, &pivot, entries);

		bool mendable = choose_entering(network, &pivot, entries);

		if (mendable)
			compute_column(network, pivot.entering, column);
		else if (certify_ray(network, &pivot, entries))
			return NETWORK_CUT_OFF;
		if (!mendable || !is_consistent(network, &pivot, column))
		{
			if (++restarts > LP_RESTARTS)
				return NETWORK_STUCK;
			basis_restart(network);
			continue;
		}

		double amount = fabs(pivot.violation) / pivot.entry;

		move_prices(network, &pivot, entries);
		move_flows(network, &pivot, column, amount);
		exchange(network, &pivot, entries, column, amount);
	}
}
