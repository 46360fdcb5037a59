/*
 * explain.h
 *	  Putting into words why there is no assignment.
 */
#ifndef VASSIGN_EXPLAIN_H
#define VASSIGN_EXPLAIN_H

#include "problem.h"

#define MOST_NAMED 6 /* keys or groups in one list */

/* blocker.c: for plain capacities, the keys that share too few partners. */
extern char *explain_blocker(const Problem *problem, bool *lacks_rows);

typedef struct Explanation
{
	const char *detail;
	List *options; /* that take part, by name */
	bool has_limits;
} Explanation;

/* conflict.c: for any problem, the bounds that cannot hold together. */
extern Explanation explain_conflict(const Problem *problem);

#endif /* VASSIGN_EXPLAIN_H */
