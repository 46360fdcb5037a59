/*
 * symmetry.h
 *	  Keys that can be swapped without a change to any total or limit.
 */
#ifndef VA_SYMMETRY_H
#define VA_SYMMETRY_H

#include "program.h"

typedef struct Symmetry
{
	int side;
	int32_t *first_orbit; /* by key of the source; -1 if it is like no other.  NULL if all
							 are. */
	int32_t *place;       /* by pair of the source: among its key's; NULL for workers */
} Symmetry;

extern Symmetry symmetry_find(Arena *arena, const VaInstance *instance);

/* Gives the variables their orbits. */
extern void symmetry_apply(const Symmetry *symmetry, Program *program);

#endif /* VA_SYMMETRY_H */
