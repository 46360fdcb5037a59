/*
 * scale.c
 *	  Finding each cost's decimal places, grid and range.
 */
#include <limits.h>

#include "scale.h"

#define LARGEST_UNIT 1e22     /* the last power of ten that a double holds exactly */
#define SHORT_LIMIT 0x1p50    /* a decimal of more steps than this is taken as real */
#define LARGEST_EXPONENT 1008 /* of a total */
#define TINY 0x1p-960         /* the tolerance of a smaller cost would underflow */
#define LIFT 128 /* the exponent by which such costs are raised, where there is room */

const Scale scale_of_count = {.column = VA_COUNT,
							  .unit = 1,
							  .shrink = 1,
							  .grid = 1,
							  .smallest = 1,
							  .typical = 1,
							  .highest = 1};

double
common_divisor(double a, double b)
{
	a = fabs(a);
	b = fabs(b);
	while (b > 0)
	{
		double rest = fmod(a, b);

		a = b;
		b = rest;
	}
	return a;
}

double
floor_to_grid(double value, double grid)
{
	if (grid == 0 || !(fabs(value) < grid * EXACT_LIMIT))
		return value;

	double multiple = floor(value / grid) * grid;

	return multiple > value ? multiple - grid : multiple;
}

/* What one pass over a cost learns, in the user's units. */
typedef struct Survey
{
	double lowest;
	double highest;
	double smallest;
	double unit;             /* makes every value so far whole; 0 if none does */
	double largest_fraction; /* the largest magnitude that is not whole */
} Survey;

static inline void
survey_value(Survey *survey, double value)
{
	double magnitude = fabs(value);

	survey->lowest = MIN(survey->lowest, value);
	survey->highest = MAX(survey->highest, value);
	if (magnitude > 0)
		survey->smallest = MIN(survey->smallest, magnitude);
	if (survey->unit == 0 || magnitude >= EXACT_LIMIT ||
		value == (double) (int64_t) value)
		return;
	survey->largest_fraction = MAX(survey->largest_fraction, magnitude);
	while (survey->unit <= LARGEST_UNIT &&
		   survey->largest_fraction * survey->unit < SHORT_LIMIT)
	{
		if (rint(value * survey->unit) / survey->unit == value)
			return;
		survey->unit *= 10;
	}
	survey->unit = 0;
}

double
decimal_unit(const double *values, int count)
{
	Survey survey = {.unit = 1};

	for (int i = 0; i < count; i++)
		survey_value(&survey, values[i]);
	return survey.unit;
}

double
decimal_sum(double a, double b)
{
	double unit = decimal_unit((double[]){a, b}, 2);

	return unit > 1 && (fabs(a) + fabs(b)) * unit < SHORT_LIMIT
			   ? (rint(a * unit) + rint(b * unit)) / unit
			   : a + b;
}

double
decimal_product(double a, double b)
{
	double units[2] = {decimal_unit(&a, 1), decimal_unit(&b, 1)};
	double unit = units[0] * units[1];

	return unit > 1 && unit <= LARGEST_UNIT && fabs(a * b) * unit < SHORT_LIMIT
			   ? rint(a * units[0]) * rint(b * units[1]) / unit
			   : a * b;
}

/* One of the columns of some more rows. */
typedef struct MoreValues
{
	MoreRows rows;
	int place;
	int width;
} MoreValues;

static inline double
more_value(const MoreValues *more, int32_t i)
{
	return more->rows.values[(size_t) i * (size_t) more->width + (size_t) more->place];
}

#define SURVEY_RANGE(type)                                                               \
	do                                                                                   \
	{                                                                                    \
		const type *values = column->values;                                             \
		type lowest = 0;                                                                 \
		type highest = 0;                                                                \
                                                                                         \
		for (int32_t i = start; i < end; i++)                                            \
		{                                                                                \
			lowest = (type) MIN(lowest, values[i]);                                      \
			highest = (type) MAX(highest, values[i]);                                    \
		}                                                                                \
		survey_value(&survey, lowest);                                                   \
		survey_value(&survey, highest);                                                  \
		survey.smallest = MIN(survey.smallest, 1);                                       \
	} while (0)

static Survey
survey_column(Env *env, const Column *column, int32_t count, const MoreValues *more)
{
	Survey survey = {.smallest = INFINITY, .unit = !more->rows.are_real};

	for (int32_t i = 0; i < more->rows.count; i++)
	{
		survey_value(&survey, more_value(more, i));
		env_tick(env, 8);
	}
	for (int32_t start = 0; start < count; start += 4096)
	{
		int32_t end = MIN(start + 4096, count);

		if (column->type == COLUMN_INT16)
			SURVEY_RANGE(int16_t);
		else if (column->type == COLUMN_INT32)
			SURVEY_RANGE(int32_t);
		else
			for (int32_t i = start; i < end; i++)
				survey_value(&survey, ((const double *) column->values)[i]);
		env_tick(env, end - start);
	}
	return survey;
}

static double
find_grid(Env *env, const Scale *scale, const Column *column, int32_t count,
		  const MoreValues *more)
{
	double grid = 0;
	double last_large = 0; /* stand-ins repeat, and are slow to divide */

	for (int32_t i = -more->rows.count; i < count && grid != scale->shrink; i++)
	{
		double given = i < 0 ? more_value(more, -1 - i) : column_get(column, i);
		double cost = scale_in(scale, given);
		bool small = fabs(cost) < EXACT_LIMIT * scale->shrink;

		if (small ? grid == 0 || rint(cost / grid) * grid != cost : given != last_large)
		{
			last_large = small ? last_large : given;
			grid = common_divisor(scale_error(scale, given), common_divisor(cost, grid));
			env_tick(env, small ? 16 : 512);
		}
		env_tick_at(env, i);
	}
	return grid > 0 ? grid : scale->shrink;
}

/* The least magnitude in a sample: too low by a factor that all costs share. */
static double
find_typical(const Scale *scale, const Column *column, int32_t count)
{
	double typical = INFINITY;

	for (int32_t i = 0; i < MIN(count, TYPICAL_SAMPLES); i++)
	{
		double cost = column_get(
			column, count <= TYPICAL_SAMPLES ? i : scramble_below((uint64_t) i, count));

		if (cost != 0)
			typical = MIN(typical, fabs(cost));
	}
	typical = fabs(scale_in(scale, typical));
	return typical < scale->smallest * 1e8 ? MAX(typical, scale->smallest)
										   : scale->smallest;
}

Scale *
scales_measure(Arena *arena, const Table *table, int first, int count, MoreRows more,
			   double most_terms)
{
	Column ones = {COLUMN_INT16, &(int16_t){1}};
	const Column *columns = first == VA_COUNT ? &ones : table->columns + first;
	int32_t n_pairs = first == VA_COUNT ? 1 : table->n_pairs;
	Scale *scales = TAKE(arena, Scale, count);
	Survey *surveys = TAKE(arena, Survey, count);
	int excess = INT_MIN;
	int lift = 0;

	for (int k = 0; k < count; k++)
	{
		Survey survey = survey_column(arena->env, &columns[k], n_pairs,
									  &(MoreValues){more, k, count});
		int exponent = ilogb(MAX(MAX(survey.highest, -survey.lowest), 1)) +
					   ilogb(MAX(survey.unit, 1)) + ilogb(most_terms + 1);

		excess = MAX(excess, exponent - LARGEST_EXPONENT);
		lift = survey.smallest < TINY ? LIFT : lift;
		surveys[k] = survey;
	}
	excess = MAX(excess, -lift);
	for (int k = 0; k < count; k++)
	{
		const Survey *survey = &surveys[k];
		Scale *scale = &scales[k];

		*scale = (Scale){.column = first + k,
						 .unit = MAX(survey->unit, 1),
						 .shrink = ldexp(1, -excess),
						 .decimal = survey->unit > 1};
		scale->lowest = scale_in(scale, survey->lowest);
		scale->highest = scale_in(scale, survey->highest);
		scale->smallest = scale_in(scale, isinf(survey->smallest) ? 1 : survey->smallest);
		scale->smallest = MAX(scale->smallest, DBL_MIN);
		scale->typical = find_typical(scale, &columns[k], n_pairs);
		if (survey->unit > 0)
			scale->grid = find_grid(arena->env, scale, &columns[k], n_pairs,
									&(MoreValues){more, k, count});
	}
	return scales;
}
