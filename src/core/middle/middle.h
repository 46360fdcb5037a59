/*
 * middle.h
 *	  Meeting in the middle, for gaps that are a matter of hitting a number.
 *
 * Where errors cancel, every reduced cost is 0 and the relaxations say nothing.  A small
 * problem is then settled outright, which is the one proof that a heuristic gives.
 */
#ifndef VA_MIDDLE_H
#define VA_MIDDLE_H

#include "meeting.h"

typedef struct Middle
{
	Arena arena;
	Meeting meeting;
	KeyPairs index; /* of the slots' side */
	uint64_t n_draws;
	int size;         /* of the next halves, in units of their partners */
	int32_t n_listed; /* the most ways of the next first half */
	bool is_whole;    /* the halves hold all units, and have missed nothing so far */
} Middle;

/* middle.c: there must be an incumbent. */
extern Middle *middle_create(Solver *solver);
extern void middle_free(Middle *middle);
extern void middle_run(Middle *middle);

/*
 * exhaust.c: sets the halves up, and returns true, if all ways of the problem can be
 * tried.
 */
extern bool exhaust_begin(Meeting *meeting);

/*
 * Tries the next share of them.  Returns false if it cannot go on; at the end it has a
 * proof.
 */
extern bool exhaust_step(Meeting *meeting);

#endif /* VA_MIDDLE_H */
