/*
 * plan_source.c
 *	  Reading the keys and quantities of a given plan.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "pg/options/options.h"
#include "pg/source/names.h"
#include "plan_source.h"

typedef struct Reading
{
	PlanSource *plan;
	MemoryContext lasting;
	int32 *key_of_wanted[2];
	size_t room;
	double units; /* so far */
} Reading;

static void
find_keys(PlanSource *plan, const Layout *layout)
{
	const Source *own = plan->source;
	bool by_name = names_exist(own, layout->keys[WORKER].name) &&
				   names_exist(own, layout->keys[JOB].name);

	if (own->n_columns < 2)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s must have a column for each key", own->argument),
				errhint("Select \"%s\" and \"%s\".", layout->keys[WORKER].name,
						layout->keys[JOB].name));
	for (Side side = WORKER; side <= JOB; side++)
	{
		const KeyColumn *key = &layout->keys[side];
		int place = by_name ? names_find(own, own->argument, key->name) : (int) side;
		const SourceColumn *column = &own->columns[plan->places[side] = place];

		if (!matcher_init(&plan->matchers[side], &key->type, column, false))
			ereport(
				ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s, but the key \"%s\" has type %s",
					   column->name, own->argument, format_type_be(column->type),
					   key->name, format_type_be(key->type.oid)),
				errhint(
					"Name both keys as the source does, or put them first.  Cast them if need be."));
	}
}

static void
take_quantity(PlanSource *plan, int place)
{
	const SourceColumn *column = &plan->source->columns[place];
	NumberType *type = &plan->quantity_type;

	if (!number_type_lookup(column->type, type) || type->is_array ||
		type->kind == NUMBER_MONEY || type->kind == NUMBER_INTERVAL)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s", column->name,
					   plan->source->argument, format_type_be(column->type)),
				errhint("Cast it to a whole number."));
	plan->quantity_place = place;
}

/* One whose values cannot be compared picks no row. */
static void
share_column(PlanSource *plan, int place, const Source *source, int source_place)
{
	const SourceColumn *column = &source->columns[source_place];
	SharedColumn *shared = &plan->shared[plan->n_shared];
	KeyType *type = palloc(sizeof(KeyType));

	*shared = (SharedColumn){.place = place, .source_place = source_place};
	if (!key_type_init(type, column->type, column->collation) ||
		!matcher_init(&shared->matcher, type, &plan->source->columns[place], true))
		return;
	shared->hash =
		&lookup_type_cache(shared->matcher.common.oid, TYPECACHE_HASH_PROC_FINFO)
			 ->hash_proc_finfo;
	plan->n_shared += OidIsValid(shared->hash->fn_oid);
}

static int
place_named(const Source *source, const char *name)
{
	int place = source->n_columns - 1;

	while (place >= 0 && strcmp(source->columns[place].name, name) != 0)
		place--;
	return place;
}

PlanSource *
plan_source_open(Source *own, const Source *source, const Layout *layout,
				 bool has_quantities, Host *host, List **relids)
{
	PlanSource *plan = palloc(sizeof(PlanSource));

	*plan = (PlanSource){.source = own,
						 .host = host,
						 .scratch = AllocSetContextCreate(
							 CurrentMemoryContext, "vassign row", ALLOCSET_SMALL_SIZES),
						 .quantity_place = -1,
						 .shared = palloc(own->n_columns * sizeof(SharedColumn))};
	find_keys(plan, layout);
	for (int place = 0; place < own->n_columns; place++)
	{
		const char *name = own->columns[place].name;
		int other = place_named(source, name);

		if (place == plan->places[WORKER] || place == plan->places[JOB])
			continue;
		if (pg_strcasecmp(name, "quantity") == 0 && (has_quantities || other < 0))
			take_quantity(plan, place);
		else if (other >= 0)
			share_column(plan, place, source, other);
	}
	source_plan(own, false);
	*relids = list_concat(*relids, own->plan->relationOids);
	return plan;
}

static uint32
mark_of(const SharedColumn *shared, const Cast *cast, const TupleTableSlot *slot,
		int place)
{
	bool isnull = slot->tts_isnull[place];
	Datum value = isnull ? 0 : cast_apply(cast, slot->tts_values[place], &isnull);

	return isnull
			   ? 0
			   : DatumGetUInt32(FunctionCall1Coll(
					 shared->hash, shared->matcher.common.order.ssup_collation, value));
}

void
plan_source_mark(PlanSource *plan, int32 row, const TupleTableSlot *slot)
{
	size_t width = plan->n_shared * sizeof(uint32);
	size_t old_room = plan->room;

	if ((size_t) row == old_room)
	{
		plan->room += old_room / 2 + ROWS_PER_LOOK;
		plan->source_marks = host_resize(plan->host, plan->source_marks, old_room * width,
										 plan->room * width);
	}

	MemoryContext outer = MemoryContextSwitchTo(plan->scratch);

	for (int i = 0; i < plan->n_shared; i++)
		plan->source_marks[(size_t) row * plan->n_shared + i] =
			mark_of(&plan->shared[i], &plan->shared[i].matcher.from_problem, slot,
					plan->shared[i].source_place);
	MemoryContextSwitchTo(outer);
	MemoryContextReset(plan->scratch);
}

static int64
read_units(Reading *reading, const TupleTableSlot *slot)
{
	const PlanSource *plan = reading->plan;
	int place = plan->quantity_place;
	bool is_bad = place >= 0 && slot->tts_isnull[place];
	double value =
		place < 0 || is_bad
			? 1
			: number_to_double(&plan->quantity_type, slot->tts_values[place], &is_bad);
	int64 units = 0;

	if (is_bad || !quantity_from_double(value, &units) ||
		(reading->units += value) > VA_MAX_UNITS)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has an invalid quantity for the pair (%s, %s)",
				   plan->source->argument,
				   value_to_label(plan->matchers[WORKER].column->type,
								  slot->tts_values[plan->places[WORKER]]),
				   value_to_label(plan->matchers[JOB].column->type,
								  slot->tts_values[plan->places[JOB]])),
			errhint("Quantities are whole numbers from 0, and add up to 10^15 at most."));
	return units;
}

void
plan_source_add_surplus(PlanSource *plan, Surplus surplus)
{
	host_charge(plan->host, 2 * sizeof(Surplus));
	plan->surpluses = lappend(plan->surpluses,
							  memcpy(palloc(sizeof(Surplus)), &surplus, sizeof(Surplus)));
}

static void
add_unknown(const Reading *reading, const TupleTableSlot *slot, Wish wish)
{
	PlanSource *plan = reading->plan;
	Surplus surplus = {.given = wish.units};

	MemoryContextSwitchTo(reading->lasting);
	for (Side side = WORKER; side <= JOB; side++)
	{
		Form_pg_attribute type =
			TupleDescAttr(slot->tts_tupleDescriptor, plan->places[side]);
		Datum key = slot->tts_values[plan->places[side]];

		surplus.keys[side] = type->attlen == -1
								 ? PointerGetDatum(PG_DETOAST_DATUM_COPY(key))
								 : datumCopy(key, type->attbyval, type->attlen);
		host_charge(plan->host,
					datumGetSize(surplus.keys[side], type->attbyval, type->attlen));
		surplus.types[side] = type->atttypid;
		surplus.is_unknown[side] = wish.keys[side] < 0;
	}
	plan_source_add_surplus(plan, surplus);
}

static void
add_wish(Reading *reading, const TupleTableSlot *slot, Wish wish)
{
	PlanSource *plan = reading->plan;
	size_t width = plan->n_shared * sizeof(uint32);
	size_t old_room = reading->room;

	if ((size_t) plan->n_wishes == old_room)
	{
		if (old_room > VA_MAX_PAIRS)
			host_refuse();
		reading->room += old_room / 2 + ROWS_PER_LOOK;
		plan->wishes = host_resize(plan->host, plan->wishes, old_room * sizeof(Wish),
								   reading->room * sizeof(Wish));
		plan->marks =
			host_resize(plan->host, plan->marks, old_room * width, reading->room * width);
	}
	for (int i = 0; i < plan->n_shared; i++)
		plan->marks[(size_t) plan->n_wishes * plan->n_shared + i] =
			mark_of(&plan->shared[i], &plan->shared[i].matcher.from_other, slot,
					plan->shared[i].place);
	plan->wishes[plan->n_wishes++] = wish;
}

/* A row with a NULL key, as an outer join gives, is no pair. */
static void
read_row(void *state, TupleTableSlot *slot)
{
	Reading *reading = state;
	PlanSource *plan = reading->plan;

	if (slot->tts_isnull[plan->places[WORKER]] || slot->tts_isnull[plan->places[JOB]])
		return;

	MemoryContext outer = MemoryContextSwitchTo(plan->scratch);
	Wish wish = {.number = plan->n_wishes, .units = read_units(reading, slot)};

	for (Side side = WORKER; side <= JOB; side++)
	{
		const Matcher *matcher = &plan->matchers[side];
		Datum key = slot->tts_values[plan->places[side]];
		int32 rank = matcher_find(matcher, key);

		if (rank == MATCH_UNREADABLE)
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("column \"%s\" of %s has the value \"%s\", which is no %s",
						   matcher->column->name, plan->source->argument,
						   value_to_label(matcher->column->type, key),
						   format_type_be(matcher->common.oid)),
					errhint("Name both keys as the source does, or put them first."));
		wish.keys[side] = rank < 0 ? -1 : reading->key_of_wanted[side][rank];
	}
	if (wish.units > 0 && wish.keys[WORKER] >= 0 && wish.keys[JOB] >= 0)
		add_wish(reading, slot, wish);
	else if (wish.units > 0)
		add_unknown(reading, slot, wish);
	MemoryContextSwitchTo(outer);
	MemoryContextReset(plan->scratch);
}

void
plan_source_read(PlanSource *plan, const KeyOrder keys[2])
{
	Reading reading = {.plan = plan, .lasting = CurrentMemoryContext};

	for (Side side = WORKER; side <= JOB; side++)
	{
		Matcher *matcher = &plan->matchers[side];

		matcher_load(matcher, &keys[side], plan->host);
		reading.key_of_wanted[side] =
			host_alloc(plan->host, keys[side].count, sizeof(int32));
		for (int32 key = 0; key < keys[side].count; key++)
		{
			CHECK_FOR_INTERRUPTS();
			if (matcher->wanted_of[key] >= 0)
				reading.key_of_wanted[side][matcher->wanted_of[key]] = key;
		}
	}
	source_scan(plan->source, &(Consumer){.take_row = read_row, .state = &reading});
}
