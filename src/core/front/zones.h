/*
 * zones.h
 *	  Where points of a front may still be, as boxes under local upper bounds.
 *
 * A zone is a ceiling for each cost.  A new point splits each zone that holds it into one
 * for each cost in which another point could be lower (Klamroth, Lacour and
 * Vanderpooten).
 */
#ifndef VA_ZONES_H
#define VA_ZONES_H

#include "core/model/plan.h"

/* Set the form and the ideal to start. */
typedef struct Zones
{
	const Form *form;
	const double *ideal; /* no total is below these */
	int32_t count;
	double *ceilings; /* of each zone, the oldest first */
	int32_t n_closed;
	int32_t oldest; /* none before it is open */

	/* The zones that the next points can concern. */
	int32_t n_near;
	int32_t *near;
	int32_t *holders; /* work space */
} Zones;

static inline double *
zone_at(const Zones *zones, int32_t zone)
{
	return zones->ceilings + (size_t) zone * (size_t) zones->form->n_costs;
}

static inline bool
zone_is_open(const Zones *zones, int32_t zone)
{
	return zone_at(zones, zone)[0] > -INFINITY;
}

static inline void
zone_close(Zones *zones, int32_t zone)
{
	zone_at(zones, zone)[0] = -INFINITY;
	zones->n_closed++;
}

static inline bool
is_under(const double *totals, const double *ceilings, int count)
{
	bool is = true;

	for (int k = 0; k < count; k++)
		is &= totals[k] <= ceilings[k];
	return is;
}

/* Starts with one zone, which holds everything. */
extern void zones_begin(Zones *zones);
extern void zones_free(Zones *zones);

/* The oldest open zone, or -1.  It may renumber them. */
extern int32_t zones_next(Zones *zones);

/*
 * Takes out of the zones what these points dominate.  Returns false if the time ran out.
 */
extern bool zones_split(Zones *zones, Plan *const *points, int32_t count);

#endif /* VA_ZONES_H */
