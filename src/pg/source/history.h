/*
 * history.h
 *	  What other transactions have done to a relation since a snapshot was taken.
 */
#ifndef VASSIGN_HISTORY_H
#define VASSIGN_HISTORY_H

#include "nodes/pg_list.h"
#include "utils/snapshot.h"

typedef enum History
{
	HISTORY_KEPT,     /* the snapshot sees the relation as it was */
	HISTORY_ATTACHED, /* it sees rows of a child that was not one then */
	HISTORY_LOST      /* the rows that it would see are gone, or mean something else */
} History;

/* The relations are all that a call reads, and are locked. */
extern History history_of(Oid relid, const List *relids, Snapshot snapshot);

#endif /* VASSIGN_HISTORY_H */
