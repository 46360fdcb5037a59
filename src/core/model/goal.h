/*
 * goal.h
 *	  Between objectives and ceilings.
 *
 * The search never reasons about the goal's functions.  It asks for the ceilings on the
 * totals that an objective implies, and looks for totals under them.
 */
#ifndef VA_GOAL_H
#define VA_GOAL_H

#include "plan.h"

/* Rounding keeps this monotone, which is all that the proofs need of it. */
static inline double
term_value(const Term *term, double total)
{
	double ratio = (total - term->origin) / term->divisor;

	if (!isinf(ratio))
		return term->weight * ratio + term->offset;

	/* A small weight can bring the ratio back into range. */
	double size = fabs(term->weight * (total - term->origin) / term->divisor);

	return copysign(MAX(size, term->weight * DBL_MAX), ratio) + term->offset;
}

/* The total that has about this value. */
static inline double
term_total(const Term *term, double value)
{
	double ratio = (value - term->offset) / term->weight;

	return (isinf(ratio) ? (value - term->offset) * term->divisor / term->weight
						 : ratio * term->divisor) +
		   term->origin;
}

/* A cost's term under minmax. */
static inline Term
term_of_cost(const VaInstance *instance, const VaOptions *options, int k)
{
	return (Term){.weight = option_weight(options, k),
				  .divisor = scale_divisor(&instance->scales[k]),
				  .offset = options->offsets ? options->offsets[k] *
												   scale_goal_unit(&instance->scales[0])
											 : 0,
				  .budget = INFINITY};
}

/* Is the row in the goal, or has it a budget? */
static inline bool
term_matters(const Term *term)
{
	return term->weight > 0 || term->budget < INFINITY;
}

/* On a grid, the last total that does not read as more than the budget. */
extern double budget_inside(const Scale *scale, double budget);

/* The goal of one of the user's costs alone, under the limits but no budgets. */
extern Goal goal_of_cost(Arena *arena, const Form *form, int k);

/* Measures the goal from the best totals instead. */
extern void goal_set_regret(Goal *goal, const double *best, bool relative);

extern double goal_value(const Goal *goal, const double *totals);
extern bool goal_within_budgets(const Goal *goal, const double *totals);
extern bool goal_has_limits(const Goal *goal);

/* No assignment has an objective above this. */
extern double goal_highest(const Goal *goal);

/*
 * The ceilings on the totals of assignments whose objective is below this one.
 * Where sums are not exact, "below" is by the tolerance of a plan like this; or, if that
 * is NULL, by the least that any plan near the ceilings has.
 */
extern void goal_ceilings(const Goal *goal, double objective, const Plan *like,
						  double *ceilings);

/* The same for those that are at least as good as the objective. */
extern void goal_ceilings_up_to(const Goal *goal, double objective, double *ceilings);

/* The least objective of an assignment within the budgets but not these ceilings. */
extern double goal_value_above(const Goal *goal, const double *ceilings);

#endif /* VA_GOAL_H */
