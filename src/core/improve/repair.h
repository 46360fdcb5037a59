/*
 * repair.h
 *	  A local search that may break rows on its way.  It proves nothing.
 *
 * It needs no incumbent, so it finds the first one under tight budgets and limits.
 */
#ifndef VA_REPAIR_H
#define VA_REPAIR_H

#include "core/collect/solver.h"
#include "core/moves/moves.h"

typedef struct Repair Repair;

/* Starts from the base, with these moves from it. */
extern Repair *repair_create(Solver *solver, const Plan *base, const Moves *moves);
extern void repair_free(Repair *repair);

/* Returns false once it has gone so long without success that a new start is due. */
extern bool repair_run(Repair *repair, int64_t work);

#endif /* VA_REPAIR_H */
