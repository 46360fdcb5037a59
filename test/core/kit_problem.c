/*
 * kit_problem.c
 *	  Drawing stocks of parts, and trying every batch of kits.
 */
#include "kit_problem.h"

#include <math.h>

#define MAX_SMALL_PARTS 12

static void
draw_rows(Random *random, KitProblem *problem, int32_t n_kits)
{
	static const int64_t ranges[] = {1, 4, 30, 30, 1000};
	int64_t range = PICK(random, ranges);
	int64_t shift = one_in(random, 3) ? draw(random, -2 * range, 2 * range) : 0;
	int64_t factor = one_in(random, 5) ? 3 : 1;
	bool has_ways = one_in(random, 4);
	bool has_spares = one_in(random, 2);

	problem->n_kits = INT32_MAX;
	for (int32_t bin = 0; bin < problem->n_bins; bin++)
	{
		int32_t count =
			n_kits * problem->options.size + (has_spares && one_in(random, 2));

		for (int32_t key = 0; key < count; key++)
			for (int ways = 1 + (has_ways && one_in(random, 3)); ways > 0; ways--)
			{
				KitRow *row = &problem->rows[problem->n_rows++];

				*row = (KitRow){bin, key, {0}};
				for (int k = 0; k < problem->n_values; k++)
					row->steps[k] = shift + factor * draw(random, -range, range) *
												(one_in(random, 12) ? 5 : 1);
			}
		problem->n_keys = count > problem->n_keys ? count : problem->n_keys;
		if (count / problem->options.size < problem->n_kits)
			problem->n_kits = count / problem->options.size;
	}
	for (int k = 0; k < problem->n_values && problem->options.goal != VA_KITS_SPREAD; k++)
		problem->target[k] =
			one_in(random, 3)
				? 0
				: shift * problem->n_bins * problem->options.size + draw(random, -2, 2);

	/* Thirds are rounded, so no error may be exactly their tolerance. */
	problem->options.tolerance =
		((double) draw(random, 0, range) + (problem->steps_per_unit == 3 ? 0.0137 : 0)) /
		problem->steps_per_unit;
}

KitProblem *
kit_problem_draw(Random *random, bool is_large)
{
	static const double units[] = {1, 1, 10, 1000, 3};
	KitProblem *problem = NEW(KitProblem, 1);
	VaKitOptions *options = &problem->options;
	double *weights = NEW(double, MAX_KIT_VALUES);
	double *target = NEW(double, MAX_KIT_VALUES);
	bool is_weighted = one_in(random, 3);

	problem->n_values = draw_int(random, 1, MAX_KIT_VALUES);
	problem->n_bins = draw_int(random, 1, 4);
	problem->steps_per_unit = PICK(random, units);
	*options = (VaKitOptions){.size = draw_int(random, 1, 4 / problem->n_bins),
							  .n_kits = -1,
							  .goal = (VaKitGoal) draw_int(random, 0, 2),
							  .target = target,
							  .weights = weights,
							  .time_limit = INFINITY};
	options->norm =
		options->goal != VA_KITS_SPREAD && one_in(random, 2) ? VA_NORM_RMS : VA_NORM_MAX;

	int n_slots = problem->n_bins * options->size;

	draw_rows(random, problem,
			  is_large
				  ? draw_int(random, 20, 400)
				  : draw_int(random, 1, (MAX_SMALL_PARTS - 2 * (n_slots < 3)) / n_slots));
	for (int k = 0; k < problem->n_values; k++)
	{
		problem->halves[k] = is_weighted ? draw(random, k == 0, 5) : 2;
		weights[k] = (double) problem->halves[k] / 2;
		target[k] = (double) problem->target[k] / problem->steps_per_unit;
	}
	if (one_in(random, 3))
	{
		options->n_kits = draw_int(random, 1, problem->n_kits + 1);
		problem->is_short =
			options->n_kits > problem->n_kits && options->goal != VA_KITS_YIELD;
		problem->n_kits =
			options->n_kits < problem->n_kits ? options->n_kits : problem->n_kits;
	}
	return problem;
}

/* In half steps. */
static int64_t
deviation(const KitProblem *problem, const int *rows, int k)
{
	int64_t sum = -problem->target[k];

	for (int slot = 0; slot < problem->n_bins * problem->options.size; slot++)
		sum += problem->rows[rows[slot]].steps[k];
	return sum * problem->halves[k];
}

double
kit_error(const KitProblem *problem, const int *rows)
{
	double largest = 0;
	double squares = 0;

	for (int k = 0; k < problem->n_values; k++)
	{
		double own = (double) deviation(problem, rows, k);

		largest = fmax(largest, fabs(own));
		squares += own * own;
	}
	return (problem->options.norm == VA_NORM_MAX ? largest
												 : sqrt(squares / problem->n_values)) /
		   (2 * problem->steps_per_unit);
}

double
kit_objective(const KitProblem *problem, const int *rows, int n_kits)
{
	size_t n_slots = (size_t) problem->n_bins * problem->options.size;
	double worst = 0;

	for (int kit = 0; kit < n_kits && problem->options.goal != VA_KITS_SPREAD; kit++)
		worst = fmax(worst, kit_error(problem, rows + kit * n_slots));
	for (int k = 0; k < problem->n_values && problem->options.goal == VA_KITS_SPREAD; k++)
	{
		double low = INFINITY;
		double high = -INFINITY;

		for (int kit = 0; kit < n_kits; kit++)
		{
			low = fmin(low, (double) deviation(problem, rows + kit * n_slots, k));
			high = fmax(high, (double) deviation(problem, rows + kit * n_slots, k));
		}
		worst = fmax(worst, (high - low) / (2 * problem->steps_per_unit));
	}
	if (problem->options.goal != VA_KITS_YIELD)
		return worst;
	return worst <= problem->options.tolerance * (1 + 1e-13) ? -n_kits : INFINITY;
}

/* Rows rise within a kit, and so do the kits' first rows. */
static void
try_rows(const KitProblem *problem, int *rows, int n_filled, uint64_t used, double *best)
{
	int n_slots = problem->n_bins * problem->options.size;
	int slot = n_filled % n_slots;

	if (slot == 0)
	{
		bool is_yield = problem->options.goal == VA_KITS_YIELD;
		double objective = kit_objective(problem, rows, n_filled / n_slots);

		if (is_yield || n_filled == n_slots * problem->n_kits)
			*best = fmin(*best, objective);
		if (n_filled == n_slots * problem->n_kits ||
			objective >= (is_yield ? INFINITY : *best))
			return;
	}
	for (int row = n_filled == 0 ? 0 : rows[n_filled - (slot == 0 ? n_slots : 1)] + 1;
		 row < problem->n_rows; row++)
	{
		uint64_t part = (uint64_t) 1 << (problem->rows[row].bin * problem->n_keys +
										 problem->rows[row].key);

		rows[n_filled] = row;
		if (problem->rows[row].bin == slot / problem->options.size && !(used & part))
			try_rows(problem, rows, n_filled + 1, used | part, best);
	}
}

double
kit_optimum(const KitProblem *problem)
{
	int rows[2 * MAX_SMALL_PARTS] = {0};
	double best = INFINITY;

	try_rows(problem, rows, 0, 0, &best);
	return best;
}
