/*
 * search.c
 *	  Finding a point's best partners in a cloud.
 *
 * A node is passed over only by a bound that has its rounding taken off.
 */
#include "cloud.h"

#define SHORTFALL (1 - 0x1p-38) /* of a distance to a box, for its ceilings */
#define BODY static inline __attribute__((always_inline))

/* The search of one stratum.  It is inlined for the commonest numbers of axes. */
typedef struct Hunt
{
	const Cloud *cloud;
	const Stratum *stratum;
	Quest *quest;
	Metric metric;
	int64_t work;
} Hunt;

BODY double
gauge_to_box(const Metric *metric, const double *point, const double *box, bool is_far)
{
	double gauge = 0;

	for (int axis = 0; axis < metric->n_axes; axis++)
	{
		double below = box[axis] - point[axis];
		double above = point[axis] - box[metric->n_axes + axis];
		double gap = is_far ? -MIN(below, above) : MAX(MAX(below, above), 0);

		gauge += metric->kind == VA_MANHATTAN ? gap : gap * gap;
	}
	return gauge;
}

/* A convex distance is above its tangent at the middle of the box. */
BODY double
bound_by_plane(const Hunt *hunt, size_t node, const double *box)
{
	const Metric *metric = &hunt->metric;
	const double *point = hunt->quest->from->axes;
	const double *slopes = hunt->cloud->slopes + node * metric->n_axes;
	double factor = hunt->cloud->space->factor;
	double offsets[TREE_AXES];
	double gauge = 0;
	double fall = 0;

	for (int axis = 0; axis < metric->n_axes; axis++)
	{
		offsets[axis] = (box[axis] + box[metric->n_axes + axis]) / 2 - point[axis];
		gauge += metric->kind == VA_MANHATTAN ? fabs(offsets[axis])
											  : offsets[axis] * offsets[axis];
	}

	double steepness = 2 * factor * metric_slope(metric, gauge);

	for (int axis = 0; axis < metric->n_axes; axis++)
	{
		double own = metric->kind == VA_MANHATTAN ? copysign(factor, offsets[axis])
												  : steepness * offsets[axis];
		double middle = (box[axis] + box[metric->n_axes + axis]) / 2;
		double reach = MAX(middle - box[axis], box[metric->n_axes + axis] - middle);

		fall += (fabs(own + slopes[axis]) + 32 * DBL_EPSILON * fabs(own)) * reach;
	}
	return factor * metric_at_least(metric, gauge) * (1 - 32 * DBL_EPSILON) -
		   fall * (1 + 32 * DBL_EPSILON) + hunt->cloud->nodes[node].plane;
}

BODY double
bound_node(Hunt *hunt, int32_t number)
{
	const Cloud *cloud = hunt->cloud;
	const Point *from = hunt->quest->from;
	size_t node = hunt->stratum->first_node + number;
	const double *box = kd_box(&hunt->stratum->tree, number);
	double distance = metric_at_least(
		&hunt->metric, gauge_to_box(&hunt->metric, from->axes, box, false));
	double bound = cloud->space->factor * distance * (1 - 32 * DBL_EPSILON) +
				   cloud->nodes[node].least_level;

	hunt->work += hunt->metric.n_axes + 2;
	if (bound >= hunt->quest->limit ||
		distance * SHORTFALL > MIN(from->ceiling, cloud->nodes[node].highest_ceiling))
		return INFINITY;
	for (int k = 0; k < cloud->space->n_labels; k++)
		if (from->labels[k] == cloud->node_labels[node * cloud->space->n_labels + k])
			return INFINITY;

	double sloped = bound_by_plane(hunt, node, box);

	return MAX(sloped, bound);
}

BODY void
search_leaf(Hunt *hunt, int32_t leaf)
{
	const Cloud *cloud = hunt->cloud;
	const Space *space = cloud->space;
	const Metric *metric = &hunt->metric;
	Quest *quest = hunt->quest;
	VaRun run = kd_run(&hunt->stratum->tree, leaf);

	for (int32_t i = run.first; i < run.end; i++)
	{
		int32_t place = hunt->stratum->first + i;
		const double *axes = hunt->stratum->tree.points + (size_t) i * metric->n_axes;

		if (!cloud->slopes)
			env_tick(space->env, quest->gauges ? 2 : metric->n_axes / 8 + 4);
		if (cloud->levels[place] == INFINITY)
			continue;

		double gauge = quest->gauges ? quest->gauges[place]
									 : metric_gauge(metric, quest->from->axes, axes);

		if (space->factor * metric_at_least(metric, gauge) + cloud->levels[place] >=
				quest->limit ||
			(quest->stamps && quest->stamps[place] == quest->stamp))
			continue;

		double distance = metric_distance(metric, quest->from->axes, axes, gauge);
		QueueEntry entry = {-(space->factor * distance + cloud->levels[place]), place};

		hunt->work += 8;
		if (-entry.key >= quest->limit ||
			!space_allows(space, quest->from, &cloud->points[place], distance))
			continue;
		if (quest->count < quest->most)
			heap_insert(quest->found, quest->count++, entry);
		else
			heap_replace_top(quest->found, quest->count, entry);
		if (quest->count == quest->most)
			quest->limit = -quest->found[0].key;
	}
	env_tick(space->env, hunt->work + KD_LEAF * (int64_t) MIN(metric->n_axes, TREE_AXES));
	hunt->work = 0;
}

/* Depth first, into the child of the lower bound. */
BODY void
search_tree(Hunt hunt)
{
	QueueEntry stack[64] = {{-INFINITY, 1}};

	for (int height = 1; height > 0;)
	{
		QueueEntry next = stack[--height];

		while (next.key < hunt.quest->limit && next.item < hunt.stratum->tree.n_leaves)
		{
			QueueEntry left = {bound_node(&hunt, 2 * next.item), 2 * next.item};
			QueueEntry right = {bound_node(&hunt, 2 * next.item + 1), 2 * next.item + 1};

			stack[height++] = left.key <= right.key ? right : left;
			next = left.key <= right.key ? left : right;
		}
		if (next.key < hunt.quest->limit)
			search_leaf(&hunt, next.item);
	}
	env_tick(hunt.cloud->space->env, hunt.work + 16);
}

void
cloud_search(const Cloud *cloud, Quest *quest)
{
	Hunt hunt = {cloud, &cloud->strata[quest->from->stratum], quest, cloud->space->metric,
				 0};
	const Kernels *kernels = hunt.metric.kernels;
	Metric metric = hunt.metric;

	quest->count = 0;
	if (hunt.stratum->tree.count == 0)
		env_tick(cloud->space->env, 4);
	else if (metric.kind == VA_EUCLIDEAN && metric.n_axes == 2)
		search_tree((Hunt){cloud, hunt.stratum, quest, {VA_EUCLIDEAN, 2, kernels}, 0});
	else if (metric.kind == VA_SQUARED && metric.n_axes == 2)
		search_tree((Hunt){cloud, hunt.stratum, quest, {VA_SQUARED, 2, kernels}, 0});
	else if (metric.kind == VA_GREAT_CIRCLE)
		search_tree((Hunt){cloud, hunt.stratum, quest, {VA_GREAT_CIRCLE, 3, kernels}, 0});
	else
		search_tree(hunt);
}

void
cloud_measure(const Cloud *cloud, const Point *const *from, int count, double *gauges)
{
	const Metric *metric = &cloud->space->metric;

	for (int first = 0, end = 0; first < count; first = end)
	{
		const Stratum *stratum = &cloud->strata[from[first]->stratum];

		while (end < count && from[end]->stratum == from[first]->stratum)
			end++;
		for (int32_t place = stratum->first; place < stratum[1].first; place++)
			for (size_t i = first; i < (size_t) end; i++)
			{
				gauges[i * cloud->count + place] =
					metric_gauge(metric, from[i]->axes, cloud->points[place].axes);
				env_tick(cloud->space->env, metric->n_axes / 16 + 4);
			}
	}
}

static int64_t
count_in_node(const Cloud *cloud, const Stratum *stratum, const Point *from,
			  int32_t number)
{
	Space space = *cloud->space;
	const CloudNode *node = &cloud->nodes[stratum->first_node + number];
	const double *box = kd_box(&stratum->tree, number);
	double farthest = gauge_to_box(&space.metric, from->axes, box, true);
	VaRun run = kd_run(&stratum->tree, number);
	int64_t count = 0;

	/* No chord's arc is longer than so much more than the quick figure. */
	farthest =
		metric_at_least(&space.metric, farthest) *
		(space.metric.kind == VA_GREAT_CIRCLE ? 1 + farthest * farthest * farthest / 128
											  : 1);
	env_tick(space.env, 2 * (int64_t) space.metric.n_axes + 8);
	if (farthest <= SHORTFALL * MIN(from->ceiling, node->lowest_ceiling))
		return run.end - run.first;
	if (SHORTFALL * metric_at_least(&space.metric,
									gauge_to_box(&space.metric, from->axes, box, false)) >
		MIN(from->ceiling, node->highest_ceiling))
		return 0;
	if (number < stratum->tree.n_leaves)
		return count_in_node(cloud, stratum, from, 2 * number) +
			   count_in_node(cloud, stratum, from, 2 * number + 1);
	space.n_labels = 0;
	for (int32_t i = run.first; i < run.end; i++)
		count += space_cost(&space, from, &cloud->points[stratum->first + i]) < INFINITY;
	return count;
}

int64_t
cloud_count_near(const Cloud *cloud, const Point *from)
{
	const Stratum *stratum = &cloud->strata[from->stratum];

	env_tick(cloud->space->env, 4);
	return stratum->tree.count > 0 ? count_in_node(cloud, stratum, from, 1) : 0;
}
