/*
 * problem.h
 *	  A test problem as a user would state it, and its way into the core.
 */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "harness.h"
#include "host.h"

typedef struct Row
{
	int32_t worker;
	int32_t job;
	double *costs;
} Row;

/* What can tell the right answers to a problem: see oracle.h. */
typedef enum Reference
{
	BY_BRUTE_FORCE,
	BY_BAND,
	BY_FLOW
} Reference;

/* Arrays other than rows may be NULL, as in vassign.h. */
struct Problem
{
	int n_workers;
	int n_jobs;
	int n_costs;
	int n_rows;
	Row *rows; /* by worker */

	const int64_t *worker_capacity;
	const int64_t *job_capacity;
	bool maximize;
	bool allow_partial;
	const double *unassigned_cost;

	VaGoal goal;
	const double *weights;
	const double *offsets;
	const double *budgets;

	Reference reference;
	int band;      /* for BY_BAND: rows with |worker - job| above it are never worth it */
	uint64_t seed; /* for the choices that a check makes */
};

extern const char *const goal_names[];

/* A problem inside the core. */
typedef struct Loaded
{
	Host *host;
	VaInstance *instance;
	int32_t *row_added; /* the problem's index of each row, in the order added */
} Loaded;

/* With a shuffler, the rows, the ids and the batches come in random order and size. */
extern Loaded problem_load(const Problem *problem, Host *host, Random *shuffler,
						   bool number_rows);

/* Loaded in order, on a fresh host. */
extern VaInstance *problem_instance(const Problem *problem);

/* The problem's own options, with no limit on the search. */
extern VaOptions problem_options(const Problem *problem, VaMethod method);

extern void problem_print(const Problem *problem);

/* Drops rows and options from a failing problem for as long as it still fails. */
extern void problem_shrink(Problem *problem, Check check);

static inline int64_t
capacity_of(const int64_t *capacities, int key)
{
	return capacities != NULL ? capacities[key] : 1;
}

#endif /* PROBLEM_H */
