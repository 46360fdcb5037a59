/*
 * strategy.h
 *	  In which order the bound, the rounds and the heuristics get to work.
 */
#ifndef VA_STRATEGY_H
#define VA_STRATEGY_H

#include "core/collect/incumbent.h"
#include "core/moves/core.h"

/* What the optimisations on one form share. */
typedef struct Engine
{
	Oracle *oracle;
	Core core;
} Engine;

extern Engine engine_create(const Form *form);
extern void engine_free(Engine *engine);

/* Gives the collector all that it wants, with a proof, unless the solver must stop. */
extern void strategy_solve(Engine *engine, Solver *solver, VaMethod method);

/* The second half of that, from whatever weights the oracle is at. */
extern void strategy_close_gap(Engine *engine, Solver *solver, const Plan *base);

/*
 * One round, for all that the collector wants.  Returns whether it ended with its proof.
 */
extern bool strategy_exhaust(Engine *engine, Solver *solver);

/* budgets.c: looks for any assignment within the budgets, whatever its objective. */
extern void strategy_meet_budgets(Engine *engine, Solver *solver);

/* ties.c: makes the best plan one that nothing dominates.  Returns what stopped that. */
extern VaStop strategy_break_ties(Engine *engine, Solver *solver, Best *best,
								  VaMethod method);

/*
 * ties.c: the best plan for one of the user's costs alone; NULL if there is none, or no
 * proof in time.  Without side rows the time limit does not apply.
 */
extern Plan *strategy_best_of_cost(Arena *arena, Engine *engine, int k, bool breaks_ties,
								   bool *is_proven);

#endif /* VA_STRATEGY_H */
