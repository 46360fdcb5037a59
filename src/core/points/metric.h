/*
 * metric.h
 *	  The distances between points.
 *
 * A point is first embedded: under "cosine" and "great_circle" it becomes a unit
 * vector.  Every distance is then convex in each point, and rises with the "gauge": the
 * sum of the squares of the differences, or under "manhattan" of their absolute values.
 */
#ifndef VA_METRIC_H
#define VA_METRIC_H

#include "core/base/kernels.h"
#include "core/vassign_points.h"

#define EARTH_RADIUS 6371008.8
#define LONG_VECTOR 16 /* from which a kernel adds up the gauge */

typedef struct Metric
{
	VaMetric kind;
	int n_axes; /* once embedded */
	const Kernels *kernels;
} Metric;

extern Metric metric_create(VaMetric kind, int n_given, bool simd);
extern void metric_embed(const Metric *metric, const double *given, double *point);

static inline double
metric_gauge(const Metric *metric, const double *a, const double *b)
{
	bool is_manhattan = metric->kind == VA_MANHATTAN;
	double gauge = 0;

	if (metric->n_axes >= LONG_VECTOR)
		return metric->kernels->gauge(a, b, metric->n_axes, is_manhattan);
	for (int axis = 0; axis < metric->n_axes; axis++)
		gauge += is_manhattan ? fabs(a[axis] - b[axis])
							  : (a[axis] - b[axis]) * (a[axis] - b[axis]);
	return gauge;
}

/* The distance, but on a great circle only a little less, which is quicker to find. */
static inline double
metric_at_least(const Metric *metric, double gauge)
{
	if (metric->kind == VA_EUCLIDEAN)
		return sqrt(gauge);
	if (metric->kind == VA_GREAT_CIRCLE)
		return EARTH_RADIUS * sqrt(gauge) *
			   (1 + gauge * (1.0 / 24 + gauge * (3.0 / 640)));
	return metric->kind == VA_COSINE ? gauge / 2 : gauge;
}

/* The derivative of that. */
static inline double
metric_slope(const Metric *metric, double gauge)
{
	if (metric->kind == VA_EUCLIDEAN)
		return gauge > 0 ? 0.5 / sqrt(gauge) : 0;
	if (metric->kind == VA_GREAT_CIRCLE)
		return gauge > 0
				   ? EARTH_RADIUS * (0.5 + gauge * (1.0 / 16 + gauge * (3.0 / 256))) /
						 sqrt(gauge)
				   : 0;
	return metric->kind == VA_COSINE ? 0.5 : 1;
}

extern double metric_great_circle(const double *a, const double *b, double gauge);

static inline double
metric_distance(const Metric *metric, const double *a, const double *b, double gauge)
{
	return metric->kind == VA_GREAT_CIRCLE ? metric_great_circle(a, b, gauge)
										   : metric_at_least(metric, gauge);
}

#endif /* VA_METRIC_H */
