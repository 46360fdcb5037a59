/*
 * row.h
 *	  Building a result row, one column after another.
 */
#ifndef VASSIGN_ROW_H
#define VASSIGN_ROW_H

#include "nodes/pg_list.h"

#include "pg/base/keys.h"

typedef struct Row
{
	int n_columns;
	int n_filled;
	Datum *values;
	bool *nulls;
} Row;

extern Row row_create(int n_columns);

extern void row_put_nullable(Row *row, Datum value, bool isnull);
extern void row_put(Row *row, Datum value);
extern void row_put_nulls(Row *row, int count);
extern void row_put_text(Row *row, const char *text);
extern void row_put_texts(Row *row, const List *texts);
extern void row_put_doubles(Row *row, const double *values, int count);
extern void row_put_key(Row *row, const KeyOrder *keys, int32 rank);
extern void row_put_status(Row *row, VaStatus status);

/*
 * Two columns: the workers and the jobs, as arrays of text, if the host can afford them.
 */
extern void row_put_assignment(Row *row, const KeyOrder keys[2],
							   const VaAssignment *chosen, Host *host);

/* Raises an error unless every column has its value. */
extern void row_check_complete(const Row *row);

#endif /* VASSIGN_ROW_H */
