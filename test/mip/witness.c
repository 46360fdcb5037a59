/*
 * witness.c
 *	  Solves one problem with a known optimum, so that the core's assertions check that no
 *	  reduction, fixing or cut removes it.
 *
 * The input is numbers, in the order in which they are read here.  The output says
 * whether the answer is proven, and gives its objective.
 */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver.h"

#define TIME_LIMIT 20
#define MOST_BY 4

/* The program solves one small problem and ends, so nothing is freed. */
static void *
take(size_t size)
{
	static max_align_t pool[1 << 16];
	static size_t used;
	void *block = &pool[used];

	used += size / sizeof(*pool) + 1;
	if (used > sizeof(pool) / sizeof(*pool))
		abort();
	return block;
}

#define NEW(type, count) ((type *) take((size_t) (count) * sizeof(type)))

static double *
read_vector(int length)
{
	double *values = read_int() ? NEW(double, length) : NULL;

	for (int k = 0; values && k < length; k++)
		values[k] = read_number();
	return values;
}

static VaSide
read_side(void)
{
	int count = read_int();
	bool has_ranges = read_int();
	int64_t *ends = NEW(int64_t, 2 * count);

	for (int key = 0; key < count; key++)
		for (int end = 0; end < 2; end++)
		{
			double value = read_number();

			ends[end * count + key] = value > VA_MAX_UNITS ? VA_NO_MOST : (int64_t) value;
		}
	return (VaSide){
		.count = count, .capacity = ends + count, .least = has_ranges ? ends : NULL};
}

static VaGroups *
read_groups(void)
{
	VaGroups *groups = NEW(VaGroups, 1);
	int *by = NEW(int, MOST_BY);

	groups->n_by = read_int();
	groups->by = by;
	for (int i = 0; i < groups->n_by; i++)
		by[i] = read_int();
	groups->count = read_int();

	int32_t *ranks = NEW(int32_t, groups->count * groups->n_by);

	groups->ranks = ranks;
	for (int i = 0; i < groups->count * groups->n_by; i++)
		ranks[i] = read_int();
	return groups;
}

static VaLimit
read_limit(int summed)
{
	VaLimit limit = {.groups = read_groups()};
	int32_t count = limit.groups->count;
	double *ends = NEW(double, 2 * count);

	limit.sum = read_int() ? summed : VA_COUNT;
	limit.least = ends;
	limit.most = ends + count;
	for (int32_t group = 0; group < count; group++)
		for (int end = 0; end < 2; end++)
			ends[end * count + group] = read_number();
	return limit;
}

/*
 * Each row has its keys, its costs, its labels, a number to sum, and its units in the
 * witness.
 */
static int32_t
read_rows(VaPairs *pairs, int n_columns, int32_t n_rows, VaChoice *witness)
{
	int32_t n_chosen = 0;

	for (int32_t row = 0; row < n_rows; row++)
	{
		VaChoice *choice = &witness[n_chosen];
		double values[VA_MAX_COSTS];

		choice->worker = read_int();
		choice->job = read_int();
		choice->row = row;
		for (int k = 0; k < n_columns; k++)
			values[k] = read_number();
		va_pairs_add(pairs, 1, &choice->worker, &choice->job, values);
		choice->quantity = (int64_t) read_number();
		n_chosen += choice->quantity > 0;
	}
	return n_chosen;
}

static VaInstance *
read_instance(const VaHost *host, int n_costs)
{
	int n_labels = read_int();
	int n_values = read_int();
	int32_t n_rows = read_int();
	VaAttribute *attributes = NEW(VaAttribute, n_labels + 1);
	VaChoice *witness = NEW(VaChoice, n_rows);
	VaInput input = {.pairs = va_pairs_create(host, n_costs + n_labels + 1, true),
					 .n_attributes = n_labels + 1,
					 .attributes = attributes};
	int32_t n_chosen = read_rows(input.pairs, n_costs + n_labels + 1, n_rows, witness);

	for (int a = 0; a < n_labels; a++)
		attributes[a] = (VaAttribute){.is_label = true, .count = n_values};
	input.workers = read_side();
	input.jobs = read_side();
	input.maximize = read_int();
	input.allow_partial = read_int();
	input.has_quantities = read_int();
	input.unassigned_cost = read_vector(n_costs);
	input.n_limits = read_int();

	VaLimit *limits = NEW(VaLimit, input.n_limits);

	input.limits = limits;
	for (int i = 0; i < input.n_limits; i++)
		limits[i] = read_limit(n_labels);
	input.totals_by = read_groups();
	if (input.totals_by->n_by == 0)
		input.totals_by = NULL;

	VaInstance *instance = va_instance_create(&input);

	va_instance_set_witness(instance, witness, n_chosen);
	return instance;
}

int
main(void)
{
	int n_costs = read_int();
	VaInstance *instance = read_instance(&plain_host, n_costs);
	VaOptions options = {.goal = (VaGoal) read_int(), .time_limit = TIME_LIMIT};

	options.weights = read_vector(n_costs);
	options.offsets = read_vector(n_costs);
	options.budgets = read_vector(n_costs);

	VaSolution solution = va_solve(instance, &options);

	printf("%d %.17g\n", solution.status == VA_OPTIMAL, solution.objective);
	return 0;
}
