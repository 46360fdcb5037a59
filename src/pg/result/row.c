/*
 * row.c
 *	  Building a result row, one column after another.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "row.h"
#include "pg/base/side.h"

/* A key's text is held by itself, in its array and in the tuple. */
#define COPIES_OF_TEXT 3

Row
row_create(int n_columns)
{
	return (Row){.n_columns = n_columns,
				 .values = palloc(n_columns * sizeof(Datum)),
				 .nulls = palloc(n_columns * sizeof(bool))};
}

void
row_put_nullable(Row *row, Datum value, bool isnull)
{
	if (row->n_filled == row->n_columns)
		elog(ERROR, "the SQL function has too few result columns");
	row->values[row->n_filled] = value;
	row->nulls[row->n_filled++] = isnull;
}

void
row_check_complete(const Row *row)
{
	if (row->n_filled != row->n_columns)
		elog(ERROR, "the SQL function has too many result columns");
}

void
row_put(Row *row, Datum value)
{
	row_put_nullable(row, value, false);
}

void
row_put_nulls(Row *row, int count)
{
	for (int i = 0; i < count; i++)
		row_put_nullable(row, (Datum) 0, true);
}

void
row_put_text(Row *row, const char *text)
{
	row_put(row, CStringGetTextDatum(text));
}

static void
put_text_array(Row *row, Datum *elements, int count)
{
	row_put(row, PointerGetDatum(
					 construct_array(elements, count, TEXTOID, -1, false, TYPALIGN_INT)));
}

void
row_put_texts(Row *row, const List *texts)
{
	Datum *elements = palloc(list_length(texts) * sizeof(Datum));

	for (int i = 0; i < list_length(texts); i++)
		elements[i] = CStringGetTextDatum(list_nth(texts, i));
	put_text_array(row, elements, list_length(texts));
}

void
row_put_doubles(Row *row, const double *values, int count)
{
	Datum elements[VA_MAX_COSTS];

	Assert(count <= VA_MAX_COSTS);
	for (int k = 0; k < count; k++)
		elements[k] = Float8GetDatum(values[k]);
	row_put(row,
			PointerGetDatum(construct_array(elements, count, FLOAT8OID, sizeof(float8),
											FLOAT8PASSBYVAL, TYPALIGN_DOUBLE)));
}

static Datum
key_datum(const KeyOrder *keys, int32 rank)
{
	char *text = key_to_text(keys->type, keys->keys[rank]);
	Datum datum = CStringGetTextDatum(text);

	pfree(text);
	return datum;
}

void
row_put_key(Row *row, const KeyOrder *keys, int32 rank)
{
	row_put(row, key_datum(keys, rank));
}

void
row_put_status(Row *row, VaStatus status)
{
	static const char *const names[] = {[VA_OPTIMAL] = "optimal",
										[VA_FEASIBLE] = "feasible",
										[VA_BLOCKED] = "infeasible",
										[VA_OVER_BUDGET] = "infeasible",
										[VA_UNKNOWN] = "unknown"};

	Assert(status < lengthof(names));
	row_put_text(row, names[status]);
}

void
row_put_assignment(Row *row, const KeyOrder keys[2], const VaAssignment *chosen,
				   Host *host)
{
	size_t used = host->used;
	Datum *elements = palloc(chosen->count * sizeof(Datum));

	for (Side side = WORKER; side <= JOB; side++)
	{
		for (int32 i = 0; i < chosen->count; i++)
		{
			const VaChoice *choice = &chosen->choices[i];

			CHECK_FOR_INTERRUPTS();
			elements[i] =
				key_datum(&keys[side], side == WORKER ? choice->worker : choice->job);
			host_charge(host, COPIES_OF_TEXT * VARSIZE(DatumGetPointer(elements[i])));
		}
		put_text_array(row, elements, chosen->count);
	}
	host_settle(host, used);
}
