/*
 * limit_rows.c
 *	  Reading a limit's rows into ranks and amounts.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "limit.h"
#include "similar.h"

#define FIRST_ROOM 16

/* What the rows have shown about one group column. */
typedef struct Listing
{
	bool *is_listed;     /* by the source's rank */
	Stray stray;         /* the first, or the first with a similar value */
	SimilarKeys similar; /* made for the first */
} Listing;

typedef struct Reading
{
	LimitSource *limit;
	Host *host;
	MemoryContext scratch;
	int32 room;
	int32 *ranks;
	int64 n_rows;
	Listing *listings; /* by group column */
} Reading;

static char *
join_tuple(List *words)
{
	StringInfoData text;

	initStringInfo(&text);
	for (int i = 0; i < list_length(words); i++)
		appendStringInfo(&text, "%s%s", i > 0 ? ", " : "", (char *) list_nth(words, i));
	return list_length(words) > 1 ? psprintf("(%s)", text.data) : text.data;
}

char *
limit_group_names(const LimitSource *limit)
{
	List *words = NIL;

	for (int i = 0; i < limit->n_by; i++)
		words = lappend(words, pstrdup(quote_identifier(limit->columns[i].name)));
	return join_tuple(words);
}

char *
limit_group_values(const LimitSource *limit, int32 row)
{
	List *words = NIL;

	for (int i = 0; i < limit->n_by; i++)
		words = lappend(
			words, keyorder_label(limit->columns[i].values,
								  limit->groups.ranks[(size_t) row * limit->n_by + i]));
	return join_tuple(words);
}

static char *
given_values(const LimitSource *limit, const TupleTableSlot *slot)
{
	List *words = NIL;

	for (const GroupColumn *column = limit->columns;
		 column < limit->columns + limit->n_by; column++)
		words = lappend(words, value_to_label(column->matcher.column->type,
											  slot->tts_values[column->place]));
	return join_tuple(words);
}

static void
make_room(Reading *reading)
{
	LimitSource *limit = reading->limit;
	size_t old_room = reading->room;

	if (reading->room == VA_MAX_PAIRS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a limit can have at most %d rows", VA_MAX_PAIRS));
	reading->room = Min(Max(2 * reading->room, FIRST_ROOM), VA_MAX_PAIRS);
	limit->groups.ranks = reading->ranks =
		host_resize(reading->host, reading->ranks, old_room * limit->n_by * sizeof(int32),
					(size_t) reading->room * limit->n_by * sizeof(int32));
	for (Measure *measure = limit->measures;
		 measure < limit->measures + limit->n_measures; measure++)
		for (End end = LEAST; end <= MOST; end++)
			measure->ends[end].amounts =
				host_resize(reading->host, measure->ends[end].amounts,
							old_room * sizeof(double), reading->room * sizeof(double));
}

static void
raise_wrong_text(const Reading *reading, const SourceColumn *column, Datum value,
				 const char *type)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of %s has type %s, but must have type %s", column->name,
				   reading->limit->source->argument, format_type_be(column->type), type),
			errdetail("Row %lld has \"%s\".", (long long) reading->n_rows,
					  value_to_label(column->type, value)),
			errhint("Cast it in the limit's query."));
}

/* -1 if the source lacks the value. */
static int32
read_rank(const Reading *reading, const GroupColumn *column, const TupleTableSlot *slot)
{
	const Matcher *matcher = &column->matcher;

	if (slot->tts_isnull[column->place])
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("column \"%s\" of %s is NULL", matcher->column->name,
					   reading->limit->source->argument),
				errdetail("It is in row %lld.  A NULL is in no group.",
						  (long long) reading->n_rows),
				errhint("Leave such rows out with a WHERE clause."));

	int32 rank = matcher_find(matcher, slot->tts_values[column->place]);

	if (rank == MATCH_UNREADABLE)
		raise_wrong_text(reading, matcher->column, slot->tts_values[column->place],
						 format_type_be(matcher->common.oid));
	return rank < 0 ? -1 : column->rank_of_wanted[rank];
}

static double
read_amount(const Reading *reading, const Measure *measure, End end,
			const TupleTableSlot *slot)
{
	const BoundColumn *bound = &measure->ends[end];
	double none = end == LEAST ? -INFINITY : INFINITY;
	bool out_of_range = false;

	if (!bound->column || slot->tts_isnull[bound->place])
		return none;

	Datum value = slot->tts_values[bound->place];
	bool is_text = bound->column->type == TEXTOID;

	if (is_text && !(measure->is_interval &&
					 cast_from_text(INTERVALOID, TextDatumGetCString(value), &value)))
		raise_wrong_text(reading, bound->column, slot->tts_values[bound->place],
						 measure->is_interval ? "interval" : "numeric");

	double amount = is_text ? interval_to_seconds(DatumGetIntervalP(value))
							: number_to_double(&bound->type, value, &out_of_range);

	if (isnan(amount) || amount == -none)
		ereport(ERROR,
				errcode(out_of_range ? ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE
									 : ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("column \"%s\" of %s is %s", bound->column->name,
					   reading->limit->source->argument,
					   out_of_range ? "out of range for double precision"
									: float8out_internal(amount)),
				errdetail("It is in row %lld.", (long long) reading->n_rows),
				errhint("NULL sets no bound."));
	return amount;
}

static void
note_absent_group(Reading *reading, const Measure *measure, End end, double amount,
				  const TupleTableSlot *slot)
{
	LimitSource *limit = reading->limit;

	if (limit->absent_group || (end == LEAST ? amount <= 0 : amount >= 0))
		return;
	limit->absent_group =
		MemoryContextStrdup(reading->host->memory, given_values(limit, slot));
	limit->absent_measure = measure;
	limit->absent_end = end;
	limit->absent_amount = amount;
}

static void
note_stray(const Reading *reading, int i, Datum value)
{
	const GroupColumn *column = &reading->limit->columns[i];
	Listing *listing = &reading->listings[i];
	Stray *stray = &listing->stray;

	if (stray->similar || (stray->column && !listing->similar.slots))
		return;
	if (!stray->column)
		listing->similar = similar_keys_index(column->values, reading->host);

	const char *label = value_to_label(column->matcher.column->type, value);
	int32 rank = similar_keys_find(&listing->similar, label);
	MemoryContext lasting = reading->host->memory;

	if (rank >= 0 || !stray->column)
		*stray =
			(Stray){.column = column->name, .value = MemoryContextStrdup(lasting, label)};
	if (rank >= 0)
		stray->similar =
			MemoryContextStrdup(lasting, keyorder_label(column->values, rank));
}

static void
read_row(void *state, TupleTableSlot *slot)
{
	Reading *reading = state;
	LimitSource *limit = reading->limit;
	MemoryContext outer = MemoryContextSwitchTo(reading->scratch);
	size_t row = limit->groups.count;
	bool is_present = true;

	reading->n_rows++;
	if (limit->groups.count == reading->room)
		make_room(reading);
	for (int i = 0; i < limit->n_by; i++)
	{
		int32 rank = read_rank(reading, &limit->columns[i], slot);

		reading->ranks[row * limit->n_by + i] = rank;
		is_present &= rank >= 0;
		if (rank >= 0)
			reading->listings[i].is_listed[rank] = true;
		else
			note_stray(reading, i, slot->tts_values[limit->columns[i].place]);
	}
	for (Measure *measure = limit->measures;
		 measure < limit->measures + limit->n_measures; measure++)
		for (End end = LEAST; end <= MOST; end++)
		{
			measure->ends[end].amounts[row] = read_amount(reading, measure, end, slot);
			if (!is_present)
				note_absent_group(reading, measure, end, measure->ends[end].amounts[row],
								  slot);
		}
	limit->groups.count += is_present;
	MemoryContextSwitchTo(outer);
	MemoryContextReset(reading->scratch);
}

static void
load_values(GroupColumn *column, const KeyOrder *values, Host *host)
{
	column->values = values;
	column->rank_of_wanted = host_alloc(host, values->count, sizeof(int32));
	matcher_load(&column->matcher, values, host);
	for (int32 rank = 0; rank < values->count; rank++)
	{
		CHECK_FOR_INTERRUPTS();
		if (column->matcher.wanted_of[rank] >= 0)
			column->rank_of_wanted[column->matcher.wanted_of[rank]] = rank;
	}
}

/* There can be a thousand limits on one column of many values. */
static void
unload_values(GroupColumn *column, Host *host)
{
	size_t size = column->values->count * sizeof(int32);

	column->rank_of_wanted = host_resize(host, column->rank_of_wanted, size, 0);
	column->matcher.wanted_of = host_resize(host, column->matcher.wanted_of, size, 0);
}

static int
suspicion(const Stray *stray)
{
	return stray->similar ? 3 : stray->unlisted ? 2 : stray->column != NULL;
}

static void
close_listing(const Reading *reading, int i)
{
	const KeyOrder *values = reading->limit->columns[i].values;
	Listing *listing = &reading->listings[i];
	const bool *unlisted = memchr(listing->is_listed, false, values->count);

	if (listing->stray.column && unlisted)
		listing->stray.unlisted =
			keyorder_label(values, (int32) (unlisted - listing->is_listed));
	if (suspicion(&listing->stray) > suspicion(&reading->limit->stray))
		reading->limit->stray = listing->stray;
	similar_keys_free(&listing->similar);
	host_resize(reading->host, listing->is_listed, values->count, 0);
}

void
limit_read(LimitSource *limit, const KeyOrder keys[2], const KeyOrder *labels, Host *host)
{
	Reading reading = {.limit = limit,
					   .host = host,
					   .scratch = AllocSetContextCreate(
						   CurrentMemoryContext, "vassign row", ALLOCSET_SMALL_SIZES)};

	limit->groups = (VaGroups){.n_by = limit->n_by, .by = limit->by};
	reading.listings = palloc0(limit->n_by * sizeof(Listing));
	for (int i = 0; i < limit->n_by; i++)
	{
		const KeyOrder *values =
			limit->by[i] < 0 ? &keys[limit->by[i] == VA_JOB] : &labels[limit->by[i]];

		load_values(&limit->columns[i], values, host);
		reading.listings[i].is_listed =
			host_alloc_zeroed(host, values->count, sizeof(bool));
	}
	source_scan(limit->source, &(Consumer){.take_row = read_row, .state = &reading});
	for (int i = 0; i < limit->n_by; i++)
	{
		close_listing(&reading, i);
		unload_values(&limit->columns[i], host);
	}
	limit->has_rows = reading.n_rows > 0;
	MemoryContextDelete(reading.scratch);
}
