/*
 * read.c
 *	  Opening all the sources of a call, and reading the main one.
 */
#include "postgres.h"

#include "utils/snapmgr.h"

#include "messages.h"
#include "pg/input/attributes.h"
#include "pg/input/detect.h"
#include "pg/source/names.h"
#include "pg/source/snapshot.h"
#include "pipeline.h"
#include "short_way.h"

#define LONG_JOIN 1000000 /* rows, from which the short way is missed */

static void
narrow_to_layout(Source *source, Layout *layout, PlanSource *plan)
{
	int n_shared = plan ? plan->n_shared : 0;
	int **places = palloc((2 + layout->n_cost_columns + layout->n_attributes + n_shared) *
						  sizeof(int *));
	int count = 0;

	for (Side side = WORKER; side <= JOB; side++)
		places[count++] = &layout->keys[side].place;
	for (int i = 0; i < layout->n_cost_columns; i++)
		places[count++] = &layout->costs[i].place;
	for (int a = 0; a < layout->n_attributes; a++)
		places[count++] = &layout->attributes[a].place;
	for (int i = 0; i < n_shared; i++)
		places[count++] = &plan->shared[i].source_place;
	source_narrow(source, places, count);
}

static bool
is_quantity(const char *name, int place pg_attribute_unused())
{
	return name && strcmp(name, "quantity") == 0;
}

/*
 * Decides what each column is for.  Plans the limits, and adds what they lock to the
 * list.
 */
static Problem *
lay_out(Source *source, const Options *options, List **relids)
{
	int *uses = palloc0(source->n_columns * sizeof(int));
	int *by = palloc(list_length(options->totals_by) * sizeof(int));
	List *limits = NIL;
	List *places = NIL;
	bool has_prices = false;
	ListCell *cell;

	foreach (cell, options->limits)
		limits = lappend(limits, limit_open(foreach_current_index(cell) + 1, lfirst(cell),
											options->params, source, uses));
	foreach (cell, limits)
		has_prices |= limit_has_prices(lfirst(cell));
	foreach (cell, options->totals_by)
		places =
			list_append_unique_int(places, names_find(source, "totals_by", lfirst(cell)));
	foreach (cell, places)
		uses[lfirst_int(cell)] |= USE_GROUP;

	Layout *layout = detect_layout(source, options, uses, has_prices);

	foreach (cell, limits)
		limit_bind(lfirst(cell), source, layout, relids);
	foreach (cell, places)
		by[foreach_current_index(cell)] =
			attribute_of_label(layout, source, lfirst_int(cell), "totals_by");

	Problem *problem = problem_create(layout, options);

	if (options->plan || options->start)
		problem->plan = plan_source_open(
			source_open(options->plan ? "plan" : "start",
						options->plan ? options->plan : options->start,
						(Params){options->params, is_quantity}),
			source, layout, options->has_quantities, &problem->host, relids);
	problem->limits = limits;
	problem->reader.labels.n_by = list_length(places);
	problem->reader.labels.by = by;
	return problem;
}

typedef struct Reading
{
	Reader *reader;
	ShortWay *way;
	RowStore *store;     /* or NULL */
	PlanSource *plan;    /* if it needs marks */
	int64 **row_numbers; /* or NULL */
	size_t room;         /* for those */
} Reading;

static void
keep_row(Reading *reading, TupleTableSlot *slot)
{
	Reader *reader = reading->reader;
	size_t old_room = reading->room;

	if (reading->store)
		rowstore_add(reading->store, slot);
	if (reading->plan)
		plan_source_mark(reading->plan, reader->n_pairs - 1, slot);
	if (!reading->row_numbers)
		return;
	if ((size_t) reader->n_pairs > old_room)
	{
		reading->room += old_room / 2 + ROWS_PER_LOOK;
		*reading->row_numbers =
			host_resize(reader->host, *reading->row_numbers, old_room * sizeof(int64),
						reading->room * sizeof(int64));
	}
	(*reading->row_numbers)[reader->n_pairs - 1] = reader->n_rows + reader->n_blank;
}

static void
read_row(void *state, TupleTableSlot *slot)
{
	Reading *reading = state;
	Reader *reader = reading->reader;

	if (reader_add(reader, slot->tts_values, slot->tts_isnull) && reader->number_rows)
		keep_row(reading, slot);
	host_look_at_rows(reader->host, reader->n_rows);
	if (unlikely(reader->n_rows == LONG_JOIN + 1))
		short_way_notice(reading->way);
}

static void
read_batch(void *state, const Batch *batch)
{
	Reader *reader = ((const Reading *) state)->reader;

	reader_add_batch(reader, batch);
	host_report_rows(reader->host, reader->n_rows);
}

static int64
count_values(const Reader *reader)
{
	int64 count = (int64) reader->keys[WORKER].count + reader->keys[JOB].count;

	for (int a = 0; a < reader->layout->n_attributes; a++)
		count += reader->labels.sets[a].count;
	return count;
}

/* The limits have been read for the sides' values, so the join may have no others. */
static void
read_points(ShortWay *way, Source *source, const Consumer *consumer)
{
	Problem *problem = way->problem;
	VaInput input = problem_resolve(problem);
	int64 n_values = count_values(&problem->reader);

	if (!short_way_sift(way, &input, consumer))
		source_scan(source, consumer);
	if (count_values(&problem->reader) != n_values)
		ereport(
			ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			errmsg("%s gave other keys when it was read again", source->label),
			errhint("If it calls a function whose results vary, declare that VOLATILE."));
	problem_prepare(problem, input);

	/* The check of the answer knows only the rows, and would take a pair twice. */
	if (problem->clouds &&
		va_instance_repeat(problem->instance, &(int32){0}, &(int32){0}))
		raise_if_faulty(problem, VA_CHECK_FAILED, -1);
}

Problem *
problem_read(Source *source, const Options *options, RowStore *store)
{
	List *relids = NIL;
	Problem *problem = lay_out(source, options, &relids);
	Layout *layout = problem->reader.layout;
	PlanSource *plan = problem->plan;
	PlanSource *marked = plan && plan->n_shared > 0 ? plan : NULL;

	problem->reader.number_rows = store || marked || options->numbers_source_rows;
	if (!store)
		narrow_to_layout(source, layout, plan);

	/* As one SELECT would: all the locks first, and then one snapshot. */
	source_plan(source, true);
	relids = list_concat(relids, source->plan->relationOids);
	for (Side side = WORKER; side <= JOB; side++)
		problem->inventories[side] =
			inventory_open(options, side, &layout->keys[side].type, &relids);

	ShortWay *way = short_way_open(problem, source, &relids);
	Consumer consumer = {
		read_row, problem->reader.number_rows ? NULL : read_batch,
		&(Reading){&problem->reader, way, store, marked,
				   options->numbers_source_rows ? &problem->row_numbers : NULL, 0}};

	snapshot_push_for(relids, source->last_wait);

	host_start_reports(&problem->host);
	short_way_read(way);
	if (way->sides)
		read_points(way, source, &consumer);
	else
	{
		source_scan(source, &consumer);
		problem_prepare(problem, problem_resolve(problem));
	}
	if (plan)
		plan_source_read(plan, problem->keys);
	PopActiveSnapshot();
	if (plan)
		problem_take_plan(problem);
	return problem;
}
