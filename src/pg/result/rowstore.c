/*
 * rowstore.c
 *	  Keeping the source's rows until it is known which of them to return.
 *
 * A source is read only once, since it may be volatile or dear.  Its rows wait in
 * a tuplestore, which moves to disk beyond work_mem.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/base/cast.h"
#include "rowstore.h"

/* Where a column of the result comes from. */
typedef struct Field
{
	int place; /* -1 for a dropped column */
	Cast cast;
} Field;

struct RowStore
{
	Tuplestorestate *rows;
	TupleTableSlot *slot;
	TupleDesc type;
	Field *fields;
	MinimalTuple *chosen;
};

/* The place of the only column with this name, or -1. */
static int
place_of(const Source *source, const char *name)
{
	int found = -1;

	for (int place = 0; place < source->n_columns; place++)
		if (strcmp(source->columns[place].name, name) == 0)
		{
			if (found >= 0)
				return -1;
			found = place;
		}
	return found;
}

/* Columns go by name if the source has every name, and otherwise by position. */
static Field *
match_fields(const Source *source, TupleDesc result)
{
	Field *fields = palloc(result->natts * sizeof(Field));
	bool by_name = true;
	int n_fields = 0;

	for (int i = 0; i < result->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(result, i);

		fields[i].place = -1;
		if (attribute->attisdropped)
			continue;
		fields[i].place = place_of(source, NameStr(attribute->attname));
		by_name &= fields[i].place >= 0;
		n_fields++;
	}
	if (by_name)
		return fields;
	if (n_fields != source->n_columns)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("the columns of %s do not match type %s", source->label,
					   format_type_be(result->tdtypeid)),
				errdetail("The source has %d columns, and the type has %d.",
						  source->n_columns, n_fields),
				errhint("Select a column for each of the type's, by name or in order."));
	for (int i = 0, place = 0; i < result->natts; i++)
		if (!TupleDescAttr(result, i)->attisdropped)
			fields[i].place = place++;
	return fields;
}

static void
prepare_cast(Field *field, const Source *source, Form_pg_attribute attribute)
{
	const SourceColumn *column = &source->columns[field->place];

	if (!cast_init(&field->cast, column->type, column->typmod, attribute->atttypid,
				   attribute->atttypmod, COERCION_IMPLICIT))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg(
				"column \"%s\" of %s has type %s, but \"%s\" of the result has type %s",
				column->name, source->label, format_type_be(column->type),
				NameStr(attribute->attname), format_type_be(attribute->atttypid)),
			errhint("Cast it in the source."));
}

RowStore *
rowstore_create(const Source *source, TupleDesc type)
{
	RowStore *store = palloc(sizeof(RowStore));

	store->type = type;
	store->fields = match_fields(source, type);
	for (int i = 0; i < type->natts; i++)
		if (store->fields[i].place >= 0)
			prepare_cast(&store->fields[i], source, TupleDescAttr(type, i));
	store->slot = MakeSingleTupleTableSlot(ExecCleanTypeFromTL(source->query->targetList),
										   &TTSOpsMinimalTuple);
	store->rows = tuplestore_begin_heap(false, false, work_mem);
	return store;
}

void
rowstore_add(RowStore *store, TupleTableSlot *slot)
{
	tuplestore_puttupleslot(store->rows, slot);
}

static int
compare_by_row(const void *a, const void *b, void *choices)
{
	CHECK_FOR_INTERRUPTS();
	return ((const VaChoice *) choices)[*(const int32 *) a].row -
		   ((const VaChoice *) choices)[*(const int32 *) b].row;
}

/* Copies the chosen rows out in one pass over the store. */
void
rowstore_choose(RowStore *store, const VaAssignment *chosen, Host *host)
{
	MinimalTuple *tuples = host_alloc(host, chosen->count, sizeof(MinimalTuple));
	int32 *by_row = host_alloc(host, chosen->count, sizeof(int32));
	int32 next_row = 0;

	for (int32 i = 0; i < chosen->count; i++)
		by_row[i] = i;
	qsort_arg(by_row, chosen->count, sizeof(int32), compare_by_row, chosen->choices);
	for (int32 i = 0; i < chosen->count; i++)
	{
		int32 row = chosen->choices[by_row[i]].row;

		CHECK_FOR_INTERRUPTS();
		if (!tuplestore_skiptuples(store->rows, row - next_row, true) ||
			!tuplestore_gettupleslot(store->rows, true, false, store->slot))
			elog(ERROR, "chosen row %d was not stored", row);
		tuples[by_row[i]] = ExecCopySlotMinimalTuple(store->slot);
		host_charge(host, tuples[by_row[i]]->t_len);
		next_row = row + 1;
	}
	ExecClearTuple(store->slot);
	tuplestore_end(store->rows);
	store->chosen = tuples;
}

void
rowstore_put_columns(RowStore *store, int32 number, Row *row)
{
	ExecStoreMinimalTuple(store->chosen[number], store->slot, false);
	for (const Field *field = store->fields; field < store->fields + store->type->natts;
		 field++)
	{
		bool isnull = true;
		Datum value = 0;

		if (field->place >= 0)
		{
			value = slot_getattr(store->slot, field->place + 1, &isnull);
			value = cast_apply(&field->cast, value, &isnull);
		}
		row_put_nullable(row, value, isnull);
	}
}

void
rowstore_put_value(RowStore *store, int32 number, Row *row)
{
	Row columns = row_create(store->type->natts);

	rowstore_put_columns(store, number, &columns);
	row_put(row, HeapTupleGetDatum(
					 heap_form_tuple(store->type, columns.values, columns.nulls)));
}
