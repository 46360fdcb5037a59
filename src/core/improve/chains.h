/*
 * chains.h
 *	  Ejection chains: cycles of moves that lower a cost plus penalties on broken rows.
 */
#ifndef VA_CHAINS_H
#define VA_CHAINS_H

#include "core/collect/solver.h"
#include "residual.h"

/* What a move adds to each of some rows. */
typedef struct Effect
{
	VaRun rows;
	double change;
} Effect;

typedef struct Strain
{
	double excess;  /* of the row's total over its ceiling, without its own extras */
	double penalty; /* for each unit of that */
	double toll;    /* the oracle's weight for a budget, which is no real cost */
	int32_t extra;  /* the first that takes the excess up; or -1 */
} Strain;

typedef struct Chains
{
	Env *env;
	const Form *form;
	const double *weights; /* the oracle's */
	Residual residual;
	double *costs;         /* of each move: its reduced cost */
	int32_t *first_effect; /* by move */
	Effect *effects;
	Strain *strains; /* by row */

	/* By node of the residual. */
	int32_t *up; /* the step to its parent, or -1 */
	int32_t *depth;
	int32_t hub;
	uint64_t n_draws;
} Chains;

/*
 * Has the cost a penalty?  Not if it is all that the oracle weighs, since that is the
 * cost.
 */
static inline bool
chains_watch(const Solver *solver, int k)
{
	bool is_alone = solver->oracle->weights[k] > 0;

	for (int other = 0; other < solver->form->n_costs; other++)
		is_alone &= other == k || solver->oracle->weights[other] == 0;
	return !is_alone && solver->collector->ceilings[k] < INFINITY;
}

/* The strains are left to set. */
extern Chains chains_create(Arena *arena, const Solver *solver, const Moves *moves);

/*
 * Looks for a cycle that starts with this open step and gains.  Takes it, if it finds
 * one.
 */
extern bool chains_improve(Chains *chains, int32_t step, Units units);

#endif /* VA_CHAINS_H */
