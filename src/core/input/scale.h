/*
 * scale.h
 *	  How a cost is represented inside the solver.
 *
 * Inside, every cost is minimised, short decimals are whole numbers of their
 * last digit, and costs near the end of the range of a double are scaled by a
 * power of two so that their sums neither overflow nor lose their digits.
 */
#ifndef VA_SCALE_H
#define VA_SCALE_H

#include "core/base/sum.h"
#include "table.h"

/* Where sums are not exact, totals this close, relative to their terms, are equal. */
#define TOLERANCE 2e-10

typedef struct Scale
{
	int column;      /* of the table; VA_COUNT for one that is 1 throughout */
	double unit;     /* inside = the user's figure * unit * shrink; -10^d or 10^d */
	double shrink;   /* a power of two; above 1 only for tiny costs */
	double grid;     /* every total is a multiple of this; 0 for real costs */
	double smallest; /* no cost but 0 has a smaller magnitude */
	double typical;  /* a magnitude that stand-ins are unlikely to affect */
	double lowest;   /* no cost is below this, and it is not above 0 */
	double highest;  /* no cost is above this, and it is not below 0 */
	bool decimal;    /* scaling needs rounding */
} Scale;

/* Values that the scales must suit besides a table's, a row after another. */
typedef struct MoreRows
{
	const double *values;
	int32_t count;
	bool are_real; /* they are taken in any fraction */
} MoreRows;

/* For some adjoining columns, which get the same shrink; or for VA_COUNT. */
extern Scale *scales_measure(Arena *arena, const Table *table, int first, int count,
							 MoreRows more, double most_terms);

extern const Scale scale_of_count;

/* The same column with the other sign. */
static inline Scale
scale_negated(Scale scale)
{
	double lowest = scale.lowest;

	scale.unit = -scale.unit;
	scale.lowest = -scale.highest;
	scale.highest = -lowest;
	return scale;
}

static inline double
scale_in(const Scale *scale, double cost)
{
	if (scale->decimal && fabs(cost * scale->unit) < EXACT_LIMIT)
		return rint(cost * scale->unit) * scale->shrink;
	return cost * (scale->unit * scale->shrink);
}

/* A pair's value as the table has it. */
static inline double
scale_read(const Scale *scale, const Table *table, int32_t pair)
{
	return scale->column == VA_COUNT ? 1
									 : column_get(&table->columns[scale->column], pair);
}

/* What scale_in() rounds away, from a huge whole cost among decimals. */
static inline double
scale_error(const Scale *scale, double cost)
{
	if (!scale->decimal || fabs(cost * scale->unit) < EXACT_LIMIT)
		return 0;
	return fma(cost, scale->unit * scale->shrink, -scale_in(scale, cost));
}

static inline void
scale_add(const Scale *scale, Sum *sum, double cost, Units units)
{
	sum_add_times(sum, scale_in(scale, cost), units);
	sum->error += units * scale_error(scale, cost);
}

/* What turns a total into a term of an objective, which is shrunk but never lifted. */
static inline double
scale_divisor(const Scale *scale)
{
	return fabs(scale->unit) * MAX(scale->shrink, 1);
}

/* Such a term is the user's times this. */
static inline double
scale_goal_unit(const Scale *scale)
{
	return copysign(MIN(scale->shrink, 1), scale->unit);
}

static inline double
scale_out(const Scale *scale, double total)
{
	return total / scale->unit / scale->shrink + 0.0;
}

/* Are sums exact whose terms' magnitudes add up to this? */
static inline bool
scale_is_exact(const Scale *scale, double magnitude)
{
	return scale->grid > 0 && magnitude < EXACT_LIMIT * scale->shrink;
}

/* The least that counts as a difference from a total of this magnitude. */
static inline double
scale_step(const Scale *scale, double magnitude)
{
	if (scale_is_exact(scale, magnitude))
		return scale->grid;
	return MAX(TOLERANCE * MAX(magnitude, scale->smallest), DBL_TRUE_MIN);
}

/* A most that this total and its equals are within, however their sums round. */
static inline double
scale_allow_ties(const Scale *scale, double total)
{
	return scale_is_exact(scale, fabs(total))
			   ? total
			   : total + 0x1p-40 * MAX(fabs(total), scale->smallest);
}

/* The power of ten that makes all these short decimals whole, or 0. */
extern double decimal_unit(const double *values, int count);

/* Of short decimals, these give the nearest double to the true result. */
extern double decimal_sum(double a, double b);
extern double decimal_product(double a, double b);

/* The greatest common divisor of two multiples of some power of two. */
extern double common_divisor(double a, double b);

/* The largest multiple of the grid that is not above the value, or else the value. */
extern double floor_to_grid(double value, double grid);

#endif /* VA_SCALE_H */
