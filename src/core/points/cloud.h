/*
 * cloud.h
 *	  One side's points, in a tree for each stratum.
 *
 * Only points of one stratum can pair.  A point is known by its place, in the order of
 * the strata and their trees.
 */
#ifndef VA_CLOUD_H
#define VA_CLOUD_H

#include "core/graph/kd_tree.h"
#include "metric.h"

#define MIXED_LABELS (-1)

/* What both sides share. */
typedef struct Space
{
	Env *env;
	Metric metric;
	double factor;
	int32_t n_strata;
	int n_labels; /* in each of which the two points of a pair must differ */
	double (*judge)(const double *a, const double *b); /* see VaPoints */
} Space;

typedef struct Point
{
	const double *axes;
	const int32_t *labels;
	int32_t stratum;
	int32_t origin; /* its maker's number for it */
	double term;
	double ceiling;
	Units least;
	Units most;
} Point;

typedef struct Stratum
{
	int32_t first; /* place */
	size_t first_node;
	KdTree tree; /* its count may be 0 */
} Stratum;

/*
 * A search looks for a low cost plus "level", which the caller gives each point.  Within
 * a node the levels are above a constant, and also above a plane.  The plane is what
 * passes over most nodes where the prices have a slope, as between clouds that lie apart.
 */
typedef struct CloudNode
{
	double highest_ceiling;
	double lowest_ceiling;
	double least_level;
	double plane; /* its height at the middle of the box */
} CloudNode;

typedef struct Cloud
{
	const Space *space;
	int32_t count;
	Point *points;
	Stratum *strata;
	double *levels; /* infinite for a point that is not to be found */

	CloudNode *nodes;
	double *slopes; /* by node and axis; NULL if there are too many axes for trees */
	int32_t *node_labels; /* that all its points have, or MIXED_LABELS */
} Cloud;

/* cloud.c */

/* Copies the points and their axes.  All levels are 0. */
extern Cloud cloud_create(Arena *arena, const Space *space, const Point *points,
						  int32_t count);

/* Follows a change of the levels. */
extern void cloud_weigh(Cloud *cloud);
extern void cloud_hide(Cloud *cloud, int32_t place);

/* Is the pair allowed?  It must be within one stratum. */
extern bool space_allows(const Space *space, const Point *a, const Point *b,
						 double distance);

/* The pair's cost, or infinity if it is not allowed. */
extern double space_cost(const Space *space, const Point *a, const Point *b);

/* search.c */

typedef struct Quest
{
	const Point *from;
	double limit; /* that the factor times the distance, plus the level, must be below */
	int32_t most;
	const int32_t
		*stamps; /* by place, or NULL; those that have this one are passed over */
	int32_t stamp;
	const double *gauges; /* to each place, if they are known; or NULL */

	/* The lowest, as a heap of their negated values.  The limit falls once it is full. */
	int32_t count;
	QueueEntry *found;
} Quest;

extern void cloud_search(const Cloud *cloud, Quest *quest);

/* The gauges from some points, each to all places.  Together they read the cloud once. */
extern void cloud_measure(const Cloud *cloud, const Point *const *from, int count,
						  double *gauges);

/* The points within the ceilings of a pair with this one, whatever their labels. */
extern int64_t cloud_count_near(const Cloud *cloud, const Point *from);

#endif /* VA_CLOUD_H */
