/*
 * factor.c
 *	  Solving with the factors, and updating them.
 *
 * The stored entries still refer to retired slots.  Whatever reaches one is ignored.
 */
#include "factor.h"

static void
remember(const Factor *factor, Vector *kept, int32_t start)
{
	int32_t count = 0;

	for (int32_t slot = start; slot < factor->size + factor->etas.count; slot++)
	{
		kept->index[count] = slot;
		kept->value[count] = factor->work[slot];
		count += fabs(factor->work[slot]) > NEGLIGIBLE;
	}
	kept->count = count;
}

static void
account(Factor *factor, int64_t n_entries)
{
	int64_t added = sparse_size(&factor->etas) + 4 * (int64_t) factor->etas.count;

	factor->update_work += added / 2;
	env_tick(factor->env, (n_entries + factor->size + added) / 2 + 8);
}

void
factor_solve(Factor *factor, Vector *vector, bool enters)
{
	double *work = factor->work;
	int32_t size = factor->size;
	int64_t n_entries = 0;
	int32_t count = 0;

	for (int32_t i = 0; i < vector->count; i++)
		work[factor->slot_of_row[vector->index[i]]] = vector->value[vector->index[i]];
	vector_clear(vector);
	for (int32_t slot = factor->first_lower; slot < size; slot++)
		if (fabs(work[slot]) > NEGLIGIBLE)
			n_entries += sparse_scatter(&factor->lower[0], slot, -work[slot], work) + 4;
	for (int32_t t = 0; t < factor->etas.count; t++)
	{
		work[size + t] = work[factor->retired[t]] - sparse_dot(&factor->etas, t, work);
		work[factor->retired[t]] = 0;
	}
	if (enters)
		remember(factor, &factor->spike, 0);
	for (int32_t slot = size + factor->etas.count - 1; slot >= 0; slot--)
	{
		double value = work[slot];

		if (value == 0)
			continue;

		int32_t position = factor->position_of_slot[slot];

		work[slot] = 0;
		if (position == RETIRED || fabs(value) <= NEGLIGIBLE)
			continue;
		value *= factor->reciprocal[slot];
		n_entries += sparse_scatter(&factor->upper[0], slot, -value, work) + 6;
		vector->index[count++] = position;
		vector->value[position] = value;
	}
	vector->count = count;
	account(factor, n_entries);
}

/* The columns of the updates are stored only as columns. */
static int64_t
solve_upper_transposed(Factor *factor, int32_t start)
{
	double *work = factor->work;
	int32_t size = factor->size;
	int64_t n_entries = 0;

	for (int32_t slot = start; slot < size; slot++)
	{
		if (work[slot] == 0)
			continue;
		if (factor->position_of_slot[slot] == RETIRED || fabs(work[slot]) <= NEGLIGIBLE)
		{
			work[slot] = 0;
			continue;
		}
		work[slot] *= factor->reciprocal[slot];
		n_entries += sparse_scatter(&factor->upper[1], slot, -work[slot], work) + 6;
	}
	for (int32_t slot = MAX(start, size); slot < size + factor->etas.count; slot++)
		if (factor->position_of_slot[slot] != RETIRED)
		{
			int32_t length =
				factor->upper[0].first[slot + 1] - factor->upper[0].first[slot];

			work[slot] = (work[slot] - sparse_dot(&factor->upper[0], slot, work)) *
						 factor->reciprocal[slot];
			n_entries += length;
			factor->update_work += length / 2;
		}
	return n_entries;
}

void
factor_solve_transposed(Factor *factor, Vector *vector, bool leaves)
{
	double *work = factor->work;
	int32_t size = factor->size;
	int32_t start = size + factor->etas.count;
	int32_t count = 0;

	for (int32_t i = 0; i < vector->count; i++)
	{
		int32_t slot = factor->slot_of_position[vector->index[i]];

		work[slot] = vector->value[vector->index[i]];
		start = MIN(start, slot);
	}
	vector_clear(vector);

	int64_t n_entries = solve_upper_transposed(factor, start);

	if (leaves)
		remember(factor, &factor->eliminated, start + 1);
	for (int32_t t = factor->etas.count - 1; t >= 0; t--)
	{
		double value = work[size + t];

		work[size + t] = 0;
		work[factor->retired[t]] = value;
		if (fabs(value) > NEGLIGIBLE)
			sparse_scatter(&factor->etas, t, -value, work);
	}
	for (int32_t slot = size - 1; slot >= 0; slot--)
	{
		double value = work[slot];

		if (value == 0)
			continue;
		work[slot] = 0;
		if (fabs(value) <= NEGLIGIBLE)
			continue;
		n_entries += sparse_scatter(&factor->lower[1], slot, -value, work) + 6;
		vector->index[count++] = factor->row_of_slot[slot];
		vector->value[factor->row_of_slot[slot]] = value;
	}
	vector->count = count;
	account(factor, n_entries);
}

void
factor_update(Factor *factor, int32_t position, double pivot)
{
	const Vector *spike = &factor->spike;
	const Vector *eliminated = &factor->eliminated;
	int32_t old_slot = factor->slot_of_position[position];
	int32_t slot = factor->size + factor->etas.count;
	double old_pivot = 1 / factor->reciprocal[old_slot];

	va_assert(factor->etas.count < MOST_UPDATES);
	sparse_open(factor->env, &factor->upper[0], spike->count);
	for (int32_t i = 0; i < spike->count; i++)
		if (spike->index[i] != old_slot)
			sparse_push(&factor->upper[0], spike->index[i], spike->value[i]);
	factor->retired[factor->etas.count] = old_slot;
	sparse_open(factor->env, &factor->etas, eliminated->count);
	for (int32_t i = 0; i < eliminated->count; i++)
		sparse_push(&factor->etas, eliminated->index[i],
					-eliminated->value[i] * old_pivot);
	factor->reciprocal[slot] = 1 / (old_pivot * pivot);
	factor->position_of_slot[old_slot] = RETIRED;
	factor->position_of_slot[slot] = position;
	factor->slot_of_position[position] = slot;
	env_tick(factor->env, spike->count + eliminated->count + factor->size / 2 + 16);
}

void
factor_rewind(Factor *factor, int32_t n_updates)
{
	while (factor->etas.count > n_updates)
	{
		int32_t t = --factor->etas.count;
		int32_t position = factor->position_of_slot[factor->size + t];

		factor->position_of_slot[factor->retired[t]] = position;
		factor->slot_of_position[position] = factor->retired[t];
		factor->upper[0].count--;
	}
}
