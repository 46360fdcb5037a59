/*
 * matcher.c
 *	  Comparing the values of two sources, whose types may differ.
 *
 * Both are cast to whichever of the two types loses nothing, so that a bigint beyond the
 * problem's integers is just one more value that the problem lacks.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "matcher.h"
#include "pg/base/number.h"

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

/* The problem's type has the first claim, since it says which values are equal. */
bool
matcher_init(Matcher *matcher, const KeyType *type, const SourceColumn *column,
			 bool as_text)
{
	Oid ours = getBaseType(type->oid);
	Oid theirs = getBaseType(column->type);
	bool ours_is_string = TypeCategory(ours) == TYPCATEGORY_STRING;
	bool theirs_is_string = TypeCategory(theirs) == TYPCATEGORY_STRING;

	*matcher = (Matcher){.column = column,
						 .parses = !as_text && theirs_is_string && !ours_is_string};
	matcher->keeps_type = matcher->parses || converts_implicitly(theirs, ours) ||
						  (ours_is_string && (as_text || theirs_is_string));

	Oid common = matcher->keeps_type ? ours : theirs;

	return (matcher->keeps_type || converts_faithfully(ours, theirs) ||
			theirs_is_string) &&
		   cast_init(&matcher->from_problem, ours, -1, common, -1, COERCION_ASSIGNMENT) &&
		   cast_init(&matcher->from_other, theirs, -1, matcher->parses ? TEXTOID : common,
					 -1, COERCION_ASSIGNMENT) &&
		   key_type_init(&matcher->common, common,
						 matcher->keeps_type ? type->order.ssup_collation
											 : column->collation);
}

static void
convert_keys(Matcher *matcher, const KeyOrder *keys, Host *host)
{
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "vassign key", ALLOCSET_SMALL_SIZES);
	int32 *ranks = matcher->wanted_of;
	KeySet set;

	keyset_init(&set, &matcher->common, host);
	for (int32 key = 0; key < keys->count; key++)
	{
		MemoryContext outer = MemoryContextSwitchTo(scratch);
		bool isnull = false;
		Datum value = cast_apply(&matcher->from_problem, keys->keys[key], &isnull);

		CHECK_FOR_INTERRUPTS();
		ranks[key] = isnull ? -1 : keyset_intern(&set, value);
		MemoryContextSwitchTo(outer);
		MemoryContextReset(scratch);
	}
	MemoryContextDelete(scratch);
	matcher->wanted = keyset_sort(&set);
	for (int32 key = 0; matcher->wanted.ranks && key < keys->count; key++)
	{
		CHECK_FOR_INTERRUPTS();
		ranks[key] = ranks[key] < 0 ? -1 : matcher->wanted.ranks[ranks[key]];
	}
}

void
matcher_load(Matcher *matcher, const KeyOrder *keys, Host *host)
{
	matcher->wanted = *keys;
	matcher->wanted_of = host_alloc(host, keys->count, sizeof(int32));
	for (int32 key = 0; key < keys->count; key++)
	{
		CHECK_FOR_INTERRUPTS();
		matcher->wanted_of[key] = key;
	}
	if (!matcher->keeps_type)
		convert_keys(matcher, keys, host);
}

/* The casts from whole numbers to floating point round, and would merge keys. */
static bool
cast_has_rounded(const Matcher *matcher, Datum given, Datum key)
{
	Oid common = matcher->common.oid;
	bool out_of_range = false;
	NumberType type;

	if ((common != FLOAT4OID && common != FLOAT8OID) ||
		!number_type_lookup(matcher->column->type, &type))
		return false;

	double value = number_to_double(&type, given, &out_of_range);

	if (value != floor(value))
		return false;
	if (type.kind == NUMBER_INT8 && number_is_rounded(&type, given))
		return true;
	return common == FLOAT4OID && value != DatumGetFloat4(key) &&
		   value != float4_to_double(DatumGetFloat4(key));
}

int32
matcher_convert(const Matcher *matcher, Datum *value)
{
	bool isnull = false;

	*value = cast_apply(&matcher->from_other, *value, &isnull);
	if (isnull)
		return MATCH_NONE;
	if (matcher->parses &&
		!cast_from_text(matcher->common.oid, TextDatumGetCString(*value), value))
		return MATCH_UNREADABLE;
	return 0;
}

int32
matcher_find(const Matcher *matcher, Datum value)
{
	Datum key = value;
	int32 rank = matcher_convert(matcher, &key);

	if (rank < 0)
		return rank;
	rank = keyorder_find(&matcher->wanted, key);
	return rank < 0 || cast_has_rounded(matcher, value, key) ? MATCH_NONE : rank;
}
