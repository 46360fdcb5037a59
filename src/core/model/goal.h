/*
 * goal.h
 *	  Every goal, in the one form that the engine solves: minimise the largest of
 *	  some rising functions of the totals, while the totals stay within budgets.
 *
 * The search never reasons about those functions.  It asks for the ceilings on
 * the totals that an objective implies, and looks for totals under them.
 */
#ifndef VA_GOAL_H
#define VA_GOAL_H

#include "plan.h"

/* One cost's part in the model.  Totals are as they are inside. */
typedef struct Term
{
	double weight; /* 0 if the cost is not in the goal */
	double origin;
	double divisor;
	double offset;
	double budget; /* infinite if there is none */
} Term;

typedef struct Model
{
	const VaInstance *instance;
	int n_costs;
	const Scale *scales;
	Term *terms;
	double unit; /* an objective inside is the user's times this */
} Model;

/* Rounding keeps this monotone, which is all that the proofs need of it. */
static inline double
term_value(const Term *term, double total)
{
	return term->weight * ((total - term->origin) / term->divisor) + term->offset;
}

/* The total that has about this value. */
static inline double
term_total(const Term *term, double value)
{
	return (value - term->offset) / term->weight * term->divisor + term->origin;
}

/* The minmax goal with the options' weights, offsets and budgets. */
extern Model model_create(Arena *arena, const VaInstance *instance,
						  const VaOptions *options);

/* The goal of one cost alone. */
extern Model model_of_cost(Arena *arena, const VaInstance *instance, int k);

/* Measures the goal from the best totals instead. */
extern void model_set_regret(Model *model, const double *best, bool relative);

extern double model_value(const Model *model, const double *totals);
extern bool model_within_budgets(const Model *model, const double *totals);

/*
 * The ceilings on the totals of assignments whose objective is below this one.
 * Where sums are not exact, "below" is by the tolerance of a plan like this.
 */
extern void model_ceilings(const Model *model, double objective, const Plan *like,
						   double *ceilings);

/* The least objective of an assignment within the budgets but not these ceilings. */
extern double model_value_above(const Model *model, const double *ceilings);

#endif /* VA_GOAL_H */
