/*
 * columns.c
 *	  The columns of a source, and what the catalogs say about them.
 *
 * A column that a query passes on from a table keeps that table's constraints, so
 * "SELECT * FROM costs WHERE ..." is read as "costs" is.  But a primary key numbers
 * the rows only while nothing multiplies them: in a join of workers and jobs, their
 * primary keys are the very keys that we look for.
 */
#include "postgres.h"

#include "nodes/nodeFuncs.h"

#include "columns.h"
#include "lineage.h"

static bool
ends_in_id(const char *name)
{
	size_t length = strlen(name);

	return length >= 3 && pg_strcasecmp(name + length - 3, "_id") == 0;
}

/* One column named "id" numbers the rows.  Several come from a join. */
static void
mark_columns_named_id(SourceColumn *columns, int count)
{
	SourceColumn *last = NULL;
	int n_found = 0;

	for (int i = 0; i < count; i++)
		if (pg_strcasecmp(columns[i].name, "id") == 0)
		{
			last = &columns[i];
			last->is_reference = true;
			last->is_distant = false;
			n_found++;
		}
	if (n_found == 1)
		last->is_surrogate = true;
}

SourceColumn *
columns_describe(Query *query, int *count)
{
	SourceColumn *columns = palloc(list_length(query->targetList) * sizeof(SourceColumn));
	ListCell *cell;

	*count = 0;
	foreach (cell, query->targetList)
	{
		const TargetEntry *target = lfirst_node(TargetEntry, cell);
		const Node *value = (Node *) target->expr;

		if (target->resjunk)
			continue;

		Lineage lineage = lineage_trace(query, target);
		bool is_named_id = ends_in_id(target->resname);

		columns[(*count)++] = (SourceColumn){
			.name = pstrdup(target->resname),
			.type = exprType(value),
			.typmod = exprTypmod(value),
			.collation = exprCollation(value),
			.is_surrogate = lineage.is_unique && !lineage.repeats,
			.is_reference = is_named_id || lineage.is_unique || lineage.is_foreign,
			.is_serial = lineage.is_serial,
			.is_distant = lineage.is_distant && !is_named_id};

		/* A view that names a column so offers it as a key. */
		if (lineage.is_distant && is_named_id)
			columns[*count - 1].is_surrogate = false;
	}
	mark_columns_named_id(columns, *count);
	return columns;
}
