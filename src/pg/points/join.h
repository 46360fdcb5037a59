/*
 * join.h
 *	  Seeing a query as an inner join of two relations, also through views.
 */
#ifndef VASSIGN_JOIN_H
#define VASSIGN_JOIN_H

#include "nodes/parsenodes.h"

/* All its expressions are over the range table of the query that has the join. */
typedef struct PlainJoin
{
	Query *query;
	int members[2]; /* in that range table */
	List *columns;  /* the source's */
	List *conditions;
} PlainJoin;

/* For a rewritten query.  Returns NULL, or a sentence that says why it is no such join.
 */
extern const char *join_find(Query *query, PlainJoin *join);

/* A bit for each member that the expression reads. */
extern int join_members_of(const PlainJoin *join, const void *expression);

/* The query of one member alone. */
extern Query *join_member_query(const PlainJoin *join, int member, List *columns,
								List *conditions);

#endif /* VASSIGN_JOIN_H */
