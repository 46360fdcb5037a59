/*
 * kits.c
 *	  The SQL function that builds kits from measured parts.
 *
 * To the reader and the core a row is a pair of a bin and a key, with values for costs.
 */
#include "postgres.h"

#include "utils/snapmgr.h"

#include "pg/kits/kit_columns.h"
#include "pg/kits/kit_messages.h"
#include "pg/problem/doubts.h"
#include "pg/problem/pipeline.h"
#include "pg/source/snapshot.h"

#define PART_COLUMN 1 /* of the result */

SQL_FUNCTION(vassign_kits);

typedef struct Reading
{
	Reader *reader;
	RowStore *store;

	/* A row, and then the bin of a source that has none. */
	int n_columns;
	Datum *values;
	bool *nulls;
} Reading;

static void
read_row(void *state, TupleTableSlot *slot)
{
	Reading *reading = state;
	Reader *reader = reading->reader;

	memcpy(reading->values, slot->tts_values, reading->n_columns * sizeof(Datum));
	memcpy(reading->nulls, slot->tts_isnull, reading->n_columns * sizeof(bool));
	reading->nulls[reading->n_columns] = reading->nulls[reader->layout->keys[PART].place];
	if (reader_add(reader, reading->values, reading->nulls))
		rowstore_add(reading->store, slot);
	if (reader->n_pairs > VA_MAX_KIT_ROWS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a source of parts can have at most %d rows", VA_MAX_KIT_ROWS));
	host_look_at_rows(reader->host, reader->n_rows);
}

static Problem *
read_parts(Source *source, const Options *options, RowStore *store)
{
	Problem *problem = problem_create(kit_layout(source, options), options);
	Reading reading = {&problem->reader, store, source->n_columns,
					   palloc0((source->n_columns + 1) * sizeof(Datum)),
					   palloc(source->n_columns + 1)};

	problem->reader.number_rows = true;
	source_plan(source, true);
	snapshot_push_for(source->plan->relationOids, source->last_wait);
	host_start_reports(&problem->host);
	source_scan(source, &(Consumer){.take_row = read_row, .state = &reading});
	PopActiveSnapshot();
	for (Side side = WORKER; side <= JOB; side++)
		problem->keys[side] = keyset_sort(&problem->reader.keys[side]);
	return problem;
}

static VaKits
build_kits(Problem *problem)
{
	VaKitOptions options = options_for_core_kits(&problem->options);
	VaPairs *pairs = reader_pairs(&problem->reader);
	const KeyOrder *keys = problem->keys;

	problem->n_costs = reader_count_costs(&problem->reader);
	warn_of_similar_keys(problem);
	notice_cancelling_costs(problem);

	VaKits kits =
		va_kits(pairs, &(VaSide){.count = keys[BIN].count, .rank = keys[BIN].ranks},
				&(VaSide){.count = keys[PART].count, .rank = keys[PART].ranks}, &options);

	host_report_parts(&problem->host);
	return kits;
}

Datum
vassign_kits(PG_FUNCTION_ARGS)
{
	Call call = call_begin_set(fcinfo);
	Options options = options_for_kits(fcinfo, 2);
	TupleDesc type = call_row_type(&call, PART_COLUMN);
	Source *source = call_typed_source(fcinfo, type, &options);
	RowStore *store = rowstore_create(source, type);
	Problem *problem = read_parts(source, &options, store);
	VaKits kits = build_kits(problem);

	kit_announce(source, problem->reader.layout, &options, kits.has_ways);
	kit_report(problem, &kits);
	rowstore_choose(store, &kits.parts, &problem->host);
	for (int32 i = 0; i < kits.parts.count; i++)
	{
		int32 kit = i / (kits.parts.count / kits.count);

		call_begin_row(&call);
		row_put(&call.row, Int32GetDatum(kit + 1));
		rowstore_put_value(store, i, &call.row);
		row_put_doubles(&call.row, kits.sums + (size_t) kit * problem->n_costs,
						problem->n_costs);
		row_put_nullable(&call.row, Float8GetDatum(kits.errors[kit]),
						 options.kits.goal == VA_KITS_SPREAD);
		row_put(&call.row, Float8GetDatum(kits.objective));
		row_put(&call.row, Float8GetDatum(kits.bound));
		row_put_status(&call.row, kits.status);
		call_end_row(&call);
	}
	call_end(&call);
	return (Datum) 0;
}
