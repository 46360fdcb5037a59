/*
 * problem.c
 *	  Loading, printing and shrinking a test problem.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "problem.h"

#define MAX_PRINTED_ROWS 64

const char *const goal_names[] = {"minmax", "regret", "relative_regret", "bottleneck"};

static int32_t *
draw_order(Random *shuffler, int count)
{
	int32_t *order;

	if (shuffler != NULL)
		return draw_permutation(shuffler, count);
	order = NEW(int32_t, count);
	for (int i = 0; i < count; i++)
		order[i] = i;
	return order;
}

/* Each key has a second id, count above its first. */
static const int32_t *
ranks_of(const int32_t *ids, int count)
{
	int32_t *rank = NEW(int32_t, 2 * (size_t) count);

	for (int i = 0; i < count; i++)
		rank[ids[i]] = rank[ids[i] + count] = i;
	return rank;
}

Loaded
problem_load(const Problem *problem, Host *host, Random *shuffler, bool number_rows)
{
	size_t n_costs = (size_t) problem->n_costs;
	const int32_t *worker_id = draw_order(shuffler, problem->n_workers);
	const int32_t *job_id = draw_order(shuffler, problem->n_jobs);
	int32_t *order = draw_order(shuffler, problem->n_rows);
	int batch = shuffler != NULL ? draw_int(shuffler, 1, problem->n_rows + 1) : 1024;
	int32_t *workers = NEW(int32_t, batch);
	int32_t *jobs = NEW(int32_t, batch);
	double *costs = NEW(double, n_costs *batch);
	int filled = 0;
	VaInput input = {
		.pairs = va_pairs_create(&host->hooks, problem->n_costs, number_rows),
		.workers = {problem->n_workers, NULL, problem->worker_capacity, NULL},
		.jobs = {problem->n_jobs, NULL, problem->job_capacity, NULL},
		.maximize = problem->maximize,
		.allow_partial = problem->allow_partial,
		.unassigned_cost = problem->unassigned_cost,
	};

	for (int i = 0; i < problem->n_rows; i++)
	{
		const Row *row = &problem->rows[order[i]];

		workers[filled] = worker_id[row->worker];
		jobs[filled] = job_id[row->job];
		if (shuffler != NULL && one_in(shuffler, 8))
			workers[filled] += problem->n_workers;
		if (shuffler != NULL && one_in(shuffler, 8))
			jobs[filled] += problem->n_jobs;
		memcpy(costs + n_costs * filled, row->costs, n_costs * sizeof(double));
		if (++filled == batch || i == problem->n_rows - 1)
		{
			va_pairs_add(input.pairs, filled, workers, jobs, costs);
			filled = 0;
		}
	}
	if (shuffler != NULL)
	{
		input.workers.rank = ranks_of(worker_id, problem->n_workers);
		input.jobs.rank = ranks_of(job_id, problem->n_jobs);
	}
	return (Loaded){host, va_instance_create(&input), order};
}

VaInstance *
problem_instance(const Problem *problem)
{
	return problem_load(problem, host_restart(true), NULL, false).instance;
}

VaOptions
problem_options(const Problem *problem, VaMethod method)
{
	return (VaOptions){
		.goal = problem->goal,
		.weights = problem->weights,
		.offsets = problem->offsets,
		.budgets = problem->budgets,
		.method = method,
		.time_limit = INFINITY,
	};
}

/* Each value gets the fewest digits that read back as the same. */
static void
print_values(const char *label, const double *values, int count)
{
	if (values == NULL)
		return;
	printf("#   %s", label);
	for (int i = 0; i < count; i++)
	{
		char text[32];

		for (int digits = 15; digits <= 17; digits++)
			if (snprintf(text, sizeof(text), "%.*g", digits, values[i]) > 0 &&
				strtod(text, NULL) == values[i])
				break;
		printf(" %s", text);
	}
	printf("\n");
}

static void
print_capacities(const char *label, const int64_t *capacities, int count)
{
	if (capacities == NULL)
		return;
	printf("#   %s", label);
	for (int i = 0; i < count; i++)
		printf(" %lld", (long long) capacities[i]);
	printf("\n");
}

void
problem_print(const Problem *problem)
{
	printf("#   %d workers, %d jobs, %d rows, %d costs, %s%s%s\n", problem->n_workers,
		   problem->n_jobs, problem->n_rows, problem->n_costs, goal_names[problem->goal],
		   problem->maximize ? ", maximize" : "",
		   problem->allow_partial ? ", allow_partial" : "");
	print_capacities("worker_capacity", problem->worker_capacity, problem->n_workers);
	print_capacities("job_capacity", problem->job_capacity, problem->n_jobs);
	print_values("unassigned_cost", problem->unassigned_cost, problem->n_costs);
	print_values("weights", problem->weights, problem->n_costs);
	print_values("offsets", problem->offsets, problem->n_costs);
	print_values("budgets", problem->budgets, problem->n_costs);
	for (int i = 0; i < problem->n_rows && i < MAX_PRINTED_ROWS; i++)
	{
		const Row *row = &problem->rows[i];
		char label[32];

		(void) snprintf(label, sizeof(label), "(%d, %d)", row->worker, row->job);
		print_values(label, row->costs, problem->n_costs);
	}
	if (problem->n_rows > MAX_PRINTED_ROWS)
		printf("#   ...\n");
}

/* Makes simplification number step.  False if that would change nothing. */
static bool
simplify(Problem *problem, int step)
{
	const double **arrays[] = {&problem->budgets, &problem->offsets, &problem->weights,
							   &problem->unassigned_cost};
	int dropped = step - LENGTH(arrays);
	Row *rows;

	if (dropped < 0)
	{
		bool was_set = *arrays[step] != NULL;

		*arrays[step] = NULL;
		return was_set;
	}
	if (dropped >= problem->n_rows)
		return false;
	rows = NEW(Row, --problem->n_rows);
	for (int i = 0; i < problem->n_rows; i++)
		rows[i] = problem->rows[i + (i >= dropped)];
	problem->rows = rows;
	return true;
}

void
problem_shrink(Problem *problem, Check check)
{
	if (problem->reference != BY_BRUTE_FORCE)
		return;
	for (int step = problem->n_rows + 3; step >= 0; step--)
	{
		Problem smaller = *problem;

		if (simplify(&smaller, step) && !passes(check, &smaller))
			*problem = smaller;
	}
	(void) passes(check, problem); /* so that last_failure() is about this one */
}
