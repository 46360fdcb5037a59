/*
 * kernels.h
 *	  The inner loops that run over many pairs, chosen for the CPU at run time.
 *
 * Every variant does the same operations on each element in the same order, so
 * all give the same bits.
 */
#ifndef VA_KERNELS_H
#define VA_KERNELS_H

#include "column.h"

#define LANES 32

#define PARTNERS 8        /* that a kit is tried with at once */
#define MOST_SUBSETS 1024 /* of one try */

/* In a list, each is one member more than the last one that is smaller by one. */
typedef struct Subset
{
	uint32_t members;
	uint16_t size;
	uint16_t last;
} Subset;

/*
 * Vectors of a kit and of its partners: one for each chosen slot, and then the sums.  A
 * vector's values are PARTNERS apart, with the partners side by side.
 */
typedef struct Trading
{
	int n_values;
	int n_chosen;
	const float *const *own;
	const float *const *theirs;
	float share; /* of the way to their sums that ours should go */
	const Subset *subsets;
	int32_t n_subsets;
	float *space; /* for twice the vectors, and two more; theirs may be the first */
} Trading;

/* By partner: the subset that comes nearest, and how the squared distance would rise. */
typedef struct Proposals
{
	int32_t subsets[PARTNERS];
	float rises[PARTNERS];
} Proposals;

typedef struct Kernels
{
	const char *name;

	/* out[i] = from[i] + weight * column[start + i]; out may be from */
	void (*weigh)(double *out, const double *from, const Column *column, int32_t start,
				  int32_t count, double weight);

	/*
	 * Deals the values into LANES lanes, and returns a limit that the least values of
	 * at least n lanes are within.  Takes the place of a selection, for a small n.
	 */
	double (*nth_minimum)(const double *values, int32_t count, int32_t n);

	/* The least of the values, or infinity. */
	double (*minimum)(const double *values, int32_t count);

	/* least[i] = min(least[i], values[i] - shift) */
	void (*lower)(double *least, const double *values, int32_t count, double shift);

	/*
	 * A row of a knapsack's table: to[i] = min(from[i], from[i - size] + loss), with 0
	 * before from.
	 */
	void (*add_item)(double *to, const double *from, int32_t start, int32_t end,
					 int32_t size, double loss);

	/* Lists the i with values[i] <= limit, and returns their number. */
	int32_t (*find)(int32_t *found, const double *values, int32_t count, double limit);

	/* The sum of the differences' squares, or of their absolute values. */
	double (*gauge)(const double *a, const double *b, int32_t count, bool is_absolute);

	void (*propose)(const Trading *trading, Proposals *proposals);
} Kernels;

extern const Kernels *kernels_choose(bool simd);

#endif /* VA_KERNELS_H */
