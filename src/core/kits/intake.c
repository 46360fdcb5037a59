/*
 * intake.c
 *	  Finding the parts, and weighting their values.
 *
 * If the values, the targets and the weights are all short decimals, the stock has whole
 * numbers of their common last digit.  So 0.1 + 0.2 is within a tolerance of 0.3.
 */
#include "intake.h"

#include "core/base/order.h"

static void
find_parts(Arena *arena, Intake *intake, VaKits *result)
{
	const Table *table = intake->table;
	Stock *stock = &intake->stock;
	Arena scratch = {.env = arena->env};
	bool *is_seen = TAKE_ZEROED(&scratch, bool, table->n_keys[JOBS]);
	int32_t n_parts = 0;

	stock->first_part = TAKE(arena, int32_t, stock->n_bins + 1);
	stock->first_row = TAKE(arena, int32_t, table->n_pairs + 1);
	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		stock->first_part[bin] = n_parts;
		for (int32_t row = table->first[bin]; row < table->first[bin + 1]; row++)
		{
			int32_t key = table_job(table, bin, row);

			env_tick(arena->env, 4);
			if (row > table->first[bin] && key == table_job(table, bin, row - 1))
				continue;
			if (is_seen[key] && result->shared_key < 0)
				result->shared_key = key;
			is_seen[key] = true;
			stock->first_row[n_parts++] = row;
		}
		env_tick(arena->env, 4);
	}
	stock->first_part[stock->n_bins] = n_parts;
	stock->first_row[n_parts] = table->n_pairs;
	result->has_ways = n_parts < table->n_pairs;
	arena_free(&scratch);
}

/* Returns false if the smallest bin has too few parts. */
static bool
count_kits(Env *env, Stock *stock, const VaKitOptions *options, VaKits *result)
{
	int32_t smallest = 0;

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		smallest = bin_parts(stock, bin) < bin_parts(stock, smallest) ? bin : smallest;
		env_tick_at(env, bin);
	}

	int32_t most = bin_parts(stock, smallest) / options->size;

	stock->n_kits = options->n_kits < 0 ? most : MIN(options->n_kits, most);
	if (stock->goal == VA_KITS_YIELD ||
		most >= (options->n_kits < 0 ? 1 : options->n_kits))
		return true;
	result->status = VA_BLOCKED;
	result->culprit = smallest;
	result->n_parts = bin_parts(stock, smallest);
	return false;
}

static inline double
weight_of(const VaKitOptions *options, int k)
{
	return options->weights ? options->weights[k] : 1;
}

/* What no weighted sum of the value reaches, over all kits or over one and its target. */
static double
reach_of_value(const Intake *intake, const VaKitOptions *options, int k)
{
	const Scale *scale = &intake->scales[k];

	return weight_of(options, k) * scale_out(scale, MAX(scale->highest, -scale->lowest)) *
		   (intake->stock.n_slots + 1.0);
}

/* The power of ten that makes all weighted values whole, and their sums exact; or 0. */
static double
whole_unit(const Intake *intake, const VaKitOptions *options)
{
	double unit = 1;
	double reach = 0;

	for (int k = 0; k < intake->stock.n_values; k++)
	{
		double weight = weight_of(options, k);
		double own = intake->scales[k].grid > 0
						 ? decimal_unit(&weight, 1) * intake->scales[k].unit
						 : 0;

		if (weight > 0 && (own == 0 || intake->scales[k].shrink != 1))
			return 0;
		unit = weight > 0 ? MAX(unit, own) : unit;
		reach = MAX(reach, reach_of_value(intake, options, k));
	}
	return unit <= 1e22 && 2 * reach * unit < EXACT_LIMIT ? unit : 0;
}

static double
weigh_value(const Intake *intake, const VaKitOptions *options, int k, double value)
{
	double weight = weight_of(options, k);

	if (!intake->stock.is_whole || weight == 0)
		return weight * value;

	const Scale *scale = &intake->scales[k];

	return scale_in(scale, value) * rint(weight * (intake->unit / scale->unit));
}

static bool
weigh_values(Arena *arena, Intake *intake, const VaKitOptions *options, VaKits *result)
{
	const Table *table = intake->table;
	Stock *stock = &intake->stock;

	intake->scales =
		scales_measure(arena, table, 0, stock->n_values,
					   (MoreRows){options->target, options->target != NULL, false},
					   stock->n_slots + 1.0);
	intake->unit = whole_unit(intake, options);
	stock->is_whole = intake->unit > 0;
	intake->unit = MAX(intake->unit, 1);
	stock->values = TAKE(arena, double, (size_t) table->n_pairs * stock->n_values);
	stock->target = TAKE_ZEROED(arena, double, stock->n_values);
	for (int k = 0; k < stock->n_values; k++)
	{
		if (!isfinite(8 * reach_of_value(intake, options, k) * stock->n_kits))
		{
			result->status = VA_OVERFLOW;
			result->culprit = k;
			return false;
		}
		if (options->target)
			stock->target[k] = weigh_value(intake, options, k, options->target[k]);
		for (int32_t row = 0; row < table->n_pairs; row++)
		{
			stock->values[(size_t) row * stock->n_values + k] =
				weigh_value(intake, options, k, column_get(&table->columns[k], row));
			env_tick(arena->env, 4);
		}
	}
	return true;
}

/* The last error inside that does not read as more than the tolerance. */
static double
tolerance_inside(double tolerance, double unit)
{
	double inside = MIN(tolerance * unit, DBL_MAX);

	while (inside < DBL_MAX && inside > 0 &&
		   nextafter(inside, INFINITY) / unit <= tolerance)
		inside = nextafter(inside, INFINITY);
	while (inside / unit > tolerance)
		inside = nextafter(inside, 0);
	return inside;
}

bool
intake_read(Arena *arena, Intake *intake, const VaKitOptions *options, VaKits *result)
{
	Stock *stock = &intake->stock;

	*stock = (Stock){.n_values = intake->table->n_columns,
					 .n_bins = intake->table->n_keys[WORKERS],
					 .goal = options->goal,
					 .norm = options->norm};
	find_parts(arena, intake, result);
	if (!count_kits(arena->env, stock, options, result) || stock->n_kits == 0)
		return false;
	stock->first_slot = TAKE(arena, int32_t, stock->n_bins + 1);
	for (int32_t bin = 0; bin <= stock->n_bins; bin++)
	{
		stock->first_slot[bin] = bin * options->size;
		env_tick_at(arena->env, bin);
	}
	stock_index(arena, stock);
	if (!weigh_values(arena, intake, options, result))
		return false;
	stock->tolerance = tolerance_inside(options->tolerance, intake->unit);
	return true;
}

static double
plain_sum(Env *env, const Intake *intake, const int32_t *rows, int k)
{
	Sum sum = {0};

	for (int32_t slot = 0; slot < intake->stock.n_slots; slot++)
	{
		scale_add(&intake->scales[k], &sum,
				  column_get(&intake->table->columns[k], rows[slot]), 1);
		env_tick(env, 4);
	}
	return scale_out(&intake->scales[k], sum_value(&sum));
}

static bool
kit_precedes(const void *context, int32_t a, int32_t b)
{
	const int32_t *first_rows = context;

	return first_rows[a] < first_rows[b];
}

void
intake_report(Arena *arena, const Intake *intake, const Batch *batch, VaKits *result)
{
	const Stock *stock = &intake->stock;
	Env *env = arena->env;
	int32_t *order = TAKE(arena, int32_t, batch->count);
	int32_t *first_rows = TAKE(arena, int32_t, batch->count);
	double weighted[VA_MAX_COSTS];

	result->count = batch->count;
	result->parts.choices = TAKE(arena, VaChoice, (size_t) batch->count * stock->n_slots);
	result->sums = TAKE(arena, double, (size_t) batch->count * stock->n_values);
	result->errors = TAKE(arena, double, batch->count);
	for (int32_t kit = 0; kit < batch->count; kit++)
	{
		sort_items(env, batch_kit(stock, batch, kit), stock->n_slots, NULL, NULL);
		first_rows[kit] = batch_kit(stock, batch, kit)[0];
		order[kit] = kit;
		env_tick(env, 8);
	}
	sort_items(env, order, batch->count, kit_precedes, first_rows);
	for (int32_t number = 0; number < batch->count; number++)
	{
		const int32_t *rows = batch_kit(stock, batch, order[number]);

		for (int32_t slot = 0; slot < stock->n_slots; slot++)
		{
			int32_t bin = stock->bin_of[slot];

			result->parts.choices[result->parts.count++] =
				(VaChoice){bin, table_job(intake->table, bin, rows[slot]),
						   table_origin(intake->table, rows[slot]), rows[slot], 1};
			env_tick(env, 4);
		}
		for (int k = 0; k < stock->n_values; k++)
			result->sums[(size_t) number * stock->n_values + k] =
				plain_sum(env, intake, rows, k);
		stock_sum(env, stock, rows, weighted);
		result->errors[number] =
			stock_distance(stock, weighted, stock->target) / intake->unit;
	}
}
