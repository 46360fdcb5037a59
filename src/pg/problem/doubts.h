/*
 * doubts.h
 *	  Messages about input that has an answer, but may not mean what the user thinks.
 */
#ifndef VASSIGN_DOUBTS_H
#define VASSIGN_DOUBTS_H

#include "problem.h"

/* Signs that the keys are not the intended ones. */
extern void warn_of_matrix(const Problem *problem);
extern void warn_of_similar_keys(Problem *problem);
extern void notice_repeated_pair(const Problem *problem);
extern void notice_one_pool(Problem *problem, const VaAssignment *chosen);

/* Digits that reading has lost, where they can change the answer. */
extern void notice_cancelling_costs(const Problem *problem);
extern void notice_rounded_totals(const Problem *problem, const VaAssignment *chosen);

/* Signs that the capacities do not ask for as many rows as the user meant. */
extern void notice_unequal_sides(const Problem *problem, VaStatus status);
extern void notice_absent_keys(const Problem *problem);
extern void notice_single_units(const Problem *problem);
extern void notice_unassigned_reward(Problem *problem);
extern void notice_nothing_chosen(const Problem *problem, const VaSolution *solution);

/* doubts_limits.c: signs that limits or totals_by do not say what the user meant. */
extern void notice_single_rows(const Problem *problem);
extern void notice_idle_limits(const Problem *problem);
extern void notice_overlapping_groups(const Problem *problem, const KeyOrder *labels);

#endif /* VASSIGN_DOUBTS_H */
