/*
 * side_rows.c
 *	  The side rows of a core, made as small and as exact as they can be.
 *
 * Three things are done to each cost, none of which changes what fits:
 *
 * - A move to a cost that would break the ceiling whatever else is chosen is
 *   ruled out, and its cost is taken as 0.  So stand-ins never reach the row.
 * - Potentials that make the cost 0 on the tree are taken off, since they cancel
 *   round every cycle.  That removes what all of a key's pairs have in common.
 * - If the rest is exact, the limit is rounded down to its common divisor.
 */
#include "subproblem.h"

#define LEAST_GIVE 1e-3

/* No assignment under the ceiling has a term above this. */
static double
dearest_term(const VaInstance *instance, int k, double ceiling)
{
	double lowest =
		(instance->n_seeds + instance->n_forced) * instance->scales[k].lowest +
		units_out(instance, 0) * MIN(instance->idle_cost[k], 0);

	return ceiling - lowest + 0x1p-40 * (fabs(ceiling) - lowest);
}

/* Sets each move's change of the total.  Returns the base's, less what must go. */
static Sum
read_cost(Core *core, Arena *arena, int k, double ceiling, double *change)
{
	const VaInstance *instance = core->solver->instance;
	const Plan *base = core->base;
	double dearest = MAX(dearest_term(instance, k, ceiling), 0);
	Pair *kept = NULL;
	int32_t n_kept = 0;
	int32_t next = 0;

	for (int32_t i = 0; i < core->n_moves; i++)
	{
		const Move *move = &core->moves[i];
		bool adds = is_worker_node(instance, move->tail);

		change[i] = move_change(instance, move, k);
		env_tick_at(instance->env, i);
		if ((adds ? change[i] : -change[i]) <= dearest || (move->pair < 0 && !adds))
			continue;
		change[i] = 0;
		if (adds)
		{
			core->lp.arcs[i].upper = 0;
			continue;
		}
		core->lp.arcs[i].lower = 1;
		kept = kept ? kept : TAKE(arena, Pair, base->count);
		for (; base->pairs[next].id < move->pair; next++)
			kept[n_kept++] = base->pairs[next];
		next++;
	}
	if (!kept)
		return (Sum){.value = base->totals[k], .magnitude = base->magnitudes[k]};
	for (; next < base->count; next++)
		kept[n_kept++] = base->pairs[next];

	Sum sum = sum_pairs(instance, kept, n_kept, k);

	sum_add(&sum, units_out(instance, base->count) * instance->idle_cost[k]);
	return sum;
}

static void
reduce_row(Core *core, Row *row, double *change, double base_magnitude)
{
	Lp *lp = &core->lp;
	const Scale *scale = &core->solver->instance->scales[row->cost];
	double *potential = lp->node_work;
	double largest = base_magnitude;
	double handled = base_magnitude;

	potential[lp->order[0]] = 0;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
	{
		const LpNode *node = &lp->nodes[lp->order[i]];

		potential[lp->order[i]] =
			potential[node->parent] - node->sign * change[node->link];
	}
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		double shift = potential[lp->tail[arc]] - potential[lp->head[arc]];
		double magnitude = fabs(change[arc]) + fabs(shift);

		change[arc] += shift;
		largest = MAX(largest, magnitude);
		handled += magnitude * core->moves[MIN(arc, core->n_moves - 1)].capacity;
		env_tick_at(lp->env, arc);
	}
	for (int32_t v = 0; v < lp->counts.n_nodes; v++)
		largest = MAX(largest, fabs(potential[v]));
	if (!scale_is_exact(scale, largest))
	{
		row->margin = 2 * DBL_EPSILON * handled;
		return;
	}
	for (int32_t arc = 0; arc < lp->counts.n_arcs && row->grid != scale->grid; arc++)
	{
		if (change[arc] != 0)
			row->grid = common_divisor(change[arc], row->grid);
		env_tick(lp->env, 8);
	}
	row->grid = MAX(row->grid, scale->grid);
}

static void
add_to_sum_row(Core *core, const Row *row, const double *change)
{
	Lp *lp = &core->lp;
	Row *sum_row = &core->rows[lp->n_rows - 1];
	double *sum = lp_row(lp, lp->n_rows - 1);
	double step = core->solver->steps[row->cost];

	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		sum[arc] += change[arc] / step;
	sum_row->margin += (row->margin + (lp->n_rows + 1) * DBL_EPSILON * row->reach) / step;
}

static void
measure_row(const Lp *lp, Row *row, const double *change)
{
	double largest = 0;

	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		largest = MAX(largest, fabs(change[arc]));
		row->reach += fabs(change[arc]) * lp->arcs[arc].upper;
	}
	row->reach *= 1 + 0x1p-20;
	row->scale = largest > 0 ? ldexp(1, MAX(MIN(ilogb(largest), 1021), -1020) + 1) : 1;
	env_tick(lp->env, lp->counts.n_arcs);
}

/* A sum too large for a double says nothing. */
static void
scale_row(const Lp *lp, Row *row, double *change)
{
	double factor = 1 / row->scale;

	if (!(row->reach + row->margin < BEYOND_TOTALS))
	{
		memset(change, 0, (size_t) lp->counts.n_arcs * sizeof(double));
		*row =
			(Row){.cost = row->cost, .base = row->base, .margin = INFINITY, .scale = 1};
	}
	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
		change[arc] *= factor;
}

/* The excess is in the objective's units.  Budgets and ties being broken do not give. */
static void
set_give_and_prices(Core *core, const double *ceilings)
{
	const Solver *solver = core->solver;
	Lp *lp = &core->lp;
	double most = 0;

	lp->resolution = 1;
	for (int r = 0; r < lp->n_rows; r++)
	{
		const Row *row = &core->rows[r];

		lp->give[r] = row->cost == SUM_ROW;
		lp->prices[r] = 0;
		if (row->cost != SUM_ROW)
		{
			const Term *term = &solver->model->terms[row->cost];

			if (!solver->steps && term->weight > 0 && ceilings[row->cost] < term->budget)
				lp->give[r] =
					MAX(MIN(term->divisor / term->weight / row->scale, DBL_MAX), DBL_MIN);
			lp->prices[r] =
				row->reach > 0 ? solver->oracle->weights[row->cost] * row->scale : 0;
			lp->resolution = MIN(lp->resolution, MAX(row->grid / row->scale, TOLERANCE));
		}
		most = MAX(most, lp->give[r]);
	}
	for (int r = 0; r < lp->n_rows; r++)
		if (most == 0 || lp->give[r] > 0)
			lp->give[r] = most == 0 ? 1 : MAX(lp->give[r] / most, LEAST_GIVE);
}

void
rows_fill(Core *core, Arena *arena, const double *ceilings)
{
	Lp *lp = &core->lp;

	for (int r = 0; r < lp->n_rows; r++)
	{
		Row *row = &core->rows[r];
		double *change = lp_row(lp, r);

		if (row->cost != SUM_ROW)
		{
			Sum base = read_cost(core, arena, row->cost, ceilings[row->cost], change);

			row->base = sum_value(&base);
			reduce_row(core, row, change, base.magnitude);
		}
		measure_row(lp, row, change);
		if (row->cost != SUM_ROW && core->solver->steps)
			add_to_sum_row(core, row, change);
		scale_row(lp, row, change);
	}
	set_give_and_prices(core, ceilings);
}

/* Limits out of the moves' reach are brought near it, where they say the same. */
static double
scaled_limit(const Row *row, double limit)
{
	double reach = row->reach / row->scale;

	if (limit < -row->reach)
		return -reach - 1;
	return limit <= row->reach ? limit / row->scale : reach + 1;
}

void
rows_set_limits(Core *core, const double *ceilings)
{
	const Solver *solver = core->solver;
	Sum steps = {.value = -1};

	for (int r = 0; r < core->lp.n_rows; r++)
	{
		const Row *row = &core->rows[r];
		double limit;

		if (row->cost == SUM_ROW)
			limit =
				sum_value(&steps) + row->margin + 4 * DBL_EPSILON * (steps.magnitude + 1);
		else
		{
			double ceiling = ceilings[row->cost];

			limit = ceiling - row->base;
			if (solver->steps)
				sum_add(&steps, limit / solver->steps[row->cost]);
			if (row->grid > 0 &&
				scale_is_exact(&solver->instance->scales[row->cost], fabs(limit)))
				limit = floor_to_grid(limit, row->grid);
			else if (isfinite(limit))
				limit +=
					row->margin + 2 * DBL_EPSILON * (fabs(ceiling) + fabs(row->base));
		}
		core->lp.limits[r] = scaled_limit(row, limit);
	}
}
