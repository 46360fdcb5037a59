/*
 * distance.c
 *	  Checking two points, and measuring their distance.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "distance.h"

#define SHORT_POINT 16 /* axes that need no allocation */

PG_FUNCTION_INFO_V1(vassign_distance);

static const char *const metrics[] = {[VA_EUCLIDEAN] = "euclidean",
									  [VA_SQUARED] = "squared",
									  [VA_MANHATTAN] = "manhattan",
									  [VA_COSINE] = "cosine",
									  [VA_GREAT_CIRCLE] = "great_circle"};

bool
metric_find(text *name, VaMetric *metric)
{
	size_t length = VARSIZE_ANY_EXHDR(name);

	for (*metric = VA_EUCLIDEAN; *metric < VA_GREAT_CIRCLE + 1; (*metric)++)
		if (length == strlen(metrics[*metric]) &&
			pg_strncasecmp(VARDATA_ANY(name), metrics[*metric], length) == 0)
			return true;
	return false;
}

const char *
point_fault(ArrayType *point, VaMetric metric)
{
	const double *axes = (const double *) ARR_DATA_PTR(point);
	int length = point_length(point);
	bool is_finite = true;
	bool is_zero = true;

	if (array_contains_nulls(point))
		return "has a NULL element";
	for (int axis = 0; axis < length; axis++)
	{
		is_finite &= isfinite(axes[axis]) != 0;
		is_zero &= axes[axis] == 0;
	}
	if (!is_finite)
		return "has an element that is NaN or infinite";
	if (metric == VA_COSINE && is_zero)
		return "is a zero vector, which has no cosine";
	if (metric == VA_GREAT_CIRCLE && length != 2)
		return "is not {latitude, longitude}";
	if (metric == VA_GREAT_CIRCLE && fabs(axes[0]) > 90)
		return "has a latitude beyond 90 degrees";
	return NULL;
}

Datum
vassign_distance(PG_FUNCTION_ARGS)
{
	ArrayType *points[2] = {PG_GETARG_ARRAYTYPE_P(0), PG_GETARG_ARRAYTYPE_P(1)};
	int length = point_length(points[0]);
	double space[2 * SHORT_POINT + 2];
	VaMetric metric;

	if (!metric_find(PG_GETARG_TEXT_PP(2), &metric))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("unknown metric \"%s\"", text_to_cstring(PG_GETARG_TEXT_PP(2))),
			errhint(
				"Choose one of: euclidean, squared, manhattan, cosine, great_circle."));
	if (length != point_length(points[1]))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the points of vassign_distance differ in length"),
				errdetail("The first has %d elements, and the second %d.", length,
						  point_length(points[1])));
	for (int i = 0; i < 2; i++)
	{
		const char *fault = point_fault(points[i], metric);

		if (fault)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("the %s point of vassign_distance %s",
						   i == 0 ? "first" : "second", fault),
					metric == VA_GREAT_CIRCLE
						? errhint("The latitude comes first, and both are in degrees.")
						: 0);
	}

	double distance =
		va_distance(metric, (const double *) ARR_DATA_PTR(points[0]),
					(const double *) ARR_DATA_PTR(points[1]), length,
					length <= SHORT_POINT || metric != VA_COSINE
						? space
						: palloc_extended((2 * (size_t) length + 2) * sizeof(double),
										  MCXT_ALLOC_HUGE));

	if (isinf(distance))
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("the distance or its square is out of range for double precision"),
				errhint("Scale the points down."));
	PG_RETURN_FLOAT8(distance);
}
