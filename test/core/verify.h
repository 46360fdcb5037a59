/*
 * verify.h
 *	  Holds the core's results against an oracle, and fails on a difference.
 */
#ifndef VERIFY_H
#define VERIFY_H

#include "oracle.h"

/* verify_assignment.c */
extern Outcome verify_assignment(const Oracle *oracle, const Loaded *loaded,
								 const VaAssignment *assignment, const double *costs);
extern void verify_blocked(const Oracle *oracle, const Loaded *loaded, VaStatus status);

/* verify_solution.c; it adds the answer to an oracle that is not complete */
extern void verify_solution(Oracle *oracle, const Loaded *loaded,
							const VaOptions *options, const VaSolution *solution);

/* verify_bound.c, for the parametric method */
extern Wide blur(const Oracle *oracle);
extern void verify_multipliers(Oracle *oracle, const VaSolution *solution);

/* verify_tradeoff.c; these need a complete oracle */
extern int front_size(const Oracle *oracle);
extern void verify_curve(const Oracle *oracle, const Loaded *loaded,
						 const VaCurve *curve);
extern void verify_front(const Oracle *oracle, const Loaded *loaded, const VaFront *front,
						 bool may_be_partial);

/* verify_front.c, for any number of costs */
extern void verify_wide_front(const Oracle *oracle, const Loaded *loaded,
							  const VaFront *front);

static inline bool
has_answer(VaStatus status)
{
	return status == VA_OPTIMAL || status == VA_FEASIBLE;
}

#endif /* VERIFY_H */
