/*
 * cycles.h
 *	  All the cycles of moves that fit a room, for trying their combinations.
 *
 * With few costs, the optimum is among the first few thousand assignments in the
 * order of the weighted cost.  Going through those takes nanoseconds each, far
 * less than relaxations do.  Where there are too many, it gives up early.
 */
#ifndef VA_CYCLES_H
#define VA_CYCLES_H

#include "core/collect/solver.h"
#include "moves.h"

/* The cycles through a root share the starts of their paths, as a tree of steps. */
typedef struct Step
{
	int32_t move;
	int32_t before; /* -1 for the first */
} Step;

typedef struct Cycle
{
	double penalty;
	int32_t last_step;
} Cycle;

/* Zero it to start. */
typedef struct CycleList
{
	Moves moves;
	int32_t count;
	Cycle *cycles; /* by rising penalty */
	Step *steps;

	/* For each cycle, its change of each total, less an allowance for rounding. */
	double *changes;
	double allowance; /* relative to the terms */

	/* And a set of bits, which two cycles share if they need the same move. */
	int32_t n_words;
	uint64_t *claims;
} CycleList;

/*
 * cycles.c: returns false if it takes more than this work, or so many times the usual
 * memory.
 */
extern bool cycles_list(CycleList *list, const Form *form, const Moves *moves,
						double room, int64_t work, int times);
extern void cycles_free(CycleList *list, Env *env);

/*
 * combine.c: offers the combinations that fit the room and, added to the oracle's plan,
 * are within the ceilings, which fall with the collector's.  Returns whether it got
 * through all.  No pair may have room for two units.
 */
extern bool cycles_combine(const CycleList *list, Solver *solver, double *ceilings,
						   double room, int64_t work);

#endif /* VA_CYCLES_H */
