/*
 * kd_tree.c
 *	  Halving each box along its longest side.
 */
#include "kd_tree.h"

static void
measure_box(Env *env, KdTree *tree, const double *points, int32_t node, VaRun run)
{
	double *low = kd_box(tree, node);
	double *high = low + tree->n_axes;

	for (int axis = 0; axis < tree->n_axes; axis++)
	{
		low[axis] = INFINITY;
		high[axis] = -INFINITY;
	}
	for (int32_t place = run.first; place < run.end; place++)
	{
		const double *point = points + (size_t) tree->order[place] * tree->n_axes;

		for (int axis = 0; axis < tree->n_axes; axis++)
		{
			low[axis] = MIN(low[axis], point[axis]);
			high[axis] = MAX(high[axis], point[axis]);
		}
		env_tick(env, tree->n_axes + 2);
	}
}

/* Leaves no point before the middle that is higher on the axis than one after it. */
static void
split(Env *env, KdTree *tree, const double *values, VaRun run, int32_t middle,
	  double *scratch)
{
	int32_t *order = tree->order;

	for (int32_t place = run.first; place < run.end; place++)
	{
		scratch[place - run.first] = values[(size_t) order[place] * tree->n_axes];
		env_tick(env, 2);
	}

	double median = select_value(env, scratch, run.end - run.first, middle - run.first);

	for (int32_t place = run.first; place < run.end;)
	{
		int32_t point = order[place];
		double value = values[(size_t) point * tree->n_axes];
		int32_t to = value < median ? run.first++ : value > median ? --run.end : place;

		order[place] = order[to];
		order[to] = point;
		place += value <= median;
		env_tick(env, 4);
	}
}

KdTree
kd_create(Arena *arena, const double *points, int32_t count, int n_axes,
		  int32_t leaf_size)
{
	Env *env = arena->env;
	KdTree tree = {n_axes, count, 1, TAKE(arena, int32_t, count),
				   .points = TAKE(arena, double, (size_t) count *n_axes)};

	while ((int64_t) tree.n_leaves * leaf_size < count)
		tree.n_leaves *= 2;
	tree.boxes = TAKE(arena, double, 4 * (size_t) tree.n_leaves * n_axes);
	for (int32_t place = 0; place < count; place++)
	{
		tree.order[place] = place;
		env_tick_at(env, place);
	}
	for (int32_t node = 1; node < 2 * tree.n_leaves; node++)
	{
		VaRun run = kd_run(&tree, node);
		const double *box = kd_box(&tree, node);
		int longest = 0;

		measure_box(env, &tree, points, node, run);
		for (int axis = 1; axis < n_axes; axis++)
			if (box[n_axes + axis] - box[axis] > box[n_axes + longest] - box[longest])
				longest = axis;
		if (node < tree.n_leaves)
			split(env, &tree, points + longest, run, kd_run(&tree, 2 * node).end,
				  tree.points);
	}
	for (int32_t place = 0; place < count; place++)
	{
		memcpy(tree.points + (size_t) place * n_axes,
			   points + (size_t) tree.order[place] * n_axes,
			   (size_t) n_axes * sizeof(double));
		env_tick(env, n_axes + 2);
	}
	return tree;
}
