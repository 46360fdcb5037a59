/*
 * distance.h
 *	  The SQL function vassign_distance, and the points that it takes.
 */
#ifndef VASSIGN_DISTANCE_H
#define VASSIGN_DISTANCE_H

#include "fmgr.h"
#include "utils/array.h"

#include "core/vassign_points.h"

extern PGDLLEXPORT Datum vassign_distance(PG_FUNCTION_ARGS);

/* Returns false if there is no metric of this name. */
extern bool metric_find(text *name, VaMetric *metric);

/* What is wrong with the array as a point, as the end of a sentence; or NULL. */
extern const char *point_fault(ArrayType *point, VaMetric metric);

static inline int
point_length(ArrayType *point)
{
	return ARR_NDIM(point) == 1 ? ARR_DIMS(point)[0]
								: ArrayGetNItems(ARR_NDIM(point), ARR_DIMS(point));
}

#endif /* VASSIGN_DISTANCE_H */
