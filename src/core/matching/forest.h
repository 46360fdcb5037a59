/*
 * forest.h
 *	  The alternating trees and nested blossoms of Edmonds' method.
 *
 * The blossoms 0 .. n - 1 are the vertices.  An arc is an edge with a direction: 2e leads
 * from its tail to its head, and 2e + 1 back.
 */
#ifndef VA_FOREST_H
#define VA_FOREST_H

#include "core/graph/graph.h"

/* Each is also the rate at which an outermost blossom's prices follow the level. */
typedef enum Label
{
	INNER = -1,
	UNREACHED = 0,
	OUTER = 1
} Label;

typedef struct Blossom
{
	int32_t parent; /* -1 if it is outermost */
	int32_t base;   /* the vertex that is not matched within it */
	int32_t first;  /* the child with the base; -1 in a vertex or an unused blossom */
	int32_t next;   /* round the parent's odd cycle, or among the unused */
	int32_t link;   /* the arc to that one */
	int32_t entry;  /* the arc by which an inner blossom was reached */
	Label label;    /* UNREACHED, if it has a parent */
	bool is_marked;
	double radius; /* half its dual, less its label times the level */
} Blossom;

typedef struct Vertex
{
	int32_t top;     /* its outermost blossom */
	int32_t mate;    /* the matched arc from it, or -1 */
	int32_t tree;    /* its root, if it is in one */
	int32_t ring[2]; /* its neighbours among that tree's vertices */
	double price;    /* less its label times the level */
} Vertex;

typedef struct Forest
{
	Env *env;
	int32_t n;
	const int32_t *tails; /* by arc */
	Vertex *vertices;     /* from n on, the head of each tree's ring */
	Blossom *blossoms;
	int32_t unused;
	double level;

	/* Vertices and blossoms whose next events may have come nearer. */
	int32_t n_changed;
	int32_t *changed;
	bool *is_changed;

	int32_t *stack;
	int32_t *members;
} Forest;

static inline int32_t
arc_head(const Forest *forest, int32_t arc)
{
	return forest->tails[arc ^ 1];
}

static inline Label
vertex_label(const Forest *forest, int32_t v)
{
	return forest->blossoms[forest->vertices[v].top].label;
}

static inline int32_t
forest_n_blossoms(const Forest *forest)
{
	return forest->n + forest->n / 2;
}

/* Each vertex starts as a tree of its own, with the level for its price. */
extern Forest forest_create(Arena *arena, int32_t n, const int32_t *tails, double level);

/* The steps for a tight arc from an outer vertex.  Returns whether it has augmented. */
extern bool forest_take_arc(Forest *forest, int32_t arc);

/* For an inner blossom whose dual has fallen to 0. */
extern void forest_expand(Forest *forest, int32_t b);

#endif /* VA_FOREST_H */
