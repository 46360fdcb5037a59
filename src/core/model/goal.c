/*
 * goal.c
 *	  Turning options into terms, and objectives into ceilings.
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

	double step = MAX(scale_step(scale, magnitude), fabs(start) * 0x1p-50);

	return floor_to_grid(last_below(term, limit, start, step) - step, scale->grid);
}

/* On a grid, the last total that does not read as more than the budget. */
static double
budget_inside(const Scale *scale, double budget)
{
	double inside = budget * (scale->unit * scale->shrink);
	Term reading = {.weight = 1, .divisor = fabs(scale->unit) * scale->shrink};

	if (!scale_is_exact(scale, fabs(inside)))
		return MAX(MIN(inside, BEYOND_TOTALS), -BEYOND_TOTALS);
	return term_ceiling(&reading, scale,
						nextafter(scale->unit < 0 ? -budget : budget, INFINITY), 0);
}

Model
model_create(Arena *arena, const VaInstance *instance, const VaOptions *options)
{
	Model model = {.instance = instance,
				   .n_costs = instance->n_costs,
				   .scales = instance->scales,
				   .terms = TAKE(arena, Term, instance->n_costs),
				   .unit =
					   copysign(instance->scales[0].shrink, instance->scales[0].unit)};

	for (int k = 0; k < model.n_costs; k++)
	{
		bool limited = options->budgets && !isnan(options->budgets[k]);

		model.terms[k] = (Term){
			.weight = options->weights ? options->weights[k] : 1,
			.divisor = fabs(model.scales[k].unit),
			.offset = options->offsets ? options->offsets[k] * model.unit : 0,
			.budget = limited ? budget_inside(&model.scales[k], options->budgets[k])
							  : INFINITY};
	}
	return model;
}

Model
model_of_cost(Arena *arena, const VaInstance *instance, int k)
{
	Model model = model_create(arena, instance, &(VaOptions){0});

	for (int other = 0; other < model.n_costs; other++)
		model.terms[other].weight = other == k;
	return model;
}

void
model_set_regret(Model *model, const double *best, bool relative)
{
	model->unit = relative ? 1 : fabs(model->unit);
	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0)
		{
			model->terms[k].origin = best[k];
			if (relative)
				model->terms[k].divisor = fabs(best[k]);
		}
}

double
model_value(const Model *model, const double *totals)
{
	double value = -INFINITY;

	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0)
			value = MAX(value, term_value(&model->terms[k], totals[k]));
	return value;
}

bool
model_within_budgets(const Model *model, const double *totals)
{
	for (int k = 0; k < model->n_costs; k++)
		if (totals[k] > model->terms[k].budget)
			return false;
	return true;
}

void
model_ceilings(const Model *model, double objective, const Plan *like, double *ceilings)
{
	for (int k = 0; k < model->n_costs; k++)
	{
		const Term *term = &model->terms[k];

		ceilings[k] = term->budget;
		if (term->weight == 0 || objective == INFINITY)
			continue;

		/* A total far under its ceiling says nothing of the rounding up there. */
		double top = term_total(term, objective);
		double magnitude = plan_magnitude(model->instance, like, k);

		if (like->totals[k] < top - 4 * scale_step(&model->scales[k], magnitude))
			magnitude = MIN(magnitude, fabs(top));
		ceilings[k] =
			MIN(ceilings[k], term_ceiling(term, &model->scales[k], objective, magnitude));
	}
}

double
model_value_above(const Model *model, const double *ceilings)
{
	double value = INFINITY;

	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0 && ceilings[k] < model->terms[k].budget)
			value = MIN(
				value, term_value(&model->terms[k], ceilings[k] + model->scales[k].grid));
	return value;
}
