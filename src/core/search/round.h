/*
 * round.h
 *	  Deciding whether the collector wants anything within some ceilings, a turn at a
 *	  time.
 */
#ifndef VA_ROUND_H
#define VA_ROUND_H

#include "core/moves/core.h"
#include "tree.h"

typedef struct Round
{
	Solver *solver;
	Core *core;
	const Plan *base; /* the oracle's plan, or a better place to start from */
	double *ceilings; /* they fall with the collector's */

	/* The search in progress, and what it was made for. */
	Tree *tree;
	bool is_whole;
	double room;
	double gap;
	int32_t n_finite; /* of the ceilings */
} Round;

typedef enum RoundResult
{
	ROUND_PROVEN, /* nothing that is wanted is left within the ceilings */
	ROUND_PAUSED,
	ROUND_TOO_NARROW, /* a core that left pairs out is exhausted; the next is wider */
	ROUND_STOPPED
} RoundResult;

extern Round round_begin(Solver *solver, Core *core, const Plan *base, double *ceilings);

/* Offers the solver what it finds, in about this much work. */
extern RoundResult round_take_turn(Round *round, int64_t work);
extern void round_end(Round *round);

#endif /* VA_ROUND_H */
