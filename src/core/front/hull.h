/*
 * hull.h
 *	  The corners of the convex hull of all pairs of totals, on the side that
 *	  faces low costs.  They are the pieces of F(t), and the frame of the front.
 */
#ifndef VA_HULL_H
#define VA_HULL_H

#include "core/strategy/strategy.h"

typedef struct Hull
{
	int32_t count;
	Plan **corners; /* by rising first total, so falling second */
	bool complete;  /* false if the time ran out */
} Hull;

/* Without keep_pairs, the corners have only their totals and magnitudes. */
extern Hull hull_find(Arena *arena, Engine *engine, bool keep_pairs);

/* The weights for which two corners tie, the larger near 1. */
extern void hull_weights(const Plan *left, const Plan *right, double weights[2]);

/* Negative if the point is below the line through the two, 0 on it, positive above. */
extern int hull_side(const Form *form, const Plan *left, const Plan *right,
					 const Plan *point);

#endif /* VA_HULL_H */
