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

typedef struct LocalSearch LocalSearch;

/*
 * Starts from the oracle's plan, with these moves from it.  A longer history takes
 * longer and ends better.  The solver must have an incumbent and a bound.
 */
extern LocalSearch *local_search_create(Solver *solver, const Moves *moves,
										int32_t history_length);
extern void local_search_free(LocalSearch *search);

/* Returns false once it has settled. */
extern bool local_search_run(LocalSearch *search, int64_t work);

#endif /* VA_LOCAL_SEARCH_H */
