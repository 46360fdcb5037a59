/*
 * witness.c
 *	  Finding a known optimum in the form.
 */
#include "witness.h"

#include "core/model/twins.h"

void
va_instance_set_witness(VaInstance *instance, const VaChoice *choices, int32_t count)
{
	const Table *source = instance->source;

	instance->witness = TAKE_ZEROED(&instance->arena, Units, source->n_pairs);
	for (const VaChoice *choice = choices; choice < choices + count; choice++)
		for (int32_t pair = source->first[choice->worker];
			 pair < source->first[choice->worker + 1]; pair++)
			if (table_origin(source, pair) == choice->row)
				instance->witness[pair] = (Units) choice->quantity;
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
			}
}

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
	}
	for (int32_t pair = 0; pair < stage[-1].table->n_pairs; pair++)
		va_assert(before[pair] == 0);
	return units;
}

void
witness_attach(Form *form)
{
	const VaInstance *instance = form->instance;
	const Table *table = form->table;

	if (!instance->witness)
		return;

	Arena *arena = &form->workspace->arena;
	size_t size = (size_t) instance->source->n_pairs * sizeof(Units);
	Units *units = memcpy(arena_take(arena, size), instance->witness, size);
	Plan *plan = plan_create(arena, form);

	for (int stage = 1; stage < form->n_stages; stage++)
		units = follow_stage(arena, &form->stages[stage], units);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			va_assert(units[pair] <= form_pair_most(form, pair));
			if (units[pair] > 0)
				plan_add(form, plan, (Pick){worker, pair, units[pair]});
		}
	plan_evaluate(form, plan);

	const Units *loads = plan_loads(arena, form, plan);

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; v < nodes->count; v++, loads++)
			va_assert(*loads >= nodes->least[v] && *loads <= nodes->most[v]);
	va_assert(goal_within_budgets(&form->goal, plan->totals));
	va_assert(goal_value(&form->goal, plan->totals) >= form->goal.least);
	form->witness = plan;
}
