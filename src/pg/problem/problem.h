/*
 * problem.h
 *	  What one call, or one group of the aggregate, knows about its problem.
 */
#ifndef VASSIGN_PROBLEM_H
#define VASSIGN_PROBLEM_H

#include "pg/input/capacity.h"
#include "pg/limits/limit.h"
#include "pg/input/reader.h"
#include "pg/plans/plan_source.h"
#include "core/vassign_points.h"

/* What one of the core's limits was made from. */
typedef struct LimitOrigin
{
	const LimitSource *limit;
	const LimitRows *rows;
	const Measure *measure; /* NULL for open_cost */
} LimitOrigin;

typedef struct Problem
{
	Host host;
	Options options;
	Reader reader;
	Inventory *inventories[2]; /* by side; NULL without a source */
	List *limits;              /* of LimitSource */
	PlanSource *plan;          /* to explain, or else to start from; or NULL */

	int64 *row_numbers; /* of the allowed rows among all, from 1, if the options ask */

	/* Set once all rows are read. */
	int n_costs;
	KeyOrder keys[2];
	Capacities capacities[2];
	bool lacks_rows; /* a least is for a key or a group that the source does not have */
	LimitOrigin *origins; /* by the core's limit */
	VaClouds *clouds; /* if the instance has only the pairs that were sifted from them */
	const char *shortage; /* says that those have no assignment; or NULL */
	VaInstance *instance;
	double read_end; /* by host_seconds() */
} Problem;

/* With no rows and no minimum, the answer is no pairs. */
static inline bool
problem_is_empty(const Problem *problem)
{
	return problem->reader.n_rows == 0 && problem->limits == NIL && !problem->lacks_rows;
}

static inline bool
problem_has_pairs(const Problem *problem)
{
	return problem->clouds ? problem->reader.n_rows > 0 : problem->reader.n_pairs > 0;
}

static inline bool
problem_has_capacities(const Problem *problem)
{
	return problem->options.capacity[WORKER].is_given ||
		   problem->options.capacity[JOB].is_given;
}

static inline bool
problem_has_ranges(const Problem *problem)
{
	return problem->capacities[WORKER].has_ranges || problem->capacities[JOB].has_ranges;
}

static inline bool
status_has_answer(VaStatus status)
{
	return status == VA_OPTIMAL || status == VA_FEASIBLE;
}

#endif /* VASSIGN_PROBLEM_H */
