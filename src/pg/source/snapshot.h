/*
 * snapshot.h
 *	  The snapshot under which a call reads its sources.
 */
#ifndef VASSIGN_SNAPSHOT_H
#define VASSIGN_SNAPSHOT_H

#include "datatype/timestamp.h"
#include "nodes/pg_list.h"

/* When this backend last began to wait for a lock. */
extern TimestampTz snapshot_last_wait(void);

/*
 * Makes it the active one, until PopActiveSnapshot().  The relations are locked, and
 * last_wait is from before the first was looked up.
 */
extern void snapshot_push_for(const List *relids, TimestampTz last_wait);

#endif /* VASSIGN_SNAPSHOT_H */
