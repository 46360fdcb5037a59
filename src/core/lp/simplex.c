/*
 * simplex.c
 *	  The dual simplex method on a network with side rows.
 *
 * Each pivot takes a basic variable that is out of its bounds, computes its row
 * of the tableau by pricing the tree, and brings in the variable that mends it
 * at the least rise of the excess.  The excess only rises, so the method stops as
 * soon as it is positive.
 */
#include "lp.h"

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
arc_violation(const Lp *lp, int32_t arc)
{
	double flow = lp->flow[arc];

	return flow - MIN(MAX(flow, lp->arcs[arc].lower), lp->arcs[arc].upper);
}

static bool
choose_leaving(const Lp *lp, Pivot *pivot)
{
	double worst = LP_FEASIBLE;

	*pivot = (Pivot){.node = -1, .slot = -1};
	for (int32_t i = lp->counts.n_nodes - 1; i > 0; i--)
	{
		double violation = arc_violation(lp, lp->nodes[lp->order[i]].link);

		if (fabs(violation) > worst)
		{
			worst = fabs(violation);
			*pivot = (Pivot){.node = lp->order[i], .slot = -1, .violation = violation};
		}
	}
	for (int slot = 1; slot < lp->n_rows; slot++)
	{
		int32_t held = lp->slots[slot];
		double violation = held >= 0                 ? arc_violation(lp, held)
						   : held == SLOT_ARTIFICIAL ? lp->values[slot]
													 : MIN(lp->values[slot], 0);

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
crossing(const Lp *lp, int32_t held)
{
	return held >= 0 ? lp->marks[lp->tail[held]] - lp->marks[lp->head[held]] : 0;
}

/* The leaving variable's entries for the slacks.  Those for the arcs follow from them. */
static void
compute_row(Lp *lp, const Pivot *pivot, double *entries)
{
	int n = lp->n_rows;

	for (int row = 0; row < n; row++)
		entries[row] =
			pivot->slot >= 0 ? pivot->sign * lp->inverse[pivot->slot * n + row] : 0;
	if (pivot->node >= 0)
		tree_mark(lp, pivot->node);
	for (int slot = 1; pivot->node >= 0 && slot < n; slot++)
	{
		double share =
			pivot->sign * lp->nodes[pivot->node].sign * crossing(lp, lp->slots[slot]);

		for (int row = 0; share != 0 && row < n; row++)
			entries[row] -= share * lp->inverse[slot * n + row];
	}
	for (int slot = 1; slot < n; slot++)
		if (lp->slots[slot] < 0 && lp->slots[slot] > SLOT_ARTIFICIAL &&
			slot != pivot->slot)
			entries[~lp->slots[slot]] = 0;
	tree_price(lp, entries, pivot->node, pivot->sign);
}

/* Also leaves in arc_work each arc's entry, times its direction. */
static bool
choose_entering(Lp *lp, Pivot *pivot, const double *entries)
{
	const double *potential = lp->node_work;
	double *restrict along = lp->arc_work;
	double least = 1e30;

	for (int row = 0; row < lp->n_rows; row++)
		if (entries[row] > LP_LEAST_PIVOT &&
			lp->prices[row] + LP_TIE < least * entries[row])
		{
			least = (lp->prices[row] + LP_TIE) / entries[row];
			pivot->entering = SLOT_SLACK(row);
		}
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		double entry =
			(along[arc] + potential[lp->tail[arc]] - potential[lp->head[arc]]) *
			lp->direction[arc];

		along[arc] = entry;
		if (lp->reduced[arc] + LP_TIE < least * entry && entry > LP_LEAST_PIVOT)
		{
			least = (lp->reduced[arc] + LP_TIE) / entry;
			pivot->entering = arc;
		}
	}
	if (least == 1e30)
		return false;

	int32_t in = pivot->entering;

	pivot->entry = in >= 0 ? along[in] * lp->direction[in] : entries[~in];
	pivot->step = in >= 0 ? lp->reduced[in] / along[in] : lp->prices[~in] / entries[~in];
	return true;
}

/* By how much each slot falls as the entering variable rises by 1. */
static void
compute_column(Lp *lp, int32_t entering, double *column)
{
	int n = lp->n_rows;
	double *cycle = lp->row_work[2];

	if (entering >= 0)
		tree_cycle_cost(lp, entering, cycle);
	for (int slot = 0; slot < n; slot++)
	{
		double sum = entering >= 0 ? 0 : lp->inverse[slot * n + ~entering];

		for (int row = 0; entering >= 0 && row < n; row++)
			sum += lp->inverse[slot * n + row] * cycle[row];
		column[slot] = sum;
	}
}

/* The pivot's entry is in both the row and the column.  Do they agree? */
static bool
is_consistent(const Lp *lp, const Pivot *pivot, const double *column)
{
	double entry = pivot->slot >= 0 ? column[pivot->slot] : crossing(lp, pivot->entering);

	for (int slot = 1; pivot->node >= 0 && slot < lp->n_rows; slot++)
		entry -= crossing(lp, lp->slots[slot]) * column[slot];
	if (pivot->node >= 0)
		entry *= lp->nodes[pivot->node].sign;
	return fabs(pivot->sign * entry - pivot->entry) <= LP_AGREEMENT * fabs(pivot->entry);
}

static void
move_prices(Lp *lp, const Pivot *pivot, const double *entries)
{
	const double *restrict along = lp->arc_work;
	double *restrict reduced = lp->reduced;
	double step = pivot->step;

	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		reduced[arc] = fabs(reduced[arc] - step * along[arc]);
	for (int row = 0; row < lp->n_rows; row++)
		lp->prices[row] = MAX(lp->prices[row] - step * entries[row], 0);
	if (pivot->entering < 0)
		lp->prices[~pivot->entering] = 0;
}

static inline void
add_flow(Lp *lp, int32_t arc, double amount)
{
	lp->flow[arc] += amount;
	lp->node_work[lp->tail[arc]] -= amount;
	lp->node_work[lp->head[arc]] += amount;
}

static void
move_flows(Lp *lp, const Pivot *pivot, const double *column, double amount)
{
	memset(lp->node_work, 0, (size_t) lp->counts.n_nodes * sizeof(double));
	if (pivot->entering >= 0)
		add_flow(lp, pivot->entering, amount);
	for (int slot = 0; slot < lp->n_rows; slot++)
	{
		lp->values[slot] -= amount * column[slot];
		if (lp->slots[slot] >= 0)
			add_flow(lp, lp->slots[slot], -amount * column[slot]);
	}
	tree_spread(lp);
}

/*
 * If the entering variable cannot mend the tree, an arc from a slot does, and
 * yields the slot.
 */
static void
exchange(Lp *lp, const Pivot *pivot, const double *entries, const double *column,
		 double amount)
{
	int n = lp->n_rows;
	int slot = pivot->slot;
	int32_t leaving = slot >= 0 ? lp->slots[slot] : lp->nodes[pivot->node].link;

	if (leaving >= 0)
	{
		const LpArc *bounds = &lp->arcs[leaving];

		lp->flow[leaving] = pivot->sign > 0 ? bounds->upper : bounds->lower;
		lp->direction[leaving] = bounds->lower == bounds->upper ? 0 : -pivot->sign;
		lp->reduced[leaving] = pivot->step;
	}
	if (pivot->entering >= 0)
		lp->direction[pivot->entering] = 0;
	if (pivot->node >= 0)
	{
		for (int i = 1; slot < 0 && crossing(lp, pivot->entering) == 0 && i < n; i++)
			slot = crossing(lp, lp->slots[i]) != 0 ? i : -1;
		tree_exchange(lp, pivot->node, slot >= 0 ? lp->slots[slot] : pivot->entering);
	}
	for (int i = 0; i < n; i++)
	{
		double *row = lp->inverse + (size_t) i * (size_t) n;
		double factor = (i == slot ? 1 : -column[i]) / pivot->entry;

		for (int k = 0; k < n; k++)
			row[k] = (i == slot ? 0 : row[k]) + factor * entries[k];
	}
	if (slot >= 0)
	{
		lp->slots[slot] = pivot->entering;
		lp->values[slot] = amount;
	}
	env_tick(lp->env, (int64_t) n * n / 4 + lp->counts.n_arcs / 2 + 32);
}

/* With no way to mend the row, the prices can move along it for ever. */
static bool
certify_ray(Lp *lp, const Pivot *pivot, double *entries)
{
	for (int row = 0; row < lp->n_rows; row++)
		entries[row] = MAX(-entries[row], 0);
	return certify_cut_off(lp, entries, pivot->node, -pivot->sign);
}

LpResult
simplex_solve(Lp *lp, int64_t most_pivots)
{
	double *entries = lp->row_work[0];
	double *column = lp->row_work[1];
	double hopeless = 0; /* an excess worth trying a certificate for */
	int restarts = 0;
	Pivot pivot;

	for (int64_t n_pivots = 0;; n_pivots++)
	{
		if (lp_excess(lp) > hopeless)
		{
			if (certify_cut_off(lp, lp->prices, -1, 0))
				return LP_CUT_OFF;
			hopeless = 2 * lp_excess(lp) + LP_FEASIBLE;
		}
		if (!choose_leaving(lp, &pivot))
			return LP_SOLVED;
		if (n_pivots >= most_pivots || lp->env->expired)
			return LP_UNFINISHED;
		compute_row(lp, &pivot, entries);

		bool mendable = choose_entering(lp, &pivot, entries);

		if (mendable)
			compute_column(lp, pivot.entering, column);
		else if (certify_ray(lp, &pivot, entries))
			return LP_CUT_OFF;
		if (!mendable || !is_consistent(lp, &pivot, column))
		{
			if (++restarts > LP_RESTARTS)
				return LP_STUCK;
			basis_restart(lp);
			continue;
		}

		double amount = fabs(pivot.violation) / pivot.entry;

		move_prices(lp, &pivot, entries);
		move_flows(lp, &pivot, column, amount);
		exchange(lp, &pivot, entries, column, amount);
	}
}
