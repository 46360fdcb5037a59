/*
 * messages.h
 *	  Telling the user what became of a problem.
 */
#ifndef VASSIGN_MESSAGES_H
#define VASSIGN_MESSAGES_H

#include "problem.h"

#define ERRCODE_NO_ASSIGNMENT MAKE_SQLSTATE('V', 'A', '0', '0', '1')
#define ERRCODE_NONE_FOUND MAKE_SQLSTATE('V', 'A', '0', '0', '2')

extern void notice_early_stop(const Problem *problem, const VaSolution *solution);
extern void notice_incomplete(const char *what, VaStop stop);

/* Raises the errors that even vassign_summary and vassign_agg raise. */
extern void raise_if_faulty(const Problem *problem, VaStatus status, int culprit);

/* failure.c */

/* For the functions that have "unknown" as a status, and not as an error. */
extern void notice_unknown(const Problem *problem, const VaSolution *solution);

/* The DETAIL of the error that says why there is no assignment, or NULL. */
extern const char *failure_reason(const Problem *problem, const VaSolution *solution);

/* Raises the faults, and the ones that say why there is no assignment. */
extern void require_answer(const Problem *problem, VaStatus status, int culprit);

#endif /* VASSIGN_MESSAGES_H */
