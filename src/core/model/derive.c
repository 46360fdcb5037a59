/*
 * derive.c
 *	  The column that a goal needs and the user did not give: a weighted sum, or a count.
 *
 * Where weights and costs are short decimals, the sum is in whole numbers of their last
 * digits, and so is as exact as a cost is.
 */
#include "draft.h"

#define LARGEST_WHOLE_SUM 1e300

static int
count_weighted(const VaInstance *instance, const double *weights)
{
	int count = 0;

	for (int k = 0; k < instance->n_costs; k++)
		count += !weights || weights[k] > 0;
	return count;
}

/*
 * A sum is that of factor * value, each in its scale.  Returns what it is too large by.
 */
static double
choose_factors(const VaInstance *instance, const double *weights, Scale *scales,
			   double *factors)
{
	double weight_unit = weights ? decimal_unit(weights, instance->n_costs) : 1;
	double cost_unit = 1;
	double heaviest = 0;
	double largest = 0;

	for (int k = 0; k < instance->n_costs; k++)
	{
		factors[k] = weights ? weights[k] : 1;
		heaviest = MAX(heaviest, factors[k]);
		scales[k] = instance->scales[k];
		scales[k].unit = fabs(scales[k].unit);
		cost_unit = MAX(cost_unit, factors[k] > 0 ? scales[k].unit : 1);
		largest += factors[k] * (scales[k].highest - scales[k].lowest);
	}
	if (weight_unit > 0 && scales[0].shrink == 1 &&
		largest * weight_unit * cost_unit < LARGEST_WHOLE_SUM &&
		heaviest * weight_unit * cost_unit < EXACT_LIMIT)
	{
		for (int k = 0; k < instance->n_costs; k++)
			factors[k] =
				rint(factors[k] * weight_unit) * rint(cost_unit / scales[k].unit);
		return weight_unit * cost_unit;
	}

	/* Otherwise the factors add up to less than 1, so that no sum overflows. */
	int exponent = MAX(ilogb(heaviest), -1000) + ilogb(instance->n_costs) + 2;

	for (int k = 0; k < instance->n_costs; k++)
	{
		factors[k] = ldexp(factors[k], -exponent);
		scales[k] = (Scale){.column = k, .unit = 1, .shrink = 1};
	}
	return ldexp(1, -exponent);
}

static Column
weigh_columns(Env *env, const Table *table, const Scale *scales, const double *factors,
			  int n_costs, double constant)
{
	Column column = {0};
	double sums[COLUMN_BATCH];

	column_reserve(env, &column, table->n_pairs);
	for (int32_t start = 0; start < table->n_pairs; start += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, table->n_pairs - start);

		for (int i = 0; i < count; i++)
			sums[i] = constant;
		for (int k = 0; k < n_costs; k++)
			for (int i = 0; factors[k] > 0 && i < count; i++)
				sums[i] +=
					factors[k] *
					scale_in(&scales[k], column_get(&table->columns[k], start + i));
		column_append(env, &column, start, sums, count, 1);
		env_tick(env, (int64_t) count * (n_costs + 1));
	}
	return column;
}

void
derive_goal_column(Draft *draft)
{
	const VaInstance *instance = draft->instance;
	const VaOptions *options = draft->request->options;
	bool counts = draft->request->counts_rows;

	if (!counts &&
		(options->goal != VA_GOAL_SUM || count_weighted(instance, options->weights) == 1))
		return;

	int n_costs = counts ? 0 : instance->n_costs;
	Scale *scales = TAKE(&draft->scratch, Scale, n_costs);
	double *factors = TAKE(&draft->scratch, double, n_costs);

	draft->goal_divisor =
		counts ? 1 : choose_factors(instance, options->weights, scales, factors);

	/* The prices of the extras, and then the unassigned cost. */
	const Extras *extras = &instance->extras;
	int32_t n_priced =
		!counts && extras->has_prices && !instance->pays_first ? extras->count : 0;
	double *more = TAKE_ZEROED(&draft->scratch, double, n_priced + 1);

	for (int32_t i = 0; i < n_priced + (instance->unassigned_cost != NULL); i++)
	{
		const double *costs = i < n_priced
								  ? extras->prices + (size_t) i * (size_t) n_costs
								  : instance->unassigned_cost;

		for (int k = 0; k < n_costs; k++)
			more[i] += factors[k] * scale_in(&scales[k], costs[k]);
		env_tick(instance->env, n_costs + 1);
	}
	draft->goal_prices = n_priced > 0 ? more : NULL;
	draft->goal_idle_cost = more[n_priced];
	draft->goal_column =
		draft_add_column(draft, weigh_columns(instance->env, draft->form->table, scales,
											  factors, n_costs, counts ? -1 : 0));
	draft->goal_scale = *scales_measure(
		draft->arena, draft->form->table, draft->goal_column, 1,
		(MoreRows){more, n_priced + 1, n_priced > 0 && extras->has_real_prices},
		instance->most_terms + extras->most_units);
	if (!counts && instance->scales[0].unit < 0)
		draft->goal_scale = scale_negated(draft->goal_scale);
}
