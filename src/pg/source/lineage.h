/*
 * lineage.h
 *	  Tracing a column of a query back to the table that it comes from.
 */
#ifndef VASSIGN_LINEAGE_H
#define VASSIGN_LINEAGE_H

#include "nodes/parsenodes.h"

typedef struct Lineage
{
	Oid relid;       /* of a table that it comes from, if any */
	bool is_serial;  /* it is a serial or identity column there */
	bool is_unique;  /* it is that, or the table's whole primary key */
	bool is_foreign; /* it is part of a foreign key */
	bool repeats;    /* the query can return a row of that table several times */
	bool is_distant; /* the way leads through a view, a parent, a CTE or a UNION */
} Lineage;

/* For a query that has not been rewritten yet. */
extern Lineage lineage_trace(Query *query, const TargetEntry *target);

#endif /* VASSIGN_LINEAGE_H */
