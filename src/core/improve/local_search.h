/*
 * local_search.h
 *	  A local search by short random cycles.  It proves nothing.
 *
 * It needs no relaxation, so it suits the problems on which those say little:
 * very many costs, and signed errors that cancel.
 */
#ifndef VA_LOCAL_SEARCH_H
#define VA_LOCAL_SEARCH_H

#include "core/moves/moves.h"
#include "core/collect/solver.h"

typedef struct Wanderer Wanderer;

/*
 * Starts from the oracle's plan, with these moves from it.  A longer memory takes
 * longer and ends better.  The solver must have an incumbent and a bound.
 */
extern Wanderer *wanderer_create(Solver *solver, const Moves *moves, int32_t memory);
extern void wanderer_free(Wanderer *wanderer);

/* Returns false once it has settled. */
extern bool wanderer_run(Wanderer *wanderer, int64_t work);

#endif /* VA_LOCAL_SEARCH_H */
