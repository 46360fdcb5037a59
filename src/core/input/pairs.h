/*
 * pairs.h
 *	  The rows as they arrive, and their way into a table.
 */
#ifndef VA_PAIRS_H
#define VA_PAIRS_H

#include "table.h"

struct VaPairs
{
	Env *env;
	int n_columns;
	bool number_rows;
	int32_t count;
	Column *columns;

	/*
	 * While the rows run through a matrix in order, their keys are not stored:
	 * row r has worker r / width and job r % width.
	 */
	bool in_matrix_order;
	int32_t width; /* INT32_MAX until the second worker starts */
	Column keys[2];
};

extern void pairs_store_keys(VaPairs *pairs);

/* arrange.c: takes the rows' memory over. */
extern Table *table_arrange(VaPairs *pairs, const VaSide *workers, const VaSide *jobs);

#endif /* VA_PAIRS_H */
