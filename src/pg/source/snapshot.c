/*
 * snapshot.c
 *	  The snapshot under which a call reads its sources.
 *
 * A plain SELECT locks its relations and then takes its snapshot.  A source is only text
 * when the calling statement does that, so its locks come after the snapshot.
 *
 * If a lock had to be waited for, all sources are read under a new snapshot, as that
 * SELECT would have been.  Otherwise the statement's own is kept, unless a command that
 * the SELECT's locks would have held off has taken away what it sees.
 *
 * Above READ COMMITTED a plain SELECT keeps the transaction's snapshot, and so do we.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
#include "utils/timeout.h"

#include "history.h"
#include "snapshot.h"

/* Each sleep on a lock starts the deadlock timer, which remembers when that was. */
TimestampTz
snapshot_last_wait(void)
{
	return get_timeout_start_time(DEADLOCK_TIMEOUT);
}

/* Below the same xmax, transactions can only end, so equal counts mean equal lists. */
static bool
nothing_has_ended_between(Snapshot earlier, Snapshot later)
{
	return earlier->xmax == later->xmax && earlier->xcnt == later->xcnt &&
		   earlier->subxcnt == later->subxcnt && !earlier->suboverflowed;
}

/*
 * Attaching a table does not wait for readers.  The rest of the statement may be reading
 * the parent without it, and no snapshot would give us the same rows.
 */
static bool
still_serves(Snapshot statement, const List *relids)
{
	Oid attached = InvalidOid;
	const ListCell *cell;

	if (nothing_has_ended_between(statement, GetLatestSnapshot()))
		return true;
	foreach (cell, relids)
	{
		History history = history_of(lfirst_oid(cell), relids, statement);

		if (history == HISTORY_LOST)
			return false;
		if (history == HISTORY_ATTACHED)
			attached = lfirst_oid(cell);
	}
	if (OidIsValid(attached))
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not read the source due to a concurrent change"),
				errdetail("Table \"%s\" was attached to it after the statement began.",
						  get_rel_name(attached)),
				errhint("Run the statement again."));
	return true;
}

void
snapshot_push_for(const List *relids, TimestampTz last_wait)
{
	Snapshot statement = GetActiveSnapshot();

	if (IsolationUsesXactSnapshot() || IsInParallelMode() ||
		(snapshot_last_wait() == last_wait && still_serves(statement, relids)))
	{
		PushActiveSnapshot(statement);
		return;
	}

	/* What the calling statement itself has written stays unseen. */
	PushCopiedSnapshot(GetTransactionSnapshot());
	GetActiveSnapshot()->curcid = statement->curcid;
}
