/*
 * limit_rows.c
 *	  Reading a limit's rows into ranks, amounts and prices.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "limit.h"
#include "pg/input/similar.h"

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
	GivenRow row;
	LimitSource *limit;
	const LimitContext *context;
	Host *host;
	MemoryContext scratch;
	const char *first_rule;
	bool has_points;   /* of ranges, in a group column */
	Listing *listings; /* by group column */
	LimitRows *parts[1 << MOST_EACH_COLUMNS];
} Reading;

static inline bool
is_on_ranges(const GroupColumn *column)
{
	return column->contents && column->contents->range_type;
}

static const char *
keep_text(const Reading *reading, const char *text)
{
	size_t size = strlen(text) + 1;

	return memcpy(host_alloc(reading->host, size, 1), text, size);
}

static Datum
keep_value(const Reading *reading, const GroupColumn *column)
{
	const TupleTableSlot *slot = reading->row.slot;
	Form_pg_attribute type = TupleDescAttr(slot->tts_tupleDescriptor, column->place);
	Datum value = slot->tts_values[column->place];

	if (type->attbyval)
		return value;
	if (type->attlen == -1)
		value = PointerGetDatum(PG_DETOAST_DATUM(value));

	size_t size = datumGetSize(value, false, type->attlen);

	return PointerGetDatum(
		memcpy(host_alloc(reading->host, size, 1), DatumGetPointer(value), size));
}

static char *
given_value(const Reading *reading, int i)
{
	const GroupColumn *column = &reading->limit->columns[i];

	return value_to_label(column->matcher.column->type,
						  reading->row.slot->tts_values[column->place]);
}

static LimitRows *
add_part(Reading *reading, uint32 each)
{
	LimitSource *limit = reading->limit;
	MemoryContext outer = MemoryContextSwitchTo(reading->host->memory);
	LimitRows *rows = palloc0(sizeof(LimitRows));
	int *by = palloc((limit->n_by + limit->n_each) * sizeof(int));
	const VaContents **contents =
		palloc((limit->n_by + limit->n_each) * sizeof(VaContents *));
	int count = 0;

	for (int i = 0; i < limit->n_by + limit->n_each; i++)
	{
		const GroupColumn *column =
			i < limit->n_by ? &limit->columns[i] : &limit->each[i - limit->n_by];

		by[count] = column->by;
		contents[count] = column->contents ? &column->contents->points : NULL;
		count += i < limit->n_by || (each >> (i - limit->n_by) & 1);
	}
	rows->each = each;
	rows->groups = (VaGroups){.n_by = limit->n_by,
							  .by = by,
							  .n_each = count - limit->n_by,
							  .contents = contents};
	rows->amounts = palloc0(limit->n_measures * sizeof(*rows->amounts));
	MemoryContextSwitchTo(outer);
	return reading->parts[each] = rows;
}

static void
make_room(const Reading *reading, LimitRows *rows)
{
	const LimitSource *limit = reading->limit;
	size_t old_room = rows->room;

	if (rows->room == VA_MAX_PAIRS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a limit can have at most %d rows", VA_MAX_PAIRS));
	rows->room = Min(Max(2 * rows->room, FIRST_ROOM), VA_MAX_PAIRS);

#define GROW(array, width)                                                               \
	((array) = host_resize(reading->host, array, old_room * (width) * sizeof(*(array)),  \
						   (size_t) rows->room * (width) * sizeof(*(array))))

	rows->groups.ranks = GROW(rows->ranks, Max(limit->n_by, 1));
	for (int i = 0; i < limit->n_measures; i++)
		for (End end = LEAST; end <= MOST; end++)
			GROW(rows->amounts[i][end], 1);
	for (int which = 0; which < N_PRICES; which++)
		GROW(rows->prices[which],
			 limit->prices[which].column ? reading->context->n_prices : 0);
	GROW(rows->or_none, limit->or_none_place >= 0);
	GROW(rows->rules, limit->rule_place >= 0);
	GROW(rows->values, reading->has_points ? limit->n_by : 0);
	GROW(rows->names, reading->context->keeps_all && limit->rule_place >= 0);
	GROW(rows->given, reading->context->keeps_all ? limit->n_by : 0);
}

/* -1 if the source lacks the value. */
static int32
read_rank(const Reading *reading, const GroupColumn *column)
{
	const Matcher *matcher = &column->matcher;
	Datum value = reading->row.slot->tts_values[column->place];

	if (reading->row.slot->tts_isnull[column->place])
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("column \"%s\" of %s is NULL", matcher->column->name,
					   reading->limit->rule),
				errdetail("It is in row %lld.  A NULL is in no group.",
						  (long long) reading->row.number),
				errhint("Leave such rows out with a WHERE clause."));

	int32 rank = is_on_ranges(column) ? matcher_convert(matcher, &value)
									  : matcher_find(matcher, value);

	if (rank == MATCH_UNREADABLE)
		limit_raise_wrong_text(reading->row, column->place,
							   format_type_be(matcher->common.oid));
	if (rank < 0)
		return -1;
	return is_on_ranges(column) ? contents_locate(column->contents, matcher, value)
								: column->rank_of_wanted[rank];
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
		*stray = (Stray){.rule = reading->limit->rule,
						 .column = column->name,
						 .value = MemoryContextStrdup(lasting, label)};
	if (rank >= 0)
		stray->similar =
			MemoryContextStrdup(lasting, keyorder_label(column->values, rank));
}

/* Returns whether the source has all its values.  Any other gets the spare rank. */
static bool
read_ranks(const Reading *reading, LimitRows *rows)
{
	const LimitSource *limit = reading->limit;
	size_t place = (size_t) rows->groups.count * limit->n_by;
	bool is_present = true;

	for (int i = 0; i < limit->n_by; i++)
	{
		const GroupColumn *column = &limit->columns[i];
		int32 rank = read_rank(reading, column);

		rows->ranks[place + i] = rank >= 0 ? rank : column->values->count;
		is_present &= rank >= 0;
		if (rows->values)
			rows->values[place + i] = keep_text(reading, given_value(reading, i));
		if (rows->given)
			rows->given[place + i] = keep_value(reading, column);
		if (rank < 0)
			note_stray(reading, i, reading->row.slot->tts_values[column->place]);
		else if (!is_on_ranges(column))
			reading->listings[i].is_listed[rank] = true;
	}
	return is_present;
}

static void
read_rule(Reading *reading)
{
	LimitSource *limit = reading->limit;
	const TupleTableSlot *slot = reading->row.slot;
	int place = limit->rule_place;
	const char *rule = place < 0 || slot->tts_isnull[place]
						   ? limit->source->argument
						   : limit_name_rule(limit->source->columns[place].type,
											 slot->tts_values[place]);

	if (strcmp(rule, limit->rule) != 0)
		limit->rule = keep_text(reading, rule);
	reading->first_rule = reading->first_rule ? reading->first_rule : limit->rule;
}

static const char *
keep_name(const Reading *reading)
{
	const LimitSource *limit = reading->limit;
	const TupleTableSlot *slot = reading->row.slot;
	Oid output;
	bool is_varlena;

	if (slot->tts_isnull[limit->rule_place])
		return limit->source->argument;
	getTypeOutputInfo(limit->source->columns[limit->rule_place].type, &output,
					  &is_varlena);
	return keep_text(reading,
					 OidOutputFunctionCall(output, slot->tts_values[limit->rule_place]));
}

static void
check_soft_end(const Reading *reading, const LimitRows *rows, End end)
{
	const LimitSource *limit = reading->limit;
	const char *price = limit->prices[end].column->name;
	int32 row = rows->groups.count;
	int n_bounded = 0;
	bool has_column = false;

	for (int i = 0; i < limit->n_measures; i++)
	{
		n_bounded += isfinite(rows->amounts[i][LEAST][row]) ||
					 isfinite(rows->amounts[i][MOST][row]);
		has_column |= limit->measures[i].ends[end].column != NULL;
	}
	if (!has_column)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has \"%s\", but no %s", limit->rule, price,
					   end == LEAST ? "least" : "most"),
				errhint("Add a column such as %s, or name the price %s.",
						end == LEAST ? "at_least" : "at_most",
						end == LEAST ? "over_cost" : "under_cost"));
	if (n_bounded > 1)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has \"%s\" with bounds on several measures", limit->rule, price),
			errdetail("They are in row %lld.", (long long) reading->row.number),
			errhint("Give each measure a row or a limit of its own."));
}

/* A range has points without end, so none can have a least or a price. */
static void
check_each_ranges(const Reading *reading, const LimitRows *rows, bool has_price)
{
	const LimitSource *limit = reading->limit;
	bool has_least = false;

	for (int i = 0; i < limit->n_measures; i++)
		has_least |= isfinite(rows->amounts[i][LEAST][rows->groups.count]);
	for (int i = 0; i < limit->n_each && (has_least || has_price); i++)
		if ((rows->each >> i & 1) && is_on_ranges(&limit->each[i]))
			ereport(
				ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has a %s for each point of the range \"%s\"", limit->rule,
					   has_least ? "least" : "price", limit->each[i].name),
				errdetail("\"%s\" takes only hard mosts.",
						  limit->source->columns[limit->each[i].place].name),
				errhint("List the points in a column \"%s_has\".", limit->each[i].name));
}

/* Returns whether the row has a price to pay, although the source has no such group. */
static bool
note_absent_group(Reading *reading, const LimitRows *rows, const bool *is_soft)
{
	LimitSource *limit = reading->limit;
	int32 row = rows->groups.count;
	bool pays = false;

	if (rows->each != 0 || (rows->or_none && rows->or_none[row]))
		return false;
	for (int i = 0; i < 2 * limit->n_measures; i++)
	{
		End end = i % 2;
		double amount = rows->amounts[i / 2][end][row];
		List *words = NIL;

		if (end == LEAST ? amount <= 0 : amount >= 0)
			continue;
		pays |= is_soft[end];
		if (is_soft[end] || limit->absent_group)
			continue;
		for (int j = 0; j < limit->n_by; j++)
			words = lappend(words, given_value(reading, j));
		limit->absent_rule = limit->rule;
		limit->absent_group = keep_text(reading, limit_join(words));
		limit->absent_measure = &limit->measures[i / 2];
		limit->absent_end = end;
		limit->absent_amount = amount;
	}
	limit->pays_for_absent |= pays;
	return pays;
}

static void
read_into(Reading *reading, LimitRows *rows)
{
	LimitSource *limit = reading->limit;
	size_t row = rows->groups.count;
	bool is_present = read_ranks(reading, rows);
	bool has_price[N_PRICES];

	for (int i = 0; i < limit->n_measures; i++)
		for (End end = LEAST; end <= MOST; end++)
			rows->amounts[i][end][row] =
				limit_read_amount(reading->row, &limit->measures[i], end);
	for (int which = 0; which < N_PRICES; which++)
	{
		has_price[which] =
			rows->prices[which] &&
			limit_read_price(reading->row, which, reading->context,
							 rows->prices[which] + row * reading->context->n_prices);
		if (has_price[which] && which != OPEN)
			check_soft_end(reading, rows, which);
	}
	check_each_ranges(reading, rows,
					  has_price[LEAST] || has_price[MOST] || has_price[OPEN]);
	if (rows->or_none)
		rows->or_none[row] = limit_read_flag(reading->row, limit->or_none_place);
	if (rows->rules)
		rows->rules[row] = limit->rule;
	if (rows->names)
		rows->names[row] = keep_name(reading);
	limit->has_present |= is_present;
	rows->groups.count += is_present || note_absent_group(reading, rows, has_price) ||
						  reading->context->keeps_all;
}

static void
read_row(void *state, TupleTableSlot *slot)
{
	Reading *reading = state;
	const LimitSource *limit = reading->limit;
	MemoryContext outer = MemoryContextSwitchTo(reading->scratch);
	uint32 each = 0;

	reading->row.slot = slot;
	reading->row.number++;
	read_rule(reading);
	for (int i = 0; i < limit->n_each; i++)
		each |= (uint32) limit_read_flag(reading->row, limit->each[i].place) << i;

	LimitRows *rows =
		reading->parts[each] ? reading->parts[each] : add_part(reading, each);

	if (rows->groups.count == rows->room)
		make_room(reading, rows);
	read_into(reading, rows);
	MemoryContextSwitchTo(outer);
	MemoryContextReset(reading->scratch);
}

static void
find_values(GroupColumn *column, const LimitContext *context)
{
	Contents **contents = &context->contents[column->by - VA_JOB];

	column->values = column->by < 0 ? &context->keys[column->by == VA_JOB]
									: &context->labels[column->by];
	column->is_void = column->values->count == 0;
	if (!column->looks_inside)
		return;
	if (!*contents)
		*contents = contents_read(column->values, context->host);
	column->contents = *contents;
	column->is_void = column->contents->points.first[column->values->count] == 0;
	column->values = &column->contents->elements;
}

static void
load_values(GroupColumn *column, Host *host)
{
	const KeyOrder *values = column->values;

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
limit_read(LimitSource *limit, const LimitContext *context)
{
	Reading reading = {.row = {.limit = limit},
					   .limit = limit,
					   .context = context,
					   .host = context->host,
					   .scratch = AllocSetContextCreate(
						   CurrentMemoryContext, "vassign row", ALLOCSET_SMALL_SIZES),
					   .listings = palloc0(limit->n_by * sizeof(Listing))};

	for (int i = 0; i < limit->n_each; i++)
		find_values(&limit->each[i], context);
	for (int i = 0; i < limit->n_by; i++)
	{
		GroupColumn *column = &limit->columns[i];

		find_values(column, context);
		load_values(column, reading.host);
		reading.has_points |= is_on_ranges(column);
		reading.listings[i].is_listed =
			host_alloc_zeroed(reading.host, column->values->count, sizeof(bool));
	}
	source_scan(limit->source, &(Consumer){.take_row = read_row, .state = &reading});
	for (int i = 0; i < limit->n_by; i++)
	{
		close_listing(&reading, i);
		unload_values(&limit->columns[i], reading.host);
	}
	for (uint32 each = 0; each < 1U << limit->n_each; each++)
		if (reading.parts[each] && reading.parts[each]->groups.count > 0)
			limit->parts = lappend(limit->parts, reading.parts[each]);
	limit->has_rows = reading.row.number > 0;
	limit->rule = reading.first_rule ? reading.first_rule : limit->rule;
	MemoryContextDelete(reading.scratch);
}
