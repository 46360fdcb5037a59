/*
 * staircase.h
 *	  The non-dominated points found so far between two neighbouring corners.
 */
#ifndef VA_STAIRCASE_H
#define VA_STAIRCASE_H

#include "core/strategy/strategy.h"

typedef struct Staircase
{
	int32_t count;
	Plan **points; /* by rising first total; the first and last are the corners */

	/* Nothing that fits this room is missing from the points; -1 if that is unknown. */
	double room;
} Staircase;

/*
 * Goes through the assignments in the order of the oracle's weighted cost, for as
 * long as that is cheaper than a search for each point would be.
 */
extern Staircase staircase_collect(Engine *engine, const Plan *left, const Plan *right);
extern void staircase_free(Staircase *staircase, Env *env);

/* The last point whose first total is at most this, or else the first. */
extern int32_t staircase_find(const Staircase *staircase, double total);

#endif /* VA_STAIRCASE_H */
