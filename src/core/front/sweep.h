/*
 * sweep.h
 *	  Collecting the points of many zones in one pass over the cheap assignments.
 */
#ifndef VA_SWEEP_H
#define VA_SWEEP_H

#include "core/strategy/strategy.h"
#include "zones.h"

/* Points that nothing dominates.  Zero it to start. */
typedef struct Harvest
{
	int32_t count;
	Plan **points;
} Harvest;

extern void harvest_add(Harvest *harvest, const Form *form, const Plan *plan);
extern void harvest_free(Harvest *harvest, Env *env);

/*
 * At the oracle's weights, widens a room until it covers this zone, and closes every
 * other that it covers too.  Gives up where the assignments are too many.  The room
 * starts near the one that is given, which it updates.
 */
extern void sweep_zone(Engine *engine, Zones *zones, int32_t zone, double *room,
					   Harvest *harvest);

#endif /* VA_SWEEP_H */
