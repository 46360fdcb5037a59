/*
 * overlap.c
 *	  Finding values of a range or multirange type that overlap.
 *
 * In the order of their lower bounds, if any two ranges overlap then two neighbours do.
 * The ranges of one multirange never overlap each other.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/multirangetypes.h"

#include "overlap.h"

typedef struct Piece
{
	RangeType *range;
	int32 rank;
} Piece;

static List *
add_piece(List *pieces, RangeType *range, int32 rank)
{
	Piece *piece = palloc(sizeof(Piece));

	*piece = (Piece){range, rank};
	return RangeIsEmpty(range) ? pieces : lappend(pieces, piece);
}

static int
compare_pieces(const void *a, const void *b, void *type)
{
	RangeBound lower[2];
	RangeBound upper;
	bool is_empty;

	CHECK_FOR_INTERRUPTS();
	for (int i = 0; i < 2; i++)
		range_deserialize(type, ((Piece *) lfirst((const ListCell *) (i ? b : a)))->range,
						  &lower[i], &upper, &is_empty);
	return range_cmp_bounds(type, &lower[0], &lower[1]);
}

static List *
list_pieces(const KeyOrder *values, TypeCacheEntry *type, bool is_multirange)
{
	List *pieces = NIL;

	for (int32 rank = 0; rank < values->count; rank++)
	{
		MultirangeType *many =
			is_multirange ? DatumGetMultirangeTypeP(values->keys[rank]) : NULL;

		CHECK_FOR_INTERRUPTS();
		if (!many)
			pieces = add_piece(pieces, DatumGetRangeTypeP(values->keys[rank]), rank);
		for (uint32 i = 0; many && i < many->rangeCount; i++)
			pieces = add_piece(pieces, multirange_get_range(type, many, (int) i), rank);
	}

	/* Ranges sort by their lower bounds, so their ranks are in order already. */
	if (is_multirange && pieces != NIL)
		qsort_arg(pieces->elements, list_length(pieces), sizeof(ListCell), compare_pieces,
				  type);
	return pieces;
}

bool
overlap_find(const KeyOrder *values, int32 ranks[2])
{
	Oid base = getBaseType(values->type->oid);
	bool is_multirange = type_is_multirange(base);

	if (!is_multirange && !type_is_range(base))
		return false;

	TypeCacheEntry *type = lookup_type_cache(
		is_multirange ? get_multirange_range(base) : base, TYPECACHE_RANGE_INFO);
	MemoryContext scratch = AllocSetContextCreate(CurrentMemoryContext, "vassign ranges",
												  ALLOCSET_DEFAULT_SIZES);
	MemoryContext outer = MemoryContextSwitchTo(scratch);
	List *pieces = list_pieces(values, type, is_multirange);
	bool found = false;

	for (int i = 1; i < list_length(pieces) && !found; i++)
	{
		const Piece *first = list_nth(pieces, i - 1);
		const Piece *second = list_nth(pieces, i);

		CHECK_FOR_INTERRUPTS();
		found = range_overlaps_internal(type, first->range, second->range);
		ranks[0] = first->rank;
		ranks[1] = second->rank;
	}
	MemoryContextSwitchTo(outer);
	MemoryContextDelete(scratch);
	return found;
}
