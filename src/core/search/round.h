/*
 * round.h
 *	  Deciding whether any assignment is within some ceilings.
 */
#ifndef VA_ROUND_H
#define VA_ROUND_H

#include "core/moves/cycles.h"
#include "core/improve/schedule.h"

/* What rounds on one oracle share, even for different solvers.  Zero it to start. */
typedef struct Rounds
{
	Moves moves;
	int32_t core_size; /* of the last round */
	int64_t work;      /* of all rounds, without the improver's */

	/* What is known while the oracle stays at this solve. */
	int64_t n_solves;
	int32_t width; /* the most new pairs a worker that a core may have */
	Catalog catalog;
	double catalog_room; /* that it is complete for, or -1 */
	double crowded_room; /* in which the cycles were too many to combine */
} Rounds;

extern void rounds_free(Rounds *rounds, Env *env);

/*
 * Combines the cycles for the taker, and lists them first, for the given room, if
 * that has not been done.  Returns false if there are too many for this work.
 */
extern bool rounds_combine(Rounds *rounds, Oracle *oracle, Taker *taker,
						   double listed_room, int64_t work);

/*
 * Offers the improver's solver what there is within the ceilings, and lowers them
 * as its own fall.  Returns true on the proof that nothing is left within them,
 * and false if the solver must stop first.
 */
extern bool round_run(Rounds *rounds, Improver *improver, double *ceilings);

#endif /* VA_ROUND_H */
