/*
 * snapshot.h
 *	  The snapshot under which a call reads its sources.
 */
#ifndef VASSIGN_SNAPSHOT_H
#define VASSIGN_SNAPSHOT_H

#include "nodes/pg_list.h"

/* Makes it the active one, until PopActiveSnapshot().  The relations are locked. */
extern void snapshot_push_for(const List *relids);

#endif /* VASSIGN_SNAPSHOT_H */
