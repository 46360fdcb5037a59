/*
 * refresh.c
 *	  Computing the factors, the reduced costs and the values afresh.
 */
#include "lp.h"

#define PRIMAL_TOLERANCE 1e-8
#define PRIMAL_ROUNDING 1e-14 /* of the largest value */

static void
refresh_columns(Lp *lp)
{
	int32_t n_variables = lp->n_columns + lp->n_rows;

	sparse_transpose(lp->env, &lp->rows, &lp->columns, lp->n_columns);
	vector_reset(lp->env, &lp->inverse_row, lp->n_rows);
	vector_reset(lp->env, &lp->entering, lp->n_rows);
	vector_reset(lp->env, &lp->spare, lp->n_rows);
	vector_reset(lp->env, &lp->tableau_row, n_variables);
	RESERVE(lp->env, lp->breakpoints, n_variables + 1);
	RESERVE(lp->env, lp->basic_lower, lp->n_rows + 1);
	RESERVE(lp->env, lp->basic_upper, lp->n_rows + 1);
	lp->has_columns = true;
}

static void
refresh_factor(Lp *lp)
{
	if (!factor_build(&lp->factor, &lp->columns, lp->basis, lp->n_rows))
		for (int32_t position = 0; position < lp->n_rows; position++)
			lp->weight[position] = 1;
	memset(lp->position, NONBASIC,
		   ((size_t) lp->n_columns + lp->n_rows) * sizeof(int32_t));
	for (int32_t position = 0; position < lp->n_rows; position++)
		lp->position[lp->basis[position]] = position;
	lp->has_factor = true;
	lp->has_duals = false;
}

static void
refresh_duals(Lp *lp)
{
	Vector *duals = &lp->spare;
	int32_t n = lp->n_columns;

	env_copy(lp->env, lp->cost, lp->given_cost, (size_t) n * sizeof(double));
	memset(lp->cost + n, 0, (size_t) lp->n_rows * sizeof(double));
	vector_clear(duals);
	for (int32_t position = 0; position < lp->n_rows; position++)
		vector_add(duals, position, lp->cost[lp->basis[position]]);
	factor_solve_transposed(&lp->factor, duals, false);
	for (int32_t i = 0; i < lp->n_movable; i++)
	{
		int32_t j = lp->movable[i];

		lp->reduced[j] = lp->cost[j] - sparse_dot(&lp->columns, j, duals->value);
		env_tick(lp->env, (lp->columns.first[j + 1] - lp->columns.first[j]) / 2 + 1);
	}
	for (int32_t row = 0; row < lp->n_rows; row++)
		lp->reduced[n + row] = -duals->value[row];
	for (int32_t position = 0; position < lp->n_rows; position++)
		lp->reduced[lp->basis[position]] = 0;
	lp->has_duals = true;
}

/* A variable whose reduced cost is about 0 stays at the bound that it is at. */
static inline void
place_nonbasic(Lp *lp, int32_t j)
{
	int8_t direction = lp->direction[j];

	if (lp->lower[j] == lp->upper[j])
		direction = 0;
	else if (fabs(lp->reduced[j]) > lp->tolerance)
		direction = lp->reduced[j] > 0 ? 1 : -1;
	else if (direction == 0)
		direction = fabs(lp->value[j] - lp->lower[j]) <= fabs(lp->value[j] - lp->upper[j])
						? 1
						: -1;
	lp->direction[j] = direction;
	lp->value[j] = direction < 0 ? lp->upper[j] : lp->lower[j];
}

static void
refresh_values(Lp *lp)
{
	Vector *sums = &lp->spare;
	double largest = 0;
	double objective = 0;

	vector_clear(sums);
	for (int32_t j = 0; j < lp->n_columns + lp->n_rows; j++)
	{
		if (lp->position[j] != NONBASIC)
			continue;
		place_nonbasic(lp, j);
		if (lp->value[j] == 0)
			continue;
		lp_add_column(lp, j, -lp->value[j], sums);
		objective += lp->cost[j] * lp->value[j];
		env_tick(lp->env, 6);
	}
	env_tick(lp->env, lp->n_columns / 2 + 2 * (int64_t) lp->n_rows);
	factor_solve(&lp->factor, sums, false);
	for (int32_t position = 0; position < lp->n_rows; position++)
	{
		int32_t j = lp->basis[position];

		lp->direction[j] = 0;
		lp->basic_value[position] = sums->value[position];
		lp->basic_lower[position] = lp->lower[j];
		lp->basic_upper[position] = lp->upper[j];
		objective += lp->cost[j] * sums->value[position];
		largest = MAX(largest, fabs(sums->value[position]));
	}
	lp->objective = objective;
	lp->primal_tolerance = PRIMAL_TOLERANCE + PRIMAL_ROUNDING * largest;
}

void
lp_refresh(Lp *lp)
{
	int32_t count = 0;

	if (!lp->has_columns)
		refresh_columns(lp);
	if (!lp->has_factor)
		refresh_factor(lp);
	for (int32_t j = 0; j < lp->n_columns; j++)
	{
		lp->movable[count] = j;
		count += lp->lower[j] < lp->upper[j];
	}
	lp->n_movable = count;
	lp->movable_size = (int64_t) sparse_size(&lp->rows) * count / MAX(lp->n_columns, 1);
	if (!lp->has_duals)
		refresh_duals(lp);
	refresh_values(lp);
}
