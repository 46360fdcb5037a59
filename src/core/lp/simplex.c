/*
 * simplex.c
 *	  The pivots of the dual simplex method, with steepest-edge pricing.
 *
 * Each pivot takes the basic variable that is furthest beyond a bound, for the length of
 * its row of the inverse (Forrest and Goldfarb), out of the basis.  The objective only
 * rises, so it is a bound on the optimum at any time.
 */
#include "lp.h"

#define LEAST_WEIGHT 1e-4
#define PIVOT_AGREEMENT 1e-7 /* between its values in the row and in the column */

static int32_t
choose_leaving(const Lp *lp)
{
	double tolerance = lp->primal_tolerance;
	double best_score = 0;
	int32_t best = -1;

	for (int32_t position = 0; position < lp->n_rows; position++)
	{
		double value = lp->basic_value[position];
		double excess =
			MAX(lp->basic_lower[position] - value, value - lp->basic_upper[position]);

		if (excess > tolerance && excess * excess > best_score * lp->weight[position])
		{
			best_score = excess * excess / lp->weight[position];
			best = position;
		}
	}
	env_tick(lp->env, lp->n_rows / 2 + 32);
	return best;
}

static void
solve_inverse_row(Lp *lp, int32_t position, bool leaves)
{
	vector_clear(&lp->inverse_row);
	vector_add(&lp->inverse_row, position, 1);
	factor_solve_transposed(&lp->factor, &lp->inverse_row, leaves);
}

/* By rows if few take part, and otherwise by the columns that can move. */
static void
compute_tableau_row(Lp *lp)
{
	const Vector *inverse = &lp->inverse_row;
	const Sparse *rows = &lp->rows;
	Vector *row = &lp->tableau_row;
	int64_t size = 0;

	vector_clear(row);
	for (int32_t i = 0; i < inverse->count; i++)
		size += rows->first[inverse->index[i] + 1] - rows->first[inverse->index[i]];
	if (2 * size < lp->movable_size + lp->n_movable)
		for (int32_t i = 0; i < inverse->count; i++)
		{
			int32_t r = inverse->index[i];

			for (int32_t e = rows->first[r]; e < rows->first[r + 1]; e++)
				vector_add(row, rows->index[e], inverse->value[r] * rows->value[e]);
		}
	else
		for (int32_t i = 0; i < lp->n_movable; i++)
		{
			int32_t j = lp->movable[i];
			double value =
				lp->direction[j] == 0 ? 0 : sparse_dot(&lp->columns, j, inverse->value);

			row->index[row->count] = j;
			row->value[j] = value;
			row->count += value != 0;
		}
	for (int32_t i = 0; i < inverse->count; i++)
		vector_add(row, lp->n_columns + inverse->index[i],
				   inverse->value[inverse->index[i]]);
	env_tick(lp->env, MIN(size, (lp->movable_size + lp->n_movable) / 2) +
						  2 * (int64_t) inverse->count);
}

static void
shift_values(Lp *lp, const Vector *change, double factor)
{
	for (int32_t i = 0; i < change->count; i++)
		lp->basic_value[change->index[i]] -= factor * change->value[change->index[i]];
}

static void
flip_bounds(Lp *lp, int32_t n_flips)
{
	vector_clear(&lp->spare);
	for (int32_t i = 0; i < n_flips; i++)
	{
		int32_t j = lp->breakpoints[i].variable;
		double change = lp->direction[j] * (lp->upper[j] - lp->lower[j]);

		lp->objective += lp->reduced[j] * change;
		lp->value[j] = lp->direction[j] > 0 ? lp->upper[j] : lp->lower[j];
		lp->direction[j] = (int8_t) -lp->direction[j];
		lp_add_column(lp, j, change, &lp->spare);
		env_tick(lp->env, 8);
	}
	factor_solve(&lp->factor, &lp->spare, false);
	shift_values(lp, &lp->spare, 1);
}

static void
update_weights(Lp *lp, int32_t position)
{
	const Vector *inverse = &lp->inverse_row;
	const Vector *column = &lp->entering;
	Vector *products = &lp->spare; /* of that row of the inverse with each other */
	double pivot = column->value[position];
	double squares = 0;

	vector_clear(products);
	for (int32_t i = 0; i < inverse->count; i++)
	{
		double value = inverse->value[inverse->index[i]];

		vector_add(products, inverse->index[i], value);
		squares += value * value;
	}
	factor_solve(&lp->factor, products, false);
	for (int32_t i = 0; i < column->count; i++)
	{
		int32_t other = column->index[i];
		double ratio = column->value[other] / pivot;
		double weight =
			lp->weight[other] + ratio * (ratio * squares - 2 * products->value[other]);

		lp->weight[other] = MAX(weight, LEAST_WEIGHT);
	}
	lp->weight[position] = MAX(squares / (pivot * pivot), LEAST_WEIGHT);
	env_tick(lp->env, 2 * (int64_t) column->count + inverse->count);
}

/* A reduced cost of a slightly wrong sign is shifted to 0, so that no step goes back. */
static void
update_duals(Lp *lp, int32_t entering, int32_t leaving)
{
	const Vector *row = &lp->tableau_row;

	if (lp->reduced[entering] * lp->direction[entering] < 0)
	{
		lp->cost[entering] -= lp->reduced[entering];
		lp->reduced[entering] = 0;
	}

	double step = lp->reduced[entering] / row->value[entering];

	for (int32_t i = 0; i < row->count; i++)
		lp->reduced[row->index[i]] -= step * row->value[row->index[i]];
	lp->reduced[entering] = 0;
	lp->reduced[leaving] = -step;
	env_tick(lp->env, row->count / 2);
}

static void
exchange(Lp *lp, int32_t position, int32_t entering, bool is_above)
{
	int32_t leaving = lp->basis[position];
	double pivot = lp->entering.value[position];
	double bound = is_above ? lp->upper[leaving] : lp->lower[leaving];
	double step = (lp->basic_value[position] - bound) / pivot;

	lp->objective += step * lp->reduced[entering];
	update_weights(lp, position);
	update_duals(lp, entering, leaving);
	shift_values(lp, &lp->entering, step);
	factor_update(&lp->factor, position, pivot);

	lp->value[leaving] = bound;
	lp->direction[leaving] = (int8_t) (lp->lower[leaving] == lp->upper[leaving] ? 0
									   : is_above                               ? -1
																				: 1);
	lp->position[leaving] = NONBASIC;
	lp->direction[entering] = 0;
	lp->position[entering] = position;
	lp->basis[position] = entering;
	lp->basic_value[position] = lp->value[entering] + step;
	lp->basic_lower[position] = lp->lower[entering];
	lp->basic_upper[position] = lp->upper[entering];
	lp->n_pivots++;
}

static void
start_afresh(Lp *lp)
{
	lp->has_factor = false;
	lp_refresh(lp);
}

/* Returns LP_UNFINISHED after a pivot. */
static LpStatus
iterate(Lp *lp)
{
	if (factor_is_stale(&lp->factor))
		start_afresh(lp);

	int32_t position = choose_leaving(lp);

	if (position < 0)
		return LP_OPTIMAL;

	bool is_above = lp->basic_value[position] > lp->basic_upper[position];
	double excess = lp->basic_value[position] -
					(is_above ? lp->basic_upper : lp->basic_lower)[position];
	int32_t n_flips = 0;

	solve_inverse_row(lp, position, true);
	compute_tableau_row(lp);

	int32_t entering = lp_ratio_test(lp, excess, &n_flips);

	if (entering < 0)
	{
		for (int32_t i = 0; is_above && i < lp->inverse_row.count; i++)
			lp->inverse_row.value[lp->inverse_row.index[i]] *= -1;
		return LP_INFEASIBLE;
	}
	vector_clear(&lp->entering);
	lp_add_column(lp, entering, 1, &lp->entering);
	factor_solve(&lp->factor, &lp->entering, true);

	double pivot = lp->entering.value[position];
	bool agrees =
		fabs(pivot - lp->tableau_row.value[entering]) <= PIVOT_AGREEMENT * fabs(pivot);

	if (!agrees && lp->factor.etas.count > 0)
		start_afresh(lp);
	else if (!(pivot * lp->tableau_row.value[entering] > 0))
		lp->weight[position] = INFINITY; /* it is passed over */
	else
	{
		if (n_flips > 0)
			flip_bounds(lp, n_flips);
		exchange(lp, position, entering, is_above);
	}
	return LP_UNFINISHED;
}

LpStatus
lp_solve(Lp *lp, double cutoff, int64_t most_pivots, int64_t most_work)
{
	int64_t start = lp->env->work;

	lp_refresh(lp);
	lp->status = LP_UNFINISHED;
	for (int64_t i = 0; i < most_pivots && lp->status == LP_UNFINISHED; i++)
	{
		lp->status = lp->objective > cutoff ? LP_CUT_OFF : iterate(lp);
		if (lp->env->work - start > most_work || lp->env->expired)
			break;
	}
	for (int32_t position = 0; position < lp->n_rows; position++)
		lp->value[lp->basis[position]] = lp->basic_value[position];
	return lp->status;
}

static const Vector *
unscale(const Lp *lp, Vector *vector)
{
	for (int32_t i = 0; i < vector->count; i++)
		vector->value[vector->index[i]] *= lp->row_scale[vector->index[i]];
	return vector;
}

const Vector *
lp_multipliers(Lp *lp)
{
	Vector *duals = &lp->spare;

	vector_clear(duals);
	if (lp->status == LP_INFEASIBLE)
	{
		for (int32_t i = 0; i < lp->inverse_row.count; i++)
			vector_add(duals, lp->inverse_row.index[i],
					   lp->inverse_row.value[lp->inverse_row.index[i]]);
		return unscale(lp, duals);
	}
	for (int32_t row = 0; row < lp->n_rows; row++)
		if (lp->position[lp->n_columns + row] == NONBASIC &&
			lp->reduced[lp->n_columns + row] != 0)
			vector_add(duals, row, lp->reduced[lp->n_columns + row]);
	return unscale(lp, duals);
}

const Vector *
lp_inverse_row(Lp *lp, int32_t position)
{
	solve_inverse_row(lp, position, false);
	return unscale(lp, &lp->inverse_row);
}
