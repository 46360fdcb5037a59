/*
 * solver.h
 *	  The state of one optimisation, which all its stages share: the best
 *	  assignment so far, the bound, and the ceilings that a better one must meet.
 */
#ifndef VA_SOLVER_H
#define VA_SOLVER_H

#include "core/model/goal.h"
#include "core/flow/oracle.h"

/* What the optimisations of one call share. */
typedef struct Engine
{
	Oracle *oracle;
	struct Rounds *rounds;
} Engine;

typedef struct Solver
{
	const VaInstance *instance;
	Env *env;
	Arena *arena;
	Oracle *oracle;
	struct Rounds *rounds;
	const Model *model;
	double max_gap;
	bool may_improve; /* on the answers of the parametric search, while that runs */
	bool reports;     /* its figures are the user's, so they go into progress reports */

	const Plan *start; /* of branch and bound: the oracle's plan, or one as good */

	bool found; /* there is an incumbent */
	Plan *incumbent;
	bool ties_are_open; /* a limit has ended the breaking of ties */
	double objective;   /* infinite without an incumbent */
	double bound;
	bool proven; /* nothing is under the ceilings */

	/*
	 * What the search looks for: totals within these ceilings and, if steps is
	 * set, under them by at least a step in all.
	 */
	double *ceilings;
	double *steps;
	int64_t version; /* counts the changes of the incumbent */

	double *multipliers; /* of the parametric bound */
	int64_t iterations;
	int64_t nodes;
} Solver;

/* solver.c */
extern Engine engine_create(Arena *arena, const VaInstance *instance);
extern void engine_free(Engine engine);
extern Solver solver_create(Arena *arena, Engine engine, const Model *model);
extern bool solver_offer(Solver *solver, const Plan *plan);
extern void solver_lower_ceilings(const Solver *solver, double *ceilings);
extern void solver_raise_bound(Solver *solver, double bound);
extern void solver_rule_out(Solver *solver, const double *ceilings);
extern VaStop solver_must_stop(const Solver *solver);
extern double relative_gap(double objective, double bound);

/* parametric.c: finds the bound, and leaves the oracle at the weights that attain it. */
extern void parametric_search(Solver *solver);

/* exact.c: closes the gap, from whatever weights the oracle is at. */
extern void exact_search(Solver *solver);

/* dominance.c: makes a proven incumbent one that nothing dominates. */
extern void dominance_break_ties(Solver *solver);
extern void dominance_search(Solver *solver);

#endif /* VA_SOLVER_H */
