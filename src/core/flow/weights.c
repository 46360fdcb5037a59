/*
 * weights.c
 *	  What a weighting of the rows makes of the pairs, the links and the extras.
 */
#include "oracle.h"

/*
 * The weight of a run is the difference of two running sums.  So that those are exact,
 * the weights of rows that share their pairs lose their last digits.
 */
static void
add_up_family(Oracle *oracle, const Family *family, double *class_weights)
{
	Arena arena = {.env = oracle->env};
	double *weights = oracle->weights + family->first_row;
	double *before = TAKE_ZEROED(&arena, double, family->n_rows + 1);
	double total = 0x1p-900;

	for (int32_t i = 0; i < family->n_rows; i++)
		total += weights[i];

	double digit = ldexp(1, ilogb(total) - 50);

	for (int32_t i = 0; !family->rows.is_plain && i < family->n_rows; i++)
	{
		weights[i] = floor(weights[i] / digit) * digit;
		before[i + 1] = before[i] + weights[i];
		env_tick_at(oracle->env, i);
	}
	for (int32_t class = 0; class < family->rows.n_classes; class ++)
	{
		class_weights[class] = 0;
		FOR_EACH_RUN (run, &family->rows, class)
			class_weights[class] += family->rows.is_plain
										? oracle->weights[run->first]
										: before[run->end - family->first_row] -
											  before[run->first - family->first_row];
		env_tick(oracle->env, family->rows.first[class + 1] - family->rows.first[class]);
	}
	arena_free(&arena);
}

void
oracle_set_weights(Oracle *oracle, const double *weights, bool has_all_rows)
{
	const Form *form = oracle->form;
	double typical = 0;

	oracle->idle_cost = 0;
	for (int k = 0; k < form->n_costs; k++)
	{
		const Scale *scale = &form->scales[k];
		double factor = weights[k] * scale->unit * scale->shrink;

		/* A factor that underflows stands for another weight. */
		oracle->weights[k] =
			fabs(factor) < DBL_MIN ? factor / scale->shrink / scale->unit : weights[k];
		oracle->factors[k] = factor;
		oracle->idle_cost += oracle->weights[k] * form->idle_cost[k];
		typical += oracle->weights[k] * scale->typical;
	}
	oracle->weighs_sparse_rows = has_all_rows;
	for (int32_t row = form->n_costs; row < form->n_rows; row++)
	{
		oracle->weights[row] =
			has_all_rows && !row_is_in_network(form, row) ? weights[row] : 0;
		typical += oracle->weights[row] * row_scale(form, row)->typical /
				   form->families[form->family_of[row]].n_rows;
		env_tick_at(form->env, row);
	}
	oracle->typical = MAX(typical, DBL_MIN);
	for (int f = 0; has_all_rows && f < form->n_families; f++)
		add_up_family(oracle, &form->families[f], oracle->class_weights[f]);
}

static Sum
weigh_extra(const Oracle *oracle, int32_t e)
{
	const RowEntry *entries = extra_entries(oracle->form, e);
	int32_t count = oracle->form->extras[e].count;
	Sum cost = {0};

	for (const RowEntry *entry = entries; entry < entries + count; entry++)
		sum_add(&cost, oracle->weights[entry->row] * entry->value);
	env_tick(oracle->env, 2 * (int64_t) count);
	return cost;
}

void
oracle_weigh_stretches(Oracle *oracle, Arc *arcs)
{
	const Bends *bends = &oracle->form->bends;
	Arena arena = {.env = oracle->env};
	Sum *costs = TAKE_ZEROED(&arena, Sum, bends->count);

	oracle->cancelled = 0;
	for (const MissShare *share = bends->shares; share < bends->shares + bends->n_shares;
		 share++)
	{
		Sum cost = weigh_extra(oracle, share->extra);

		sum_add_times(&costs[share->stretch], sum_value(&cost), share->amount);
	}
	for (int32_t i = 0; i < bends->count; i++)
	{
		sum_add(&costs[i], arcs[i].cost);
		arcs[i].cost = sum_value(&costs[i]);
		oracle->cancelled =
			MAX(oracle->cancelled, costs[i].magnitude - fabs(arcs[i].cost));
		env_tick_at(oracle->env, i);
	}
	arena_free(&arena);
}

/* Where rounding leaves the better end of an extra in doubt, the slack has the
 * difference. */
void
oracle_relax_extras(Oracle *oracle)
{
	const Form *form = oracle->form;

	for (int32_t e = 0; e < form->n_extras; e++)
	{
		if (form->extras[e].is_in_network)
			continue;

		Sum cost = weigh_extra(oracle, e);
		double noise = 4 * DBL_EPSILON * cost.magnitude;

		oracle->plan->extras[e] = sum_value(&cost) < -noise ? form->extras[e].most : 0;
		oracle->slack +=
			fabs(sum_value(&cost)) <= noise ? 2 * noise * form->extras[e].most : 0;
	}
	plan_evaluate_relaxed(form, oracle->plan);
	if (oracle->was_stopped)
		oracle_doubt_all(oracle);
}
