/*
 * stock.c
 *	  The sums and the error of a kit.
 */
#include "stock.h"

void
stock_index(Arena *arena, Stock *stock)
{
	stock->n_slots = stock->first_slot[stock->n_bins];
	stock->bin_of = TAKE(arena, int32_t, stock->n_slots);
	stock->part_of = TAKE(arena, int32_t, stock_n_rows(stock));
	for (int32_t slot = 0, bin = 0; slot < stock->n_slots; slot++)
	{
		while (slot == stock->first_slot[bin + 1])
			bin++;
		stock->bin_of[slot] = bin;
		env_tick_at(arena->env, slot);
	}
	for (int32_t row = 0, part = 0; row < stock_n_rows(stock); row++)
	{
		part += row == stock->first_row[part + 1];
		stock->part_of[row] = part;
		env_tick_at(arena->env, row);
	}
}

Batch
batch_create(Arena *arena, const Stock *stock)
{
	return (Batch){0, TAKE(arena, int32_t, (size_t) stock->n_kits * stock->n_slots)};
}

void
batch_copy(Env *env, const Stock *stock, Batch *to, const Batch *from)
{
	to->count = from->count;
	env_copy(env, to->rows, from->rows,
			 (size_t) from->count * stock->n_slots * sizeof(int32_t));
}

void
stock_sum(Env *env, const Stock *stock, const int32_t *rows, double *sums)
{
	for (int k = 0; k < stock->n_values; k++)
	{
		Sum sum = {0};

		for (int32_t slot = 0; slot < stock->n_slots; slot++)
		{
			sum_add(&sum, stock_values(stock, rows[slot])[k]);
			env_tick_at(env, slot);
		}
		sums[k] = sum_value(&sum);
		env_tick(env, MIN(stock->n_slots, 1024) + 1);
	}
}

double
stock_distance(const Stock *stock, const double *sums, const double *target)
{
	double largest = stock->is_one_sided ? -INFINITY : 0;
	double squares = 0;

	for (int k = 0; k < stock->n_values; k++)
		largest = MAX(largest, stock->is_one_sided ? sums[k] - target[k]
												   : fabs(sums[k] - target[k]));
	if (stock->norm == VA_NORM_MAX)
		return largest;

	/* A power of two keeps the squares in range, and changes no digit. */
	double scale = largest > 0x1p400 ? 0x1p-600 : largest < 0x1p-400 ? 0x1p600 : 1;

	for (int k = 0; k < stock->n_values; k++)
		squares += (sums[k] - target[k]) * scale * ((sums[k] - target[k]) * scale);
	return sqrt(squares / stock->n_values) / scale;
}
