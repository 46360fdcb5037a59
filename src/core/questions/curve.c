/*
 * curve.c
 *	  The breakpoints of F(t), which are the edges of the hull.
 */
#include "core/model/build.h"
#include "core/front/hull.h"

/* Where the two corners' lines cross, or at an end if they are the same. */
static VaBreakpoint
breakpoint(const VaInstance *instance, const Plan *left, const Plan *right, double end)
{
	const Scale *scales = instance->scales;
	VaBreakpoint point;
	double weights[2] = {end, 1 - end};

	if (left != right)
		hull_weights(left, right, weights);
	for (int k = 0; k < 2; k++)
	{
		weights[k] *= left != right ? fabs(scales[k].unit) : 1;
		point.totals[k] = scale_out(&scales[k], left->totals[k]);
	}
	point.t = weights[0] / (weights[0] + weights[1]);

	/* The corner of smaller terms gives the more exact value. */
	double magnitudes[2] = {0, 0};

	for (int k = 0; k < 2; k++)
	{
		magnitudes[0] += weights[k] * fabs(scale_out(&scales[k], left->totals[k]));
		magnitudes[1] += weights[k] * fabs(scale_out(&scales[k], right->totals[k]));
	}

	const double *totals = magnitudes[0] <= magnitudes[1] ? left->totals : right->totals;
	double shrink = ldexp(1, -ilogb(weights[0] + weights[1]) - 1);

	point.value = (weights[0] * shrink * scale_out(&scales[0], totals[0]) +
				   weights[1] * shrink * scale_out(&scales[1], totals[1])) /
					  ((weights[0] + weights[1]) * shrink) +
				  0.0;
	return point;
}

VaCurve
va_curve(VaInstance *instance, double time_limit)
{
	va_assert(instance->n_costs == 2);
	env_start_clock(instance->env, time_limit);
	env_begin_phase(instance->env, "curve");

	Form *form =
		form_build(instance, &(Request){.options = &(VaOptions){0},
										.takes_most_rows = instance->wants_most_rows,
										.keeps_twins = true});

	if (!form)
		return (VaCurve){.status = VA_BLOCKED};

	Arena arena = {.env = instance->env};
	Engine engine = engine_create(form);
	Hull hull = hull_find(&arena, &engine, false);
	VaCurve curve = {.status = hull.complete ? VA_OPTIMAL : VA_FEASIBLE,
					 .count = hull.count + 1,
					 .points = TAKE(&instance->arena, VaBreakpoint, hull.count + 1)};

	/* As t rises the first cost counts for more, so the corners come from the right. */
	for (int32_t i = 0; i <= hull.count; i++)
	{
		const Plan *left = hull.corners[MAX(hull.count - 1 - i, 0)];
		const Plan *right = hull.corners[hull.count - MAX(i, 1)];

		curve.points[i] = breakpoint(instance, left, right, i > 0);

		/* Rounding can swap two breakpoints that are a last digit apart. */
		if (i > 0)
			curve.points[i].t = MAX(curve.points[i].t, curve.points[i - 1].t);
		for (int k = 0; k < 2; k++)
			if (!isfinite(curve.points[i].totals[k]))
			{
				curve.status = VA_OVERFLOW;
				curve.culprit = k;
			}
		env_tick(instance->env, 64);
	}
	engine_free(&engine);
	arena_free(&arena);
	form_free(form);
	return curve;
}
