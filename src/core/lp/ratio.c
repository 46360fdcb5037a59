/*
 * ratio.c
 *	  Choosing the variable to enter the basis: the bound-flipping ratio test.
 *
 * As the dual step grows, one reduced cost after another reaches 0.  A variable that is
 * passed flips to its other bound, which takes some of the leaving variable's excess
 * away.  The step ends where none is left.  Breakpoints that are within the tolerance of
 * each other are one group, and its largest pivot is taken (Harris).
 */
#include "lp.h"

#define LEAST_SLOPE 1e-9
#define STABLE_SHARE 0.01 /* of the largest pivot that was passed */

static inline double
range_of(const Lp *lp, const Breakpoint *point)
{
	return lp->upper[point->variable] - lp->lower[point->variable];
}

/* Returns their number, and Harris's bound on the step to the first. */
static int32_t
list_breakpoints(Lp *lp, double sign, double *step)
{
	const Vector *row = &lp->tableau_row;
	int32_t count = 0;

	for (int32_t i = 0; i < row->count; i++)
	{
		int32_t j = row->index[i];
		double slope = sign * row->value[j] * lp->direction[j];

		lp->breakpoints[count] =
			(Breakpoint){j, slope, lp->reduced[j] * lp->direction[j]};
		count += slope > LEAST_SLOPE;
	}
	*step = INFINITY;
	for (const Breakpoint *point = lp->breakpoints; point < lp->breakpoints + count;
		 point++)
		if (point->slack + lp->tolerance < *step * point->slope)
			*step = (point->slack + lp->tolerance) / point->slope;
	env_tick(lp->env, row->count + count / 2);
	return count;
}

/*
 * Moves the breakpoints within the step to the front of the list from start on, and takes
 * what they are worth off the excess.  Returns where they end, and the step to the next.
 */
static int32_t
pass_group(Lp *lp, int32_t start, int32_t count, double *step, double *excess)
{
	Breakpoint *points = lp->breakpoints;
	double next = INFINITY;
	int32_t end = start;

	for (int32_t i = start; i < count; i++)
	{
		Breakpoint point = points[i];

		if (point.slack <= *step * point.slope)
		{
			*excess -= point.slope * range_of(lp, &point);
			points[i] = points[end];
			points[end++] = point;
		}
		else if (point.slack + lp->tolerance < next * point.slope)
			next = (point.slack + lp->tolerance) / point.slope;
	}
	*step = next;
	env_tick(lp->env, (count - start) / 2 + 4);
	return end;
}

/* With long strides, finds how many of the breakpoints can matter at all. */
static int32_t
shorten_list(Lp *lp, int32_t count, double step, double excess)
{
	int32_t end = 0;

	while (end < count && excess > lp->primal_tolerance && step < INFINITY)
	{
		step = 4 * MAX(step, lp->tolerance);
		end = pass_group(lp, end, count, &step, &excess);
	}
	return excess > lp->primal_tolerance ? 0 : end;
}

int32_t
lp_ratio_test(Lp *lp, double excess, int32_t *n_flips)
{
	double step;
	double left = fabs(excess);
	int32_t count = list_breakpoints(lp, excess > 0 ? 1 : -1, &step);
	int32_t chosen = -1;
	double largest = 0;

	count = shorten_list(lp, count, step, left);
	for (int32_t start = 0, end; start < count && left > lp->primal_tolerance;
		 start = end)
	{
		int32_t best = start;

		step += 1e-12 * fabs(step);
		end = pass_group(lp, start, count, &step, &left);
		if (end == start)
			break;
		for (int32_t i = start; i < end; i++)
			best = lp->breakpoints[i].slope > lp->breakpoints[best].slope ? i : best;
		largest = MAX(largest, lp->breakpoints[best].slope);
		if (lp->breakpoints[best].slope >= STABLE_SHARE * MIN(largest, 1) || chosen < 0)
		{
			chosen = lp->breakpoints[best].variable;
			*n_flips = start;
		}
	}
	return chosen;
}
