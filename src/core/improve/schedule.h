/*
 * schedule.h
 *	  Looking for better assignments while a proof takes long.
 */
#ifndef VA_SCHEDULE_H
#define VA_SCHEDULE_H

#include "neighbourhood.h"
#include "local_search.h"

typedef struct Effort
{
	int64_t work;       /* spent so far */
	int64_t at_success; /* and when it last improved the incumbent */
} Effort;

typedef struct Improver
{
	Solver *solver;
	int64_t start; /* the work done before it */
	double first_bound;

	Neighbourhoods neighbourhoods;
	Effort searching;
	Wanderer *wanderer;
	int32_t memory; /* of the last wanderer */
	Effort wandering;
} Improver;

extern Improver improver_create(Solver *solver);
extern void improver_free(Improver *improver);

/* Takes the share of the work so far that is its due.  Early on, that is none. */
extern void improver_take_turn(Improver *improver, bool only_wander);

/* Works for about this long, due or not. */
extern void improver_run(Improver *improver, int64_t work);

#endif /* VA_SCHEDULE_H */
