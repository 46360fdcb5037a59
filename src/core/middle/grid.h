/*
 * grid.h
 *	  A list of totals, hashed by the cells of a grid, to find those within a small box.
 */
#ifndef VA_GRID_H
#define VA_GRID_H

#include "half.h"

#define HASHED_AXES 4

typedef struct Grid
{
	Env *env;
	int n_axes;
	int32_t room;
	int32_t count;
	double *totals;
	uint64_t *ways;

	/* The index.  A cell is several times as wide as a box, so few boxes touch two. */
	int n_hashed;
	int hashed[HASHED_AXES];
	double per_cell[HASHED_AXES];
	int shift;        /* of a hash, to give a bit of the filter */
	uint64_t *filter; /* it stays in the cache, and says that most cells are empty */
	int32_t *heads;   /* a chain for every 16 of its bits */
	int32_t *next;
} Grid;

/* With room for so many entries, or for fewer if memory is short.  It may have none. */
extern void grid_reserve(Grid *grid, int32_t room);
extern void grid_free(Grid *grid);

/* For boxes no wider than these.  An infinite width leaves its axis out. */
extern void grid_index(Grid *grid, const double *widths);

/* It only has to rise with the total. */
static inline uint64_t
grid_cell(const Grid *grid, int i, double total)
{
	return (uint64_t) (int64_t) (MAX(MIN(total * grid->per_cell[i], 0x1p40), -0x1p40) +
								 0x1p41);
}

/* A cell's hash is the sum of its numbers times these. */
static const uint64_t cell_factors[HASHED_AXES] = {
	0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0xd6e8feb86659fd93};

/* The first entry of the chain that holds the cell's, or -1. */
static inline int32_t
grid_chain(const Grid *grid, uint64_t hash)
{
	uint64_t bit = hash >> grid->shift;

	return grid->filter[bit / 64] >> bit % 64 & 1 ? grid->heads[bit / 16] : -1;
}

#endif /* VA_GRID_H */
