/*
 * dress_brute.c
 *	  The optimum of a dressed problem, by trying every set of rows against the
 *	  reference's definitions.
 */
#include <math.h>
#include <string.h>

#include "dress.h"

#define MOST_SETS 20000
#define LARGEST_FIGURE 1e9 /* so that every sum is exact */

typedef struct Walk
{
	const Dressed *dressed;
	const VaSide *sides[2];
	int64_t *loads[2];
	VaChoice *chosen;
	int count;
	int n_sets;
	double *ideals; /* the best total of each cost, for a regret */
	int ideal_count;
	Optimum best;
} Walk;

static const double *
values_of(const Dressed *dressed, int row)
{
	return dressed->values + (size_t) row * (dressed->problem->n_costs + N_ATTRIBUTES);
}

static int32_t
rank_in(const Dressed *dressed, int row, int by)
{
	const Problem *problem = dressed->problem;

	return by == VA_WORKER ? problem->rows[row].worker
		   : by == VA_JOB  ? problem->rows[row].job
						   : (int32_t) values_of(dressed, row)[problem->n_costs + by];
}

/* Over the chosen rows with these ranks.  The column -1 counts them. */
static double
sum_in_group(const Walk *walk, const VaGroups *groups, const int32_t *ranks, int column)
{
	double sum = 0;

	for (const VaChoice *choice = walk->chosen; choice < walk->chosen + walk->count;
		 choice++)
	{
		bool is_in = true;

		for (int i = 0; groups && i < groups->n_by; i++)
			is_in &= rank_in(walk->dressed, choice->row, groups->by[i]) == ranks[i];
		sum += !is_in       ? 0
			   : column < 0 ? 1
							: values_of(walk->dressed, choice->row)[column];
	}
	return sum;
}

static int64_t
capacity_in_all(const VaSide *side)
{
	int64_t sum = 0;

	for (int key = 0; key < side->count; key++)
		sum += side->capacity[key];
	return sum;
}

static bool
has_enough_rows(const Walk *walk)
{
	const VaInput *input = &walk->dressed->input;
	const VaSide *workers = walk->sides[0], *jobs = walk->sides[1];

	if (input->allow_partial || input->unassigned_cost || (workers->least && jobs->least))
		return true;
	if (workers->least || jobs->least)
		return walk->count == capacity_in_all(workers->least ? jobs : workers);
	return walk->count == capacity_in_all(workers) ||
		   walk->count == capacity_in_all(jobs);
}

static bool
is_legal(const Walk *walk)
{
	const VaInput *input = &walk->dressed->input;

	for (int side = 0; side < 2; side++)
		for (int key = 0; walk->sides[side]->least && key < walk->sides[side]->count;
			 key++)
			if (walk->loads[side][key] < walk->sides[side]->least[key])
				return false;
	if (!has_enough_rows(walk))
		return false;
	for (const VaLimit *limit = input->limits; limit < input->limits + input->n_limits;
		 limit++)
		for (int group = 0; group < limit->groups->count; group++)
		{
			double sum = sum_in_group(
				walk, limit->groups,
				limit->groups->ranks + (size_t) group * limit->groups->n_by,
				limit->sum == VA_COUNT ? -1
									   : walk->dressed->problem->n_costs + limit->sum);

			if (sum < limit->least[group] || sum > limit->most[group])
				return false;
		}
	return true;
}

static double
sign_of(const Walk *walk)
{
	return walk->dressed->input.maximize ? -1 : 1;
}

static double
total_of(const Walk *walk, const VaGroups *groups, const int32_t *ranks, int k)
{
	const double *unassigned = walk->dressed->input.unassigned_cost;
	double total = sum_in_group(walk, groups, ranks, k);

	return unassigned
			   ? total + unassigned[k] *
							 (double) (capacity_in_all(walk->sides[0]) - walk->count)
			   : total;
}

/* Signed so that less is better, as are the ideals. */
static double
value_in_group(const Walk *walk, const VaGroups *groups, const int32_t *ranks)
{
	const VaOptions *options = &walk->dressed->options;
	double value = options->goal == VA_GOAL_SUM ? 0 : -INFINITY;

	for (int k = 0; k < walk->dressed->problem->n_costs; k++)
	{
		double weight = options->weights ? options->weights[k] : 1;
		double total = sign_of(walk) * total_of(walk, groups, ranks, k);
		double term =
			weight * total + sign_of(walk) * (options->offsets ? options->offsets[k] : 0);

		if (weight == 0)
			continue;
		if (options->goal == VA_GOAL_REGRET || options->goal == VA_GOAL_RELATIVE_REGRET)
			term = weight * (total - walk->ideals[k]);
		if (options->goal == VA_GOAL_RELATIVE_REGRET)
			term /= fabs(walk->ideals[k]);
		value = options->goal == VA_GOAL_SUM
					? value + term
					: fmax(value, options->goal == VA_GOAL_ABSOLUTE ? fabs(term) : term);
	}
	return value;
}

static double
value_of(const Walk *walk)
{
	const VaGroups *groups = walk->dressed->input.totals_by;
	double worst = -INFINITY;

	if (!groups)
		return value_in_group(walk, NULL, NULL);
	for (int group = 0; group < groups->count; group++)
		worst =
			fmax(worst, value_in_group(walk, groups,
									   groups->ranks + (size_t) group * groups->n_by));
	for (int row = 0; row < walk->dressed->problem->n_rows; row++)
	{
		int32_t ranks[2] = {0, 0};

		for (int i = 0; i < groups->n_by; i++)
			ranks[i] = rank_in(walk->dressed, row, groups->by[i]);
		if (ranks[0] >= 0 && ranks[1] >= 0)
			worst = fmax(worst, value_in_group(walk, groups, ranks));
	}
	return worst;
}

/* Under allow_partial the most rows come first, whatever the budgets. */
static void
note_ideals(Walk *walk)
{
	const VaInput *input = &walk->dressed->input;
	int count = input->allow_partial && !input->unassigned_cost ? walk->count : 0;

	for (int k = 0; count >= walk->ideal_count && k < walk->dressed->problem->n_costs;
		 k++)
		walk->ideals[k] = fmin(count > walk->ideal_count ? INFINITY : walk->ideals[k],
							   sign_of(walk) * total_of(walk, NULL, NULL, k));
	walk->ideal_count = count > walk->ideal_count ? count : walk->ideal_count;
}

static void
note_value(Walk *walk)
{
	const double *budgets = walk->dressed->options.budgets;

	if (walk->count < walk->ideal_count)
		return;
	for (int k = 0; budgets && k < walk->dressed->problem->n_costs; k++)
		if (sign_of(walk) * total_of(walk, NULL, NULL, k) > sign_of(walk) * budgets[k])
			return;

	double value = value_of(walk);

	if (walk->best.exists && !(value < walk->best.objective))
		return;
	walk->best = (Optimum){true, value, walk->count, walk->best.choices, false};
	memcpy(walk->best.choices, walk->chosen, (size_t) walk->count * sizeof(VaChoice));
}

static void
extend(Walk *walk, int next, void (*note)(Walk *))
{
	const Problem *problem = walk->dressed->problem;

	if (is_legal(walk))
		note(walk);
	for (int row = next; row < problem->n_rows && walk->n_sets < MOST_SETS; row++)
	{
		int32_t worker = problem->rows[row].worker, job = problem->rows[row].job;

		if (walk->loads[0][worker] == walk->sides[0]->capacity[worker] ||
			walk->loads[1][job] == walk->sides[1]->capacity[job])
			continue;
		walk->n_sets++;
		walk->chosen[walk->count++] = (VaChoice){worker, job, row, .quantity = 1};
		walk->loads[0][worker]++;
		walk->loads[1][job]++;
		extend(walk, row + 1, note);
		walk->loads[0][worker]--;
		walk->loads[1][job]--;
		walk->count--;
	}
}

static bool
are_small_and_whole(const double *figures, int count)
{
	for (int i = 0; figures && i < count; i++)
		if (fabs(figures[i]) > LARGEST_FIGURE || fabs(figures[i] - rint(figures[i])) > 0)
			return false;
	return true;
}

bool
dressed_brute_force(const Dressed *dressed, Optimum *optimum)
{
	const Problem *problem = dressed->problem;
	const VaOptions *options = &dressed->options;
	int n_costs = problem->n_costs;
	bool is_regret =
		options->goal == VA_GOAL_REGRET || options->goal == VA_GOAL_RELATIVE_REGRET;
	Walk walk = {
		.dressed = dressed,
		.sides = {&dressed->input.workers, &dressed->input.jobs},
		.loads = {NEW(int64_t, problem->n_workers), NEW(int64_t, problem->n_jobs)},
		.chosen = NEW(VaChoice, problem->n_rows),
		.ideals = NEW(double, n_costs),
		.ideal_count = -1,
		.best = {.choices = NEW(VaChoice, problem->n_rows)}};

	if (dressed->input.has_quantities || options->goal == VA_GOAL_BOTTLENECK ||
		!are_small_and_whole(dressed->values,
							 problem->n_rows * (n_costs + N_ATTRIBUTES)) ||
		!are_small_and_whole(problem->unassigned_cost, n_costs) ||
		!are_small_and_whole(options->weights, n_costs) ||
		!are_small_and_whole(options->offsets, n_costs) ||
		!are_small_and_whole(options->budgets, n_costs))
		return false;
	extend(&walk, 0, note_ideals);
	if (walk.n_sets >= MOST_SETS)
		return false;
	walk.n_sets = 0;
	extend(&walk, 0, note_value);
	*optimum = walk.best;
	optimum->allows_no_rows = is_legal(&walk) && !options->budgets;
	optimum->objective *= is_regret ? 1 : sign_of(&walk);
	return true;
}
