/*
 * round.h
 *	  Deciding whether any assignment is within some ceilings.
 */
#ifndef VA_ROUND_H
#define VA_ROUND_H

#include "improve.h"

/* What the rounds of one stage share. */
typedef struct Rounds
{
	Solver *solver;
	Improver improver;
	Moves moves;
	int32_t width;     /* the most new pairs a worker that a core may have */
	int32_t core_size; /* of the last round */
	int64_t work;      /* of all rounds, without the improver's */
} Rounds;

extern Rounds rounds_begin(Solver *solver);
extern void rounds_end(Rounds *rounds);

/*
 * Offers the solver what there is within the ceilings, and lowers them as its
 * own fall.  Returns true on the proof that nothing is left within them, and
 * false if the solver must stop first.
 */
extern bool round_run(Rounds *rounds, double *ceilings);

#endif /* VA_ROUND_H */
