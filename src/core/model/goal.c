/*
 * goal.c
 *	  Turning objectives into ceilings.
 */
#include "goal.h"

/*
 * The largest total start + i * step whose value is below the limit.  The start
 * is usually a step away, but a huge offset gives many totals the same value.
 */
static double
last_below(const Term *term, double limit, double start, double step)
{
	double low = start;
	double stride = step;

	for (; term_value(term, low) >= limit && low > -BEYOND_TOTALS; stride *= 2)
		low -= stride;
	for (stride = step; term_value(term, low + stride) < limit && low < BEYOND_TOTALS;
		 stride *= 2)
		low += stride;
	while (stride > step)
	{
		stride /= 2;
		if (term_value(term, low + stride) < limit)
			low += stride;
	}
	return low;
}

static double
term_ceiling(const Term *term, const Scale *scale, double limit, double magnitude)
{
	double start = term_total(term, limit);

	if (!(fabs(start) < BEYOND_TOTALS))
		return start < 0 ? -INFINITY : INFINITY;

	/* Just past the exact range, the tolerance would reach back into it. */
	if (scale_is_exact(scale, MAX(magnitude, fabs(start) * (1 - 0x1p-40))))
		return last_below(term, limit, floor_to_grid(start, scale->grid), scale->grid);

	double tolerance =
		scale_is_exact(scale, magnitude) ? 0 : scale_step(scale, magnitude);
	double step = MAX(tolerance, fabs(start) * 0x1p-50);

	return floor_to_grid(last_below(term, limit, start, step) - step, scale->grid);
}

double
budget_inside(const Scale *scale, double budget)
{
	double inside = budget * (scale->unit * scale->shrink);
	Term reading = {.weight = 1, .divisor = fabs(scale->unit) * scale->shrink};

	if (!scale_is_exact(scale, fabs(inside)))
		return MAX(MIN(inside, BEYOND_TOTALS), -BEYOND_TOTALS);
	return term_ceiling(&reading, scale,
						nextafter(scale->unit < 0 ? -budget : budget, INFINITY), 0);
}

Goal
goal_of_cost(Arena *arena, const Form *form, int k)
{
	Goal goal = form->goal;

	goal.terms = TAKE(arena, Term, form->n_rows);
	goal.least = -INFINITY;
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		const Term *term = &form->goal.terms[row];

		goal.terms[row] = (Term){.weight = row == k,
								 .divisor = scale_divisor(row_scale(form, row)),
								 .budget = term->is_limit ? term->budget : INFINITY,
								 .is_limit = term->is_limit};
	}
	return goal;
}

void
goal_set_regret(Goal *goal, const double *best, bool relative)
{
	goal->unit = relative ? 1 : fabs(goal->unit);
	goal->least = 0;
	for (int k = 0; k < goal->form->n_costs; k++)
		if (goal->terms[k].weight > 0)
		{
			goal->terms[k].origin = best[k];
			if (relative)
				goal->terms[k].divisor = fabs(best[k]);
		}
}

static inline bool
counts_itself(const Term *term)
{
	return term->weight > 0 && !term->mean_of;
}

double
goal_value(const Goal *goal, const double *totals)
{
	double value = -INFINITY;

	for (int32_t row = 0; row < goal->form->n_rows; row++)
		if (counts_itself(&goal->terms[row]))
			value = MAX(value, term_value(&goal->terms[row], totals[row]));
	return value;
}

bool
goal_within_budgets(const Goal *goal, const double *totals)
{
	for (int32_t row = 0; row < goal->form->n_rows; row++)
		if (totals[row] > goal->terms[row].budget)
			return false;
	return true;
}

bool
goal_has_limits(const Goal *goal)
{
	for (int32_t row = 0; row < goal->form->n_rows; row++)
		if (goal->terms[row].is_limit)
			return true;
	return false;
}

double
goal_highest(const Goal *goal)
{
	const Form *form = goal->form;
	double value = -INFINITY;

	for (int32_t row = 0; row < form->n_rows; row++)
		if (counts_itself(&goal->terms[row]))
		{
			double total =
				form->constants[row].magnitude + extra_reach(form, row) +
				(form->most_units + form->worker_units) * row_scale(form, row)->highest;

			value = MAX(value, term_value(&goal->terms[row], total));
		}
	return value;
}

/* A cost that adds a family's rows up is within the sum of their ceilings. */
static void
add_up_ceilings(const Goal *goal, double *ceilings)
{
	for (int k = 0; k < goal->form->n_costs; k++)
	{
		const Family *family = goal->terms[k].mean_of;
		double total = 0;
		double magnitude = 0;

		if (!family)
			continue;
		for (int32_t i = 0; i < family->n_rows; i++)
		{
			total += ceilings[family->first_row + i];
			magnitude += fabs(ceilings[family->first_row + i]);
		}
		if (isfinite(total) && !scale_is_exact(&family->scale, magnitude))
			total += (family->n_rows + 4.0) * DBL_EPSILON * magnitude;
		ceilings[k] = MIN(goal->terms[k].budget, isnan(total) ? INFINITY : total);
	}
}

void
goal_ceilings(const Goal *goal, double objective, const Plan *like, double *ceilings)
{
	const Form *form = goal->form;

	for (int32_t row = 0; row < form->n_rows; row++)
	{
		const Term *term = &goal->terms[row];
		const Scale *scale = row_scale(form, row);

		ceilings[row] = term->budget;
		if (!counts_itself(term) || objective == INFINITY)
			continue;

		/* A total far under its ceiling says nothing of the rounding up there. */
		double top = term_total(term, objective);
		double magnitude = like ? plan_magnitude(form, like, row) : fabs(top);

		if (like && like->totals[row] < top - 4 * scale_step(scale, magnitude))
			magnitude = MIN(magnitude, fabs(top));
		ceilings[row] =
			MIN(ceilings[row], term_ceiling(term, scale, objective, magnitude));
		env_tick(form->env, 16);
	}
	add_up_ceilings(goal, ceilings);
}

void
goal_ceilings_up_to(const Goal *goal, double objective, double *ceilings)
{
	const Form *form = goal->form;

	for (int32_t row = 0; row < form->n_rows; row++)
	{
		const Term *term = &goal->terms[row];
		const Scale *scale = row_scale(form, row);

		ceilings[row] = term->budget;
		if (!counts_itself(term) || objective == INFINITY)
			continue;

		double top = term_total(term, objective);

		top = scale_is_exact(scale, fabs(top))
				  ? term_ceiling(term, scale, nextafter(objective, INFINITY), 0)
				  : top + 4 * DBL_EPSILON * MIN(fabs(top), DBL_MAX);
		ceilings[row] = MIN(ceilings[row], top);
		env_tick(form->env, 16);
	}
	add_up_ceilings(goal, ceilings);
}

double
goal_value_above(const Goal *goal, const double *ceilings)
{
	double value = INFINITY;

	for (int32_t row = 0; row < goal->form->n_rows; row++)
	{
		const Term *term = &goal->terms[row];

		if (counts_itself(term) && ceilings[row] < term->budget)
			value = MIN(value, term_value(term, ceilings[row] +
													row_scale(goal->form, row)->grid));
	}
	return value;
}
