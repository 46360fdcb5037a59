/*
 * targets.h
 *	  Choosing the target of each round.
 */
#ifndef VA_TARGETS_H
#define VA_TARGETS_H

#include "core/moves/core.h"

typedef struct Attempt
{
	double gap; /* of its target, above the first bound */
	double work;
	int32_t core_size;
	double factor; /* by which its gap exceeded the one before */
} Attempt;

typedef struct Targets
{
	const Solver *solver;
	const Core *core;
	double origin;
	int64_t work; /* the core's, when the round began */
	Attempt before;
	Attempt next;
} Targets;

extern Targets targets_begin(const Solver *solver, const Core *core);

/* Infinite for all that the collector wants. */
extern double targets_next(Targets *targets);

/* After a round that ended with its proof. */
extern void targets_learn(Targets *targets);

#endif /* VA_TARGETS_H */
