/*
 * points.h
 *	  The points of a front, as they are proven.
 */
#ifndef VA_POINTS_H
#define VA_POINTS_H

#include "core/model/answer.h"
#include "core/strategy/strategy.h"

/* What it has lasts through a failed env_try(). */
typedef struct Points
{
	VaInstance *instance;
	VaFront front;
} Points;

extern void points_add_answer(Points *points, const Answer *answer, bool supported);
extern void points_add(Points *points, const Form *form, const Plan *plan,
					   bool supported);

/* Both return whether the front is whole. */

/* triangles.c: for two costs. */
extern bool triangles_walk(Points *points, Engine *engine);

/* region.c: for any number. */
extern bool region_search(Points *points, Engine *engine);

#endif /* VA_POINTS_H */
