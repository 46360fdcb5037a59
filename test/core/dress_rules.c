/*
 * dress_rules.c
 *	  Random rules, prices and goals in stages, on top of a dressed problem.
 */
#include <math.h>

#include "dress.h"
#include "generate.h"

#define N_POINTS 7

/* As ranges each value has one run, and as arrays up to two. */
static VaContents *
draw_contents(Random *random, int32_t n_values)
{
	VaContents *contents = NEW(VaContents, 1);
	int32_t *first = NEW(int32_t, n_values + 1);
	VaRun *runs = NEW(VaRun, 2 * n_values + 1);
	int32_t count = 0;

	for (int32_t value = 0; value < n_values; value++)
	{
		for (int32_t start = draw_int(random, 0, N_POINTS);
			 start < N_POINTS && count < first[value] + 2;
			 start = runs[count++].end + draw_int(random, 1, N_POINTS))
			runs[count] = (VaRun){start, draw_int(random, start + 1, N_POINTS)};
		first[value + 1] = count;
	}
	*contents = (VaContents){N_POINTS, first, runs, one_in(random, 2)};
	return contents;
}

/* Returns whether it has given them a column of ranges to split by. */
static bool
split_groups(Random *random, const Problem *problem, VaLimit *limit)
{
	static const int choices[] = {VA_WORKER, VA_JOB, LABEL};
	VaGroups *groups = NEW(VaGroups, 1);
	int *by = NEW(int, 4);
	const VaContents **contents = NEW(const VaContents *, 4);
	bool has_ranges = false;

	*groups = *limit->groups;
	groups->n_by = one_in(random, 2) ? 0 : groups->n_by;
	groups->n_each = draw_int(random, 0, 2);
	for (int i = 0; i < groups->n_by + groups->n_each; i++)
	{
		by[i] = i < groups->n_by ? groups->by[i] : PICK(random, choices);
		if (i >= groups->n_by && one_in(random, 2))
			contents[i] = draw_contents(random, by[i] == VA_WORKER ? problem->n_workers
												: by[i] == VA_JOB  ? problem->n_jobs
																   : N_LABELS);
		has_ranges |= contents[i] && contents[i]->are_ranges;
	}
	groups->by = by;
	groups->contents = contents;
	limit->groups = groups;
	return has_ranges;
}

static double
size_of(const Dressed *dressed, int row)
{
	size_t n_costs = (size_t) dressed->problem->n_costs;

	return dressed->values[row * (n_costs + N_ATTRIBUTES) + n_costs + SIZE];
}

static double
largest_measure(const Dressed *dressed, const VaLimit *limit)
{
	const Problem *problem = dressed->problem;
	double largest = 1;

	for (int i = 0; i < problem->n_rows && limit->sum == SIZE; i++)
		largest = fmax(largest, fabs(size_of(dressed, i)));
	return largest * dressed->scale * 3 * (problem->n_workers + 1) * N_POINTS * N_POINTS *
		   (problem->n_rows + 1);
}

static double *
draw_prices(Random *random, Dressed *dressed, const VaLimit *limit)
{
	static const double plain[] = {0, 1, 2, 7, 0.25, 1000};
	const Problem *problem = dressed->problem;
	int width = dressed->input.pays_first ? 1 : problem->n_costs;
	double *prices = NEW(double, width * limit->groups->count);

	for (int i = 0; i < width * limit->groups->count; i++)
	{
		prices[i] =
			one_in(random, 3)
				? fabs(problem->rows[draw_int(random, 0, problem->n_rows - 1)].costs[0])
				: PICK(random, plain);
		dressed->pays_exactly &= fmod(prices[i], 0.25) == 0;
		dressed->most_paid += prices[i] * largest_measure(dressed, limit);
		prices[i] = i % width == 0 && one_in(random, 5) ? NAN : prices[i];
	}
	return prices;
}

static void
dress_limit(Random *random, Dressed *dressed, VaLimit *limit)
{
	static const int counted[] = {VA_WORKER, VA_JOB, LABEL};
	bool has_ranges = split_groups(random, dressed->problem, limit);
	bool *or_none = NEW(bool, limit->groups->count);
	double *no_leasts = NEW(double, limit->groups->count);

	for (int32_t row = 0; row < limit->groups->count; row++)
	{
		or_none[row] = one_in(random, 3);
		no_leasts[row] = -INFINITY;
	}
	limit->or_none = or_none;
	limit->least = has_ranges ? no_leasts : limit->least;
	limit->under_cost =
		!has_ranges && !one_in(random, 3) ? draw_prices(random, dressed, limit) : NULL;
	limit->over_cost =
		!has_ranges && !one_in(random, 3) ? draw_prices(random, dressed, limit) : NULL;
	if (limit->sum != VA_COUNT || one_in(random, 2))
		return;
	limit->is_distinct = !one_in(random, 3);
	limit->sum = limit->is_distinct ? PICK(random, counted) : VA_USED;
}

void
dress_in_rules(Dressed *dressed)
{
	Random *random = &(Random){.state = ~dressed->problem->seed};
	VaInput *input = &dressed->input;
	VaGoal *goal = &dressed->options.goal;
	VaLimit *limits = NEW(VaLimit, input->n_limits);

	if (*goal == VA_GOAL_MINMAX && one_in(random, 2))
		*goal = dressed->options.offsets || input->totals_by || one_in(random, 2)
					? VA_GOAL_LEXIMIN
					: VA_GOAL_LEXICOGRAPHIC;
	input->pays_first =
		input->totals_by || *goal == VA_GOAL_ABSOLUTE || *goal == VA_GOAL_BOTTLENECK;
	dressed->pays_exactly = true;
	for (int i = 0; i < dressed->problem->n_rows; i++)
		dressed->pays_exactly &= fmod(size_of(dressed, i), 1) == 0;
	for (int i = 0; i < input->n_limits; i++)
	{
		limits[i] = input->limits[i];
		if (dressed->problem->n_rows > 0)
			dress_limit(random, dressed, &limits[i]);
	}
	input->limits = limits;
	dressed->has_rules = true;
	dressed->pays_exactly &= dressed->most_paid < 1e12;
}
