/*
 * lineage.c
 *	  Tracing a column of a query back to the table that it comes from.
 *
 * The parser's own record, resorigtbl, stops at views and set operations.  The trace
 * locks just what the rewriter is about to, so that it sees the definitions that are then
 * read.  What lies behind a materialised view or above a partition is not read, and is
 * looked up in the catalogs without a lock.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_rewrite.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteSupport.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "lineage.h"

/* A query, and the way by which the trace came to it. */
typedef struct Level
{
	Query *query;
	const struct Level *outer; /* whose columns and CTEs it can name */
	List *views;               /* that are being traced, which a broken one may repeat */
	bool is_stored;            /* a materialised view holds its result */
} Level;

static Lineage trace_output(Level level, AttrNumber column);

static SysScanDesc
scan_by_relation(Relation catalog, Oid index, AttrNumber column, Oid relid)
{
	ScanKeyData key;

	ScanKeyInit(&key, column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relid));
	return systable_beginscan(catalog, index, true, NULL, 1, &key);
}

static bool
is_serial(Oid relid, AttrNumber column)
{
	HeapTuple tuple = SearchSysCacheAttNum(relid, column);
	bool found = false;
	ListCell *cell;

	if (HeapTupleIsValid(tuple))
	{
		found = ((Form_pg_attribute) GETSTRUCT(tuple))->attidentity != '\0';
		ReleaseSysCache(tuple);
	}
	foreach (cell, getOwnedSequences(relid))
	{
		Oid owner;
		int32 owning_column;

		found |=
			sequenceIsOwned(lfirst_oid(cell), DEPENDENCY_AUTO, &owner, &owning_column) &&
			owning_column == column;
	}
	return found;
}

static bool
is_primary_key(Oid relid, AttrNumber column)
{
	Oid constraint;
	int member;

	return bms_get_singleton_member(get_primary_key_attnos(relid, true, &constraint),
									&member) &&
		   member + FirstLowInvalidHeapAttributeNumber == column;
}

static bool
is_in_foreign_key(Oid relid, AttrNumber column)
{
	Relation catalog = table_open(ConstraintRelationId, AccessShareLock);
	SysScanDesc scan = scan_by_relation(catalog, ConstraintRelidTypidNameIndexId,
										Anum_pg_constraint_conrelid, relid);
	bool found = false;

	for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;)
	{
		AttrNumber own[INDEX_MAX_KEYS];
		AttrNumber referenced[INDEX_MAX_KEYS];
		int count = 0;

		if (((Form_pg_constraint) GETSTRUCT(tuple))->contype == CONSTRAINT_FOREIGN)
			DeconstructFkConstraintRow(tuple, &count, own, referenced, NULL, NULL, NULL,
									   NULL, NULL);
		for (int i = 0; i < count; i++)
			found |= own[i] == column;
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return found;
}

/*
 * A partition or a child has its parent's serial column, but does not own the sequence.
 */
static bool
inherits_serial(Oid relid, const char *name)
{
	Relation catalog = table_open(InheritsRelationId, AccessShareLock);
	SysScanDesc scan = scan_by_relation(catalog, InheritsRelidSeqnoIndexId,
										Anum_pg_inherits_inhrelid, relid);
	bool found = false;

	check_stack_depth();
	for (HeapTuple tuple; !found && (tuple = systable_getnext(scan)) != NULL;)
	{
		Oid parent = ((Form_pg_inherits) GETSTRUCT(tuple))->inhparent;
		AttrNumber column = get_attnum(parent, name);

		found =
			column > 0 && (is_serial(parent, column) || inherits_serial(parent, name));
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return found;
}

static Lineage
trace_table(Oid relid, AttrNumber column)
{
	const char *name = get_attname(relid, column, true);
	Lineage lineage = {.relid = relid,
					   .is_serial = is_serial(relid, column),
					   .is_foreign = is_in_foreign_key(relid, column)};

	lineage.is_unique = lineage.is_serial || is_primary_key(relid, column);
	if (!lineage.is_serial && name && inherits_serial(relid, name))
	{
		lineage.is_distant = !lineage.is_unique;
		lineage.is_serial = lineage.is_unique = true;
	}
	return lineage;
}

static Lineage
distant(Lineage lineage)
{
	lineage.is_distant = true;
	return lineage;
}

/* NULL if it has been dropped. */
static Query *
read_view(Oid relid)
{
	HeapTuple rule = SearchSysCache2(RULERELNAME, ObjectIdGetDatum(relid),
									 CStringGetDatum(ViewSelectRuleName));
	bool isnull;

	if (!HeapTupleIsValid(rule))
		return NULL;

	List *actions = stringToNode(TextDatumGetCString(
		SysCacheGetAttr(RULERELNAME, rule, Anum_pg_rewrite_ev_action, &isnull)));

	ReleaseSysCache(rule);
	return linitial_node(Query, actions);
}

static Lineage
trace_relation(const Level *level, const RangeTblEntry *entry, AttrNumber column)
{
	if (!level->is_stored)
		LockRelationOid(entry->relid, entry->rellockmode);
	if (entry->relkind != RELKIND_VIEW && entry->relkind != RELKIND_MATVIEW)
		return trace_table(entry->relid, column);

	Query *query =
		list_member_oid(level->views, entry->relid) ? NULL : read_view(entry->relid);

	if (!query)
		return (Lineage){0};
	return distant(trace_output(
		(Level){query, NULL, lappend_oid(list_copy(level->views), entry->relid),
				level->is_stored || entry->relkind == RELKIND_MATVIEW},
		column));
}

static Level
level_under(const Level *outer, Query *query)
{
	return (Level){query, outer, outer->views, outer->is_stored};
}

static Lineage
trace_cte(const Level *level, const RangeTblEntry *entry, AttrNumber column)
{
	const Level *owner = level;
	ListCell *cell;

	for (Index up = 0; owner && up < entry->ctelevelsup; up++)
		owner = owner->outer;
	if (owner && !entry->self_reference)
		foreach (cell, owner->query->cteList)
		{
			const CommonTableExpr *cte = lfirst(cell);

			if (strcmp(cte->ctename, entry->ctename) == 0)
				return distant(trace_output(
					level_under(owner, castNode(Query, cte->ctequery)), column));
		}
	return (Lineage){0};
}

static Lineage
trace_value(const Level *level, Node *value)
{
	while (value && IsA(value, RelabelType))
		value = (Node *) castNode(RelabelType, value)->arg;
	if (!value || !IsA(value, Var) || castNode(Var, value)->varattno <= 0)
		return (Lineage){0};

	const Var *var = castNode(Var, value);

	for (Index up = 0; level && up < var->varlevelsup; up++)
		level = level->outer;
	if (!level)
		return (Lineage){0};

	const RangeTblEntry *entry = rt_fetch(var->varno, level->query->rtable);

	switch (entry->rtekind)
	{
		case RTE_RELATION:
			return trace_relation(level, entry, var->varattno);
		case RTE_SUBQUERY:
			return trace_output(level_under(level, entry->subquery), var->varattno);
		case RTE_CTE:
			return trace_cte(level, entry, var->varattno);
		case RTE_JOIN:
			return trace_value(level, list_nth(entry->joinaliasvars, var->varattno - 1));
#if PG_VERSION_NUM >= 180000
		case RTE_GROUP:
			return trace_value(level, list_nth(entry->groupexprs, var->varattno - 1));
#endif
		default:
			return (Lineage){0};
	}
}

static bool
has_constant(const Query *query)
{
	const ListCell *cell;

	foreach (cell, query->targetList)
		if (IsA(strip_implicit_coercions((Node *) lfirst_node(TargetEntry, cell)->expr),
				Const))
			return true;
	return false;
}

/*
 * The column has each role that it has in some branch.  Branches that label the rows of
 * one table with constants unpivot it, and so repeat its rows.
 */
static Lineage
trace_branches(const Level *level, AttrNumber column)
{
	Lineage all = {.is_distant = true};
	List *tables = NIL;
	ListCell *cell;

	foreach (cell, level->query->rtable)
	{
		const RangeTblEntry *entry = lfirst(cell);

		if (entry->rtekind != RTE_SUBQUERY)
			continue;

		Lineage branch = trace_output(level_under(level, entry->subquery), column);

		if (!branch.is_unique && !branch.is_foreign)
			continue;
		all.relid = branch.relid;
		all.is_serial |= branch.is_serial;
		all.is_unique |= branch.is_unique;
		all.is_foreign |= branch.is_foreign;
		all.repeats |=
			branch.repeats || !branch.is_unique ||
			(list_member_oid(tables, branch.relid) && has_constant(entry->subquery));
		tables = lappend_oid(tables, branch.relid);
	}
	return all;
}

static Lineage
trace_output(Level level, AttrNumber column)
{
	const Query *query = level.query;
	const TargetEntry *target = get_tle_by_resno(query->targetList, column);

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (query->setOperations)
		return trace_branches(&level, column);

	Lineage lineage = trace_value(&level, target ? (Node *) target->expr : NULL);
	List *from = query->jointree ? query->jointree->fromlist : NIL;

	lineage.repeats |= query->hasTargetSRFs || from == NIL || list_length(from) > 1 ||
					   !IsA(linitial(from), RangeTblRef);
	return lineage;
}

Lineage
lineage_trace(Query *query, const TargetEntry *target)
{
	return trace_output((Level){.query = query}, target->resno);
}
