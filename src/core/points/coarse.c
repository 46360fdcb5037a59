/*
 * coarse.c
 *	  Starting a layer from a coarser one, whose points are the leaves of its trees.
 *
 * What makes a large cloud slow is that a surplus must travel far, over many short
 * arcs.  The coarser flow has done that, and leaves only local errors.  It is just a
 * start, so it may ignore the limits and the labels.
 */
#include "layer.h"

/* The places that each coarse point stands for, by its origin. */
typedef struct Clusters
{
	VaRun *runs;
	bool are_points; /* the side is as fine as before */
} Clusters;

/* Its ceiling is higher by about its width. */
static Point
merge_points(const Cloud *cloud, VaRun run, double *axes)
{
	const Metric *metric = &cloud->space->metric;
	const Point *first = &cloud->points[run.first];
	Point merged = {.axes = axes, .stratum = first->stratum};
	double mass = 0;
	double widest = 0;

	memset(axes, 0, (size_t) metric->n_axes * sizeof(double));
	for (const Point *point = first; point < cloud->points + run.end; point++)
	{
		double share = point->most / (mass += point->most);

		for (int axis = 0; axis < metric->n_axes; axis++)
			axes[axis] += share * (point->axes[axis] - axes[axis]);
		merged.term += share * (point->term - merged.term);
		merged.ceiling = MAX(merged.ceiling, point->ceiling);
		merged.least += point->least;
		merged.most = MIN(merged.most + point->most, VA_MAX_UNITS);
		widest = MAX(widest, metric_gauge(metric, first->axes, point->axes));
		env_tick(cloud->space->env, 2 * (int64_t) metric->n_axes + 8);
	}
	merged.ceiling += metric_at_least(metric, widest);
	return merged;
}

static inline int32_t
count_leaves(const Cloud *cloud)
{
	return (int32_t) (cloud->strata[cloud->space->n_strata].first_node / 2);
}

static Cloud
coarsen(Arena *arena, const Space *space, const Cloud *cloud, Clusters *clusters)
{
	int32_t count = 0;
	int32_t most = clusters->are_points ? cloud->count : count_leaves(cloud);
	Point *points = TAKE(arena, Point, most);
	double *axes = TAKE(arena, double, (size_t) most * space->metric.n_axes);

	clusters->runs = TAKE(arena, VaRun, most);
	for (const Stratum *stratum = cloud->strata;
		 stratum < cloud->strata + space->n_strata; stratum++)
		for (int32_t i = 0;
			 i < (clusters->are_points ? stratum->tree.count : stratum->tree.n_leaves);
			 i++)
		{
			VaRun run = clusters->are_points
							? (VaRun){i, i + 1}
							: kd_run(&stratum->tree, stratum->tree.n_leaves + i);

			clusters->runs[count] =
				(VaRun){stratum->first + run.first, stratum->first + run.end};
			points[count] = merge_points(cloud, clusters->runs[count],
										 axes + (size_t) count * space->metric.n_axes);
			points[count].origin = count;
			count++;
		}
	return cloud_create(arena, space, points, count);
}

static inline VaRun *
run_at(const Layer *coarse, const Clusters *clusters, const Arc *arc, int side)
{
	return &clusters[side]
				.runs[coarse->clouds[side].points[layer_place(coarse, arc, side)].origin];
}

/* A point takes the potential that makes the best of its cluster's arcs tight for it. */
static void
refine_potentials(Layer *layer, const Layer *coarse, const Clusters *clusters)
{
	int side = !layer->lead;
	double sign = side == WORKERS ? 1 : -1;
	const Cloud *cloud = &layer->clouds[side];
	const Metric *metric = &coarse->space->metric;
	const double *theirs = coarse->solver.potential;
	double *own = layer->solver.potential + layer_node(layer, side, 0);
	double top = theirs[coarse->source + 1];

	layer->solver.potential[layer->source + 1] = top;
	layer->reward = layer->demands.grid > 0 ? rint(coarse->reward) : coarse->reward;
	layer->solver.potential[layer->source] = top - layer->reward;
	top = layer->solver.potential[layer->source + side];
	for (int32_t place = 0; place < cloud->count; place++)
	{
		own[place] = cloud->points[place].least == 0 ? top : -sign * INFINITY;
		env_tick_at(layer->env, place);
	}
	for (int32_t i = layer_first_pair(coarse); i < coarse->circulation.n_arcs; i++)
	{
		const Arc *arc = &coarse->circulation.arcs[i];
		const VaRun *run = run_at(coarse, clusters, arc, side);
		int32_t partner = layer_place(coarse, arc, !side);
		const double *axes = coarse->clouds[!side].points[partner].axes;

		for (int32_t place = run->first; place < run->end; place++)
		{
			const Point *point = &cloud->points[place];
			double cost = point->term + layer_level(coarse, !side, partner) +
						  layer->space->factor *
							  metric_distance(metric, axes, point->axes,
											  metric_gauge(metric, axes, point->axes));

			own[place] = sign * MAX(sign * own[place], -cost);
			env_tick(layer->env, metric->n_axes + 8);
		}
	}
	for (int32_t place = 0; place < cloud->count; place++)
	{
		own[place] = isinf(own[place]) ? top : own[place];
		env_tick_at(layer->env, place);
	}
	for (int32_t i = 0; i < layer->demands.n_nests; i++)
	{
		layer->solver.potential[layer->source - layer->demands.n_nests + i] =
			layer->solver.potential[layer->source + layer->demands.nests[i].side];
		env_tick_at(layer->env, i);
	}
}

/* Deals each coarse arc's units out to the points, in their order.  It uses the runs up.
 */
static void
refine_flow(Layer *layer, const Layer *coarse, const Clusters *clusters)
{
	Arena arena = {.env = layer->env};
	Units *loads = TAKE_ZEROED(&arena, Units, layer->source);

	for (int32_t i = layer_first_pair(coarse); i < coarse->circulation.n_arcs; i++)
	{
		const Arc *arc = &coarse->circulation.arcs[i];
		VaRun *runs[2] = {run_at(coarse, clusters, arc, WORKERS),
						  run_at(coarse, clusters, arc, JOBS)};

		env_tick(layer->env, 8);
		for (Units left = arc->flow; left > 0 &&
									 runs[WORKERS]->first < runs[WORKERS]->end &&
									 runs[JOBS]->first < runs[JOBS]->end;)
		{
			int32_t places[2] = {runs[WORKERS]->first, runs[JOBS]->first};
			Arc *fine = layer_add_pair(layer, places);
			Units units = left;

			for (int side = WORKERS; side <= JOBS; side++)
				units = MIN(units, layer->clouds[side].points[places[side]].most -
									   loads[layer_node(layer, side, places[side])]);
			for (int side = WORKERS; side <= JOBS; side++)
				runs[side]->first +=
					(loads[layer_node(layer, side, places[side])] += units) ==
					layer->clouds[side].points[places[side]].most;
			if (fine)
				fine->flow = MIN(units, fine->most);
			left -= units;
		}
	}
	arena_free(&arena);
}

/* A side that is much the smaller stays as it is. */
static void
start_from_coarser(Layer *layer)
{
	const Cloud *clouds = layer->clouds;
	Clusters clusters[2];
	int64_t n_points = 0;

	for (int side = WORKERS; side <= JOBS; side++)
	{
		clusters[side].are_points = clouds[side].count <= count_leaves(&clouds[!side]);
		n_points +=
			clusters[side].are_points ? clouds[side].count : count_leaves(&clouds[side]);
	}
	if (!clouds->slopes || n_points < COARSEST_POINTS ||
		2 * n_points > clouds[WORKERS].count + clouds[JOBS].count)
		return;

	Arena arena = {.env = layer->env};
	Space space = *layer->space;
	Layer coarse;

	space.n_labels = 0;
	space.judge = NULL;
	layer_init(&coarse, &arena,
			   (Cloud[]){coarsen(&arena, &space, &clouds[WORKERS], &clusters[WORKERS]),
						 coarsen(&arena, &space, &clouds[JOBS], &clusters[JOBS])},
			   (Demands){true, layer->demands.takes_most,
						 .idle_cost = layer->demands.idle_cost});
	if (layer_solve(&coarse) < 0)
	{
		refine_potentials(layer, &coarse, clusters);
		refine_flow(layer, &coarse, clusters);
	}
	layer_free(&coarse);
	arena_free(&arena);
}

int32_t
layer_solve(Layer *layer)
{
	layer->solver.potential[layer->source] = -layer->reward;
	start_from_coarser(layer);
	layer_add_nearest(layer);

	int32_t culprit = layer_balance(layer);

	if (culprit < 0)
		layer_optimise(layer);
	return culprit;
}
