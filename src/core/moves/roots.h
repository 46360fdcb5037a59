/*
 * roots.h
 *	  Going through the cycles of moves by one node after another, each then being
 *	  removed.
 *
 * Once every cycle through a node is accounted for, the node can go, which keeps
 * later searches small; so can any node that is then left without a way in or out.
 * Every cycle that changes a pair passes through a worker and a job, so the hub and
 * the smaller side are all the roots that are needed.
 */
#ifndef VA_ROOTS_H
#define VA_ROOTS_H

#include "core/graph/paths.h"
#include "moves.h"

/* It must not be copied. */
typedef struct Roots
{
	const Form *form;
	Graph graph;
	Paths paths;        /* from the root or to it; removed nodes stay marked there */
	int32_t *degree[2]; /* moves to and from nodes that remain */
	int32_t n_tried;
} Roots;

extern void roots_init(Roots *roots, Arena *arena, const Form *form, const Moves *moves,
					   int direction);

/* Returns -1 when there are no more. */
extern int32_t roots_next(Roots *roots);
extern void roots_remove(Roots *roots, int32_t root);

#endif /* VA_ROOTS_H */
