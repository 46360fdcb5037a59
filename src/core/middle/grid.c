/*
 * grid.c
 *	  The memory and the index of a grid.
 */
#include "grid.h"

#define FEWEST_CHAINS 64

void
grid_free(Grid *grid)
{
	env_free(grid->env, grid->totals);
	grid->totals = NULL;
	grid->room = 0;
}

void
grid_reserve(Grid *grid, int32_t room)
{
	size_t entry = (size_t) grid->n_axes * sizeof(double) + sizeof(uint64_t) +
				   2 * sizeof(int32_t) + 2;
	size_t size = FEWEST_CHAINS;

	if (room <= grid->room)
		return;
	grid_free(grid);
	while (size < (size_t) room)
		size *= 2;
	while (size >= FEWEST_CHAINS &&
		   !(grid->totals = env_take_if_spare(grid->env, size * entry)))
		size /= 2;
	if (!grid->totals)
		return;
	grid->room = (int32_t) size;
	grid->ways = (uint64_t *) (grid->totals + size * (size_t) grid->n_axes);
	grid->filter = grid->ways + size;
	grid->heads = (int32_t *) (grid->filter + size / 4);
	grid->next = grid->heads + size;
}

void
grid_index(Grid *grid, const double *widths)
{
	size_t n_chains = FEWEST_CHAINS;

	grid->n_hashed = 0;
	for (int axis = 0; axis < grid->n_axes && grid->n_hashed < HASHED_AXES; axis++)
		if (widths[axis] < BEYOND_TOTALS)
		{
			grid->hashed[grid->n_hashed] = axis;
			grid->per_cell[grid->n_hashed++] =
				1 / MAX(CELL_WIDTH * widths[axis], 1 / BEYOND_TOTALS);
		}
	while (n_chains < (size_t) grid->count)
		n_chains *= 2;
	grid->shift = 64 - __builtin_ctzll(16 * n_chains);
	memset(grid->filter, 0, 2 * n_chains);
	memset(grid->heads, -1, n_chains * sizeof(int32_t));
	for (int32_t entry = 0; entry < grid->count; entry++)
	{
		const double *totals = grid->totals + (size_t) entry * (size_t) grid->n_axes;
		uint64_t hash = 0;

		for (int i = 0; i < grid->n_hashed; i++)
			hash += grid_cell(grid, i, totals[grid->hashed[i]]) * cell_factors[i];

		uint64_t bit = hash >> grid->shift;

		grid->filter[bit / 64] |= (uint64_t) 1 << bit % 64;
		grid->next[entry] = grid->heads[bit / 16];
		grid->heads[bit / 16] = entry;
		env_tick(grid->env, 4);
	}
}
