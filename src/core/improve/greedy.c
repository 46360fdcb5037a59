/*
 * greedy.c
 *	  Taking pairs by their gain for the share of the budgets that they use.
 */
#include "greedy.h"

#include "core/base/order.h"

/* A pair, and its value in each row that has a budget. */
typedef struct Packer
{
	const Form *form;
	const Term *terms;
	Units *loads[2];
	double *left; /* of each row's budget */
	int32_t n_uses;
	int32_t *rows;
	double *values;
} Packer;

static bool
is_packing(const Form *form)
{
	bool needs_rows = false;

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; v < nodes->count && !needs_rows; v++)
		{
			needs_rows = nodes->least[v] > 0;
			env_tick_at(form->env, v);
		}
	return !needs_rows;
}

/* A row with an extra of its own holds whatever is taken. */
static inline void
add_use(Packer *packer, int32_t row, double value)
{
	if (packer->terms[row].budget == INFINITY || extra_of_row(packer->form, row) >= 0)
		return;
	packer->rows[packer->n_uses] = row;
	packer->values[packer->n_uses++] = value;
}

static void
list_uses(Packer *packer, int32_t pair)
{
	const Form *form = packer->form;

	packer->n_uses = 0;
	for (int k = 0; k < form->n_costs + form->n_families; k++)
	{
		const Family *family =
			k < form->n_costs ? NULL : &form->families[k - form->n_costs];

		if (!family)
			add_use(packer, k, form_cost(form, pair, k) - form->idle_cost[k]);
		else
			FOR_EACH_GROUP (row, &family->rows, family_class(family, form->table, pair))
				add_use(packer, row, family_value(family, form->table, pair));
	}
	env_tick(form->env,
			 4 * ((int64_t) form->n_costs + form->n_families) + packer->n_uses);
}

static double
share_used(Packer *packer, int32_t pair)
{
	double share = DBL_EPSILON;

	list_uses(packer, pair);
	for (int i = 0; i < packer->n_uses; i++)
		if (packer->values[i] > 0)
			share += packer->values[i] / MAX(packer->left[packer->rows[i]], DBL_MIN);
	return share;
}

/* Returns how many units of the pair there was room for. */
static Units
take(Packer *packer, Pair pair)
{
	const Form *form = packer->form;
	int32_t ends[2] = {pair.worker, table_job(form->table, pair.worker, pair.id)};
	Units units = form_pair_most(form, pair.id);

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = ends[side]; v != HUB; v = parent_of(&form->sides[side], v))
			units = MIN(units, form->sides[side].most[v] - packer->loads[side][v]);
	env_tick(form->env, 8);
	if (units <= 0)
		return 0;
	list_uses(packer, pair.id);
	for (int i = 0; i < packer->n_uses; i++)
		if (packer->values[i] > 0)
			units = MIN(units, floor(packer->left[packer->rows[i]] / packer->values[i]));
	if (units <= 0)
		return 0;
	for (int i = 0; i < packer->n_uses; i++)
		packer->left[packer->rows[i]] -= units * packer->values[i];
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = ends[side]; v != HUB; v = parent_of(&form->sides[side], v))
			packer->loads[side][v] += units;
	return units;
}

static void
pack(Arena *arena, Packer *packer, const Oracle *oracle, Plan *plan)
{
	const Table *table = packer->form->table;
	Pair *pairs = TAKE(arena, Pair, table->n_pairs);
	double *yields = TAKE(arena, double, table->n_pairs);
	int32_t *order = TAKE(arena, int32_t, table->n_pairs);
	int32_t count = 0;

	for (int32_t worker = 0; worker < table->n_keys[WORKERS] && !arena->env->expired;
		 worker++)
		for (int32_t id = table->first[worker]; id < table->first[worker + 1]; id++)
		{
			double gain = oracle->idle_cost - oracle_pair_cost(oracle, id);

			pairs[id] = (Pair){worker, id};
			yields[id] = gain / share_used(packer, id);
			order[count] = id;
			count += gain > 0;
		}
	if (arena->env->expired)
		return;
	sort_items(arena->env, order, count, higher_precedes, yields);
	for (int32_t i = 0; i < count; i++)
	{
		Pair pair = pairs[order[i]];
		Units units = take(packer, pair);

		if (units > 0)
			plan_add(packer->form, plan, (Pick){pair.worker, pair.id, units});
	}
}

void
greedy_pack(Solver *solver)
{
	const Form *form = solver->form;

	if (solver->proven || !goal_has_limits(solver->goal) || !is_packing(form))
		return;

	Arena arena = {.env = solver->env};
	Plan *plan = plan_create(&arena, form);
	Packer packer = {.form = form,
					 .terms = solver->goal->terms,
					 .loads = {TAKE_ZEROED(&arena, Units, form->sides[WORKERS].count),
							   TAKE_ZEROED(&arena, Units, form->sides[JOBS].count)},
					 .left = TAKE(&arena, double, form->n_rows),
					 .rows = TAKE(&arena, int32_t, form->n_rows),
					 .values = TAKE(&arena, double, form->n_rows)};

	plan_evaluate(form, plan);
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		packer.left[row] = packer.terms[row].budget - plan->totals[row];
		env_tick_at(solver->env, row);
	}
	pack(&arena, &packer, solver->oracle, plan);
	sort_picks(solver->env, plan->picks, plan->count);
	plan_evaluate(form, plan);
	solver_offer(solver, plan);
	arena_free(&arena);
}
