/*
 * plan.c
 *	  Totals of assignments.
 */
#include "plan.h"

#include "core/base/order.h"

size_t
plan_size(const Form *form, int32_t n_picks)
{
	return sizeof(Plan) +
		   (2 * (size_t) form->n_rows + (size_t) form->n_extras) * sizeof(double) +
		   (size_t) n_picks * sizeof(Pick);
}

Plan *
plan_place(void *block, const Form *form, int32_t n_picks)
{
	Plan *plan = block;
	double *totals = (double *) (plan + 1);
	double *magnitudes = totals + form->n_rows;
	double *extras = magnitudes + form->n_rows;

	*plan =
		(Plan){0,      n_picks, (Pick *) (extras + form->n_extras), totals, magnitudes,
			   extras, false};
	return plan;
}

Plan *
plan_create(Arena *arena, const Form *form)
{
	int32_t n_picks = form->workspace->most_picks;

	return plan_place(arena_take(arena, plan_size(form, n_picks)), form, n_picks);
}

/* This is rare, since later plans start as large as the largest so far. */
void
plan_reserve(const Form *form, Plan *plan, int32_t n_picks)
{
	Workspace *workspace = form->workspace;

	if (n_picks <= plan->room)
		return;
	if (n_picks > workspace->most_picks)
		workspace->most_picks =
			MAX(MIN(n_picks + n_picks / 2, form->table->n_pairs), n_picks);

	Pick *picks = TAKE(&workspace->arena, Pick, workspace->most_picks);

	env_copy(form->env, picks, plan->picks, (size_t) plan->count * sizeof(Pick));
	plan->picks = picks;
	plan->room = workspace->most_picks;
}

void
plan_copy(const Form *form, Plan *to, const Plan *from)
{
	plan_reserve(form, to, from->count);
	to->count = from->count;
	env_copy(form->env, to->picks, from->picks, (size_t) from->count * sizeof(Pick));
	memcpy(to->totals, from->totals, (size_t) form->n_rows * sizeof(double));
	memcpy(to->magnitudes, from->magnitudes, (size_t) form->n_rows * sizeof(double));
	memcpy(to->extras, from->extras, (size_t) form->n_extras * sizeof(double));
	to->is_relaxed = from->is_relaxed;
}

Sum
plan_sum(const Form *form, const Pick *picks, int32_t count, Units units, int k)
{
	const Column *column = form_column(form, k);
	Sum sum = form->constants[k];

	for (int32_t i = 0; i < count; i++)
	{
		scale_add(&form->scales[k], &sum, column_get(column, picks[i].id),
				  picks[i].units);
		env_tick_at(form->env, i);
	}
	env_tick(form->env, (int64_t) 2 * (count & 1023));
	if (form->idle_cost[k] != 0)
	{
		sum_add_times(&sum, form->idle_cost[k], form->worker_units - units);
		sum.error += (form->worker_units - units) * form->idle_error[k];
	}
	return sum;
}

bool
plans_agree(const Plan *a, const Plan *b)
{
	bool agree = a->count == b->count;

	for (int32_t i = 0; agree && i < a->count; i++)
		agree =
			a->picks[i].id == b->picks[i].id && a->picks[i].units == b->picks[i].units;
	return agree;
}

Units
plan_units(const Plan *plan)
{
	Units units = 0;

	for (int32_t i = 0; i < plan->count; i++)
		units += plan->picks[i].units;
	return units;
}

Units
plan_units_of(const Plan *plan, int32_t pair)
{
	int32_t low = 0;

	for (int32_t count = plan->count; count > 1; count -= count / 2)
		low += plan->picks[low + count / 2].id <= pair ? count / 2 : 0;
	return plan->count > 0 && plan->picks[low].id == pair ? plan->picks[low].units : 0;
}

/* The level is the k-th largest of its rows' excesses, where k is its last entry. */
static double
find_level(const Form *form, int32_t e, const Sum *sums)
{
	const RowEntry *entries = extra_entries(form, e);
	int32_t count = form->extras[e].count - 1;
	double *excesses = form->workspace->excesses;

	for (int32_t i = 0; i < count; i++)
		excesses[i] =
			sum_value(&sums[entries[i].row]) - form->goal.terms[entries[i].row].budget;
	return extra_for(
		form, e,
		select_value(form->env, excesses, count, count - (int32_t) entries[count].value));
}

static void
add_extra(const Form *form, Plan *plan, int32_t e, Sum *sums)
{
	const ExtraColumn *extra = &form->extras[e];
	const RowEntry *entries = extra_entries(form, e);
	double budget = form->goal.terms[entries->row].budget;
	bool follows = !plan->is_relaxed || extra->is_in_network;

	if (follows)
		plan->extras[e] =
			extra->kind == EXTRA_LEVEL
				? find_level(form, e, sums)
				: extra_for(form, e, sum_value(&sums[entries->row]) - budget);
	env_tick(form->env, 4 + (plan->extras[e] > 0 ? extra->count : 0));
	if (plan->extras[e] == 0)
		return;
	for (const RowEntry *entry = entries; entry < entries + extra->count; entry++)
		sum_add_times(&sums[entry->row], entry->value, plan->extras[e]);

	/* Rounding must not leave a crumb above the budget. */
	if (follows && extra->kind == EXTRA_MISS && plan->extras[e] < extra->most)
		sums[entries->row] = (Sum){budget, 0, sums[entries->row].magnitude};
}

static void
add_up(const Form *form, Plan *plan)
{
	Sum *sums = form->workspace->sums;
	Units units = form->worker_units > 0 ? plan_units(plan) : 0;

	if (form->n_families > 0)
		env_copy(form->env, sums, form->constants, (size_t) form->n_rows * sizeof(Sum));
	for (int k = 0; k < form->n_costs; k++)
		sums[k] = plan_sum(form, plan->picks, plan->count, units, k);
	for (int f = 0; f < form->n_families; f++)
		for (int32_t i = 0; form->families[f].rows.column >= 0 && i < plan->count; i++)
			family_add_pick(form->env, &form->families[f], form->table, plan->picks[i],
							sums);
	for (int32_t e = 0; e < form->n_extras; e++)
		add_extra(form, plan, e, sums);
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		plan->totals[row] = sum_value(&sums[row]);
		plan->magnitudes[row] = sums[row].magnitude;
	}
}

void
plan_evaluate(const Form *form, Plan *plan)
{
	plan->is_relaxed = false;
	add_up(form, plan);
}

void
plan_evaluate_relaxed(const Form *form, Plan *plan)
{
	plan->is_relaxed = true;
	add_up(form, plan);
}

Units *
plan_loads(Arena *arena, const Form *form, const Plan *plan)
{
	Units *loads = TAKE_ZEROED(arena, Units, hub_node(form));

	for (const Pick *pick = plan->picks; pick < plan->picks + plan->count; pick++)
	{
		for (int side = WORKERS; side <= JOBS; side++)
			for (int32_t v = table_key(form->table, (Pair){pick->worker, pick->id}, side);
				 v != HUB; v = parent_of(&form->sides[side], v))
				loads[node_of(form, side, v)] += pick->units;
		env_tick(form->env, 2);
	}
	return loads;
}

bool
plan_is_flow(const Form *form, const Plan *plan)
{
	Arena arena = {.env = form->env};
	const Units *load = plan_loads(&arena, form, plan);
	bool fits = true;

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; v < nodes->count; v++, load++)
		{
			fits &= *load >= nodes->least[v] && *load <= nodes->most[v];
			env_tick_at(form->env, v);
		}
	arena_free(&arena);
	return fits;
}
