/*
 * groups_mixer.h
 *	  The mixer as a heuristic for totals_by, within all the limits.
 */
#ifndef VA_GROUPS_MIXER_H
#define VA_GROUPS_MIXER_H

#include "core/collect/solver.h"
#include "groups_stock.h"

typedef struct GroupsMixer GroupsMixer;

/* Starts from the incumbent.  NULL if the groups are no kits. */
extern GroupsMixer *groups_mixer_create(Solver *solver);
extern void groups_mixer_free(GroupsMixer *own);

/* Works for a short while.  Returns false if another search has overtaken it. */
extern bool groups_mixer_run(GroupsMixer *own);

#endif /* VA_GROUPS_MIXER_H */
