/*
 * instance.h
 *	  What the user gave, in a fixed order.  Each question makes a form from it.
 */
#ifndef VA_INSTANCE_H
#define VA_INSTANCE_H

#include "core/base/kernels.h"
#include "limit.h"

struct VaInstance
{
	Env *env;
	Arena arena; /* holds the instance and all results */
	const Kernels *kernels;
	bool number_rows;

	VaInput input;
	const Table *labelled; /* with the costs and all attributes */
	Given *givens;         /* by the input's limit */

	const Table *source; /* with the costs, what limits sum, and the groups */
	int *column_of;      /* there, of each attribute that is summed */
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
	Extras extras;
	bool pays_first;   /* there are prices, and they are in no total */
	Scale paid_scale;  /* of those */
	int totals_column; /* the groups of totals_by, or -1 */
	int32_t n_totals;  /* of those; one stands for all that have no pair */

	const struct Answer *witness; /* see va_instance_set_witness() */
};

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

static inline Units
instance_pair_room(const VaInstance *instance, Pair pair)
{
	Units room = instance->has_quantities ? VA_MAX_UNITS : 1;

	for (int side = WORKERS; side <= JOBS; side++)
		room = MIN(
			room, instance_most(instance, side, table_key(instance->source, pair, side)));
	return room;
}

/* No plan has more units, chosen or paying the unassigned cost. */
static inline Units
instance_most_units(const VaInstance *instance)
{
	return MIN(instance->most_terms,
			   instance->worker_units + (Units) MIN(instance->total_capacity[WORKERS],
													instance->total_capacity[JOBS]));
}

static inline double
option_weight(const VaOptions *options, int k)
{
	return options->weights ? options->weights[k] : 1;
}

/* NULL if the bound is hard. */
static inline const double *
given_price(const VaInstance *instance, const VaLimit *given, int32_t row, bool is_least)
{
	const double *prices = is_least ? given->under_cost : given->over_cost;
	size_t place = (size_t) row * (size_t) instance->extras.n_prices;

	return prices && !isnan(prices[place]) ? prices + place : NULL;
}

/* Takes the capacities in, and decides how many rows are chosen. */
extern void instance_keep_capacities(VaInstance *instance, const VaInput *input);

/*
 * The same rows under other capacities, and without the matches that are marked by limit.
 * It shares their table.
 */
extern VaInstance *instance_vary(Env *env, const VaInstance *original,
								 const VaInput *input, const bool *const *drops);

/* gather.c: gives the source a column for each grouping, in place of the labels. */
extern void instance_find_groups(VaInstance *instance, const bool *const *drops);

#endif /* VA_INSTANCE_H */
