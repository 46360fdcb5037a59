/*
 * generate_costs.c
 *	  The costs of a random problem, one column at a time.
 */
#include <float.h>
#include <math.h>

#include "generate.h"

typedef struct Column
{
	Values values;
	int k;
	int range;
	double unit; /* what it means depends on the values */
	bool is_signed;
	uint64_t salt; /* for what is drawn once for the whole column */
} Column;

static Values
draw_kind(Random *random, Values values)
{
	if (values == VALUES_ANY_WHOLE)
		return (Values) draw_int(random, 0, VALUES_EFFECTS);
	if (values == VALUES_ANY_ORDINARY)
		return (Values) draw_int(random, 0, VALUES_STAND_INS);
	if (values == VALUES_ANY)
		return (Values) draw_int(random, 0, VALUES_SCATTERED);
	return values;
}

static double
draw_unit(Random *random, const Problem *problem, Values values)
{
	static const double coarse[] = {1, 2, 7, 50, 5000};
	static const double decimal[] = {4, 10, 100, 1000};
	static const double stand_ins[] = {1e9, 1e9, 1e12, 1e18, 1e30, 1e300, 1e300};
	static const double magnitudes[] = {1e-200, 1e-13, 1e-6, 1, 1e3, 1e6, 1e12, 1e200};
	int most_rows =
		problem->worker_capacity != NULL ? problem->n_rows : problem->n_workers;

	switch (values)
	{
		case VALUES_COARSE:
			return PICK(random, coarse);
		case VALUES_DECIMAL:
			return PICK(random, decimal);
		case VALUES_STAND_INS:
			return (problem->maximize ? -1 : 1) * PICK(random, stand_ins);
		case VALUES_MAGNITUDES:
			return PICK(random, magnitudes);
		case VALUES_NEAR_2_53:
			return floor((0x1p53 - 1) / fmax(most_rows, 1));
		case VALUES_EXTREME: /* room for sums at one end costs digits at the other */
			return problem->seed % 2 == 0 ? DBL_MIN : DBL_MAX;
		default:
			return 1;
	}
}

/* Values that are whole steps of the column's unit before it is applied. */
static double
draw_whole(Random *random, const Column *column, const Row *row)
{
	double before = column->k > 0 ? row->costs[column->k - 1] : 0;
	int range = column->range;

	switch (column->values)
	{
		case VALUES_TIED:
			return draw_int(random, 0, range % 3 + 1);
		case VALUES_SIGNED:
			return draw_int(random, -range, range / 2);
		case VALUES_OPPOSED:
			if (column->k % 2 == 1)
				return range - before + draw_int(random, 0, range / 5);
			break;
		case VALUES_CANCELLING:
			return column->k % 2 == 1 ? -before : draw_int(random, -range, range);
		case VALUES_SYMMETRIC:
			if (row->worker == row->job)
				return range;
			return draw_int(
				&(Random){.state = column->salt + (1 + row->worker) * (1 + row->job)}, 1,
				range);
		case VALUES_EFFECTS:
			return (row->worker + 1) * ((row->job + column->k) % 17) +
				   draw_int(random, 0, 3);
		default:
			break;
	}
	return draw_int(random, column->is_signed ? -range : 1, range);
}

static double
draw_cost(Random *random, const Column *column, const Row *row)
{
	static const double highs[] = {0,      -0.0,  1e-280, 1,      0x1p53,
								   0x1p63, 1e300, 6e307,  DBL_MAX};
	static const double lows[] = {0,      -0.0, DBL_TRUE_MIN, DBL_MIN,
								  1e-300, 1,    0x1p63,       1e280};
	double whole = draw_whole(random, column, row);

	switch (column->values)
	{
		case VALUES_DECIMAL:
			return whole / column->unit;
		case VALUES_REAL:
			return whole - draw_fraction(random);
		case VALUES_STAND_INS: /* a fifth of the rows, or now and then all but a fifth */
			return one_in(random, 5) != (column->salt % 4 == 3) ? column->unit : whole;
		case VALUES_NEAR_2_53:
			if (column->is_signed && one_in(random, 2))
				return whole;
			return column->unit - fabs(whole);
		case VALUES_SCATTERED:
			return ldexp(whole, 10 * draw_int(random, -4, 6));
		case VALUES_EXTREME:
			if (one_in(random, 2))
				return whole;
			return copysign(column->unit < 1 ? PICK(random, lows) : PICK(random, highs),
							whole);
		default:
			return whole * column->unit;
	}
}

/* Makes the rows with a stand-in for their first cost have it for all. */
static void
spread_stand_ins(Problem *problem)
{
	for (Row *row = problem->rows; row < problem->rows + problem->n_rows; row++)
		for (int k = 1; k < problem->n_costs; k++)
			row->costs[k] =
				fabs(row->costs[0]) >= 1e9 ? row->costs[0] : fmod(row->costs[k], 997);
}

void
generate_costs(Random *random, Problem *problem, Values values)
{
	static const int ranges[] = {9, 20, 100, 4, 1000, 1000000};
	double *costs = NEW(double, (size_t) problem->n_rows * problem->n_costs);
	bool is_mixed = one_in(random, 3);
	Values kind = draw_kind(random, values);

	/* The band's lists grow with the range. */
	int range = ranges[draw_int(random, 0, problem->reference == BY_BAND ? 3 : 5)];

	for (int i = 0; i < problem->n_rows; i++)
		problem->rows[i].costs = costs + (size_t) i * problem->n_costs;
	for (int k = 0; k < problem->n_costs; k++)
	{
		Column column = {.values = is_mixed ? draw_kind(random, values) : kind,
						 .k = k,
						 .range = range};

		column.unit = draw_unit(random, problem, column.values);
		column.is_signed = column.values != VALUES_UNIFORM && one_in(random, 4);
		column.salt = (uint64_t) draw(random, 0, 65535);
		for (int i = 0; i < problem->n_rows; i++)
			problem->rows[i].costs[k] = draw_cost(random, &column, &problem->rows[i]);
	}
	if (kind == VALUES_STAND_INS && !is_mixed && one_in(random, 2))
		spread_stand_ins(problem);
}
