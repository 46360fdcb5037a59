/*
 * clouds.h
 *	  The two tables of points, as they were given.
 */
#ifndef VA_CLOUDS_H
#define VA_CLOUDS_H

#include "layer.h"

struct VaClouds
{
	Arena arena;
	VaPoints given;
	Space space;
	Point *points[2]; /* in the given order; those without a pair have an infinite term */
};

/* nests.c: returns false if the limits are not all counts that nest on one side each. */
extern bool nests_find(Arena *arena, const VaClouds *clouds, const VaSifting *sifting,
					   Demands *demands);

#endif /* VA_CLOUDS_H */
