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

#include "access/relation.h"
#include "access/sysattr.h"
#include "catalog/dependency.h"
#include "catalog/pg_constraint.h"
#include "nodes/nodeFuncs.h"
#include "parser/parsetree.h"
#include "utils/rel.h"

#include "columns.h"

/* Sets of attribute numbers. */
typedef struct TableKeys
{
	Oid relid;
	Bitmapset *surrogate;
	Bitmapset *foreign;
} TableKeys;

static TableKeys
look_up_keys(Oid relid)
{
	TableKeys keys = {.relid = relid};
	Relation relation = relation_open(relid, AccessShareLock);
	TupleDesc description = RelationGetDescr(relation);
	Oid constraint;
	Bitmapset *primary = get_primary_key_attnos(relid, true, &constraint);
	int member;
	ListCell *cell;

	if (bms_get_singleton_member(primary, &member))
		keys.surrogate = bms_make_singleton(member + FirstLowInvalidHeapAttributeNumber);
	for (int i = 0; i < description->natts; i++)
		if (TupleDescAttr(description, i)->attidentity)
			keys.surrogate = bms_add_member(keys.surrogate, i + 1);
	foreach (cell, getOwnedSequences(relid))
	{
		Oid owner;
		int32 serial_column;

		if (sequenceIsOwned(lfirst_oid(cell), DEPENDENCY_AUTO, &owner, &serial_column))
			keys.surrogate = bms_add_member(keys.surrogate, serial_column);
	}
	foreach (cell, RelationGetFKeyList(relation))
	{
		const ForeignKeyCacheInfo *key = lfirst(cell);

		for (int i = 0; i < key->nkeys; i++)
			keys.foreign = bms_add_member(keys.foreign, key->conkey[i]);
	}
	relation_close(relation, NoLock);
	return keys;
}

/* Does each row of the result come from a different row of one relation? */
static bool
reads_one_relation(const Query *query)
{
	for (;;)
	{
		List *from = query->jointree->fromlist;

		if (query->hasTargetSRFs || list_length(from) != 1 ||
			!IsA(linitial(from), RangeTblRef))
			return false;

		const RangeTblEntry *entry =
			rt_fetch(linitial_node(RangeTblRef, from)->rtindex, query->rtable);

		if (entry->rtekind != RTE_SUBQUERY)
			return entry->rtekind == RTE_RELATION;
		query = entry->subquery;
	}
}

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
			n_found++;
		}
	if (n_found == 1)
		last->is_surrogate = true;
}

SourceColumn *
columns_describe(const Query *query, int *count)
{
	SourceColumn *columns = palloc(list_length(query->targetList) * sizeof(SourceColumn));
	bool one_relation = reads_one_relation(query);
	TableKeys keys = {0};
	ListCell *cell;

	*count = 0;
	foreach (cell, query->targetList)
	{
		const TargetEntry *target = lfirst_node(TargetEntry, cell);
		const Node *value = (Node *) target->expr;

		if (target->resjunk)
			continue;

		SourceColumn *column = &columns[(*count)++];

		*column = (SourceColumn){.name = pstrdup(target->resname),
								 .type = exprType(value),
								 .typmod = exprTypmod(value),
								 .collation = exprCollation(value),
								 .is_reference = ends_in_id(target->resname)};
		if (!OidIsValid(target->resorigtbl) || target->resorigcol <= 0)
			continue;
		if (keys.relid != target->resorigtbl)
			keys = look_up_keys(target->resorigtbl);

		bool is_unique = bms_is_member(target->resorigcol, keys.surrogate);

		column->is_surrogate = is_unique && one_relation;
		column->is_reference |=
			is_unique || bms_is_member(target->resorigcol, keys.foreign);
	}
	mark_columns_named_id(columns, *count);
	return columns;
}
