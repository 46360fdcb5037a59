/*
 * contents.c
 *	  Turning the distinct values of a column into runs of points, so that the core need
 *	  not know their types.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/multirangetypes.h"

#include "contents.h"

/* A finite bound, and the end of a run that gets its point. */
typedef struct Cut
{
	RangeBound bound;
	int32 run;
	bool is_end;
} Cut;

typedef struct Opener
{
	Contents *contents;
	Host *host;
	int32 *first;
	VaRun *runs;
	int32 n_runs;
	int32 room;
	KeySet elements;
	Cut *cuts; /* with room for two a run */
	int32 n_cuts;
} Opener;

Container
container_of(Oid type, Oid *inner)
{
	Oid base = getBaseType(type);

	*inner = get_element_type(base);
	if (OidIsValid(*inner))
		return CONTAINER_ARRAY;
	*inner =
		get_range_subtype(type_is_multirange(base) ? get_multirange_range(base) : base);
	return OidIsValid(*inner) ? CONTAINER_RANGE : CONTAINER_NONE;
}

static void
add_run(Opener *opener, VaRun run)
{
	size_t old_room = opener->room;

	if (opener->n_runs == opener->room)
	{
		if (opener->room >= VA_MAX_PAIRS / 4)
			host_refuse();
		opener->room += opener->room / 2 + 16;
		opener->runs = host_resize(opener->host, opener->runs, old_room * sizeof(VaRun),
								   opener->room * sizeof(VaRun));
		if (opener->contents->range_type)
			opener->cuts =
				host_resize(opener->host, opener->cuts, 2 * old_room * sizeof(Cut),
							2 * (size_t) opener->room * sizeof(Cut));
	}
	opener->runs[opener->n_runs++] = run;
}

/* Until the elements are sorted, a run starts at one's id. */
static void
open_array(Opener *opener, Datum value, ArrayMetaState *meta)
{
	ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(value), 0, meta);
	Datum element;
	bool isnull;

	while (array_iterate(iterator, &element, &isnull))
	{
		CHECK_FOR_INTERRUPTS();
		if (!isnull)
			add_run(opener, (VaRun){keyset_intern(&opener->elements, element), 0});
	}
}

static int
compare_runs(const void *a, const void *b)
{
	CHECK_FOR_INTERRUPTS();
	return ((const VaRun *) a)->first - ((const VaRun *) b)->first;
}

static void
number_elements(Opener *opener, int32 n_values)
{
	const KeyOrder *elements = &opener->contents->elements;
	VaRun *runs = opener->runs;
	int32 count = 0;

	opener->contents->elements = keyset_sort(&opener->elements);
	opener->contents->points.n_points = elements->count + 1;
	for (int32 rank = 0, start = 0; rank < n_values; rank++)
	{
		int32 end = opener->first[rank + 1];

		CHECK_FOR_INTERRUPTS();
		for (int32 i = start; elements->ranks && i < end; i++)
			runs[i].first = elements->ranks[runs[i].first];
		if (end - start > 1)
			qsort(runs + start, end - start, sizeof(VaRun), compare_runs);
		for (; start < end; start++)
		{
			int32 point = runs[start].first;

			if (count == opener->first[rank] || runs[count - 1].end < point)
				runs[count++].first = point;
			runs[count - 1].end = point + 1;
		}
		opener->first[rank + 1] = count;
	}
}

/* What follows an upper bound starts at the same value. */
static void
add_cut(Opener *opener, RangeBound bound)
{
	const KeyType *inner = &opener->contents->inner;
	Cut cut = {bound, opener->n_runs - 1, !bound.lower};

	if (bound.infinite)
		return;
	cut.bound.inclusive = bound.inclusive == bound.lower;
	cut.bound.lower = true;
	if (!inner->by_value)
	{
		size_t size = datumGetSize(bound.val, false, inner->length);

		cut.bound.val = PointerGetDatum(
			memcpy(host_alloc(opener->host, 1, size), DatumGetPointer(bound.val), size));
	}
	opener->cuts[opener->n_cuts++] = cut;
}

static void
open_range(Opener *opener, Datum value, bool is_multirange)
{
	TypeCacheEntry *type = opener->contents->range_type;
	MultirangeType *many = is_multirange ? DatumGetMultirangeTypeP(value) : NULL;

	for (uint32 i = 0; i < (many ? many->rangeCount : 1); i++)
	{
		RangeBound bounds[2];
		bool is_empty = false;

		CHECK_FOR_INTERRUPTS();
		if (many)
			multirange_get_bounds(type, many, i, &bounds[0], &bounds[1]);
		else
			range_deserialize(type, DatumGetRangeTypeP(value), &bounds[0], &bounds[1],
							  &is_empty);
		if (is_empty)
			continue;
		add_run(opener, (VaRun){0, PG_INT32_MAX});
		add_cut(opener, bounds[0]);
		add_cut(opener, bounds[1]);
	}
}

static int
compare_cuts(const void *a, const void *b, void *type)
{
	CHECK_FOR_INTERRUPTS();
	return range_cmp_bounds(type, &((const Cut *) a)->bound, &((const Cut *) b)->bound);
}

static void
number_cuts(Opener *opener)
{
	Contents *contents = opener->contents;

	if (opener->n_cuts > 1)
		qsort_arg(opener->cuts, opener->n_cuts, sizeof(Cut), compare_cuts,
				  contents->range_type);
	contents->cuts = host_alloc(opener->host, opener->n_cuts, sizeof(RangeBound));
	for (int32 i = 0; i < opener->n_cuts; i++)
	{
		const Cut *cut = &opener->cuts[i];
		VaRun *run = &opener->runs[cut->run];

		if (i == 0 || compare_cuts(cut - 1, cut, contents->range_type) != 0)
			contents->cuts[contents->n_cuts++] = cut->bound;
		*(cut->is_end ? &run->end : &run->first) = contents->n_cuts;
	}
	contents->points.n_points = contents->n_cuts + 1;
	for (int32 i = 0; i < opener->n_runs; i++)
		opener->runs[i].end = Min(opener->runs[i].end, contents->points.n_points);
	host_resize(opener->host, opener->cuts, 2 * (size_t) opener->room * sizeof(Cut), 0);
}

Contents *
contents_read(const KeyOrder *values, Host *host)
{
	Contents *contents = palloc0(sizeof(Contents));
	Oid base = getBaseType(values->type->oid);
	bool is_multirange = type_is_multirange(base);
	ArrayMetaState meta = {0};
	Opener opener = {contents, host,
					 .first = host_alloc_zeroed(host, values->count + 1, sizeof(int32))};
	MemoryContext scratch = AllocSetContextCreate(CurrentMemoryContext, "vassign value",
												  ALLOCSET_DEFAULT_SIZES);

	if (container_of(base, &meta.element_type) == CONTAINER_RANGE)
		contents->range_type = lookup_type_cache(
			is_multirange ? get_multirange_range(base) : base, TYPECACHE_RANGE_INFO);
	contents_type_init(&contents->inner, values->type);
	get_typlenbyvalalign(meta.element_type, &meta.typlen, &meta.typbyval, &meta.typalign);
	contents->elements.type = &contents->inner;
	keyset_init(&opener.elements, &contents->inner, host);
	for (int32 rank = 0; rank < values->count; rank++)
	{
		MemoryContext outer = MemoryContextSwitchTo(scratch);

		CHECK_FOR_INTERRUPTS();
		if (contents->range_type)
			open_range(&opener, values->keys[rank], is_multirange);
		else
			open_array(&opener, values->keys[rank], &meta);
		opener.first[rank + 1] = opener.n_runs;
		MemoryContextSwitchTo(outer);
		MemoryContextReset(scratch);
	}
	MemoryContextDelete(scratch);
	if (contents->range_type)
		number_cuts(&opener);
	else
		number_elements(&opener, values->count);
	contents->points.first = opener.first;
	contents->points.runs = opener.runs ? opener.runs : palloc(sizeof(VaRun));
	contents->points.are_ranges = contents->range_type != NULL;
	return contents;
}

void
contents_type_init(KeyType *inner, const KeyType *type)
{
	Oid base = getBaseType(type->oid);
	Oid oid;
	Oid collation =
		container_of(base, &oid) == CONTAINER_ARRAY
			? type->order.ssup_collation
			: get_range_collation(type_is_multirange(base) ? get_multirange_range(base)
														   : base);

	if (!key_type_init(inner, oid, collation))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("a limit cannot look into type %s: type %s has no order",
					   format_type_be(type->oid), format_type_be(oid)),
				errhint("Cast it in the source."));
}

static bool
cut_precedes(const Contents *contents, const Matcher *matcher, RangeBound cut,
			 Datum value)
{
	RangeBound own = {.val = value, .inclusive = true, .lower = true};
	bool isnull = false;

	if (matcher->keeps_type)
		return range_cmp_bounds(contents->range_type, &cut, &own) <= 0;
	cut.val = cast_apply(&matcher->from_problem, cut.val, &isnull);

	int sign = ApplySortComparator(cut.val, isnull, value, false,
								   (SortSupport) &matcher->common.order);

	return sign < 0 || (sign == 0 && cut.inclusive);
}

int32
contents_locate(const Contents *contents, const Matcher *matcher, Datum value)
{
	int32 low = 0;

	for (int32 high = contents->n_cuts; low < high;)
	{
		int32 middle = low + (high - low) / 2;

		if (cut_precedes(contents, matcher, contents->cuts[middle], value))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

char *
contents_label(Contents *contents, int32 point)
{
	if (!contents->range_type)
		return keyorder_label(&contents->elements, point);
	if (point == 0)
		return pstrdup("the very start");

	const RangeBound *cut = &contents->cuts[point - 1];

	return psprintf("%s%s", cut->inclusive ? "" : "just after ",
					key_to_label(&contents->inner, cut->val));
}

Datum
contents_range(const Contents *contents, VaRun points)
{
	RangeBound lower = {.infinite = true, .lower = true};
	RangeBound upper = {.infinite = true};

	if (points.first > 0)
		lower = contents->cuts[points.first - 1];
	if (points.end <= contents->n_cuts)
		upper = (RangeBound){.val = contents->cuts[points.end - 1].val,
							 .inclusive = !contents->cuts[points.end - 1].inclusive};
#if PG_VERSION_NUM >= 160000
	return RangeTypePGetDatum(
		make_range(contents->range_type, &lower, &upper, false, NULL));
#else
	return RangeTypePGetDatum(make_range(contents->range_type, &lower, &upper, false));
#endif
}
