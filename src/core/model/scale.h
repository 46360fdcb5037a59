/*
 * scale.h
 *	  How a cost is represented inside the solver.
 *
 * Inside, every cost is minimised, short decimals are whole numbers of their
 * last digit, and costs near the end of the range of a double are shrunk by a
 * power of two so that their sums cannot overflow.
 */
#ifndef VA_SCALE_H
#define VA_SCALE_H

#include "table.h"

/* Where sums are not exact, totals this close, relative to their terms, are equal. */
#define TOLERANCE 2e-10

typedef struct Scale
{
	double unit;     /* inside = the user's figure * unit * shrink; -10^d or 10^d */
	double shrink;   /* a power of two, at most 1; the same for all costs */
	double grid;     /* every total is a multiple of this; 0 for real costs */
	double smallest; /* no cost but 0 has a smaller magnitude */
	double typical;  /* a magnitude that stand-ins are unlikely to affect */
	double lowest;   /* no cost is below this, and it is not above 0 */
	double highest;  /* no cost is above this, and it is not below 0 */
	bool decimal;    /* scaling needs rounding */
} Scale;

extern Scale *scales_measure(Arena *arena, const Table *table, bool maximize,
							 const double *unassigned_cost, double most_terms);

static inline double
scale_in(const Scale *scale, double cost)
{
	if (scale->decimal && fabs(cost * scale->unit) < EXACT_LIMIT)
		return rint(cost * scale->unit) * scale->shrink;
	return cost * (scale->unit * scale->shrink);
}

/* What scale_in() rounds away, from a huge whole cost among decimals. */
static inline double
scale_error(const Scale *scale, double cost)
{
	if (!scale->decimal || fabs(cost * scale->unit) < EXACT_LIMIT)
		return 0;
	return fma(cost, scale->unit * scale->shrink, -scale_in(scale, cost));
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

/* The greatest common divisor of two multiples of some power of two. */
extern double common_divisor(double a, double b);

/* The largest multiple of the grid that is not above the value, or else the value. */
extern double floor_to_grid(double value, double grid);

#endif /* VA_SCALE_H */
