/*
 * problem.h
 *	  The pipeline that every SQL function shares: from rows to the core's answer.
 */
#ifndef VASSIGN_PROBLEM_H
#define VASSIGN_PROBLEM_H

#include "pg/input/capacity.h"
#include "pg/input/reader.h"
#include "pg/result/rowstore.h"
#include "pg/source/source.h"

typedef struct Problem
{
	Host host;
	Options options;
	Reader reader;
	Inventory *inventories[2]; /* by side; NULL without a source */

	/* Set by problem_prepare(). */
	int n_costs;
	KeyOrder keys[2];
	double room[2]; /* each side's capacity in all */
	VaInstance *instance;
	double read_end; /* by host_seconds() */
} Problem;

/* Makes a problem without rows, in the current memory context. */
extern Problem *problem_create(Layout *layout, const Options *options);

/* Hands the rows that its reader has got to the core. */
extern void problem_prepare(Problem *problem);

/* Does both for a source.  If there is a store, it gets each allowed row. */
extern Problem *problem_read(Source *source, const Options *options, RowStore *store);

static inline bool
problem_is_empty(const Problem *problem)
{
	return problem->reader.n_rows == 0;
}

/* Raises every error but that no assignment was found. */
extern VaSolution problem_solve(Problem *problem);

#endif /* VASSIGN_PROBLEM_H */
