/*
 * history.c
 *	  What other transactions have done to a relation since a snapshot was taken.
 *
 * The catalogs have versions as any table has.  So the relation's definition is read
 * twice, under the snapshot and as it is now, and the parts that decide which rows it has
 * and what they mean are compared.  Privileges, statistics, indexes and the like are not.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/heapam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/partition.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_policy.h"
#include "catalog/pg_rewrite.h"
#include "executor/tuptable.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "history.h"

#define MOST_COLUMNS 6
#define ANY_CHANGE SelfItemPointerAttributeNumber /* each version has its own place */

/* Some columns of fixed length, in the rows of a catalog that have a given OID. */
typedef struct Aspect
{
	Oid catalog;
	Oid index;
	AttrNumber key;
	AttrNumber columns[MOST_COLUMNS]; /* 0 ends them */
} Aspect;

static const Aspect definition[] = {
	{RelationRelationId,
	 ClassOidIndexId,
	 Anum_pg_class_oid,
	 {Anum_pg_class_relname, Anum_pg_class_relnamespace, Anum_pg_class_relispopulated,
	  Anum_pg_class_relrowsecurity, Anum_pg_class_relforcerowsecurity}},
	{AttributeRelationId,
	 AttributeRelidNumIndexId,
	 Anum_pg_attribute_attrelid,
	 {Anum_pg_attribute_attname, Anum_pg_attribute_atttypid, Anum_pg_attribute_atttypmod,
	  Anum_pg_attribute_attcollation}},
	{RewriteRelationId,
	 RewriteRelRulenameIndexId,
	 Anum_pg_rewrite_ev_class,
	 {ANY_CHANGE}},
	{PolicyRelationId,
	 PolicyPolrelidPolnameIndexId,
	 Anum_pg_policy_polrelid,
	 {ANY_CHANGE}}};

static const Aspect schema_name = {NamespaceRelationId,
								   NamespaceOidIndexId,
								   Anum_pg_namespace_oid,
								   {Anum_pg_namespace_nspname}};
static const Aspect storage = {
	RelationRelationId, ClassOidIndexId, Anum_pg_class_oid, {Anum_pg_class_relfilenode}};
static const Aspect parents = {InheritsRelationId,
							   InheritsRelidSeqnoIndexId,
							   Anum_pg_inherits_inhrelid,
							   {Anum_pg_inherits_inhparent}};
static const Aspect children = {InheritsRelationId,
								InheritsParentIndexId,
								Anum_pg_inherits_inhparent,
								{Anum_pg_inherits_inhrelid}};

/* The values, one after another.  A NULL snapshot gives the present ones. */
static StringInfo
read_aspect(const Aspect *aspect, Oid oid, Snapshot snapshot)
{
	Relation catalog = table_open(aspect->catalog, AccessShareLock);
	TupleDesc columns = RelationGetDescr(catalog);
	StringInfo values = makeStringInfo();
	ScanKeyData key;

	ScanKeyInit(&key, aspect->key, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(oid));

	SysScanDesc scan =
		systable_beginscan(catalog, aspect->index, true, snapshot, 1, &key);

	for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;)
		for (const AttrNumber *column = aspect->columns; *column != 0; column++)
		{
			bool isnull;
			Datum value = heap_getattr(tuple, *column, columns, &isnull);

			if (*column == ANY_CHANGE)
				appendBinaryStringInfo(values, DatumGetPointer(value),
									   sizeof(ItemPointerData));
			else if (TupleDescAttr(columns, *column - 1)->attbyval)
				appendBinaryStringInfo(values, (const char *) &value, sizeof(Datum));
			else
				appendBinaryStringInfo(values, DatumGetPointer(value), NAMEDATALEN);
		}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return values;
}

static bool
has_changed(const Aspect *aspect, Oid oid, Snapshot snapshot)
{
	StringInfo then = read_aspect(aspect, oid, snapshot);
	StringInfo now = read_aspect(aspect, oid, NULL);
	bool differ = then->len != now->len || memcmp(then->data, now->data, now->len) != 0;

	pfree(then->data);
	pfree(now->data);
	return differ;
}

/* For an aspect of one column of OIDs. */
static List *
read_oids(const Aspect *aspect, Oid oid, Snapshot snapshot)
{
	StringInfo values = read_aspect(aspect, oid, snapshot);
	List *oids = NIL;

	for (size_t i = 0; i < values->len / sizeof(Datum); i++)
		oids = lappend_oid(oids, DatumGetObjectId(((Datum *) values->data)[i]));
	return oids;
}

typedef enum FirstRow
{
	NO_ROW,
	OLD_ROW,  /* it was written before the snapshot */
	OTHER_ROW /* it was frozen as it was written later, or its age is unknown */
} FirstRow;

/* A foreign table's rows are not PostgreSQL's to look at. */
static FirstRow
first_visible_row(Oid relid, Snapshot snapshot)
{
	if (!RELKIND_HAS_STORAGE(get_rel_relkind(relid)))
		return OTHER_ROW;

	Relation table = table_open(relid, NoLock);
	TupleTableSlot *slot = table_slot_create(table, NULL);
	TableScanDesc scan = table_beginscan_strat(table, snapshot, 0, NULL, true, false);
	FirstRow first =
		table_scan_getnextslot(scan, ForwardScanDirection, slot) ? OTHER_ROW : NO_ROW;

	if (first != NO_ROW && table->rd_tableam == GetHeapamTableAmRoutine() &&
		!XidInMVCCSnapshot(
			HeapTupleHeaderGetRawXmin(ExecFetchSlotHeapTuple(slot, false, NULL)->t_data),
			snapshot))
		first = OLD_ROW;
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
	table_close(table, NoLock);
	return first;
}

static bool
has_joined_a_parent(Oid relid, const List *relids, Snapshot then)
{
	ListCell *cell;

	foreach (cell, list_difference_oid(read_oids(&parents, relid, NULL),
									   read_oids(&parents, relid, then)))
		if (list_member_oid(relids, lfirst_oid(cell)))
			return true;
	return false;
}

/* A new partition may have taken rows from the default one, where the plan won't look. */
static bool
has_lost_rows_of_children(Oid relid, Snapshot then)
{
	return has_changed(&children, relid, then) &&
		   (list_difference_oid(read_oids(&children, relid, then),
								read_oids(&children, relid, NULL)) != NIL ||
			OidIsValid(get_default_partition_oid(relid)));
}

History
history_of(Oid relid, const List *relids, Snapshot snapshot)
{
	/* Our own transaction's DDL is none of these changes, whenever it ran. */
	SnapshotData then = *snapshot;

	then.curcid = GetCurrentCommandId(false);
	CHECK_FOR_INTERRUPTS();
	if (has_joined_a_parent(relid, relids, &then))
	{
		bool is_new_parent = get_rel_relkind(relid) == RELKIND_PARTITIONED_TABLE &&
							 read_oids(&storage, relid, &then) == NIL;

		return is_new_parent || first_visible_row(relid, snapshot) == NO_ROW
				   ? HISTORY_KEPT
				   : HISTORY_ATTACHED;
	}
	for (size_t i = 0; i < lengthof(definition); i++)
		if (has_changed(&definition[i], relid, &then))
			return HISTORY_LOST;
	if (has_changed(&schema_name, get_rel_namespace(relid), &then) ||
		has_lost_rows_of_children(relid, &then))
		return HISTORY_LOST;

	/*
	 * VACUUM FULL, CLUSTER and SET TABLESPACE copy every version of every row.  TRUNCATE,
	 * REFRESH and a rewrite leave only rows of their own.  So any one row tells which.
	 */
	return has_changed(&storage, relid, &then) &&
				   first_visible_row(relid, snapshot) != OLD_ROW
			   ? HISTORY_LOST
			   : HISTORY_KEPT;
}
