/*
 * push_relabel.h
 *	  One phase of cost scaling, on the arcs that are likely to matter to it.
 */
#ifndef VA_PUSH_RELABEL_H
#define VA_PUSH_RELABEL_H

#include "circulation.h"

/* An arc as one of its ends sees it. */
typedef struct Way
{
	double cost;   /* of a unit that leaves */
	Units room[2]; /* for more to leave, and for more to arrive */
	int32_t to;
	int32_t twin; /* the other end's */
} Way;

typedef struct Site
{
	Units excess;
	int32_t first;  /* of its ways, which end where the next node's begin */
	int32_t cursor; /* the next way to try */
} Site;

typedef struct Member
{
	int32_t arc;
	int32_t way; /* its tail's */
} Member;

/* A working copy of part of a circulation, whose last node is the hub. */
typedef struct Phase
{
	Env *env;
	Circulation *circulation;
	int32_t hub;
	double *potential;
	Site *sites;
	Way *ways;
	int32_t n_ways; /* that there is memory for */
	Member *members;
	int32_t n_members;

	int32_t *ring; /* of the nodes that wait their turn */
	int32_t head;
	int32_t n_waiting;
} Phase;

/* Deficits are the mirror image of excesses, so each routine is written once. */
static inline double
sign_of(int direction)
{
	return direction == ALONG ? 1 : -1;
}

static inline void
phase_enqueue(Phase *phase, int32_t v)
{
	int32_t place = phase->head + phase->n_waiting++;

	phase->ring[place <= phase->hub ? place : place - phase->hub - 1] = v;
}

static inline int32_t
phase_dequeue(Phase *phase)
{
	int32_t v = phase->ring[phase->head];

	phase->head = phase->head < phase->hub ? phase->head + 1 : 0;
	phase->n_waiting--;
	return v;
}

extern Phase phase_create(Arena *arena, Circulation *circulation, double *potential);
extern void phase_free(Phase *phase);

/*
 * Changes the flow and the potentials so that, of the arcs that are wrong or within the
 * width of it, none is wrong by more than the step.  Returns how many flows changed; or
 * -1, with the flow as it was, if that takes too much work or memory.
 */
extern int32_t phase_run(Phase *phase, double width, double step);

/* global_update.c: no way gets more wrong than the step. */
extern void phase_update_globally(Phase *phase, double step, int direction);

#endif /* VA_PUSH_RELABEL_H */
