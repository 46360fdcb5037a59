/*
 * plot_axis.c
 *	  A linear scale with round ticks, for any finite values.
 *
 * A tick is an integer times a power of ten, and stays in that form until it
 * is printed, so its label is round at every magnitude.  The width of a range
 * can exceed DBL_MAX, so differences are taken between halves.
 */
#include "postgres.h"

#include <float.h>
#include <math.h>

#include "plot_axis.h"

#define MAX_STEPS 6      /* within the range of the data; at least 2/5 as many */
#define MAX_LABEL 9      /* characters */
#define MIN_WIDTH 1e-305 /* keeps a step clear of the subnormal numbers */

/* Keeps the ticks of a range distinct within DBL_DIG digits. */
#define MIN_RELATIVE_WIDTH 1e-13

void
plot_axis_init(PlotAxis *axis)
{
	*axis = (PlotAxis){.low = DBL_MAX, .high = -DBL_MAX};
}

void
plot_axis_include(PlotAxis *axis, double value)
{
	axis->low = fmin(axis->low, value);
	axis->high = fmax(axis->high, value);
}

static double
half_width(const PlotAxis *axis)
{
	return axis->high / 2 - axis->low / 2;
}

static double
magnitude(const PlotAxis *axis)
{
	return fmax(fabs(axis->low), fabs(axis->high));
}

double
plot_axis_pixel(const PlotAxis *axis, double value)
{
	double fraction = (value / 2 - axis->low / 2) / half_width(axis);

	return axis->low_pixel + fraction * (axis->high_pixel - axis->low_pixel);
}

int
plot_axis_digits(const PlotAxis *axis, double value)
{
	int leading = value == 0 ? 0 : (int) floor(log10(fabs(value)));
	int digits = leading - axis->exponent + 4;

	/* A total of everyday size keeps all of its whole digits. */
	if (leading < DBL_DIG)
		digits = Max(digits, leading + 1);
	return Min(Max(digits, 6), DBL_DIG + 1);
}

/* Gives a single value, or a range too narrow to label, some room on both sides. */
static void
widen(PlotAxis *axis)
{
	double room = magnitude(axis) * MIN_RELATIVE_WIDTH;

	if (axis->low == axis->high)
		room = axis->low == 0 ? 1 : magnitude(axis) / 10;
	room = fmax(room, MIN_WIDTH);

	if (half_width(axis) < room / 2)
	{
		axis->low = fmax(axis->low - room / 2, -DBL_MAX);
		axis->high = fmin(axis->high + room / 2, DBL_MAX);
	}
}

/* units * 10^exponent, correctly rounded; infinite if it is out of range. */
static double
decimal(int64 units, int exponent)
{
	char text[PLOT_NUMBER_SIZE];

	snprintf(text, sizeof(text), INT64_FORMAT "e%d", units, exponent);
	return strtod(text, NULL);
}

/* Sets the exponent, and returns the distance between ticks in its units. */
static int64
choose_step(PlotAxis *axis)
{
	double least = half_width(axis) / MAX_STEPS * 2;

	axis->exponent = (int) floor(log10(least));
	if (least <= decimal(1, axis->exponent))
		return 1;
	if (least <= decimal(2, axis->exponent))
		return 2;
	if (least <= decimal(5, axis->exponent))
		return 5;
	axis->exponent++;
	return 1;
}

/* Labels the ticks relative to origin.  Returns whether all the labels fit. */
static bool
label_ticks(PlotAxis *axis, int64 first, int64 step, int64 origin)
{
	int exponent = axis->exponent;
	bool plain = exponent >= -5 && exponent <= 6;
	bool fit = true;

	for (int i = 0; i < axis->n_ticks; i++)
	{
		int64 units = first + i * step - origin;
		double value = decimal(units, exponent);
		char *label = axis->ticks[i].label;
		int length;

		if (plain)
			length = snprintf(label, PLOT_NUMBER_SIZE, "%.*f", Max(-exponent, 0), value);
		else if (units == 0)
			length = snprintf(label, PLOT_NUMBER_SIZE, "0");
		else
		{
			/* As many decimals as it takes to reach the place of the last unit. */
			int decimals = 0;

			for (int64 rest = units / 10; rest != 0; rest /= 10)
				decimals++;
			length = snprintf(label, PLOT_NUMBER_SIZE, "%.*e", decimals, value);
		}
		fit = fit && length <= MAX_LABEL;
	}
	return fit;
}

/*
 * Spreads the range over the pixels, but for a margin at each end, and places
 * the ticks.  Pixels may run in either direction.
 */
void
plot_axis_lay_out(PlotAxis *axis, double from_pixel, double to_pixel, double margin)
{
	int64 step;
	int64 first;

	widen(axis);
	axis->low_pixel = from_pixel + copysign(margin, to_pixel - from_pixel);
	axis->high_pixel = to_pixel - copysign(margin, to_pixel - from_pixel);

	step = choose_step(axis);
	first = step * ((int64) floor(axis->low / decimal(step, axis->exponent)) - 1);

	/* Walk from below the range to above it, and keep the ticks that show. */
	for (int64 units = first, last = first + (PLOT_MAX_TICKS - 1) * step; units <= last;
		 units += step)
	{
		double pixel = plot_axis_pixel(axis, decimal(units, axis->exponent));

		if (pixel < fmin(from_pixel, to_pixel) || pixel > fmax(from_pixel, to_pixel))
			continue;
		if (axis->n_ticks == 0)
			first = units;
		axis->ticks[axis->n_ticks++].pixel = pixel;
	}

	/* Long labels share their leading digits: state those once, as an origin. */
	if (!label_ticks(axis, first, step, 0) && first / 100 != 0)
	{
		int64 origin = (first + (first > 0 ? 50 : -50)) / 100 * 100;

		if (isinf(decimal(origin, axis->exponent)))
			origin = first;
		snprintf(axis->origin, sizeof(axis->origin), "%.*g", DBL_DIG,
				 decimal(origin, axis->exponent));
		label_ticks(axis, first, step, origin);
	}
}
