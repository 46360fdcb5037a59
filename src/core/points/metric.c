/*
 * metric.c
 *	  Embedding points, and the distance between two.
 */
#include "metric.h"

#define PI 3.14159265358979323846

Metric
metric_create(VaMetric kind, int n_given, bool simd)
{
	return (Metric){kind, kind == VA_GREAT_CIRCLE ? 3 : n_given, kernels_choose(simd)};
}

/* Whole turns are taken off exactly, so 180 and -180 are one place. */
static double
radians(double degrees)
{
	double turned = fmod(degrees, 360);

	return (turned > 180     ? turned - 360
			: turned <= -180 ? turned + 360
							 : turned) *
		   (PI / 180);
}

void
metric_embed(const Metric *metric, const double *given, double *point)
{
	double largest = 0;
	double squares = 0;

	if (metric->kind == VA_GREAT_CIRCLE)
	{
		double across = fabs(given[0]) == 90 ? 0 : cos(radians(given[0]));

		point[0] = across * cos(radians(given[1]));
		point[1] = across * sin(radians(given[1]));
		point[2] = sin(radians(given[0]));
		return;
	}
	for (int axis = 0; axis < metric->n_axes; axis++)
		largest = MAX(largest, fabs(point[axis] = given[axis]));
	if (metric->kind != VA_COSINE)
		return;
	for (int axis = 0; axis < metric->n_axes; axis++)
	{
		point[axis] /= largest;
		squares += point[axis] * point[axis];
	}

	double length = sqrt(squares);

	for (int axis = 0; axis < metric->n_axes; axis++)
		point[axis] /= length;
}

/* Near the antipode the chord hardly changes, so the way from there is measured. */
double
metric_great_circle(const double *a, const double *b, double gauge)
{
	double rest = 0;

	if (gauge < 3)
		return 2 * EARTH_RADIUS * asin(sqrt(gauge) / 2);
	for (int axis = 0; axis < 3; axis++)
		rest += (a[axis] + b[axis]) * (a[axis] + b[axis]);
	return EARTH_RADIUS * (PI - 2 * asin(sqrt(rest) / 2));
}

double
va_distance(VaMetric kind, const double *a, const double *b, int n_axes, double *space)
{
	Metric metric = metric_create(kind, n_axes, false);

	if (kind == VA_COSINE || kind == VA_GREAT_CIRCLE)
	{
		metric_embed(&metric, a, space);
		metric_embed(&metric, b, space + metric.n_axes);
		a = space;
		b = space + metric.n_axes;
	}
	return metric_distance(&metric, a, b, metric_gauge(&metric, a, b));
}
