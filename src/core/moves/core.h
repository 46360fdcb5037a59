/*
 * core.h
 *	  The core: the moves that an assignment within some room could make.
 *
 * By the oracle's certificate, their penalties add up to at most the room.  So only
 * cycles that fit the room matter.  If they are few, their combinations can simply be
 * tried.
 */
#ifndef VA_CORE_H
#define VA_CORE_H

#include "cycles.h"

/* What searches on one oracle share, even for different solvers.  Zero it to start. */
typedef struct Core
{
	Moves moves;
	int64_t work; /* of all searches in it, without the heuristics' */

	/* What is known while the oracle stays at this solve. */
	int64_t n_solves;
	int32_t width; /* the most new pairs a worker that it may have */
	CycleList list;
	double listed_room;  /* for which that is complete, or -1 */
	double crowded_room; /* from which on the cycles are too many to combine */
	int64_t first_work;  /* its work at that solve */
	int effort;          /* times the usual, that combining has for them */
	int64_t combined;    /* the work of the combining that ended this round, or 0 */
} Core;

extern void core_free(Core *core, Env *env);

/*
 * Makes the moves those from the base for this room.  Returns whether they are all; ties
 * can make the whole table fit, so a core starts with a limit on its width.
 */
extern bool core_cut(Core *core, Solver *solver, const Plan *base, const double *ceilings,
					 double room);
extern void core_widen(Core *core);

extern bool core_may_combine(Core *core, const Oracle *oracle, double room);

/* Lets combining try again with this effort, if that is much more than it had. */
extern void core_raise_effort(Core *core, const Oracle *oracle, int effort);

/*
 * Offers the combinations of cycles that fit the room and the ceilings.  Lists the cycles
 * first, for listed_room, if need be.  Returns false if there are too many for this work.
 */
extern bool core_combine(Core *core, Solver *solver, double *ceilings, double room,
						 double listed_room, int64_t work);

/*
 * By how much to widen the room after combining took this work, so that it takes a few
 * times as much.
 */
static inline double
sweep_growth(int64_t work)
{
	return work < LIGHT_SWEEP ? 2 : work < HEAVY_SWEEP ? 1.35 : 1.15;
}

#endif /* VA_CORE_H */
