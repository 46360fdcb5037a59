/*
 * kd_tree.h
 *	  Points in a balanced tree of boxes.
 *
 * The root is node 1, and node v has the children 2v and 2v + 1.  The points are put in
 * an order in which each node has a run of places.  Each user walks the tree in its own
 * way.
 */
#ifndef VA_KD_TREE_H
#define VA_KD_TREE_H

#include "core/base/order.h"

typedef struct KdTree
{
	int n_axes;
	int32_t count;
	int32_t n_leaves; /* which is also the first leaf's number */
	int32_t *order;   /* the given point at each place */
	double *points;   /* by place */
	double *boxes;    /* by node: the lowest of each axis, and then the highest */
} KdTree;

/* There is a point at least, and no leaf gets more than its size, which is 2 or more. */
extern KdTree kd_create(Arena *arena, const double *points, int32_t count, int n_axes,
						int32_t leaf_size);

/* A node's places.  Those of one depth share them out as evenly as they can. */
static inline VaRun
kd_run(const KdTree *tree, int32_t node)
{
	int depth = 31 - __builtin_clz((unsigned) node);
	int64_t before = node - ((int64_t) 1 << depth);

	return (VaRun){(int32_t) (before * tree->count >> depth),
				   (int32_t) ((before + 1) * tree->count >> depth)};
}

static inline int32_t
kd_leaf_of(const KdTree *tree, int32_t place)
{
	return tree->n_leaves +
		   (int32_t) (((place + (int64_t) 1) * tree->n_leaves - 1) / tree->count);
}

static inline const double *
kd_point(const KdTree *tree, int32_t place)
{
	return tree->points + (size_t) place * tree->n_axes;
}

static inline double *
kd_box(const KdTree *tree, int32_t node)
{
	return tree->boxes + (size_t) node * 2 * tree->n_axes;
}

#endif /* VA_KD_TREE_H */
