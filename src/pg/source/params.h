/*
 * params.h
 *	  The values of $1, $2 and so on in a source.
 */
#ifndef VASSIGN_PARAMS_H
#define VASSIGN_PARAMS_H

#include "nodes/parsenodes.h"

/* Says whether a result column must be a number.  Its name may be NULL. */
typedef bool (*NumberTest)(const char *name, int place);

typedef struct Params
{
	const List *values;   /* C strings, or NULL for a null */
	NumberTest is_number; /* or NULL */
} Params;

/* Infers the parameters' types, and gives a query that has them as constants. */
extern Query *params_analyze(RawStmt *statement, const char *sql, Params params);

#endif /* VASSIGN_PARAMS_H */
