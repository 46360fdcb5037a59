/*
 * incumbent.h
 *	  The collectors of one best assignment.
 */
#ifndef VA_INCUMBENT_H
#define VA_INCUMBENT_H

#include "collector.h"

typedef struct Best
{
	Collector collector;
	Plan *plan;
} Best;

/* Takes what is better than its plan, or dominates it. */
extern Best *best_create(Arena *arena, const Goal *goal);

typedef struct TieBreaker
{
	Collector collector;
	Best *best;
	double *steps;
} TieBreaker;

/* Takes only what dominates the best one's plan, and puts it there. */
extern TieBreaker *tie_breaker_create(Arena *arena, Best *best);

/* Fits the steps to the plan.  Returns whether they are new, or have shrunk. */
extern bool tie_breaker_aim(TieBreaker *breaker);

#endif /* VA_INCUMBENT_H */
