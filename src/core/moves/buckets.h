/*
 * buckets.h
 *	  A list's cycles, by their change of one total.
 *
 * The last cycle of a combination must bring every total under its ceiling, and cannot
 * lower their weighted sum.  That leaves a narrow window for each change, and most cycles
 * are far outside it.
 */
#ifndef VA_BUCKETS_H
#define VA_BUCKETS_H

#include "cycles.h"

typedef struct Buckets
{
	int cost;
	const double *weights;
	double least_sum; /* of any cycle's weighted changes */
	double lowest;
	double per_bucket;
	int32_t count;
	int32_t *first;
	int32_t *cycles; /* within a bucket, by rising penalty */
} Buckets;

extern Buckets buckets_create(Arena *arena, const CycleList *list, const Oracle *oracle);

static inline int32_t
bucket_of(const Buckets *buckets, double change)
{
	return (int32_t) MIN(MAX((change - buckets->lowest) * buckets->per_bucket, 0),
						 buckets->count - 1);
}

/* The first bucket that can have a cycle whose changes are within the slack. */
static inline int32_t
buckets_window_start(const Buckets *buckets, const double *slack, size_t n_costs)
{
	double room = -buckets->least_sum;
	double magnitude = fabs(room);

	for (size_t k = 0; k < n_costs; k++)
	{
		double term = buckets->weights[k] > 0 ? buckets->weights[k] * slack[k] : 0;

		room += term;
		magnitude += fabs(term);
	}
	if (!(magnitude < BEYOND_TOTALS))
		return 0;
	return bucket_of(buckets, slack[buckets->cost] - (room + 1e-12 * magnitude) /
														 buckets->weights[buckets->cost]);
}

#endif /* VA_BUCKETS_H */
