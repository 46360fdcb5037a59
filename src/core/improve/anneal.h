/*
 * anneal.h
 *	  Simulated annealing on a walk.  It needs no incumbent, and proves nothing.
 */
#ifndef VA_ANNEAL_H
#define VA_ANNEAL_H

#include "walk.h"

typedef struct Anneal Anneal;

/* Starts from the base, with these moves from it, and cools over so many draws. */
extern Anneal *anneal_create(Solver *solver, const Plan *base, const Moves *moves,
							 double n_draws);
extern void anneal_free(Anneal *anneal);

/* Returns false once it is cold. */
extern bool anneal_run(Anneal *anneal, int64_t work);

#endif /* VA_ANNEAL_H */
