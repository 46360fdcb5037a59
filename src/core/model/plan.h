/*
 * plan.h
 *	  An assignment inside the solver, with its totals.
 */
#ifndef VA_PLAN_H
#define VA_PLAN_H

#include "form.h"

typedef struct Plan
{
	int32_t count;
	int32_t room;
	Pick *picks; /* of the form's table, by rising id */
	double *totals;
	double *magnitudes; /* the sums of the terms' magnitudes */
	double *extras;
	bool is_relaxed; /* its extras are the oracle's choice, and do not follow from the
						picks */
} Plan;

/* An empty plan in a block of the size that so many picks need, or with room for any. */
extern size_t plan_size(const Form *form, int32_t n_picks);
extern Plan *plan_place(void *block, const Form *form, int32_t n_picks);
extern Plan *plan_create(Arena *arena, const Form *form);

/* Makes room for so many picks, and keeps those that there are. */
extern void plan_reserve(const Form *form, Plan *plan, int32_t n_picks);
extern void plan_copy(const Form *form, Plan *to, const Plan *from);

static inline void
plan_add(const Form *form, Plan *plan, Pick pick)
{
	if (plan->count == plan->room)
		plan_reserve(form, plan, plan->count + 1);
	plan->picks[plan->count++] = pick;
}

/* Computes the extras and the totals from the picks. */
extern void plan_evaluate(const Form *form, Plan *plan);

/* Computes the totals from the picks and the extras as they are. */
extern void plan_evaluate_relaxed(const Form *form, Plan *plan);

/* Adds the pick to the sums of the family's rows. */
static inline void
family_add_pick(Env *env, const Family *family, const Table *table, Pick pick, Sum *sums)
{
	FOR_EACH_RUN (run, &family->rows, family_class(family, table, pick.id))
	{
		double value = scale_read(&family->scale, table, pick.id);

		for (int32_t row = run->first; row < run->end; row++)
			scale_add(&family->scale, &sums[row], value, pick.units);
		env_tick(env, run->end - run->first - 1);
	}
	env_tick(env, 3);
}

/* One cost's total over some picks, as if the whole plan had so many units. */
extern Sum plan_sum(const Form *form, const Pick *picks, int32_t count, Units units,
					int k);

extern bool plans_agree(const Plan *a, const Plan *b);
extern Units plan_units(const Plan *plan);
extern Units plan_units_of(const Plan *plan, int32_t pair);

/* The load of each node, as graphs number them. */
extern Units *plan_loads(Arena *arena, const Form *form, const Plan *plan);

/* Is each load within its node's range? */
extern bool plan_is_flow(const Form *form, const Plan *plan);

/*
 * What the precision of a total depends on.  Whole terms that cancel lose nothing,
 * for as long as the compensation of their sum is itself exact.
 */
static inline double
plan_magnitude(const Form *form, const Plan *plan, int32_t row)
{
	double total = fabs(plan->totals[row]);

	return scale_is_exact(row_scale(form, row),
						  MAX(total, plan->magnitudes[row] * 0x1p-20))
			   ? total
			   : plan->magnitudes[row];
}

static inline double
plan_step(const Form *form, const Plan *plan, int32_t row)
{
	return scale_step(row_scale(form, row), plan_magnitude(form, plan, row));
}

#endif /* VA_PLAN_H */
