/*
 * suites.h
 *	  Which checks run on which random problems, and on how many.
 */
#ifndef SUITES_H
#define SUITES_H

#include "checks.h"

typedef struct Suite
{
	const char *name;
	long count;
	Check check;
	Recipe recipe; /* with no costs, the problem comes from bytes as the fuzzer's do */
} Suite;

extern const Suite suites[]; /* ends with one that has no name */

#endif /* SUITES_H */
