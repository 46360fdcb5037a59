/*
 * plan.h
 *	  An assignment inside the solver, with its totals.
 */
#ifndef VA_PLAN_H
#define VA_PLAN_H

#include "instance.h"

/* No total comes near this, so a ceiling beyond it is as good as infinite. */
#define BEYOND_TOTALS 0x1p1016

/* A sum whose rounding error does not grow with its length (Neumaier's). */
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

static inline double
sum_value(const Sum *sum)
{
	return sum->value + sum->error;
}

typedef struct Plan
{
	int32_t count;
	Pair *pairs; /* of the instance's table, by rising id; without the forced ones */
	double *totals;
	double *magnitudes;
} Plan;

/* An empty plan in a block of the size that so many pairs need, or with room for any. */
extern size_t plan_size(const VaInstance *instance, int32_t n_pairs);
extern Plan *plan_place(void *block, const VaInstance *instance);
extern Plan *plan_create(Arena *arena, const VaInstance *instance);
extern void plan_copy(const VaInstance *instance, Plan *to, const Plan *from);

/* Computes the totals from the pairs. */
extern void plan_evaluate(const VaInstance *instance, Plan *plan);

/* The sum of one cost over the forced pairs and these. */
extern Sum sum_pairs(const VaInstance *instance, const Pair *pairs, int32_t count, int k);

/* The units of worker capacity that pay the unassigned cost, beside so many pairs. */
static inline double
units_out(const VaInstance *instance, int32_t count)
{
	return instance->may_stay_out ? instance->worker_units - count : 0;
}

/* The whole assignment as pairs of the source, by rising id. */
extern Pair *plan_in_source(Arena *arena, const VaInstance *instance, const Plan *plan);

/*
 * What the precision of a total depends on.  Whole terms that cancel lose nothing,
 * for as long as the compensation of their sum is itself exact.
 */
static inline double
plan_magnitude(const VaInstance *instance, const Plan *plan, int k)
{
	const Scale *scale = &instance->scales[k];
	double total = fabs(plan->totals[k]);

	return scale_is_exact(scale, MAX(total, plan->magnitudes[k] * 0x1p-20))
			   ? total
			   : plan->magnitudes[k];
}

static inline double
plan_step(const VaInstance *instance, const Plan *plan, int k)
{
	return scale_step(&instance->scales[k], plan_magnitude(instance, plan, k));
}

#endif /* VA_PLAN_H */
