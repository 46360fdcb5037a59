/*
 * solver.h
 *	  The state of one optimisation, which all its stages share: who collects the
 *	  assignments, what is proven, and when to stop.
 */
#ifndef VA_SOLVER_H
#define VA_SOLVER_H

#include "collector.h"
#include "core/base/parts.h"
#include "core/flow/oracle.h"

typedef struct Solver
{
	const Form *form;
	Env *env;
	Arena *arena;
	Oracle *oracle;
	const Goal *goal;
	Collector *collector;

	double max_gap;
	double good_enough; /* inside; NaN if nothing is */
	int64_t first_work; /* done before it */
	int64_t last_work;  /* after which it must stop */
	bool reports;       /* its figures are the user's, so they go into progress reports */

	double least;        /* no objective at all is below this */
	double bound;        /* and none that the collector still wants is below this */
	bool bound_is_exact; /* neither rounded nor an estimate, so reaching it is a proof */
	bool proven;         /* nothing that the collector wants is left */

	Plan *settled;       /* work space, if the form has extras */
	double *multipliers; /* of the costs, for the parametric bound */
	int64_t iterations;
	int64_t nodes;
} Solver;

extern Solver solver_create(Arena *arena, Oracle *oracle, Collector *collector);
extern bool solver_offer(Solver *solver, const Plan *plan);

/* Lowers some other ceilings to the collector's. */
extern void solver_lower_ceilings(const Solver *solver, double *ceilings);

/* The ceilings of what the collector wants and is below the target. */
extern void solver_aim(const Solver *solver, double target, double *ceilings);

extern void solver_raise_least(Solver *solver, double least);
extern void solver_raise_bound(Solver *solver, double bound);

/* Records the proof that the collector wants nothing more within these ceilings. */
extern void solver_rule_out(Solver *solver, const double *ceilings);

/*
 * A proof holds to the tolerance of the incumbent of its time.  If the present one has a
 * much finer tolerance, this reopens the search and returns true.
 */
extern bool solver_withdraw_proof(Solver *solver);

extern VaStop solver_must_stop(const Solver *solver);
extern double relative_gap(double objective, double bound);

#endif /* VA_SOLVER_H */
