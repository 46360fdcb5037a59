/*
 * levels.c
 *	  The rows of one stage of "leximin", after Ogryczak and Śliwiński.
 *
 * The sum of the k worst terms is the least, over a level t, of k * t plus all that the
 * terms exceed t by.  So each term gets a row with the level and a miss of its own.
 *
 * The values of the worse terms are known.  They and the value to beat mark off some
 * bands.  Each term gets a second row with a miss for each band, and the misses in a
 * band may add up to no more than those of these values do.
 */
#include "levels.h"

#include "core/base/order.h"
#include "rows.h"

#define LARGEST_WHOLE_TERM 0x1p48

typedef struct Leveller
{
	const Levels *levels;
	double floor; /* no term is below it */
	int32_t n_bands;
	double *edges;      /* of the bands, falling */
	int32_t *band_rows; /* that add up their misses */
	int32_t *rows[2];   /* by term: with the bands, and with the level */
	int32_t goal_row;
} Leveller;

static Scale
scale_times(Scale scale, double factor, bool is_whole)
{
	scale.unit *= factor;
	scale.grid *= is_whole ? factor : 0;
	scale.smallest = MAX(scale.smallest * factor, DBL_MIN);
	scale.typical = MAX(scale.typical * factor, DBL_MIN);
	scale.lowest *= factor;
	scale.highest *= factor;
	scale.decimal &= is_whole;
	return scale;
}

/* The power of ten that makes every term whole, or 0. */
static double
whole_unit(const Levels *levels, const VaInstance *instance, const VaOptions *options)
{
	double weight_unit =
		options->weights ? decimal_unit(options->weights, instance->n_costs) : 1;
	double unit =
		options->offsets ? decimal_unit(options->offsets, instance->n_costs) : 1;
	double largest = 0;

	for (int i = 0; i < levels->n_parts && unit > 0; i++)
	{
		int k = levels->costs[i];
		const Scale *scale = &instance->scales[k];

		if (scale->grid == 0 || scale->shrink != 1 || weight_unit == 0)
			return 0;
		unit = MAX(unit, weight_unit * fabs(scale->unit));
		largest = MAX(largest, (options->offsets ? fabs(options->offsets[k]) : 0) +
								   option_weight(options, k) / fabs(scale->unit) *
									   MAX(scale->highest - scale->lowest, 1) *
									   (instance_most_units(instance) + 1));
	}
	return largest * unit < LARGEST_WHOLE_TERM ? unit : 0;
}

Levels
levels_measure(Arena *arena, const VaInstance *instance, const VaOptions *options)
{
	Levels levels = {.costs = TAKE(arena, int, instance->n_costs),
					 .scales = TAKE(arena, Scale, instance->n_costs),
					 .offsets = TAKE(arena, double, instance->n_costs),
					 .n_groups = instance->totals_column < 0 ? 1 : instance->n_totals};
	double heaviest = 0;
	double largest = DBL_MIN;

	for (int k = 0; k < instance->n_costs; k++)
	{
		levels.costs[levels.n_parts] = k;
		levels.n_parts += option_weight(options, k) > 0;
		heaviest = MAX(heaviest, option_weight(options, k));
	}
	if ((double) levels.n_groups * levels.n_parts > VA_MAX_PAIRS)
		env_refuse(arena->env);
	levels.count = levels.n_groups * levels.n_parts;

	double unit = whole_unit(&levels, instance, options);

	levels.is_whole = unit > 0;
	for (int i = 0; i < levels.n_parts; i++)
	{
		int k = levels.costs[i];
		const Scale *scale = &instance->scales[k];
		double weight = option_weight(options, k);
		double offset =
			options->offsets ? copysign(1, scale->unit) * options->offsets[k] : 0;

		levels.scales[i] = scale_times(
			*scale,
			levels.is_whole ? rint(weight * unit / fabs(scale->unit))
							: MAX(weight / heaviest / fabs(scale->unit), DBL_MIN),
			levels.is_whole);
		offset =
			levels.is_whole ? rint(offset * unit) : offset / heaviest * scale->shrink;
		levels.offsets[i] = MAX(MIN(offset, BEYOND_TOTALS), -BEYOND_TOTALS);
		levels.step = common_divisor(common_divisor(levels.scales[i].grid, levels.step),
									 levels.is_whole ? offset : 0);
		largest = MAX(largest, MAX(levels.scales[i].highest, -levels.scales[i].lowest));
	}
	if (!levels.is_whole)
		levels.step = ldexp(1, ilogb(largest));
	return levels;
}

static void
add_up_groups(const VaInstance *instance, const Answer *answer, int k, Sum *sums)
{
	const Table *source = instance->source;

	memset(sums - 1, 0, ((size_t) instance->n_totals + 1) * sizeof(Sum));
	for (const Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
	{
		scale_add(
			&instance->scales[k],
			&sums[column_get_int(&source->columns[instance->totals_column], pick->id)],
			column_get(&source->columns[k], pick->id), pick->units);
		env_tick(instance->env, 4);
	}
}

double
levels_of_answer(const Levels *levels, const VaInstance *instance,
				 const VaOptions *options, const Answer *answer, double *values)
{
	Arena arena = {.env = instance->env};
	Sum *sums = TAKE(&arena, Sum, levels->n_groups + 1) + 1;
	double objective = -INFINITY;
	int32_t count = 0;

	for (int i = 0; i < levels->n_parts; i++)
	{
		int k = levels->costs[i];
		Term term = term_of_cost(instance, options, k);
		double factor = levels->scales[i].unit / instance->scales[k].unit;

		sums[0] = (Sum){.value = answer->totals[k]};
		if (instance->totals_column >= 0)
			add_up_groups(instance, answer, k, sums);
		for (int32_t group = 0; group < levels->n_groups; group++)
		{
			double total = sum_value(&sums[group]);

			objective = MAX(objective, term_value(&term, total));
			values[count++] = total * factor + levels->offsets[i];
			env_tick(instance->env, 8);
		}
	}
	sort_records(instance->env, values, sizeof(double), count, higher_precedes);
	arena_free(&arena);
	return objective;
}

double
levels_tolerance(const Levels *levels, const double *values)
{
	return levels->is_whole
			   ? 0
			   : 0x1p-40 * (MAX(values[0], -values[levels->count - 1]) + levels->step);
}

static Scale
scale_of_steps(const Levels *levels)
{
	Scale scale = scale_of_count;

	scale.grid = levels->is_whole;
	return scale;
}

static void
add_bands(Maker *maker, Leveller *leveller)
{
	const Levels *levels = leveller->levels;
	Arena *scratch = &maker->draft->scratch;
	double tolerance = levels_tolerance(levels, levels->values);
	double *edges = leveller->edges = TAKE(scratch, double, levels->n_known + 1);
	double *budgets = TAKE(scratch, double, levels->n_known + 1);

	edges[0] = levels->values[0] + tolerance;
	for (int32_t j = 1; j <= levels->n_known; j++)
	{
		double width = edges[leveller->n_bands] - (levels->values[j] + tolerance);

		if (width <= tolerance)
			continue;
		budgets[leveller->n_bands] = j * (width + tolerance) / levels->step;
		edges[++leveller->n_bands] = levels->values[j] + tolerance;
	}
	leveller->band_rows = TAKE(scratch, int32_t, leveller->n_bands);
	if (leveller->n_bands > 0)
		add_sums(maker, (Sums){.part = {.scale = scale_of_steps(levels),
										.term = {.divisor = 1, .is_limit = true},
										.user_cost = -1,
										.rows = leveller->band_rows},
							   .grouping = grouping_plain(scratch, -1, leveller->n_bands),
							   .budgets = budgets,
							   .stays_sparse = true});
}

/* Keeps each of the part's terms at or below the value, but for its extras. */
static void
add_term_rows(Maker *maker, const Levels *levels, int i, double value, int32_t *rows)
{
	Arena *scratch = &maker->draft->scratch;
	Piece part = user_part(maker, levels->costs[i]);

	part.scale = levels->scales[i];
	part.term =
		(Term){.divisor = 1, .budget = value - levels->offsets[i], .is_limit = true};
	part.user_cost = -1;
	part.rows = rows + (size_t) i * (size_t) levels->n_groups;
	if (maker->instance->totals_column < 0)
	{
		add_cost(maker, part);
		return;
	}

	double *budgets = TAKE(scratch, double, levels->n_groups);

	for (int32_t group = 0; group < levels->n_groups; group++)
		budgets[group] = part.term.budget;
	add_sums(maker, (Sums){.part = part,
						   .grouping = grouping_plain(
							   scratch, maker->instance->totals_column, levels->n_groups),
						   .budgets = budgets,
						   .stays_sparse = true});
}

void
add_level_rows(Maker *maker)
{
	const Levels *levels = maker->draft->request->levels;
	Arena *scratch = &maker->draft->scratch;
	Leveller *leveller = maker->leveller = TAKE(scratch, Leveller, 1);

	*leveller = (Leveller){.levels = levels,
						   .floor = levels->values[levels->count - 1],
						   .rows = {TAKE(scratch, int32_t, levels->count),
									TAKE(scratch, int32_t, levels->count)}};
	for (int i = 0; i < levels->n_parts; i++)
		leveller->floor =
			MIN(leveller->floor,
				levels->offsets[i] +
					levels->scales[i].lowest * instance_most_units(maker->instance));
	maker->form->has_level = true;
	add_bands(maker, leveller);
	for (int i = 0; i < levels->n_parts; i++)
	{
		add_term_rows(maker, levels, i, leveller->edges[leveller->n_bands],
					  leveller->rows[0]);
		add_term_rows(maker, levels, i, leveller->floor, leveller->rows[1]);
	}
	add_cost(maker, (Piece){.scale = scale_of_steps(levels),
							.term = {.weight = 1, .divisor = 1, .budget = INFINITY},
							.user_cost = -1,
							.group = NO_PAIR,
							.rows = &leveller->goal_row});
}

static void
write_miss(Maker *maker, double width, int32_t row, int32_t sum_row)
{
	const Levels *levels = maker->leveller->levels;

	begin_extra(maker, EXTRA_MISS, width / levels->step, levels->is_whole);
	add_entry(maker, row, -levels->step);
	add_entry(maker, sum_row, 1);
}

void
write_level_extras(Maker *maker)
{
	const Leveller *leveller = maker->leveller;
	const Levels *levels = leveller->levels;
	const double *edges = leveller->edges;

	for (int32_t term = 0; term < levels->count; term++)
		for (int32_t band = leveller->n_bands - 1; band >= 0; band--)
			write_miss(maker, edges[band] - edges[band + 1], leveller->rows[0][term],
					   leveller->band_rows[band]);
	begin_extra(maker, EXTRA_LEVEL,
				(edges[leveller->n_bands] - leveller->floor) / levels->step,
				levels->is_whole);
	for (int32_t term = 0; term < levels->count; term++)
		add_entry(maker, leveller->rows[1][term], -levels->step);
	add_entry(maker, leveller->goal_row, levels->n_summed);
	for (int32_t term = 0; term < levels->count; term++)
		write_miss(maker, (levels->is_whole ? 1 : 2) * (edges[0] - leveller->floor),
				   leveller->rows[1][term], leveller->goal_row);
}
