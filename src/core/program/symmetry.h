/*
 * symmetry.h
 *	  Keys that can be swapped without a change to any total or limit.
 */
#ifndef VA_SYMMETRY_H
#define VA_SYMMETRY_H

#include "program.h"

typedef struct ExtraOrbit
{
	int32_t key;
	int32_t orbit;
} ExtraOrbit;

typedef struct Symmetry
{
	int side;
	int32_t *first_orbit; /* by source key; -1 for one like no other; or NULL */
	int32_t *place;       /* by pair of the source: among its key's; NULL for workers */
	ExtraOrbit *extras;   /* by those of the instance */
} Symmetry;

extern Symmetry symmetry_find(Arena *arena, const VaInstance *instance);

/* Gives the variables their orbits. */
extern void symmetry_apply(const Symmetry *symmetry, Program *program);

#endif /* VA_SYMMETRY_H */
