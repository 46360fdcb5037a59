/*
 * answer.c
 *	  Putting an assignment into the user's terms.
 */
#include "answer.h"

#include "twins.h"

/* Makes picks of the stage's table into picks of the one before. */
static void
undo_stage(Env *env, const Stage *stage, Answer *answer)
{
	const Table *before = stage[-1].table;

	for (Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
	{
		pick->id = table_origin(stage->table, pick->id);
		pick->worker = table_find_worker(before, pick->id, pick->worker);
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
					 .least_count = form->least_count,
					 .paid = form->paid_row < 0 ? 0 : plan->totals[form->paid_row]};

	env_copy(form->env, answer.picks, plan->picks, picks_size);
	for (int stage = form->n_stages - 1; stage > 0; stage--)
		undo_stage(form->env, &form->stages[stage], &answer);
	sort_picks(form->env, answer.picks, answer.count);
	answer.picks = env_reserve(form->env, answer.picks,
							   (size_t) answer.count * sizeof(Pick) + totals_size);
	answer.totals = memcpy(answer.picks + answer.count, plan->totals, totals_size);
	return answer;
}

Answer
answer_of_choices(Arena *arena, const VaAssignment *plan)
{
	Answer answer = {.count = plan->count, .picks = TAKE(arena, Pick, plan->count)};

	for (int32_t i = 0; i < plan->count; i++)
	{
		const VaChoice *choice = &plan->choices[i];

		answer.picks[i] = (Pick){choice->worker, choice->place, (Units) choice->quantity};
		env_tick_at(arena->env, i);
	}
	return answer;
}

/* Moves the units of each member's pairs to the first member's. */
static void
merge_units(Arena *arena, const Twins *twins, const Table *table, Units *units)
{
	KeyPairs index = table_by_key(arena, table, twins->side);

	for (int32_t v = 0; v < twins->count; v++)
		for (int32_t m = twins->first[v] + 1; m < twins->first[v + 1]; m++)
			for (int32_t i = 0; i < key_degree(&index, twins->members[m]); i++)
			{
				int32_t pair = key_pair(&index, twins->members[m], i).id;

				units[key_pair(&index, twins->members[twins->first[v]], i).id] +=
					units[pair];
				units[pair] = 0;
				env_tick(arena->env, 4);
			}
}

/* From the units of the pairs before the stage to its own; NULL if it lacks some. */
static Units *
follow_stage(Arena *arena, const Stage *stage, Units *before)
{
	Units *units = TAKE(arena, Units, stage->table->n_pairs);

	if (stage->twins)
		merge_units(arena, stage->twins, stage[-1].table, before);
	for (int32_t i = 0; i < stage->n_forced; i++)
		before[stage->forced[i].id] -= stage->forced[i].units;
	for (int32_t pair = 0; pair < stage->table->n_pairs; pair++)
	{
		units[pair] = before[table_origin(stage->table, pair)];
		before[table_origin(stage->table, pair)] = 0;
		env_tick_at(arena->env, pair);
	}
	for (int32_t pair = 0; pair < stage[-1].table->n_pairs; pair++)
	{
		if (before[pair] != 0)
			return NULL;
		env_tick_at(arena->env, pair);
	}
	return units;
}

bool
plan_of_answer(const Form *form, const Answer *answer, Plan *plan)
{
	const Table *table = form->table;
	Arena arena = {.env = form->env};
	Units *units = NULL;
	bool fits = true;

	for (int stage = 1; stage < form->n_stages; stage++)
		fits &= answer->count > 0 || form->stages[stage].n_forced == 0;
	if (answer->count > 0)
	{
		units = TAKE_ZEROED(&arena, Units, form->instance->source->n_pairs);
		for (int32_t i = 0; i < answer->count; i++)
			units[answer->picks[i].id] = answer->picks[i].units;
		for (int stage = 1; units && stage < form->n_stages; stage++)
			units = follow_stage(&arena, &form->stages[stage], units);
		fits = units != NULL;
	}
	plan->count = 0;
	for (int32_t worker = 0; units && worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			fits &= units[pair] <= form_pair_most(form, pair);
			if (units[pair] > 0)
				plan_add(form, plan, (Pick){worker, pair, units[pair]});
			env_tick_at(form->env, pair);
		}
	arena_free(&arena);
	if (!fits || !plan_is_flow(form, plan))
		return false;
	plan_evaluate(form, plan);
	return true;
}

VaStatus
answer_export(const VaInstance *instance, const Answer *answer, Arena *arena,
			  VaAssignment *assignment, int *culprit)
{
	const Table *source = instance->source;

	if (!check_answer(instance, answer))
		return VA_CHECK_FAILED;
	*assignment = (VaAssignment){.count = answer->count,
								 .choices = TAKE(arena, VaChoice, answer->count),
								 .totals = TAKE(arena, double, instance->n_costs)};
	for (int32_t i = 0; i < answer->count; i++)
	{
		Pick pick = answer->picks[i];

		assignment->choices[i] =
			(VaChoice){.worker = pick.worker,
					   .job = table_job(source, pick.worker, pick.id),
					   .row = instance->number_rows ? table_origin(source, pick.id) : -1,
					   .place = pick.id,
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

void
answer_add_cost(const VaInstance *instance, const Answer *answer, int k, Sum *sum)
{
	const Scale *scale = &instance->scales[k];

	for (int32_t i = 0; i < answer->count; i++)
	{
		Pick pick = answer->picks[i];

		scale_add(scale, sum, scale_read(scale, instance->source, pick.id), pick.units);
		env_tick(instance->env, 4);
	}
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
