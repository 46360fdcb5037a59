/*
 * lookup.h
 *	  Finding the relations that a source names, and saying why one is not found.
 */
#ifndef VASSIGN_LOOKUP_H
#define VASSIGN_LOOKUP_H

#include "catalog/pg_class.h"
#include "nodes/nodes.h"

static inline bool
relkind_is_readable(char kind)
{
	return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE ||
		   kind == RELKIND_VIEW || kind == RELKIND_MATVIEW ||
		   kind == RELKIND_FOREIGN_TABLE;
}

/* The relation of this name or OID; InvalidOid if the text can only be a query. */
extern Oid lookup_relation(const char *given);

/* Raises an error if a raw query names a relation that is only off the search path. */
extern void lookup_check_query(Node *statement);

#endif /* VASSIGN_LOOKUP_H */
