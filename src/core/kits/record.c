/*
 * record.c
 *	  Judging a batch from its rows alone.
 */
#include "record.h"

#include "core/base/parts.h"
#include "core/collect/solver.h"

/* Objectives of whole sums under the norm "rms" may differ by their rounding. */
#define ROOT_TOLERANCE 0x1p-46

Record
record_create(Arena *arena, const Stock *stock, double unit)
{
	bool counts = stock->goal == VA_KITS_YIELD;

	return (Record){.env = arena->env,
					.stock = stock,
					.unit = counts ? -1 : unit,
					.best = batch_create(arena, stock),
					.objective = counts ? 0 : INFINITY,
					.wanted = counts ? -1 : INFINITY,
					.bound = counts ? -stock->n_kits : 0,
					.lowest = TAKE(arena, double, stock->n_values),
					.highest = TAKE(arena, double, stock->n_values)};
}

static bool
has_whole_objectives(const Stock *stock)
{
	return stock->goal == VA_KITS_YIELD ||
		   (stock->is_whole && (stock->norm == VA_NORM_MAX || stock->n_values == 1));
}

static void
publish(Record *record)
{
	VaProgress *progress = &record->env->progress;

	record->bound = record_is_proven(record) ? record->objective : record->bound;
	progress->best = record->objective / record->unit + 0.0;
	progress->bound = record->bound / record->unit + 0.0;
	progress->gap = relative_gap(record->objective, record->bound);
}

static bool
is_legal(const Record *record, const Batch *batch)
{
	const Stock *stock = record->stock;
	Arena arena = {.env = record->env};
	bool *is_used = TAKE_ZEROED(&arena, bool, stock_n_parts(stock));
	bool is_right = stock->goal == VA_KITS_YIELD ? batch->count <= stock->n_kits
												 : batch->count == stock->n_kits;

	for (int32_t kit = 0; kit < batch->count; kit++)
		for (int32_t slot = 0; slot < stock->n_slots; slot++)
		{
			int32_t part = stock->part_of[batch_kit(stock, batch, kit)[slot]];
			const int32_t *parts = stock->first_part + stock->bin_of[slot];

			is_right &= !is_used[part] && part >= parts[0] && part < parts[1];
			is_used[part] = true;
			env_tick(record->env, 3);
		}
	arena_free(&arena);
	return is_right;
}

/* Returns the worst error. */
static double
measure_kits(Record *record, const Batch *batch)
{
	const Stock *stock = record->stock;
	double sums[VA_MAX_COSTS];
	double worst = 0;

	for (int32_t kit = 0; kit < batch->count; kit++)
	{
		stock_sum(record->env, stock, batch_kit(stock, batch, kit), sums);
		worst = MAX(worst, stock_distance(stock, sums, stock->target));
		for (int k = 0; k < stock->n_values; k++)
		{
			record->lowest[k] = kit == 0 ? sums[k] : MIN(record->lowest[k], sums[k]);
			record->highest[k] = kit == 0 ? sums[k] : MAX(record->highest[k], sums[k]);
		}
	}
	return worst;
}

/* By how much a batch must be better than the best, to count. */
static double
least_gain(const Record *record)
{
	const Stock *stock = record->stock;
	double magnitude = record->objective;

	if (stock->is_whole || has_whole_objectives(stock))
		return has_whole_objectives(stock) ? 1 : ROOT_TOLERANCE * record->objective;
	for (int32_t slot = 0; slot < stock->n_slots; slot++)
	{
		double own = 0;

		for (int k = 0; k < stock->n_values; k++)
			own = MAX(own, fabs(stock_values(stock, record->best.rows[slot])[k]));
		magnitude += own;
		env_tick(record->env, stock->n_values);
	}
	return MAX(TOLERANCE * magnitude, DBL_TRUE_MIN);
}

bool
record_offer(Record *record, const Batch *batch)
{
	const Stock *stock = record->stock;
	double worst = measure_kits(record, batch);
	double objective = stock->goal == VA_KITS_YIELD   ? -batch->count
					   : stock->goal == VA_KITS_WORST ? worst
													  : 0;

	for (int k = 0; stock->goal == VA_KITS_SPREAD && k < stock->n_values; k++)
		objective = MAX(objective, record->highest[k] - record->lowest[k]);
	if (objective >= record->objective)
		return false;
	record->is_faulty |= !is_legal(record, batch) ||
						 (stock->goal == VA_KITS_YIELD && worst > stock->tolerance);
	batch_copy(record->env, stock, &record->best, batch);
	record->objective = objective;
	record->wanted = objective - least_gain(record);
	record->is_faulty |= record->bound > objective + least_gain(record);
	PART_COUNT(record->env, n_plans, 1);
	publish(record);
	return true;
}

void
record_raise_bound(Record *record, double bound)
{
	bound = has_whole_objectives(record->stock) ? ceil(bound) : bound;
	PART_COUNT(record->env, n_bounds, bound > record->bound);
	record->is_faulty |= bound > record->objective + (record->objective - record->wanted);
	record->bound = MAX(record->bound, bound);
	publish(record);
}

void
record_rule_out(Record *record, double objective)
{
	record_raise_bound(record, nextafter(objective, INFINITY));
}
