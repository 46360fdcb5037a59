/*
 * checks.h
 *	  The properties that the suites and the fuzzer require of any problem.
 */
#ifndef CHECKS_H
#define CHECKS_H

#include "generate.h"
#include "oracle.h"

/* checks.c */
extern void check_methods(const Problem *problem);
extern void check_limits(const Problem *problem);
extern void check_memory(const Problem *problem);
extern void check_tradeoff(const Problem *problem);
extern void check_front(const Problem *problem);
extern void check_oracles(const Problem *problem);

/* checks_repeat.c */
extern void check_invariance(const Problem *problem);
extern void check_interrupts(const Problem *problem);

/* checks_groups.c */
extern void check_groups(const Problem *problem);
extern void check_rules(const Problem *problem);

/* checks_checker.c */
extern void check_checker(const Problem *problem);

/* checks_kits.c */
extern void check_kits(const Problem *given);
extern void check_many_kits(const Problem *given);

/* checks_points.c */
extern void check_points(const Problem *given);

/* fuzz.c */
extern Problem *problem_from_bytes(const uint8_t *bytes, size_t n_bytes);
extern void check_everything(const Problem *problem);

/*
 * The time limit, in readings of the clock.  Only a problem with no complete
 * oracle has one, since it may be out of reach of a proof.
 */
extern double patience(const Problem *problem);

extern bool has_quick_front(const Oracle *oracle);

/* As the host's "disabled": mostly each part in turn, and sometimes any set of them. */
extern uint32_t parts_to_leave_out(uint64_t seed);

/* The other goals solve several problems, of which it is no optimum. */
static inline bool
takes_witness(VaGoal goal)
{
	return goal == VA_GOAL_MINMAX || goal == VA_GOAL_SUM || goal == VA_GOAL_ABSOLUTE;
}

#endif /* CHECKS_H */
