/*
 * answer.c
 *	  Putting an assignment into the user's terms.
 */
#include "answer.h"

Answer
answer_of_plan(Arena *arena, const VaInstance *instance, const Plan *plan)
{
	return (Answer){.count = plan->count + instance->n_forced,
					.pairs = plan_in_source(arena, instance, plan),
					.totals = plan->totals};
}

VaStatus
answer_export(VaInstance *instance, const Answer *answer, VaAssignment *assignment,
			  int *culprit)
{
	const Table *source = instance->source;

	if (!check_answer(instance, answer))
		return VA_CHECK_FAILED;
	*assignment =
		(VaAssignment){.count = answer->count,
					   .choices = TAKE(&instance->arena, VaChoice, answer->count),
					   .totals = TAKE(&instance->arena, double, instance->n_costs)};
	for (int32_t i = 0; i < answer->count; i++)
	{
		Pair pair = answer->pairs[i];

		assignment->choices[i] =
			(VaChoice){.worker = pair.worker,
					   .job = table_job(source, pair.worker, pair.id),
					   .row = instance->number_rows ? table_origin(source, pair.id) : -1};
		env_tick_at(instance->env, i);
	}
	for (int k = 0; k < instance->n_costs; k++)
	{
		assignment->totals[k] = scale_out(&instance->scales[k], answer->totals[k]);
		if (!isfinite(assignment->totals[k]))
		{
			*culprit = k;
			return VA_OVERFLOW;
		}
	}
	return VA_OPTIMAL;
}

double *
answer_costs(VaInstance *instance, const Answer *answer)
{
	double *costs = TAKE(&instance->arena, double,
						 ((size_t) answer->count * (size_t) instance->n_costs));
	double *next = costs;

	for (int32_t i = 0; i < answer->count; i++)
	{
		for (int k = 0; k < instance->n_costs; k++)
			*next++ = column_get(&instance->source->costs[k], answer->pairs[i].id);
		env_tick(instance->env, 2 * (int64_t) instance->n_costs);
	}
	return costs;
}
