/*
 * plan.c
 *	  Totals of assignments.
 */
#include "plan.h"

size_t
plan_size(const VaInstance *instance, int32_t n_pairs)
{
	return sizeof(Plan) + 2 * (size_t) instance->n_costs * sizeof(double) +
		   (size_t) n_pairs * sizeof(Pair);
}

Plan *
plan_place(void *block, const VaInstance *instance)
{
	Plan *plan = block;
	double *totals = (double *) (plan + 1);
	double *magnitudes = totals + instance->n_costs;

	*plan = (Plan){0, (Pair *) (magnitudes + instance->n_costs), totals, magnitudes};
	return plan;
}

/* The seeds are a largest assignment. */
Plan *
plan_create(Arena *arena, const VaInstance *instance)
{
	return plan_place(arena_take(arena, plan_size(instance, instance->n_seeds)),
					  instance);
}

void
plan_copy(const VaInstance *instance, Plan *to, const Plan *from)
{
	to->count = from->count;
	env_copy(instance->env, to->pairs, from->pairs, (size_t) from->count * sizeof(Pair));
	memcpy(to->totals, from->totals, (size_t) instance->n_costs * sizeof(double));
	memcpy(to->magnitudes, from->magnitudes, (size_t) instance->n_costs * sizeof(double));
}

static inline void
add_cost(Sum *sum, const Scale *scale, double cost)
{
	sum_add(sum, scale_in(scale, cost));
	sum->error += scale_error(scale, cost);
}

Sum
sum_pairs(const VaInstance *instance, const Pair *pairs, int32_t count, int k)
{
	Sum sum = {0};

	for (int32_t i = 0; i < instance->n_forced; i++)
	{
		add_cost(&sum, &instance->scales[k],
				 column_get(&instance->source->costs[k], instance->forced[i].id));
		env_tick_at(instance->env, i);
	}
	for (int32_t i = 0; i < count; i++)
	{
		add_cost(&sum, &instance->scales[k],
				 column_get(&instance->table->costs[k], pairs[i].id));
		env_tick_at(instance->env, i);
	}
	env_tick(instance->env, (int64_t) 2 * (count & 1023));
	return sum;
}

void
plan_evaluate(const VaInstance *instance, Plan *plan)
{
	for (int k = 0; k < instance->n_costs; k++)
	{
		Sum sum = sum_pairs(instance, plan->pairs, plan->count, k);

		double units = units_out(instance, plan->count);
		double out = units * instance->idle_cost[k];

		/* With the product's rounding error, so that equal totals come out equal. */
		sum_add(&sum, out);
		if (out != 0 && isfinite(out))
			sum.error += fma(units, instance->idle_cost[k], -out) +
						 units * instance->idle_error[k];
		plan->totals[k] = sum_value(&sum);
		plan->magnitudes[k] = sum.magnitude;
	}
}

Pair *
plan_in_source(Arena *arena, const VaInstance *instance, const Plan *plan)
{
	Pair *pairs = TAKE(arena, Pair, plan->count + instance->n_forced);
	int32_t forced = 0;

	for (int32_t i = 0; i <= plan->count; i++)
	{
		Pair pair = i < plan->count ? plan->pairs[i] : (Pair){0, INT32_MAX};

		if (i < plan->count && instance->table != instance->source)
			pair.id = instance->table->origin[pair.id];
		for (; forced < instance->n_forced && instance->forced[forced].id < pair.id;
			 forced++)
			pairs[i + forced] = instance->forced[forced];
		if (i < plan->count)
			pairs[i + forced] = pair;
		env_tick_at(instance->env, i);
	}
	return pairs;
}
