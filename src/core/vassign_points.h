/*
 * vassign_points.h
 *	  The public interface for two tables of points.
 */
#ifndef VASSIGN_POINTS_H
#define VASSIGN_POINTS_H

#include "vassign.h"

#define VA_MAX_UNEQUAL 3
#define VA_LARGEST_AXIS 1e100 /* and term, factor or unassigned cost */

typedef enum VaMetric
{
	VA_EUCLIDEAN,
	VA_SQUARED,
	VA_MANHATTAN,
	VA_COSINE,      /* no point is all 0 */
	VA_GREAT_CIRCLE /* a latitude within 90 degrees, and a longitude */
} VaMetric;

/* The points are finite.  The space is for 2 * n_axes + 2 numbers. */
extern double va_distance(VaMetric kind, const double *a, const double *b, int n_axes,
						  double *space);

typedef struct VaCloud
{
	int32_t count;
	const double *axes;
	const double *terms; /* what each adds to its pairs' costs; infinity forbids them */
	const double *ceilings; /* on the distance of its pairs */
	const int32_t *labels;  /* n_equal and then n_unequal for each; none is negative */
} VaCloud;

/* Two points are a pair if their labels and ceilings allow it.  The arrays must last. */
typedef struct VaPoints
{
	VaCloud sides[2]; /* workers and jobs, VA_MAX_KEYS at most */
	VaMetric metric;
	int n_axes;
	double factor;       /* of the distance, above 0 */
	double largest_term; /* the magnitude of what any point's term was added up from */
	int n_equal;
	int n_unequal;
	bool has_ceilings;

	/* If the ceilings are on a distance that rounds otherwise, it; or NULL. */
	double (*judge)(const double *a, const double *b);
} VaPoints;

typedef struct VaClouds VaClouds;

extern VaClouds *va_clouds_create(const VaHost *host, const VaPoints *given);

/* Marks the points that are in any pair, allowed or not.  It comes before the next two.
 */
extern void va_clouds_find_paired(VaClouds *clouds, bool *const is_paired[2]);
extern int64_t va_clouds_count_pairs(VaClouds *clouds); /* that are allowed */

/* The problem that the pairs are the rows of.  Each key has one point. */
typedef struct VaSifting
{
	const VaInput
		*input; /* without pairs, maximize or totals_by; attributes are labels */
	const int32_t *ids[2]; /* of each point's key, or -1 if it is in no pair */
	const int *attribute_sides;
	const int32_t *const *labels; /* by attribute, and then by the points of its side */
} VaSifting;

typedef enum VaSiftOutcome
{
	VA_SIFTED,
	VA_SIFTED_NONE,    /* there is no assignment */
	VA_SIFTED_NO_FLOW, /* the limits do not nest */
	VA_SIFTED_IN_DOUBT /* rounding leaves more doubt than the precision allows */
} VaSiftOutcome;

typedef struct VaSifted
{
	VaSiftOutcome outcome;
	int32_t count;
	int32_t (*pairs)[2];

	/* If there is none: the rank of a key that was left short or over, or -1. */
	int side;
	int32_t key;
} VaSifted;

/* The pairs of an assignment of the least total, among all.  No time limit ends it. */
extern VaSifted va_clouds_sift(VaClouds *clouds, const VaSifting *sifting);

#endif /* VASSIGN_POINTS_H */
