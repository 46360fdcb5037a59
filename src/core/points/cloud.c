/*
 * cloud.c
 *	  Making the trees, and what their nodes know of the points in them.
 */
#include "cloud.h"

#define NEAR_CEILING 0x1p-40 /* a share of it, within which the judge is asked */

static void
plant_stratum(Arena *arena, Cloud *cloud, Stratum *stratum, const Point *points,
			  const int32_t *order, double *axes)
{
	size_t n_axes = cloud->space->metric.n_axes;
	int32_t count = stratum[1].first - stratum->first;

	for (int32_t i = 0; i < count; i++)
	{
		memcpy(axes + i * n_axes, points[order[i]].axes, n_axes * sizeof(double));
		env_tick(arena->env, (int64_t) n_axes + 4);
	}
	if (count > 0)
		stratum->tree = kd_create(arena, axes, count, (int) n_axes,
								  n_axes > TREE_AXES ? count + 1 : KD_LEAF);
	for (int32_t i = 0; i < count; i++)
	{
		cloud->points[stratum->first + i] = points[order[stratum->tree.order[i]]];
		cloud->points[stratum->first + i].axes = kd_point(&stratum->tree, i);
		env_tick(arena->env, 8);
	}
	stratum[1].first_node = stratum->first_node + 2 * (size_t) stratum->tree.n_leaves;
	env_tick(arena->env, 16);
}

static void
describe_node(Cloud *cloud, const Stratum *stratum, int32_t node)
{
	size_t n_labels = cloud->space->n_labels;
	CloudNode *own = &cloud->nodes[stratum->first_node + node];
	int32_t *labels = cloud->node_labels + (stratum->first_node + node) * n_labels;
	VaRun run = kd_run(&stratum->tree, node);

	*own = (CloudNode){-INFINITY, INFINITY, 0, 0};
	for (int32_t i = run.first; i < run.end; i++)
	{
		const Point *point = &cloud->points[stratum->first + i];

		own->highest_ceiling = MAX(own->highest_ceiling, point->ceiling);
		own->lowest_ceiling = MIN(own->lowest_ceiling, point->ceiling);
		for (size_t k = 0; k < n_labels; k++)
			labels[k] = i == run.first || labels[k] == point->labels[k] ? point->labels[k]
																		: MIXED_LABELS;
		env_tick(cloud->space->env, 2);
	}
}

Cloud
cloud_create(Arena *arena, const Space *space, const Point *points, int32_t count)
{
	Env *env = arena->env;
	Arena scratch = {.env = env};
	int32_t *first = TAKE_ZEROED(&scratch, int32_t, space->n_strata + 2);
	int32_t *order = TAKE(&scratch, int32_t, count);
	double *axes = TAKE(&scratch, double, (size_t) count * space->metric.n_axes);
	Cloud cloud = {space, count, TAKE(arena, Point, count),
				   TAKE_ZEROED(arena, Stratum, space->n_strata + 1),
				   .levels = TAKE_ZEROED(arena, double, count)};

	for (int32_t i = 0; i < count; i++)
	{
		first[points[i].stratum + 1]++;
		env_tick_at(env, i);
	}
	open_groups(env, first, space->n_strata);
	for (int32_t i = 0; i < count; i++)
	{
		order[first[points[i].stratum + 1]++] = i;
		env_tick_at(env, i);
	}
	for (int32_t s = 0; s < space->n_strata; s++)
	{
		cloud.strata[s + 1].first = first[s + 1];
		plant_stratum(arena, &cloud, &cloud.strata[s], points, order + first[s], axes);
	}
	arena_free(&scratch);

	size_t n_nodes = cloud.strata[space->n_strata].first_node;

	cloud.nodes = TAKE(arena, CloudNode, n_nodes);
	cloud.node_labels = TAKE(arena, int32_t, n_nodes * space->n_labels);
	if (space->metric.n_axes <= TREE_AXES)
		cloud.slopes = TAKE_ZEROED(arena, double, n_nodes * space->metric.n_axes);
	for (const Stratum *stratum = cloud.strata; stratum < cloud.strata + space->n_strata;
		 stratum++)
		for (int32_t node = 1; node < 2 * stratum->tree.n_leaves; node++)
			describe_node(&cloud, stratum, node);
	return cloud;
}

/*
 * Each axis in turn gets the slope of least squares for what the others leave.  Starting
 * from the parent's plane, one such sweep is near enough.
 */
static void
fit_slopes(const Cloud *cloud, const Stratum *stratum, int32_t node, double *slopes)
{
	int n_axes = stratum->tree.n_axes;
	const double *box = kd_box(&stratum->tree, node);
	VaRun run = kd_run(&stratum->tree, node);
	int32_t stride = (run.end - run.first) / PLANE_SAMPLES + 1;
	double rests[PLANE_SAMPLES];
	const double *axes[PLANE_SAMPLES];
	int count = 0;

	for (int32_t i = run.first; i < run.end; i += stride)
	{
		axes[count] = kd_point(&stratum->tree, i);
		rests[count] = cloud->levels[stratum->first + i];
		for (int axis = 0; axis < n_axes; axis++)
			rests[count] -= slopes[axis] * (axes[count][axis] - box[axis]);
		if (rests[count] < INFINITY)
			count++;
	}
	for (int axis = 0; axis < n_axes && count > n_axes; axis++)
	{
		double mean = 0;
		double products = 0;
		double squares = 0;

		for (int i = 0; i < count; i++)
			mean += axes[i][axis];
		mean /= count;
		for (int i = 0; i < count; i++)
		{
			products += (axes[i][axis] - mean) * (rests[i] - rests[0]);
			squares += (axes[i][axis] - mean) * (axes[i][axis] - mean);
		}

		double change = isfinite(products / squares) ? products / squares : 0;

		slopes[axis] += change;
		for (int i = 0; i < count; i++)
			rests[i] -= change * (axes[i][axis] - mean);
	}
	env_tick(cloud->space->env, 3 * (int64_t) count * n_axes + 8);
}

static void
weigh_node(Cloud *cloud, const Stratum *stratum, int32_t node)
{
	size_t n_axes = cloud->slopes ? stratum->tree.n_axes : 0;
	CloudNode *own = &cloud->nodes[stratum->first_node + node];
	double *slopes =
		cloud->slopes ? cloud->slopes + (stratum->first_node + node) * n_axes : NULL;
	const double *box = kd_box(&stratum->tree, node);
	VaRun run = kd_run(&stratum->tree, node);
	double middle[TREE_AXES];
	double magnitude = 0;

	for (size_t axis = 0; axis < n_axes; axis++)
	{
		middle[axis] = (box[axis] + box[n_axes + axis]) / 2;
		slopes[axis] =
			node > 1 ? cloud->slopes[(stratum->first_node + node / 2) * n_axes + axis]
					 : 0;
	}
	if (slopes)
		fit_slopes(cloud, stratum, node, slopes);
	own->least_level = own->plane = INFINITY;
	for (int32_t i = run.first; i < run.end; i++)
	{
		const double *point = kd_point(&stratum->tree, i);
		double level = cloud->levels[stratum->first + i];

		own->least_level = MIN(own->least_level, level);
		for (size_t axis = 0; axis < n_axes; axis++)
			level -= slopes[axis] * (point[axis] - middle[axis]);
		own->plane = MIN(own->plane, level);
		env_tick(cloud->space->env, (int64_t) n_axes / 2 + 1);
	}
	for (size_t axis = 0; axis < n_axes; axis++)
		magnitude += fabs(slopes[axis]) * (fabs(box[axis]) + fabs(box[n_axes + axis]));
	if (own->plane < INFINITY)
		own->plane -= 32 * DBL_EPSILON * (magnitude + fabs(own->plane));
}

void
cloud_weigh(Cloud *cloud)
{
	for (const Stratum *stratum = cloud->strata;
		 stratum < cloud->strata + cloud->space->n_strata; stratum++)
	{
		for (int32_t node = 1; node < 2 * stratum->tree.n_leaves; node++)
			weigh_node(cloud, stratum, node);
		env_tick(cloud->space->env, 2);
	}
}

void
cloud_hide(Cloud *cloud, int32_t place)
{
	const Stratum *stratum = &cloud->strata[cloud->points[place].stratum];
	CloudNode *nodes = cloud->nodes + stratum->first_node;
	int32_t node = kd_leaf_of(&stratum->tree, place - stratum->first);
	VaRun run = kd_run(&stratum->tree, node);

	cloud->levels[place] = nodes[node].least_level = INFINITY;
	for (int32_t i = run.first; i < run.end; i++)
		nodes[node].least_level =
			MIN(nodes[node].least_level, cloud->levels[stratum->first + i]);
	for (; node > 1; node /= 2)
		nodes[node / 2].least_level =
			MIN(nodes[node].least_level, nodes[node ^ 1].least_level);
	env_tick(cloud->space->env, run.end - run.first + 32);
}

bool
space_allows(const Space *space, const Point *a, const Point *b, double distance)
{
	double ceiling = MIN(a->ceiling, b->ceiling);

	for (int k = 0; k < space->n_labels; k++)
		if (a->labels[k] == b->labels[k])
			return false;
	if (space->judge && fabs(distance - ceiling) <= NEAR_CEILING * distance)
		distance = space->judge(a->axes, b->axes);
	return distance <= ceiling;
}

double
space_cost(const Space *space, const Point *a, const Point *b)
{
	double distance = metric_distance(&space->metric, a->axes, b->axes,
									  metric_gauge(&space->metric, a->axes, b->axes));

	env_tick(space->env, space->metric.n_axes / 4 + 12);
	return space_allows(space, a, b, distance)
			   ? space->factor * distance + (a->term + b->term)
			   : INFINITY;
}
