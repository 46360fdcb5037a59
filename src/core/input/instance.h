/*
 * instance.h
 *	  What the user gave, in a fixed order.  Each question makes a form from it.
 */
#ifndef VA_INSTANCE_H
#define VA_INSTANCE_H

#include "core/base/kernels.h"
#include "scale.h"

/* A row of one of the given limits. */
typedef struct BoundSource
{
	int limit;
	int32_t index;
} BoundSource;

/*
 * The tightest bounds that the given limits have for one group, and where they have them.
 */
typedef struct GroupBounds
{
	double least;
	double most;
	BoundSource least_source;
	BoundSource most_source;
} GroupBounds;

/* All the given limits that have the same columns and the same measure. */
typedef struct Limit
{
	int group_column;
	int32_t n_groups;
	GroupBounds *bounds;
	Scale scale; /* of what it sums */
} Limit;

struct VaInstance
{
	Env *env;
	Arena arena; /* holds the instance and all results */
	const Kernels *kernels;
	bool number_rows;

	const Table *source; /* with the costs, what limits sum, and the groups */
	int n_costs;
	const Scale *scales; /* negated under maximize */

	const int64_t *capacity[2];
	const int64_t *least[2];   /* NULL on a side without ranges */
	int64_t total_capacity[2]; /* at most INT64_MAX */
	bool must_fill[2];         /* each key's capacity is its least too */
	bool wants_most_rows;
	bool has_quantities;
	const double *unassigned_cost; /* or NULL */
	Units worker_units;            /* that pay it while no row is chosen; or 0 */
	double most_terms;             /* of a total */

	int n_limits;
	Limit *limits;
	int totals_column; /* the groups of totals_by, or -1 */
	int32_t n_totals;  /* of those; one stands for all that have no pair */

	const struct Answer *witness; /* see va_instance_set_witness() */
};

/*
 * limits.c: makes the instance's limits, and adds a column of groups to the view for each
 * set of columns that they use.  column_of gives the view's place of each summed
 * attribute.
 */
extern void limits_gather(VaInstance *instance, const VaInput *input, const Table *table,
						  Table *view, const int *column_of);

static inline int64_t
capacity_of(const int64_t *capacity, int32_t key)
{
	return capacity ? capacity[key] : 1;
}

static inline Units
instance_most(const VaInstance *instance, int side, int32_t key)
{
	int64_t capacity = capacity_of(instance->capacity[side], key);

	return capacity == VA_NO_MOST && instance->least[side] ? INFINITY : (Units) capacity;
}

static inline Units
instance_least(const VaInstance *instance, int side, int32_t key)
{
	if (instance->least[side])
		return (Units) instance->least[side][key];
	return instance->must_fill[side] ? instance_most(instance, side, key) : 0;
}

#endif /* VA_INSTANCE_H */
