/*
 * contents.h
 *	  The points that arrays, ranges and multiranges contain.
 */
#ifndef VASSIGN_CONTENTS_H
#define VASSIGN_CONTENTS_H

#include "utils/rangetypes.h"

#include "pg/input/matcher.h"

typedef enum Container
{
	CONTAINER_NONE,
	CONTAINER_ARRAY,
	CONTAINER_RANGE /* or multirange */
} Container;

/* Also gives the type of the elements, or the subtype. */
extern Container container_of(Oid type, Oid *inner);

/*
 * The points of arrays are their elements, and one more for all that they lack.  Ranges
 * are cut at all their bounds, and point p lies between the cuts p - 1 and p.
 */
typedef struct Contents
{
	VaContents points;
	KeyType inner;
	KeyOrder elements;
	TypeCacheEntry *range_type; /* NULL for arrays */
	int32 n_cuts;
	RangeBound *cuts; /* each as a lower bound */
} Contents;

/* The type of what the values of a container hold. */
extern void contents_type_init(KeyType *inner, const KeyType *type);

extern Contents *contents_read(const KeyOrder *values, Host *host);

/* The point of ranges that has a value, which is of the matcher's common type. */
extern int32 contents_locate(const Contents *contents, const Matcher *matcher,
							 Datum value);

extern char *contents_label(Contents *contents, int32 point);

/* The range that holds these points. */
extern Datum contents_range(const Contents *contents, VaRun points);

#endif /* VASSIGN_CONTENTS_H */
