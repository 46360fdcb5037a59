/*
 * bottleneck.c
 *	  Searching for the threshold, as quickselect searches for a value.
 *
 * Each probe takes a threshold from a sample of the values still in question,
 * and asks for a largest matching among the pairs under it.  If that is large
 * enough, the other pairs are gone for good.
 */
#include "bottleneck.h"

#include "core/base/order.h"

#define SAMPLES TUNED(255, 3)

typedef struct Probe
{
	const Model *model;
	const Table *table;
	double threshold;
} Probe;

/* The model's value of a single pair of the table. */
static double
pair_value(const Model *model, const Table *table, int32_t pair)
{
	double value = -DBL_MAX; /* stands for all that overflow downwards */

	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0)
		{
			double cost = scale_in(&model->scales[k], column_get(&table->costs[k], pair));

			value = MAX(value, term_value(&model->terms[k], cost));
		}
	return value;
}

static bool
is_within(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Probe *probe = context;

	(void) worker;
	(void) job;
	return pair_value(probe->model, probe->table, pair) <= probe->threshold;
}

/* A value between the two, or NaN.  It aims low while the table has pairs to spare. */
static double
choose_threshold(const VaInstance *instance, const Probe *probe, double low, double high)
{
	int32_t n_pairs = probe->table->n_pairs;
	double sample[SAMPLES];
	int32_t count = 0;

	for (int32_t i = 0; i < SAMPLES && i < n_pairs / 8; i++)
	{
		sample[count] =
			pair_value(probe->model, probe->table, scramble_below((uint64_t) i, n_pairs));
		count += sample[count] > low && sample[count] < high;
	}
	for (int32_t pair = 0, n_seen = count == 0 ? 0 : -1; n_seen >= 0 && pair < n_pairs;
		 pair++)
	{
		double value = pair_value(probe->model, probe->table, pair);

		env_tick(instance->env, instance->n_costs);
		if (!(value > low && value < high))
			continue;

		int32_t place =
			++n_seen <= SAMPLES ? count++ : scramble_below((uint64_t) pair, n_seen);

		if (place < SAMPLES)
			sample[place] = value;
	}
	if (count == 0)
		return NAN;

	bool is_dense = low == -INFINITY && n_pairs / 64 > instance->size;

	return select_value(instance->env, sample, count, count / (is_dense ? 8 : 2));
}

static bool
holds_assignment(const VaInstance *instance, const Table *part)
{
	Arena arena = {.env = instance->env};
	int32_t size = matching_find(&arena, part, instance->given_capacity).size;

	arena_free(&arena);
	return size == instance->size;
}

Table *
bottleneck_part(const VaInstance *instance, const Model *model, double *threshold)
{
	Probe probe = {model, instance->source, 0};
	Table *kept = NULL;
	double low = -INFINITY;
	double high = INFINITY;

	while (!isnan(probe.threshold = choose_threshold(instance, &probe, low, high)))
	{
		Table *part = table_part(instance->env, probe.table, is_within, &probe);

		if (!holds_assignment(instance, part))
		{
			low = probe.threshold;
			table_free(instance->env, part);
			continue;
		}
		if (kept)
			table_free(instance->env, kept);
		high = probe.threshold;
		probe.table = kept = part;
	}
	if (kept)
		table_free(instance->env, kept);
	*threshold = high > -DBL_MAX ? high : -INFINITY;
	probe = (Probe){model, instance->source, high};
	return table_part(instance->env, instance->source, is_within, &probe);
}
