/*
 * columns.h
 *	  The columns of a source, and what the catalogs say about them.
 */
#ifndef VASSIGN_COLUMNS_H
#define VASSIGN_COLUMNS_H

#include "nodes/parsenodes.h"

typedef struct SourceColumn
{
	const char *name;
	Oid type;
	int32 typmod;
	Oid collation;
	bool is_surrogate; /* it numbers the rows, so is neither key nor cost */
	bool is_reference; /* it points to something, so may be a key but is no cost */
	bool is_serial;    /* a sequence fills it */
	bool is_distant;   /* only a view, a parent table, a CTE or a UNION shows its role */
} SourceColumn;

/* The result columns of a query that has not been rewritten yet. */
extern SourceColumn *columns_describe(Query *query, int *count);

#endif /* VASSIGN_COLUMNS_H */
