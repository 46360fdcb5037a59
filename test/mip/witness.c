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
#define N_SUMS 2
#define MOST_RUNS 4 /* of a value */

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

static VaContents *
read_contents(int32_t n_points, int32_t *n_values)
{
	int32_t count = *n_values = read_int();
	VaContents *contents = NEW(VaContents, 1);
	int32_t *first = NEW(int32_t, count + 1);
	VaRun *runs = NEW(VaRun, MOST_RUNS * count);

	*contents = (VaContents){n_points, first, runs, read_int()};
	for (int32_t value = 0; value < count; value++)
	{
		first[value + 1] = first[value] + read_int();
		for (int32_t i = first[value]; i < first[value + 1]; i++)
		{
			runs[i].first = read_int();
			runs[i].end = read_int();
		}
	}
	return contents;
}

static VaGroups *
read_groups(const VaContents **by_attribute)
{
	VaGroups *groups = NEW(VaGroups, 1);

	groups->n_by = read_int();
	groups->n_each = read_int();

	int *by = NEW(int, groups->n_by + groups->n_each);
	const VaContents **contents = NEW(const VaContents *, groups->n_by + groups->n_each);

	groups->by = by;
	groups->contents = contents;
	for (int i = 0; i < groups->n_by + groups->n_each; i++)
	{
		by[i] = read_int();
		contents[i] = by[i] < 0 ? NULL : by_attribute[by[i]];
	}
	groups->count = read_int();

	int32_t *ranks = NEW(int32_t, groups->count * groups->n_by);

	groups->ranks = ranks;
	for (int i = 0; i < groups->count * groups->n_by; i++)
		ranks[i] = read_int();
	return groups;
}

static VaLimit
read_limit(const VaContents **contents, int n_prices)
{
	VaLimit limit = {.groups = read_groups(contents)};
	int32_t count = limit.groups->count;
	double *ends[2] = {NEW(double, count), NEW(double, count)};
	double *prices[2] = {NEW(double, count *n_prices), NEW(double, count *n_prices)};
	bool *or_none = NEW(bool, count);

	limit.sum = read_int();
	limit.is_distinct = read_int();
	for (int32_t row = 0; row < count; row++)
	{
		for (int end = 0; end < 2; end++)
			ends[end][row] = read_number();
		or_none[row] = read_int();
		for (int i = 0; i < 2 * n_prices; i++)
			prices[i / n_prices][row * n_prices + i % n_prices] = read_number();
	}
	return (VaLimit){limit.groups,      limit.sum, ends[0],   ends[1],
					 limit.is_distinct, or_none,   prices[0], prices[1]};
}

/*
 * Each row has its keys, its costs, its labels, the numbers to sum, and its units in the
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
	int n_plain = read_int();
	int n_labels = n_plain + read_int();
	int n_values = read_int();
	int n_columns = n_costs + n_labels + N_SUMS;
	VaAttribute *attributes = NEW(VaAttribute, n_labels + N_SUMS);
	const VaContents **contents = NEW(const VaContents *, n_labels);

	for (int a = 0; a < n_labels; a++)
	{
		attributes[a] = (VaAttribute){.is_label = true, .count = n_values};
		contents[a] = a < n_plain ? NULL : read_contents(n_values, &attributes[a].count);
	}

	int32_t n_rows = read_int();
	VaChoice *witness = NEW(VaChoice, n_rows);
	VaInput input = {.pairs = va_pairs_create(host, n_columns, true),
					 .n_attributes = n_labels + N_SUMS,
					 .attributes = attributes};
	int32_t n_chosen = read_rows(input.pairs, n_columns, n_rows, witness);

	input.workers = read_side();
	input.jobs = read_side();
	input.maximize = read_int();
	input.allow_partial = read_int();
	input.has_quantities = read_int();
	input.pays_first = read_int();
	input.unassigned_cost = read_vector(n_costs);
	input.n_limits = read_int();

	VaLimit *limits = NEW(VaLimit, input.n_limits);

	input.limits = limits;
	for (int i = 0; i < input.n_limits; i++)
		limits[i] = read_limit(contents, input.pays_first ? 1 : n_costs);
	input.totals_by = read_groups(contents);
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
