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
		oracle_relax_extras(oracle);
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
	oracle_set_weights(oracle, weights, false);
	solve(oracle);
}

void
oracle_solve_rows(Oracle *oracle, const double *weights)
{
	int32_t row = oracle->form->n_costs;

	while (row < oracle->form->n_rows && weights[row] == 0)
		env_tick_at(oracle->env, row++);
	oracle_set_weights(oracle, weights, row < oracle->form->n_rows);
	solve(oracle);
}
