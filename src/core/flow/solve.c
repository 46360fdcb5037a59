/*
 * solve.c
 *	  Giving a weighting to the method that suits the network.
 *
 * The network simplex method can take any.  The Hungarian method stays for the textbook
 * case, where it is several times as fast: see docs/method.md.
 */
#include "assignment.h"
#include "shipping.h"

/* A vector that straddles two cache lines takes twice as long to load or store. */
static double *
take_aligned(Arena *arena, int32_t count)
{
	double *values = TAKE(arena, double, (size_t) count + 7);

	return values + (-(uintptr_t) values % 64) / sizeof(double);
}

Oracle *
oracle_create(const Form *form)
{
	const Table *table = form->table;
	Arena arena = {.env = form->env};
	Oracle *oracle = TAKE(&arena, Oracle, 1);
	int32_t widest = table->n_keys[JOBS];

	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		widest = MAX(widest, table_degree(table, worker));
	*oracle = (Oracle){.form = form,
					   .env = form->env,
					   .weights = TAKE_ZEROED(&arena, double, form->n_rows),
					   .factors = TAKE(&arena, double, form->n_costs),
					   .price = {TAKE_ZEROED(&arena, double, table->n_keys[WORKERS]),
								 TAKE_ZEROED(&arena, double, table->n_keys[JOBS])},
					   .plan = plan_create(&arena, form),
					   .job_terms = take_aligned(&arena, table->n_keys[JOBS]),
					   .values = take_aligned(&arena, widest),
					   .ranked = take_aligned(&arena, widest),
					   .found = TAKE(&arena, int32_t, widest)};
	oracle->class_weights = TAKE(&arena, double *, form->n_families);
	for (int f = 0; f < form->n_families; f++)
		oracle->class_weights[f] =
			TAKE_ZEROED(&arena, double, form->families[f].rows.n_classes + 1) + 1;
	oracle->arena = arena;
	if (assigner_suits(form))
		oracle->assigner = assigner_create(oracle);
	else
		oracle->shipper = shipper_create(oracle);
	return oracle;
}

void
oracle_take_shipper(Oracle *oracle)
{
	if (oracle->shipper)
		return;
	assigner_free(oracle->assigner);
	oracle->assigner = NULL;
	oracle->shipper = shipper_create(oracle);
}

void
oracle_free(Oracle *oracle)
{
	if (oracle->assigner)
		assigner_free(oracle->assigner);
	else
		shipper_free(oracle->shipper);
	arena_free(&oracle->arena);
}

static void
set_weights(Oracle *oracle, const double *weights, bool has_all_rows)
{
	const Form *form = oracle->form;
	double typical = 0;

	oracle->idle_cost = 0;
	for (int k = 0; k < form->n_costs; k++)
	{
		const Scale *scale = &form->scales[k];
		double factor = weights[k] * scale->unit * scale->shrink;

		/* A factor that underflows stands for another weight. */
		oracle->weights[k] =
			fabs(factor) < DBL_MIN ? factor / scale->shrink / scale->unit : weights[k];
		oracle->factors[k] = factor;
		oracle->idle_cost += oracle->weights[k] * form->idle_cost[k];
		typical += oracle->weights[k] * scale->typical;
	}
	oracle->weighs_sparse_rows = has_all_rows;
	for (int32_t row = form->n_costs; row < form->n_rows; row++)
	{
		oracle->weights[row] = has_all_rows ? weights[row] : 0;
		typical += oracle->weights[row] * row_scale(form, row)->typical /
				   form->families[form->family_of[row]].n_rows;
		env_tick_at(form->env, row);
	}
	oracle->typical = MAX(typical, DBL_MIN);
	if (has_all_rows)
		oracle_add_up_weights(oracle);
}

/* Where rounding leaves the better end of an extra in doubt, the slack has the
 * difference. */
static void
relax_extras(Oracle *oracle)
{
	const Form *form = oracle->form;

	for (int32_t e = 0; e < form->n_extras; e++)
	{
		const ExtraColumn *extra = &form->extras[e];
		const RowEntry *entries = extra_entries(form, e);
		Sum cost = {0};

		for (const RowEntry *entry = entries; entry < entries + extra->count; entry++)
			sum_add(&cost, oracle->weights[entry->row] * entry->value);

		double noise = 4 * DBL_EPSILON * cost.magnitude;

		oracle->plan->extras[e] = sum_value(&cost) < -noise ? extra->most : 0;
		oracle->slack += fabs(sum_value(&cost)) <= noise ? 2 * noise * extra->most : 0;
		env_tick(form->env, 2 * (int64_t) extra->count);
	}
	plan_evaluate_relaxed(form, oracle->plan);
	if (oracle->was_stopped)
		oracle_doubt_all(oracle);
}

static void
solve(Oracle *oracle)
{
	const Form *form = oracle->form;

	if (oracle->weighs_sparse_rows)
		oracle_take_shipper(oracle);
	if (oracle->assigner)
		assigner_solve(oracle->assigner);
	else
		shipper_solve(oracle->shipper);
	oracle->n_solves++;
	if (form->n_extras > 0)
		relax_extras(oracle);
	oracle->needs_sparse_rows = oracle->weighs_sparse_rows || form->n_extras > 0;
	for (int32_t row = form->n_costs; row < form->n_rows && !oracle->needs_sparse_rows;
		 row++)
	{
		const Term *term = &form->goal.terms[row];

		oracle->needs_sparse_rows =
			term->weight > 0 || oracle->plan->totals[row] > term->budget;
		env_tick_at(form->env, row);
	}
}

void
oracle_solve(Oracle *oracle, const double *weights)
{
	set_weights(oracle, weights, false);
	solve(oracle);
}

void
oracle_solve_rows(Oracle *oracle, const double *weights)
{
	int32_t row = oracle->form->n_costs;

	while (row < oracle->form->n_rows && weights[row] == 0)
		env_tick_at(oracle->env, row++);
	set_weights(oracle, weights, row < oracle->form->n_rows);
	solve(oracle);
}
