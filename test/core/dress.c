/*
 * dress.c
 *	  Random ranges, limits, groups, quantities and goals, on top of any problem.
 */
#include <math.h>
#include <string.h>

#include "dress.h"
#include "generate.h"

#define MOST_LIMITS 3

static VaSide
draw_side(Random *random, int count, const int64_t *given, int64_t scale,
		  bool may_be_open)
{
	int64_t *most = NEW(int64_t, count);
	int64_t *least = one_in(random, 2) ? NEW(int64_t, count) : NULL;

	for (int key = 0; key < count; key++)
	{
		most[key] =
			scale * (least || capacity_of(given, key) > 9 ? draw(random, 1, 3)
														  : capacity_of(given, key));
		if (least && one_in(random, 3))
			least[key] = draw(random, 0, scale);
		if (least && may_be_open && one_in(random, 4))
			most[key] = VA_NO_MOST;
	}
	return (VaSide){.count = count, .capacity = most, .least = least};
}

static VaGroups *
draw_groups(Random *random, const Problem *problem)
{
	static const int choices[] = {VA_WORKER, VA_JOB, LABEL, VA_WORKER};
	VaGroups *groups = NEW(VaGroups, 1);
	const int *by = &choices[draw_int(random, 0, 2)];
	int n_by = problem->n_rows == 0 ? 0 : one_in(random, 4) ? 2 : 1;
	int count = draw_int(random, 1, 6);
	int32_t *ranks = NEW(int32_t, 2 * count);

	for (int i = 0; i < count * n_by; i++)
		ranks[i] = draw_int(random, 0,
							(by[i % n_by] == VA_WORKER ? problem->n_workers
							 : by[i % n_by] == VA_JOB  ? problem->n_jobs
													   : N_LABELS) -
								1);
	*groups = (VaGroups){.n_by = n_by, .by = by, .count = count, .ranks = ranks};
	return groups;
}

static VaLimit
draw_limit(Random *random, const Problem *problem, const double *values, double scale)
{
	const VaGroups *groups = draw_groups(random, problem);
	double *ends = NEW(double, 2 * groups->count);
	bool sums = problem->n_rows > 0 && one_in(random, 2);

	for (int i = 0; i < groups->count; i++)
	{
		size_t row = sums ? (size_t) draw_int(random, 0, problem->n_rows - 1) : 0;
		double one = sums ? values[row * (problem->n_costs + N_ATTRIBUTES) +
								   problem->n_costs + SIZE]
						  : 1;
		double amount = fabs(one) < 1e280 ? one * scale * draw_int(random, 0, 2) : one;

		ends[i] = one_in(random, 5) ? amount : -INFINITY;
		ends[groups->count + i] = isinf(ends[i]) || one_in(random, 3) ? amount : INFINITY;
	}
	return (VaLimit){groups, sums ? SIZE : VA_COUNT, .least = ends,
					 .most = ends + groups->count};
}

static double *
draw_values(Random *random, const Problem *problem)
{
	size_t stride = (size_t) problem->n_costs + N_ATTRIBUTES;
	double *values = NEW(double, stride * problem->n_rows);
	bool sizes_are_costs = one_in(random, 2);

	for (int i = 0; i < problem->n_rows; i++)
	{
		double *attributes = values + i * stride + problem->n_costs;

		memcpy(values + i * stride, problem->rows[i].costs,
			   (size_t) problem->n_costs * sizeof(double));
		attributes[LABEL] = draw_int(random, -1, N_LABELS - 1);
		attributes[SIZE] =
			sizes_are_costs
				? problem->rows[draw_int(random, 0, problem->n_rows - 1)].costs[0]
				: draw_int(random, 0, 9);
	}
	return values;
}

static void
draw_goal(Random *random, const Problem *problem, Dressed *dressed)
{
	VaOptions *options = &dressed->options;

	*options = problem_options(problem, VA_METHOD_EXACT);
	options->time_limit = PATIENCE;
	if (options->goal != VA_GOAL_MINMAX)
		return;
	if (one_in(random, 4) && !options->offsets)
		options->goal = VA_GOAL_SUM;
	else if (one_in(random, 3) && !problem->maximize)
		options->goal = VA_GOAL_ABSOLUTE;
	if (one_in(random, 2) && !problem->unassigned_cost && problem->n_rows > 0)
		dressed->input.totals_by = draw_groups(random, problem);
}

Dressed
dress(const Problem *problem)
{
	static const VaAttribute attributes[N_ATTRIBUTES] = {
		[LABEL] = {true, N_LABELS, NULL}};
	static const int64_t scales[] = {1, 7, 1000000, 1000000000000};
	Random *random = &(Random){.state = problem->seed};
	bool has_quantities = one_in(random, 4);
	int64_t scale = has_quantities ? PICK(random, scales) : 1;
	VaLimit *limits = NEW(VaLimit, MOST_LIMITS);
	Dressed dressed = {.problem = problem,
					   .values = draw_values(random, problem),
					   .scale = (double) scale};

	dressed.input = (VaInput){.maximize = problem->maximize,
							  .allow_partial = problem->allow_partial,
							  .unassigned_cost = problem->unassigned_cost,
							  .has_quantities = has_quantities,
							  .n_attributes = N_ATTRIBUTES,
							  .attributes = attributes,
							  .n_limits = draw_int(random, 0, MOST_LIMITS),
							  .limits = limits};
	dressed.input.workers =
		draw_side(random, problem->n_workers, problem->worker_capacity, scale, false);
	dressed.input.jobs =
		draw_side(random, problem->n_jobs, problem->job_capacity, scale, true);
	for (int i = 0; i < dressed.input.n_limits; i++)
		limits[i] = draw_limit(random, problem, dressed.values, (double) scale);
	draw_goal(random, problem, &dressed);
	return dressed;
}

VaInstance *
dressed_load(Dressed *dressed, Host *host)
{
	const Problem *problem = dressed->problem;
	size_t stride = (size_t) problem->n_costs + N_ATTRIBUTES;

	dressed->input.pairs = va_pairs_create(&host->hooks, (int) stride, true);
	for (int i = 0; i < problem->n_rows; i++)
		va_pairs_add(dressed->input.pairs, 1, &problem->rows[i].worker,
					 &problem->rows[i].job, dressed->values + i * stride);
	return va_instance_create(&dressed->input);
}
