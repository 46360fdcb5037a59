/*
 * answer.c
 *	  Putting an assignment into the user's terms.
 */
#include "answer.h"

#include "twins.h"

/* The worker who has the pair. */
static int32_t
find_worker(const Table *table, int32_t pair, int32_t guess)
{
	int32_t low = 0;

	if (guess < table->n_keys[WORKERS] && table->first[guess] <= pair &&
		pair < table->first[guess + 1])
		return guess;
	for (int32_t count = table->n_keys[WORKERS]; count > 1; count -= count / 2)
		low += table->first[low + count / 2] <= pair ? count / 2 : 0;
	return low;
}

/* Makes picks of the stage's table into picks of the one before. */
static void
undo_stage(Env *env, const Stage *stage, Answer *answer)
{
	const Table *before = stage[-1].table;

	for (Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
	{
		pick->id = table_origin(stage->table, pick->id);
		pick->worker = find_worker(before, pick->id, pick->worker);
		env_tick(env, 4);
	}
	if (stage->twins)
	{
		Pick *merged = answer->picks;

		sort_picks(env, merged, answer->count);
		answer->picks = split_twins(env, stage->twins, before, merged, &answer->count);
		env_free(env, merged);
	}
	RESERVE(env, answer->picks, answer->count + stage->n_forced);
	env_copy(env, answer->picks + answer->count, stage->forced,
			 (size_t) stage->n_forced * sizeof(Pick));
	answer->count += stage->n_forced;
}

Answer
answer_of_plan(const Form *form, const Plan *plan)
{
	size_t totals_size = (size_t) form->instance->n_costs * sizeof(double);
	size_t picks_size = (size_t) plan->count * sizeof(Pick);
	Answer answer = {.count = plan->count,
					 .picks = env_resize(form->env, NULL, picks_size + totals_size),
					 .least_count = form->least_count};

	env_copy(form->env, answer.picks, plan->picks, picks_size);
	for (int stage = form->n_stages - 1; stage > 0; stage--)
		undo_stage(form->env, &form->stages[stage], &answer);
	sort_picks(form->env, answer.picks, answer.count);
	answer.picks = env_reserve(form->env, answer.picks,
							   (size_t) answer.count * sizeof(Pick) + totals_size);
	answer.totals = memcpy(answer.picks + answer.count, plan->totals, totals_size);
	return answer;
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
		Pick pick = answer->picks[i];

		assignment->choices[i] =
			(VaChoice){.worker = pick.worker,
					   .job = table_job(source, pick.worker, pick.id),
					   .row = instance->number_rows ? table_origin(source, pick.id) : -1,
					   .quantity = (int64_t) pick.units};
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
			*next++ = column_get(&instance->source->columns[k], answer->picks[i].id);
		env_tick(instance->env, 2 * (int64_t) instance->n_costs);
	}
	return costs;
}
