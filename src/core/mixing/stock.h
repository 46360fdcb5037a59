/*
 * stock.h
 *	  Measured parts, and what makes a kit of them good.
 *
 * A kit has some slots for each bin.  A slot holds a row, which is one way to use a part.
 * The values have been weighted, so that all of a kit's deviations are on one scale.
 */
#ifndef VA_STOCK_H
#define VA_STOCK_H

#include "core/base/sum.h"
#include "core/vassign_kits.h"

typedef struct Stock
{
	int n_values;
	int32_t n_bins;
	int32_t n_slots;

	/* Each of these lists ends with the count. */
	int32_t *first_slot; /* by bin */
	int32_t *first_part; /* by bin */
	int32_t *first_row;  /* by part */

	int32_t *bin_of;  /* by slot */
	int32_t *part_of; /* by row */
	double *values;   /* by row */
	bool is_whole;    /* so are the target and every sum, exactly */

	VaKitGoal goal;
	VaNorm norm;
	bool is_one_sided; /* a sum below its target is no error */
	double *target;
	double tolerance;
	int32_t n_kits; /* under "yield", a most */
} Stock;

/* Some kits.  Each has a row for each slot. */
typedef struct Batch
{
	int32_t count;
	int32_t *rows;
} Batch;

static inline const double *
stock_values(const Stock *stock, int32_t row)
{
	return stock->values + (size_t) row * stock->n_values;
}

static inline int32_t
stock_n_parts(const Stock *stock)
{
	return stock->first_part[stock->n_bins];
}

static inline int32_t
stock_n_rows(const Stock *stock)
{
	return stock->first_row[stock_n_parts(stock)];
}

static inline int32_t
bin_slots(const Stock *stock, int32_t bin)
{
	return stock->first_slot[bin + 1] - stock->first_slot[bin];
}

static inline int32_t
bin_parts(const Stock *stock, int32_t bin)
{
	return stock->first_part[bin + 1] - stock->first_part[bin];
}

static inline int32_t *
batch_kit(const Stock *stock, const Batch *batch, int32_t kit)
{
	return batch->rows + (size_t) kit * stock->n_slots;
}

/* Fills in bin_of and part_of. */
extern void stock_index(Arena *arena, Stock *stock);

/* With room for all kits. */
extern Batch batch_create(Arena *arena, const Stock *stock);
extern void batch_copy(Env *env, const Stock *stock, Batch *to, const Batch *from);

/* The sums of a kit, with compensation. */
extern void stock_sum(Env *env, const Stock *stock, const int32_t *rows, double *sums);

/* The norm of the distances between two lists of values. */
extern double stock_distance(const Stock *stock, const double *sums,
							 const double *target);

#endif /* VA_STOCK_H */
