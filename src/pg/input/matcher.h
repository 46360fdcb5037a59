/*
 * matcher.h
 *	  Looking up another source's values among the keys or labels of the problem.
 */
#ifndef VASSIGN_MATCHER_H
#define VASSIGN_MATCHER_H

#include "pg/base/cast.h"
#include "pg/base/keys.h"
#include "pg/source/source.h"

typedef struct Matcher
{
	const SourceColumn *column; /* of the other source */

	/* The type that values are compared in, and the ways into it. */
	KeyType common;
	Cast from_problem;
	Cast from_other;
	bool keeps_type; /* it is the problem's */
	bool parses;     /* the other's text is read as a literal of it */

	KeyOrder wanted;  /* the problem's values, in that type */
	int32 *wanted_of; /* by their own rank; -1 if the cast gives NULL */
} Matcher;

/*
 * False if the types do not compare.  Where only one of them is a string, "as_text"
 * compares both as text; otherwise the other source's must spell values of the problem's
 * type.
 */
extern bool matcher_init(Matcher *matcher, const KeyType *type,
						 const SourceColumn *column, bool as_text);
extern void matcher_load(Matcher *matcher, const KeyOrder *keys, Host *host);

#define MATCH_NONE (-1)
#define MATCH_UNREADABLE (-2)

/* Makes the value one of the common type.  Returns 0, or one of those. */
extern int32 matcher_convert(const Matcher *matcher, Datum *value);

/* The value's rank among the wanted, or one of those.  It allocates. */
extern int32 matcher_find(const Matcher *matcher, Datum value);

#endif /* VASSIGN_MATCHER_H */
