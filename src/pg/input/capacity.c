/*
 * capacity.c
 *	  How often each key may be used.
 *
 * An inventory, the source of keys and quantities, may hold its keys in another type
 * than the problem does.  Both are then cast to whichever of the two loses nothing,
 * so that a bigint beyond the problem's integers is just one more extra key.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "capacity.h"
#include "pg/base/cast.h"
#include "pg/base/number.h"
#include "pg/source/source.h"

#define NOT_LISTED (-1)

struct Inventory
{
	Side side;
	Source *source;
	NumberType quantity_type;
	MemoryContext scratch;

	/* The type that keys are compared in, and the ways into it. */
	KeyType common;
	Cast from_problem;
	Cast from_inventory;

	KeyOrder wanted;   /* the problem's keys, in that type */
	int64 *quantities; /* by rank in wanted */
};

static void
check_columns(Inventory *inventory)
{
	const Source *source = inventory->source;
	NumberType *type = &inventory->quantity_type;

	if (source->n_columns != 2)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s must have two columns, a key and a quantity", source->argument),
			errdetail("There are %d in %s.", source->n_columns, source->label),
			errhint("Pass a query that selects the two."));
	if (!number_type_lookup(source->columns[1].type, type) || type->is_array ||
		type->kind == NUMBER_MONEY || type->kind == NUMBER_INTERVAL)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("quantity column \"%s\" of %s has type %s", source->columns[1].name,
				   source->argument, format_type_be(source->columns[1].type)),
			errhint(
				"The key comes first, then a number.  Cast it in a query if need be."));
}

static bool
converts_implicitly(Oid from, Oid to)
{
	return can_coerce_type(1, &from, &to, COERCION_IMPLICIT);
}

/* The implicit casts to floating point would make one key of several. */
static bool
converts_faithfully(Oid from, Oid to)
{
	if (to == FLOAT4OID)
		return from == INT2OID;
	if (to == FLOAT8OID)
		return from == INT2OID || from == INT4OID;
	return converts_implicitly(from, to);
}

/* The problem's type has the first claim, since it says which keys are equal. */
static void
choose_common_type(Inventory *inventory, const KeyType *key_type)
{
	const SourceColumn *column = &inventory->source->columns[0];
	Oid ours = getBaseType(key_type->oid);
	Oid theirs = getBaseType(column->type);
	bool keep_ours =
		converts_implicitly(theirs, ours) || TypeCategory(ours) == TYPCATEGORY_STRING;
	Oid common = keep_ours ? ours : theirs;

	if (!(keep_ours || converts_faithfully(ours, theirs) ||
		  TypeCategory(theirs) == TYPCATEGORY_STRING) ||
		!cast_init(&inventory->from_problem, ours, -1, common, -1, COERCION_ASSIGNMENT) ||
		!cast_init(&inventory->from_inventory, theirs, -1, common, -1,
				   COERCION_ASSIGNMENT) ||
		!key_type_init(&inventory->common, common,
					   keep_ours ? key_type->order.ssup_collation : column->collation))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("the keys of %s have type %s, but the %ss have type %s",
					   inventory->source->argument, format_type_be(column->type),
					   side_name(inventory->side), format_type_be(key_type->oid)),
				errhint("Cast them in a query."));
}

/* Fills in the wanted keys, and gives the rank among them of each of the problem's. */
static void
list_wanted(Inventory *inventory, const KeyOrder *keys, Host *host, int64 *ranks)
{
	KeySet set;

	keyset_init(&set, &inventory->common, host);
	for (int32 key = 0; key < keys->count; key++)
	{
		MemoryContext outer = MemoryContextSwitchTo(inventory->scratch);
		bool isnull = false;
		Datum value = cast_apply(&inventory->from_problem, keys->keys[key], &isnull);

		CHECK_FOR_INTERRUPTS();
		ranks[key] = isnull ? NOT_LISTED : keyset_intern(&set, value);
		MemoryContextSwitchTo(outer);
		MemoryContextReset(inventory->scratch);
	}
	inventory->wanted = keyset_sort(&set);
	inventory->quantities = host_alloc(host, keys->count, sizeof(int64));
	for (int32 key = 0; key < keys->count; key++)
	{
		CHECK_FOR_INTERRUPTS();
		inventory->quantities[key] = NOT_LISTED;
		if (inventory->wanted.ranks && ranks[key] != NOT_LISTED)
			ranks[key] = inventory->wanted.ranks[ranks[key]];
	}
}

static void
set_quantity(Inventory *inventory, int32 rank, Datum value, bool isnull)
{
	const char *option = inventory->source->argument;
	bool out_of_range = false;
	double quantity =
		isnull ? NAN : number_to_double(&inventory->quantity_type, value, &out_of_range);

	if (inventory->quantities[rank] != NOT_LISTED)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s lists %s \"%s\" more than once", option,
					   side_name(inventory->side),
					   keyorder_label(&inventory->wanted, rank)),
				errhint("Add its quantities up with GROUP BY."));
	if (!quantity_from_double(quantity, &inventory->quantities[rank]))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has an invalid quantity for %s \"%s\"", option,
				   side_name(inventory->side), keyorder_label(&inventory->wanted, rank)),
			out_of_range
				? 0
				: errdetail("It is %s.", isnull ? "NULL" : float8out_internal(quantity)),
			errhint("A capacity is a whole number from 0 to %lld.",
					(long long) PG_INT64_MAX));
}

/* The casts from whole numbers to floating point round, and would merge keys. */
static bool
cast_has_rounded(const Inventory *inventory, Datum given, Datum key)
{
	Oid common = inventory->common.oid;
	bool out_of_range = false;
	NumberType type;

	if ((common != FLOAT4OID && common != FLOAT8OID) ||
		!number_type_lookup(inventory->source->columns[0].type, &type))
		return false;

	double value = number_to_double(&type, given, &out_of_range);

	if (value != floor(value))
		return false;
	if (type.kind == NUMBER_INT8 && number_is_rounded(&type, given))
		return true;
	return common == FLOAT4OID && value != DatumGetFloat4(key) &&
		   value != float4_to_double(DatumGetFloat4(key));
}

static void
read_row(void *state, TupleTableSlot *slot)
{
	Inventory *inventory = state;
	MemoryContext outer = MemoryContextSwitchTo(inventory->scratch);
	bool isnull = slot->tts_isnull[0];
	Datum key = cast_apply(&inventory->from_inventory, slot->tts_values[0], &isnull);
	int32 rank = isnull ? -1 : keyorder_find(&inventory->wanted, key);

	if (rank >= 0 && !cast_has_rounded(inventory, slot->tts_values[0], key))
		set_quantity(inventory, rank, slot->tts_values[1], slot->tts_isnull[1]);
	MemoryContextSwitchTo(outer);
	MemoryContextReset(inventory->scratch);
}

Inventory *
inventory_open(const Capacity *capacity, Side side, const KeyType *type, List **relids)
{
	if (!capacity->source)
		return NULL;

	Inventory *inventory = palloc(sizeof(Inventory));

	*inventory = (Inventory){
		.side = side,
		.source = source_open(psprintf("%s_capacity", side_name(side)), capacity->source),
		.scratch = AllocSetContextCreate(CurrentMemoryContext, "vassign row",
										 ALLOCSET_SMALL_SIZES)};
	check_columns(inventory);
	choose_common_type(inventory, type);
	source_plan(inventory->source, inventory->from_inventory.is_parallel_safe);
	*relids = list_concat(*relids, inventory->source->plan->relationOids);
	return inventory;
}

static void
read_inventory(Inventory *inventory, const KeyOrder *keys, Host *host, int64 *capacities)
{
	const char *side = side_name(inventory->side);

	list_wanted(inventory, keys, host, capacities);
	source_scan(inventory->source, read_row, inventory);
	for (int32 key = 0; key < keys->count; key++)
	{
		CHECK_FOR_INTERRUPTS();
		if (capacities[key] != NOT_LISTED)
			capacities[key] = inventory->quantities[capacities[key]];
		if (capacities[key] == NOT_LISTED)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("%s does not list %s \"%s\"", inventory->source->argument,
						   side, keyorder_label(keys, key)),
					errhint("List every %s.  One with quantity 0 is not used.", side));
	}
}

int64 *
capacity_resolve(const Capacity *capacity, Inventory *inventory, const KeyOrder *keys,
				 Host *host)
{
	if (!inventory && capacity->each == 1)
		return NULL;

	int64 *capacities = host_alloc(host, keys->count, sizeof(int64));

	if (inventory)
		read_inventory(inventory, keys, host, capacities);
	else
		for (int32 key = 0; key < keys->count; key++)
		{
			CHECK_FOR_INTERRUPTS();
			capacities[key] = capacity->each;
		}
	return capacities;
}
