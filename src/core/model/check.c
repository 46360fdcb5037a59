/*
 * check.c
 *	  The independent check of an answer.
 *
 * It goes back to the source and the given capacities, and shares neither the
 * reductions nor the summation with the search.
 */
#include "answer.h"

static bool
is_legal(const VaInstance *instance, const Answer *answer)
{
	const Table *source = instance->source;
	Arena arena = {.env = instance->env};
	int32_t *load[2] = {TAKE_ZEROED(&arena, int32_t, source->n_keys[WORKERS]),
						TAKE_ZEROED(&arena, int32_t, source->n_keys[JOBS])};
	bool legal = true;

	for (int32_t i = 0; legal && i < answer->count; i++)
	{
		Pair pair = answer->pairs[i];

		legal = pair.worker >= 0 && pair.worker < source->n_keys[WORKERS] &&
				pair.id >= source->first[pair.worker] &&
				pair.id < source->first[pair.worker + 1] &&
				(i == 0 || pair.id > answer->pairs[i - 1].id);
		for (int side = WORKERS; legal && side <= JOBS; side++)
		{
			int32_t key =
				side == WORKERS ? pair.worker : table_job(source, pair.worker, pair.id);

			legal = ++load[side][key] <= capacity_of(instance->given_capacity[side], key);
		}
		env_tick_at(instance->env, i);
	}
	arena_free(&arena);
	return legal;
}

static bool
is_large_enough(const VaInstance *instance, const Answer *answer)
{
	if (instance->may_stay_out)
		return true;
	if (instance->allow_partial)
		return answer->count == instance->size;
	return answer->count ==
		   MIN(instance->total_capacity[WORKERS], instance->total_capacity[JOBS]);
}

static bool
total_is_right(const VaInstance *instance, const Answer *answer, int k)
{
	const Scale *scale = &instance->scales[k];
	double total = units_out(instance, answer->count) * instance->idle_cost[k];
	double magnitude = fabs(total);

	for (int32_t i = 0; i < answer->count; i++)
	{
		double cost =
			scale_in(scale, column_get(&instance->source->costs[k], answer->pairs[i].id));

		total += cost;
		magnitude += fabs(cost);
		env_tick_at(instance->env, i);
	}

	double rounding = (answer->count + 2.0) * DBL_EPSILON * magnitude;

	return fabs(total - answer->totals[k]) <=
		   (scale_is_exact(scale, magnitude) ? 0 : rounding);
}

bool
check_answer(const VaInstance *instance, const Answer *answer)
{
	bool right = is_legal(instance, answer) && is_large_enough(instance, answer);

	for (int k = 0; right && k < instance->n_costs; k++)
		right = total_is_right(instance, answer, k);
	return right;
}
