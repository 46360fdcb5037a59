/*
 * instance.h
 *	  The input, reduced to the one form that the engine solves.
 *
 * In that form each key must be used exactly as often as its capacity says,
 * unless it may idle; and such an assignment is known to exist.
 */
#ifndef VA_INSTANCE_H
#define VA_INSTANCE_H

#include "core/base/kernels.h"
#include "matching.h"
#include "scale.h"

typedef struct Pair
{
	int32_t worker;
	int32_t id; /* its place in the table */
} Pair;

struct VaInstance
{
	Env *env;
	Arena arena; /* holds the instance and all results */
	const Kernels *kernels;

	/* What the user gave. */
	int n_costs;
	const Scale *scales;
	const Table *source;
	const int64_t *given_capacity[2];
	int64_t total_capacity[2]; /* at most INT64_MAX */
	double worker_units;       /* the workers' total capacity, without that limit */
	bool allow_partial;
	bool may_stay_out; /* there is an unassigned cost */
	bool number_rows;

	bool blocked; /* there is no assignment, and what follows is not set */
	int32_t size; /* of every assignment; unused with an unassigned cost */

	/* Pairs of the source that are in every assignment. */
	int32_t n_forced;
	Pair *forced;

	/* What is left to choose.  The table is the source, or a part of it. */
	const Table *table;
	Table *part; /* the table again, if it is not the source */
	int32_t *capacity[2];
	bool *may_idle[2];
	double *idle_cost;  /* of a unit of worker capacity, inside; jobs idle for free */
	double *idle_error; /* what scaling it has rounded away */
	int32_t n_seeds;
	Pair *seeds; /* some assignment */
};

/* The same problem on a part of its source that still has an assignment as large. */
extern VaInstance *instance_restrict(const VaInstance *instance, const Table *part);

/* The largest assignments on a part of its table, with these capacities. */
extern VaInstance *instance_thin(const VaInstance *instance, const Table *part,
								 int64_t *const capacity[2]);

/* For what the two functions above return.  The part stays. */
extern void instance_free(VaInstance *instance);

static inline double
instance_cost(const VaInstance *instance, int32_t pair, int k)
{
	return scale_in(&instance->scales[k], column_get(&instance->table->costs[k], pair));
}

#endif /* VA_INSTANCE_H */
