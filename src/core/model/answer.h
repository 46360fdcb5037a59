/*
 * answer.h
 *	  From a plan to what the caller gets, by way of an independent check.
 */
#ifndef VA_ANSWER_H
#define VA_ANSWER_H

#include "plan.h"

/* An assignment as picks of the instance's source, by rising id. */
typedef struct Answer
{
	int32_t count;
	Pick *picks;    /* the caller frees them */
	double *totals; /* of the user's costs, inside; in the same block */
	Units least_count;
	double paid; /* outside the totals, inside */
} Answer;

static inline Units
answer_units(const Answer *answer)
{
	return plan_units(&(Plan){.count = answer->count, .picks = answer->picks});
}

extern Answer answer_of_plan(const Form *form, const Plan *plan);

/* It has no totals, and its picks are the arena's. */
extern Answer answer_of_choices(Arena *arena, const VaAssignment *plan);

/* The inverse of answer_of_plan().  Returns false if the answer is no flow of the form's
 * network. */
extern bool plan_of_answer(const Form *form, const Answer *answer, Plan *plan);

/* Returns VA_OPTIMAL if all is well, VA_CHECK_FAILED, or VA_OVERFLOW and a culprit. */
extern VaStatus answer_export(const VaInstance *instance, const Answer *answer,
							  Arena *arena, VaAssignment *assignment, int *culprit);

/* Adds one cost of the chosen rows, inside, without anything that is paid. */
extern void answer_add_cost(const VaInstance *instance, const Answer *answer, int k,
							Sum *sum);

/* The chosen rows' own costs. */
extern double *answer_costs(VaInstance *instance, const Answer *answer);

/* check.c: uses only what the user gave, and the least number of rows. */
extern bool check_answer(const VaInstance *instance, const Answer *answer);

#endif /* VA_ANSWER_H */
