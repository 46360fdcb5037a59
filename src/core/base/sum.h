/*
 * sum.h
 *	  A sum whose rounding error does not grow with its length (Neumaier's).
 */
#ifndef VA_SUM_H
#define VA_SUM_H

#include "env.h"

typedef struct Sum
{
	double value;
	double error;
	double magnitude; /* the sum of the terms' magnitudes */
} Sum;

static inline void
sum_add(Sum *sum, double term)
{
	double value = sum->value + term;
	double kept = value - sum->value;

	sum->error += (sum->value - (value - kept)) + (term - kept);
	sum->value = value;
	sum->magnitude += fabs(term);
}

/* With the product's rounding error, so that equal sums come out equal. */
static inline void
sum_add_times(Sum *sum, double term, Units units)
{
	double product = term * units;

	sum_add(sum, product);
	if (units != 1 && product != 0 && isfinite(product))
		sum->error += fma(term, units, -product);
}

static inline double
sum_value(const Sum *sum)
{
	return sum->value + sum->error;
}

#endif /* VA_SUM_H */
