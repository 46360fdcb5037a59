/*
 * lp.c
 *	  Changing a linear program, and keeping its state.
 */
#include "lp.h"

static void
reserve(Lp *lp, int32_t n_rows)
{
	Env *env = lp->env;
	size_t n_variables = (size_t) lp->n_columns + n_rows + 1;

	RESERVE(env, lp->lower, n_variables);
	RESERVE(env, lp->upper, n_variables);
	RESERVE(env, lp->cost, n_variables);
	RESERVE(env, lp->value, n_variables);
	RESERVE(env, lp->reduced, n_variables);
	RESERVE(env, lp->direction, n_variables);
	RESERVE(env, lp->position, n_variables);
	RESERVE(env, lp->row_scale, n_rows + 1);
	RESERVE(env, lp->basis, n_rows + 1);
	RESERVE(env, lp->basic_value, n_rows + 1);
	RESERVE(env, lp->weight, n_rows + 1);
}

Lp
lp_create(Env *env, int32_t n_columns, const double *cost, double tolerance)
{
	Lp lp = {.env = env,
			 .n_columns = n_columns,
			 .tolerance = tolerance,
			 .factor = {.env = env}};

	reserve(&lp, 0);
	RESERVE(env, lp.given_cost, n_columns + 1);
	RESERVE(env, lp.movable, n_columns + 1);
	for (int32_t j = 0; j < n_columns; j++)
	{
		lp.given_cost[j] = cost[j];
		lp.lower[j] = lp.upper[j] = lp.value[j] = lp.reduced[j] = 0;
		lp.direction[j] = 0;
		lp.position[j] = NONBASIC;
		env_tick_at(env, j);
	}
	return lp;
}

void
lp_free(Lp *lp)
{
	ENV_FREE_ALL(lp->env, lp->row_scale, lp->given_cost, lp->lower, lp->upper, lp->cost,
				 lp->value, lp->reduced, lp->direction, lp->position, lp->basis,
				 lp->basic_value, lp->basic_lower, lp->basic_upper, lp->weight,
				 lp->movable, lp->breakpoints);
	vector_free(lp->env, &lp->inverse_row);
	vector_free(lp->env, &lp->tableau_row);
	vector_free(lp->env, &lp->entering);
	vector_free(lp->env, &lp->spare);
	sparse_free(lp->env, &lp->rows);
	sparse_free(lp->env, &lp->columns);
	factor_free(&lp->factor);
}

void
lp_add_row(Lp *lp, const int32_t *index, const double *value, int32_t count, double least,
		   double most)
{
	int32_t row = lp->n_rows++;
	int32_t logical = lp->n_columns + row;
	double largest = 0;

	for (int32_t i = 0; i < count; i++)
		largest = MAX(largest, fabs(value[i]));

	double scale = largest > 0 ? ldexp(1, -ilogb(largest)) : 1;

	reserve(lp, lp->n_rows);
	sparse_open(lp->env, &lp->rows, count);
	for (int32_t i = 0; i < count; i++)
		sparse_push(&lp->rows, index[i], value[i] * scale);
	lp->row_scale[row] = scale;
	lp->lower[logical] = -most * scale;
	lp->upper[logical] = -least * scale;
	lp->value[logical] = lp->reduced[logical] = 0;
	lp->direction[logical] = 0;
	lp->position[logical] = row;
	lp->basis[row] = logical;
	lp->weight[row] = 1;
	lp->has_columns = lp->has_factor = false;
	env_tick(lp->env, 3 * (int64_t) count + 32);
}

void
lp_set_row_most(Lp *lp, int32_t row, double most)
{
	int32_t logical = lp->n_columns + row;

	lp->lower[logical] = -most * lp->row_scale[row];
	lp->upper[logical] = MAX(lp->upper[logical], lp->lower[logical]);
}

static void
move_row(Lp *lp, int32_t to, int32_t from, int32_t start)
{
	Sparse *rows = &lp->rows;
	int32_t length = rows->first[from + 1] - start;
	int32_t n = lp->n_columns;

	memmove(rows->index + rows->first[to], rows->index + start,
			(size_t) length * sizeof(int32_t));
	memmove(rows->value + rows->first[to], rows->value + start,
			(size_t) length * sizeof(double));
	rows->first[to + 1] = rows->first[to] + length;
	lp->row_scale[to] = lp->row_scale[from];
	lp->lower[n + to] = lp->lower[n + from];
	lp->upper[n + to] = lp->upper[n + from];
	lp->value[n + to] = lp->value[n + from];
	lp->direction[n + to] = lp->direction[n + from];
	lp->position[n + to] = lp->position[n + from];
	if (lp->position[n + to] != NONBASIC)
		lp->basis[lp->position[n + to]] = n + to;
	env_tick(lp->env, length / 2 + 8);
}

void
lp_drop_rows(Lp *lp, const bool *is_dropped)
{
	int32_t n_kept = 0;

	for (int32_t row = 0, start = 0; row < lp->n_rows; row++)
	{
		int32_t end = lp->rows.first[row + 1];

		if (is_dropped[row])
			lp->basis[lp->position[lp->n_columns + row]] = NONBASIC;
		else
			move_row(lp, n_kept++, row, start);
		start = end;
	}
	n_kept = 0;
	for (int32_t position = 0; position < lp->n_rows; position++)
		if (lp->basis[position] != NONBASIC)
		{
			lp->position[lp->basis[position]] = n_kept;
			lp->weight[n_kept] = lp->weight[position];
			lp->basis[n_kept++] = lp->basis[position];
		}
	lp->n_rows = lp->rows.count = n_kept;
	lp->has_columns = lp->has_factor = false;
}

/*
 * Logicals come first.  A column that is listed twice will be found to depend on itself.
 */
void
lp_set_basis(Lp *lp, const bool *is_basic)
{
	int32_t count = 0;

	for (int32_t j = lp->n_columns + lp->n_rows - 1; j >= 0; j--)
	{
		lp->position[j] = is_basic[j] && count < lp->n_rows ? count : NONBASIC;
		if (lp->position[j] != NONBASIC)
			lp->basis[count++] = j;
		env_tick_at(lp->env, j);
	}

	int32_t filler =
		count > 0 && lp->basis[count - 1] < lp->n_columns ? lp->basis[count - 1] : 0;

	while (count < lp->n_rows)
		lp->basis[count++] = filler;
	lp->has_factor = false;
}

typedef struct StateHeader
{
	int64_t n_builds;
	int64_t update_work;
	int32_t n_updates;
	bool has_duals;
} StateHeader;

/* Copies the state out, or in, or with a NULL state only measures it. */
static size_t
copy_state(Lp *lp, char *state, bool saves)
{
	size_t n_variables = (size_t) lp->n_columns + lp->n_rows;
	size_t size = sizeof(StateHeader);
	const struct
	{
		void *array;
		size_t size;
	} pieces[] = {{lp->lower, (size_t) lp->n_columns * sizeof(double)},
				  {lp->upper, (size_t) lp->n_columns * sizeof(double)},
				  {lp->value, (size_t) lp->n_columns * sizeof(double)},
				  {lp->reduced, n_variables * sizeof(double)},
				  {lp->weight, (size_t) lp->n_rows * sizeof(double)},
				  {lp->position, n_variables * sizeof(int32_t)},
				  {lp->basis, (size_t) lp->n_rows * sizeof(int32_t)},
				  {lp->direction, n_variables}};

	for (size_t i = 0; i < sizeof(pieces) / sizeof(*pieces); size += pieces[i++].size)
		if (state)
			env_copy(lp->env, saves ? state + size : pieces[i].array,
					 saves ? pieces[i].array : state + size, pieces[i].size);
	return (size + 7) / 8 * 8;
}

size_t
lp_state_size(Lp *lp)
{
	return copy_state(lp, NULL, false);
}

void
lp_save(Lp *lp, char *state)
{
	*(StateHeader *) state =
		(StateHeader){lp->has_factor ? lp->factor.n_builds : -1, lp->factor.update_work,
					  lp->factor.etas.count, lp->has_duals};
	copy_state(lp, state, true);
}

/*
 * States are restored in the order of a stack, so the same factors still have its
 * updates.
 */
void
lp_restore(Lp *lp, char *state)
{
	const StateHeader *header = (const StateHeader *) state;

	copy_state(lp, state, false);
	lp->has_duals = header->has_duals;
	lp->has_factor &= header->n_builds == lp->factor.n_builds &&
					  header->n_updates <= lp->factor.etas.count;
	if (!lp->has_factor)
		return;
	factor_rewind(&lp->factor, header->n_updates);
	lp->factor.update_work = header->update_work;
}
