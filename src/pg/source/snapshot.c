/*
 * snapshot.c
 *	  The snapshot under which a call reads its sources.
 *
 * A plain SELECT locks its relations and then takes its snapshot.  A source is only
 * text when the calling statement does that, so its locks come after the snapshot.
 * If a relation was truncated, rewritten or replaced in between, the rows that the
 * snapshot would see are gone, and it sees none of the new ones.  Then, and only then,
 * all sources are read under a new snapshot.
 *
 * Above READ COMMITTED a plain SELECT keeps the transaction's snapshot, and so do we.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "snapshot.h"

/* Each of those commands leaves a new version of the relation's row in pg_class. */
static bool
was_redefined_since(Oid relid, Snapshot snapshot)
{
	HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(relid));

	if (!HeapTupleIsValid(tuple))
		return false;

	TransactionId writer = HeapTupleHeaderGetXmin(tuple->t_data);

	ReleaseSysCache(tuple);
	return !TransactionIdIsCurrentTransactionId(writer) &&
		   XidInMVCCSnapshot(writer, snapshot);
}

void
snapshot_push_for(const List *relids)
{
	Snapshot statement = GetActiveSnapshot();
	bool is_stale = false;
	const ListCell *cell;

	if (!IsolationUsesXactSnapshot() && !IsInParallelMode())
		foreach (cell, relids)
			is_stale = is_stale || was_redefined_since(lfirst_oid(cell), statement);
	if (!is_stale)
	{
		PushActiveSnapshot(statement);
		return;
	}

	/* What the calling statement itself has written stays unseen. */
	PushCopiedSnapshot(GetTransactionSnapshot());
	GetActiveSnapshot()->curcid = statement->curcid;
}
