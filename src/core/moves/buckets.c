/*
 * buckets.c
 *	  A counting sort of the cycles.
 */
#include "buckets.h"

static inline double
change_of(const CycleList *list, const Oracle *oracle, int32_t cycle, int k)
{
	return list->changes[(size_t) cycle * (size_t) oracle->form->n_costs + (size_t) k];
}

/* The cost whose weighted changes are spread the widest. */
static void
choose_cost(Buckets *buckets, const CycleList *list, const Oracle *oracle)
{
	double widest = -1;

	for (int k = 0; k < oracle->form->n_costs; k++)
	{
		double lowest = INFINITY;
		double highest = -INFINITY;

		for (int32_t cycle = 0; oracle->weights[k] > 0 && cycle < list->count; cycle++)
		{
			lowest = MIN(lowest, change_of(list, oracle, cycle, k));
			highest = MAX(highest, change_of(list, oracle, cycle, k));
		}
		env_tick(oracle->env, list->count);
		if (oracle->weights[k] == 0 ||
			!(oracle->weights[k] * (highest - lowest) > widest))
			continue;
		widest = oracle->weights[k] * (highest - lowest);
		buckets->cost = k;
		buckets->lowest = lowest;
		buckets->per_bucket =
			MAX(MIN(buckets->count / (highest - lowest), BEYOND_TOTALS), DBL_MIN);
	}
}

Buckets
buckets_create(Arena *arena, const CycleList *list, const Oracle *oracle)
{
	int32_t count = MIN(list->count / CYCLES_A_BUCKET, MOST_BUCKETS) + 1;
	Buckets buckets = {.weights = oracle->weights,
					   .least_sum = INFINITY,
					   .count = count,
					   .first = TAKE_ZEROED(arena, int32_t, count + 1),
					   .cycles = TAKE(arena, int32_t, list->count)};

	choose_cost(&buckets, list, oracle);
	for (int32_t cycle = 0; cycle < list->count; cycle++)
	{
		Sum sum = {0};

		for (int k = 0; k < oracle->form->n_costs; k++)
			sum_add(&sum, oracle->weights[k] * change_of(list, oracle, cycle, k));
		buckets.least_sum =
			MIN(buckets.least_sum, sum_value(&sum) - 1e-12 * sum.magnitude);
		buckets.first[bucket_of(&buckets, change_of(list, oracle, cycle, buckets.cost)) +
					  1]++;
		env_tick(oracle->env, 2 * (int64_t) oracle->form->n_costs);
	}
	open_groups(oracle->env, buckets.first, count);
	for (int32_t cycle = 0; cycle < list->count; cycle++)
		buckets.cycles[buckets.first[bucket_of(&buckets, change_of(list, oracle, cycle,
																   buckets.cost)) +
									 1]++] = cycle;
	env_tick(oracle->env, 2 * (int64_t) list->count);
	return buckets;
}
