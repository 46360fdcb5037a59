/*
 * capacity.c
 *	  Giving each key its capacity, from the option or from an inventory.
 */
#include "postgres.h"

#include <ctype.h>
#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "capacity.h"
#include "matcher.h"
#include "pg/base/number.h"

#define NOT_LISTED (-1)

#define bad_capacity(...)                                                                \
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), __VA_ARGS__)

typedef struct Range
{
	int64 least;
	int64 most;
} Range;

struct Inventory
{
	Side side;
	Source *source;
	bool has_ranges;
	bool has_quantities;
	NumberType types[3]; /* by place */
	Matcher matcher;
	MemoryContext scratch;
	Range *listed; /* by rank among the matcher's wanted */
	Capacities *result;
};

static void
raise_wrong_shape(const Source *source, const char *detail)
{
	bad_capacity(
		errmsg("%s must have two columns, a key and a quantity, or three for a range",
			   source->argument),
		errdetail("%s", detail),
		errhint(
			"Pass a query that selects the key and the quantity; or the key, the least and the most."));
}

static void
raise_wrong_type(const Source *source, int place)
{
	if (source->n_columns == 3)
		raise_wrong_shape(source, psprintf("There are 3 in %s, but \"%s\" has type %s.",
										   source->label, source->columns[place].name,
										   format_type_be(source->columns[place].type)));
	ereport(
		ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		errmsg("quantity column \"%s\" of %s has type %s", source->columns[place].name,
			   source->argument, format_type_be(source->columns[place].type)),
		errhint("The key comes first, then a number.  Cast it in a query if need be."));
}

/* Does a word of the name, as in "min_jobs" or "MinJobs", start with one of these? */
static bool
has_word(const char *name, const char *const *starts)
{
	for (const char *c = name; *c; c++)
	{
		bool begins_word =
			c == name || !isalpha((unsigned char) c[-1]) ||
			(islower((unsigned char) c[-1]) && isupper((unsigned char) *c));

		for (const char *const *start = starts; begins_word && *start; start++)
			if (pg_strncasecmp(c, *start, strlen(*start)) == 0)
				return true;
	}
	return false;
}

static bool
is_named_as_key(const char *name)
{
	size_t length = strlen(name);

	return pg_strcasecmp(name, "id") == 0 || pg_strcasecmp(name, "worker") == 0 ||
		   pg_strcasecmp(name, "job") == 0 ||
		   (length > 3 && pg_strcasecmp(name + length - 3, "_id") == 0);
}

/* Columns count by their places, so a name that says the opposite is a likely slip. */
static void
notice_misplaced_end(const Source *source, int place)
{
	static const char *const leasts[] = {"min",    "least", "atleast", "low",
										 "fewest", "floor", NULL};
	static const char *const mosts[] = {"max",  "most",    "atmost", "upper",
										"high", "ceiling", NULL};
	static const char *const others[] = {"minute",  "mins",    "mine", "minor",
										 "minibus", "highway", NULL};
	const char *name = source->columns[place].name;
	bool is_most = place == source->n_columns - 1;

	if (is_named_as_key(name) ||
		(has_word(name, is_most ? leasts : mosts) &&
		 !has_word(name, is_most ? mosts : leasts) && !has_word(name, others)))
		ereport(
			NOTICE,
			errmsg("column \"%s\" of %s is read as a %s", name, source->argument,
				   is_most ? "most" : "least"),
			errdetail(
				"Columns count by their places: the key and the most, or the key, the least and the most."),
			source->n_columns == 2 && !is_named_as_key(name)
				? errhint("For a least alone, select NULL as a third column.")
				: errhint("Select them in that order."));
}

/* A bare NULL has the type text, so in a range that is wrong only once it has a value. */
static void
check_columns(Inventory *inventory)
{
	const Source *source = inventory->source;

	inventory->has_ranges = source->n_columns == 3;
	if (source->n_columns != 2 && source->n_columns != 3)
		raise_wrong_shape(
			source, psprintf("There are %d in %s.", source->n_columns, source->label));
	for (int place = 1; place < source->n_columns; place++)
	{
		NumberType *type = &inventory->types[place];

		notice_misplaced_end(source, place);
		if (inventory->has_ranges && source->columns[place].type == TEXTOID)
			continue;
		if (!number_type_lookup(source->columns[place].type, type) || type->is_array ||
			type->kind == NUMBER_MONEY || type->kind == NUMBER_INTERVAL)
			raise_wrong_type(source, place);
	}
}

static bool
is_amount(const char *name pg_attribute_unused(), int place)
{
	return place > 0;
}

Inventory *
inventory_open(const Options *options, Side side, const KeyType *type, List **relids)
{
	const Capacity *capacity = &options->capacity[side];

	if (!capacity->source)
		return NULL;

	Inventory *inventory = palloc(sizeof(Inventory));
	Source *source = source_open(psprintf("%s_capacity", side_name(side)),
								 capacity->source, (Params){options->params, is_amount});

	*inventory =
		(Inventory){.side = side,
					.source = source,
					.has_quantities = options->has_quantities,
					.scratch = AllocSetContextCreate(CurrentMemoryContext, "vassign row",
													 ALLOCSET_SMALL_SIZES)};
	check_columns(inventory);
	if (!matcher_init(&inventory->matcher, type, &source->columns[0], true))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("the keys of %s have type %s, but the %ss have type %s",
					   source->argument, format_type_be(source->columns[0].type),
					   side_name(side), format_type_be(type->oid)),
				errhint("Cast them in a query."));
	source_plan(source, inventory->matcher.from_other.is_parallel_safe);
	*relids = list_concat(*relids, source->plan->relationOids);
	return inventory;
}

static double
read_number(const Inventory *inventory, const TupleTableSlot *slot, int place)
{
	bool out_of_range = false;

	if (slot->tts_isnull[place])
		return !inventory->has_ranges ? NAN : place == 1 ? 0 : INFINITY;
	if (inventory->source->columns[place].type == TEXTOID)
		raise_wrong_type(inventory->source, place);

	double value = number_to_double(&inventory->types[place], slot->tts_values[place],
									&out_of_range);

	return out_of_range ? -INFINITY : value;
}

static int64
read_quantity(const Inventory *inventory, const TupleTableSlot *slot, int place,
			  int32 rank)
{
	double value = read_number(inventory, slot, place);
	int64 quantity = VA_NO_MOST;

	if (!(place == 2 && value == INFINITY) && !quantity_from_double(value, &quantity))
		ereport(ERROR, errcode_quantity(value, inventory->has_quantities),
				errmsg("%s has an invalid quantity for %s \"%s\"",
					   inventory->source->argument, side_name(inventory->side),
					   keyorder_label(&inventory->matcher.wanted, rank)),
				value == -INFINITY
					? 0
					: errdetail("It is %s.", slot->tts_isnull[place]
												 ? "NULL"
												 : float8out_internal(value)),
				errhint_quantity(value));
	return quantity;
}

static void
list_key(Inventory *inventory, const TupleTableSlot *slot, int32 rank)
{
	const char *option = inventory->source->argument;
	const KeyOrder *keys = &inventory->matcher.wanted;
	Range *range = &inventory->listed[rank];

	if (range->most != NOT_LISTED)
		bad_capacity(errmsg("%s lists %s \"%s\" more than once", option,
							side_name(inventory->side), keyorder_label(keys, rank)),
					 errhint("Add its quantities up with GROUP BY."));
	range->least = inventory->has_ranges ? read_quantity(inventory, slot, 1, rank) : 0;
	range->most = read_quantity(inventory, slot, inventory->has_ranges ? 2 : 1, rank);
	if (range->least > range->most)
		bad_capacity(
			errmsg("%s has an invalid range for %s \"%s\"", option,
				   side_name(inventory->side), keyorder_label(keys, rank)),
			errdetail("Its least is %lld, and its most is %lld.",
					  (long long) range->least, (long long) range->most),
			errhint("The columns are the key, the least and the most, in that order."));
}

static void
note_absent_key(Inventory *inventory, const TupleTableSlot *slot, MemoryContext lasting)
{
	double amount = read_number(inventory, slot, 1);
	Capacities *result = inventory->result;

	if (result->absent_key || !(amount > 0))
		return;
	result->absent_key = MemoryContextStrdup(
		lasting, slot->tts_isnull[0] ? "NULL"
									 : value_to_label(inventory->source->columns[0].type,
													  slot->tts_values[0]));
	quantity_from_double(Min(ceil(amount), 0x1p63), &result->absent_amount);
}

static void
read_row(void *state, TupleTableSlot *slot)
{
	Inventory *inventory = state;
	MemoryContext outer = MemoryContextSwitchTo(inventory->scratch);
	int32 rank = slot->tts_isnull[0]
					 ? MATCH_NONE
					 : matcher_find(&inventory->matcher, slot->tts_values[0]);

	if (rank >= 0)
		list_key(inventory, slot, rank);
	else
		note_absent_key(inventory, slot, MemoryContextGetParent(inventory->scratch));
	MemoryContextSwitchTo(outer);
	MemoryContextReset(inventory->scratch);
}

static void
read_inventory(Inventory *inventory, const KeyOrder *keys, Host *host, Capacities *result)
{
	matcher_load(&inventory->matcher, keys, host);
	inventory->result = result;
	inventory->listed = host_alloc(host, keys->count, sizeof(Range));
	for (int32 key = 0; key < keys->count; key++)
	{
		CHECK_FOR_INTERRUPTS();
		inventory->listed[key].most = NOT_LISTED;
	}
	source_scan(inventory->source, &(Consumer){.take_row = read_row, .state = inventory});
}

static Range
listed_range(const Inventory *inventory, const KeyOrder *keys, int32 key)
{
	const char *side = side_name(inventory->side);
	int32 rank = inventory->matcher.wanted_of[key];

	if (rank < 0 || inventory->listed[rank].most == NOT_LISTED)
		bad_capacity(errmsg("%s does not list %s \"%s\"", inventory->source->argument,
							side, keyorder_label(keys, key)),
					 inventory->result->absent_key
						 ? errdetail("It lists \"%s\", which the source does not have.",
									 inventory->result->absent_key)
						 : 0,
					 errhint("List every %s.  One with quantity 0 is not used.", side));
	return inventory->listed[rank];
}

Capacities
capacities_resolve(const Capacity *capacity, Inventory *inventory, const KeyOrder *keys,
				   Host *host)
{
	bool has_ranges = inventory ? inventory->has_ranges : capacity->is_range;
	Capacities result = {.has_ranges = has_ranges};

	if (!inventory && !has_ranges && capacity->most == 1)
		return (Capacities){.room = keys->count};
	if (inventory)
		read_inventory(inventory, keys, host, &result);
	result.most = host_alloc(host, keys->count, sizeof(int64));
	result.least = has_ranges ? host_alloc(host, keys->count, sizeof(int64)) : NULL;
	for (int32 key = 0; key < keys->count; key++)
	{
		Range range = inventory ? listed_range(inventory, keys, key)
								: (Range){capacity->least, capacity->most};

		CHECK_FOR_INTERRUPTS();
		result.most[key] = range.most;
		if (has_ranges)
			result.least[key] = range.least;
		result.room +=
			has_ranges && range.most == VA_NO_MOST ? INFINITY : (double) range.most;
	}
	return result;
}

/* A key without a most counts with its least. */
static void
check_units(const Capacities *capacities, int32 n_keys, Side side)
{
	double total = 0;

	for (int32 key = 0; capacities->most && key < n_keys; key++)
		total += (double) (capacities->least && capacities->most[key] == VA_NO_MOST
							   ? capacities->least[key]
							   : capacities->most[key]);
	if (total > VA_MAX_UNITS)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("%s_capacity adds up to more than 10^15", side_name(side)),
			errdetail("It adds up to %.0f.", total),
			errhint(
				"Count in a larger unit.  For no upper end, give a range such as '0..'."));
}

void
capacities_check(const Capacities sides[2], const KeyOrder keys[2],
				 const Options *options)
{
	if (options->unassigned_cost.values && isinf(sides[WORKER].room))
		bad_capacity(errmsg("unassigned_cost needs a most in worker_capacity"),
					 errdetail("It is the price of each unit below a worker's most."),
					 errhint("Give every worker's range an upper end."));
	if (!options->has_quantities)
		return;
	if (isinf(sides[WORKER].room) && isinf(sides[JOB].room))
		bad_capacity(
			errmsg("the quantities have no upper end"),
			errdetail("Both a worker and a job have a range without a most."),
			errhint("Give every key a most in worker_capacity, or in job_capacity."));
	for (Side side = WORKER; side <= JOB; side++)
		check_units(&sides[side], keys[side].count, side);
}
