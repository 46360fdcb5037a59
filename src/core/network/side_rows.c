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

/* No assignment under the ceiling has a term above this. */
static double
dearest_term(const Form *form, int k, double ceiling)
{
	double lowest = form->most_units * form->scales[k].lowest -
					form->constants[k].magnitude +
					form->worker_units * MIN(form->idle_cost[k], 0);

	return ceiling - lowest + 0x1p-40 * (fabs(ceiling) - lowest);
}

/* Holds the arc where none of its term is paid, if it can get there. */
static bool
rule_out_term(Subproblem *sub, int32_t i, Units held)
{
	NetworkArc *arc = &sub->network.arcs[i];
	int sign = move_sign(sub->solver->form, &sub->moves.items[i]);
	Units flow = -sign * held;

	if (flow < arc->lower || flow > arc->upper)
		return false;
	arc->lower = arc->upper = flow;
	return true;
}

/* Sets each arc's change of the total.  Returns the base's, less what must go. */
static Sum
read_cost(Subproblem *sub, Arena *arena, int k, double ceiling, double *change)
{
	const Form *form = sub->solver->form;
	const Plan *base = sub->base;
	double dearest = MAX(dearest_term(form, k, ceiling), 0);
	Units units = plan_units(base);
	Pick *kept = NULL;
	int32_t n_kept = 0;
	int32_t next = 0;

	for (int32_t i = 0; i < sub->moves.count; i++)
	{
		const Move *move = &sub->moves.items[i];

		change[i] = move_reverses_last(&sub->moves, i) ? 0 : move_change(form, move, k);
		env_tick_at(form->env, i);
		if (move_sign(form, move) * change[i] <= dearest ||
			(move->pair < 0 && units < form->worker_units))
			continue;

		Units held = move->pair < 0 ? 0 : plan_units_of(base, move->pair);

		if (!rule_out_term(sub, i, held))
			continue;
		change[i] = 0;
		if (held == 0)
			continue;
		kept = kept ? kept : TAKE(arena, Pick, base->count);
		for (; base->picks[next].id < move->pair; next++)
			kept[n_kept++] = base->picks[next];
		next++;
	}
	if (!kept)
		return (Sum){.value = base->totals[k], .magnitude = base->magnitudes[k]};
	for (; next < base->count; next++)
		kept[n_kept++] = base->picks[next];
	return plan_sum(form, kept, n_kept, units, k);
}

static void
reduce_row(Subproblem *sub, SideRow *row, double *change, double base_magnitude)
{
	Network *network = &sub->network;
	const Scale *scale = &sub->solver->form->scales[row->cost];
	double *potential = network->node_work;
	double largest = base_magnitude;
	double handled = base_magnitude;

	potential[network->order[0]] = 0;
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
	{
		const NetworkNode *node = &network->nodes[network->order[i]];

		potential[network->order[i]] =
			potential[node->parent] - node->sign * change[node->link];
	}
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		double shift = potential[network->tail[arc]] - potential[network->head[arc]];
		double magnitude = fabs(change[arc]) + fabs(shift);

		change[arc] += shift;
		largest = MAX(largest, magnitude);
		handled += magnitude * MAX(network_extent(&network->arcs[arc]), 1);
		env_tick_at(network->env, arc);
	}
	for (int32_t v = 0; v < network->counts.n_nodes; v++)
		largest = MAX(largest, fabs(potential[v]));
	if (!scale_is_exact(scale, largest))
	{
		row->margin = 2 * DBL_EPSILON * handled;
		return;
	}
	for (int32_t arc = 0; arc < network->counts.n_arcs && row->grid != scale->grid; arc++)
	{
		if (change[arc] != 0)
			row->grid = common_divisor(change[arc], row->grid);
		env_tick(network->env, 8);
	}
	row->grid = MAX(row->grid, scale->grid);
}

static void
add_to_sum_row(Subproblem *sub, const SideRow *row, const double *change)
{
	Network *network = &sub->network;
	SideRow *sum_row = &sub->rows[network->n_rows - 1];
	double *sum = network_row(network, network->n_rows - 1);

	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		sum[arc] += change[arc] / row->step;
	sum_row->margin +=
		(row->margin + (network->n_rows + 1) * DBL_EPSILON * row->swing) / row->step;
}

static void
measure_row(const Network *network, SideRow *row, const double *change)
{
	double largest = 0;

	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		largest = MAX(largest, fabs(change[arc]));
		row->swing += fabs(change[arc]) * network_extent(&network->arcs[arc]);
	}
	row->swing *= 1 + 0x1p-20;
	row->scale = largest > 0 ? ldexp(1, MAX(MIN(ilogb(largest), 1021), -1020) + 1) : 1;
	env_tick(network->env, network->counts.n_arcs);
}

/* A sum too large for a double says nothing. */
static void
scale_row(const Network *network, SideRow *row, double *change)
{
	double factor = 1 / row->scale;

	if (!(row->swing + row->margin < BEYOND_TOTALS))
	{
		memset(change, 0, (size_t) network->counts.n_arcs * sizeof(double));
		*row = (SideRow){.cost = row->cost,
						 .step = row->step,
						 .base = row->base,
						 .margin = INFINITY,
						 .scale = 1};
	}
	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
		change[arc] *= factor;
}

/* The excess is in the objective's units.  Budgets and ties being broken do not give. */
static void
set_give_and_prices(Subproblem *sub, const double *ceilings)
{
	const Solver *solver = sub->solver;
	Network *network = &sub->network;
	double most = 0;

	network->resolution = 1;
	for (int r = 0; r < network->n_rows; r++)
	{
		const SideRow *row = &sub->rows[r];

		network->give[r] = row->cost == SUM_ROW;
		network->prices[r] = 0;
		if (row->cost != SUM_ROW)
		{
			const Term *term = &solver->goal->terms[row->cost];

			if (!solver->collector->steps && term->weight > 0 &&
				ceilings[row->cost] < term->budget)
				network->give[r] =
					MAX(MIN(term->divisor / term->weight / row->scale, DBL_MAX), DBL_MIN);
			network->prices[r] =
				row->swing > 0 ? solver->oracle->weights[row->cost] * row->scale : 0;
			network->resolution =
				MIN(network->resolution, MAX(row->grid / row->scale, TOLERANCE));
		}
		most = MAX(most, network->give[r]);
	}
	for (int r = 0; r < network->n_rows; r++)
		if (most == 0 || network->give[r] > 0)
			network->give[r] =
				most == 0 ? 1 : MAX(network->give[r] / most, LP_LEAST_GIVE);
}

void
side_rows_fill(Subproblem *sub, Arena *arena, const double *ceilings)
{
	Network *network = &sub->network;

	for (int r = 0; r < network->n_rows; r++)
	{
		SideRow *row = &sub->rows[r];
		double *change = network_row(network, r);

		if (row->cost != SUM_ROW)
		{
			Sum base = read_cost(sub, arena, row->cost, ceilings[row->cost], change);

			row->base = sum_value(&base);
			reduce_row(sub, row, change, base.magnitude);
		}
		measure_row(network, row, change);
		if (row->step < INFINITY)
			add_to_sum_row(sub, row, change);
		scale_row(network, row, change);
	}
	set_give_and_prices(sub, ceilings);
}

/* Limits beyond the moves' swing are brought near it, where they say the same. */
static double
scaled_limit(const SideRow *row, double limit)
{
	double swing = row->swing / row->scale;

	if (limit < -row->swing)
		return -swing - 1;
	return limit <= row->swing ? limit / row->scale : swing + 1;
}

void
side_rows_set_limits(Subproblem *sub, const double *ceilings)
{
	const Solver *solver = sub->solver;
	Sum steps = {.value = -1};

	for (int r = 0; r < sub->network.n_rows; r++)
	{
		const SideRow *row = &sub->rows[r];
		double limit;

		if (row->cost == SUM_ROW)
			limit =
				sum_value(&steps) + row->margin + 4 * DBL_EPSILON * (steps.magnitude + 1);
		else
		{
			double ceiling = ceilings[row->cost];

			limit = ceiling - row->base;
			if (row->step < INFINITY)
				sum_add(&steps, limit / row->step);
			if (row->grid > 0 &&
				scale_is_exact(&solver->form->scales[row->cost], fabs(limit)))
				limit = floor_to_grid(limit, row->grid);
			else if (isfinite(limit))
				limit +=
					row->margin + 2 * DBL_EPSILON * (fabs(ceiling) + fabs(row->base));
		}
		sub->network.limits[r] = scaled_limit(row, limit);
	}
}
