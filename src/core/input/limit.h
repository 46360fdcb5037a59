/*
 * limit.h
 *	  The given limits as rows: sums over the pairs, and over some extra variables.
 *
 * An extra variable follows from the chosen pairs: it is the least that makes its own
 * row hold.  A "use" says whether a group has any chosen pair, and a "miss" by how much
 * a soft bound is passed.  Either may have a price, and stand in later rows.  So a
 * count of distinct values is a sum of uses, and "at least 8 or none" is "load >= 8 *
 * use".
 */
#ifndef VA_LIMIT_H
#define VA_LIMIT_H

#include "groups.h"
#include "scale.h"

/* A row of one of the given limits. */
typedef struct BoundSource
{
	int limit;
	int32_t index;
} BoundSource;

/*
 * The tightest bounds that the given limits have for one group, and where they have them.
 */
typedef struct GroupBounds
{
	double least;
	double most;
	BoundSource least_source;
	BoundSource most_source;
} GroupBounds;

/* A row of a given limit, and a group that it holds for. */
typedef struct Match
{
	int32_t row;
	int32_t group;
} Match;

/* One of the given limits, before it is merged with any other. */
typedef struct Given
{
	Grouping grouping;
	const int32_t *each_points;
	const int32_t *each_ends;
	int32_t count;
	Match *matches;
} Given;

/* One measure of some groups. */
typedef struct Limit
{
	Grouping grouping;
	GroupBounds *bounds;
	Scale scale;     /* of what it sums */
	bool sums_pairs; /* and not uses alone */
	bool has_extras;
	bool is_soft;   /* it rules nothing out, and serves only to find what is paid */
	bool is_convex; /* it is soft, counts pairs, and has no extras but its misses */
	int n_each;
	const int32_t *each_points; /* of each group, for messages */
} Limit;

/* As a row, a least is negated, so that each row has a most. */
typedef struct LimitRow
{
	int limit;
	int32_t group;
	bool is_least;
} LimitRow;

typedef enum ExtraKind
{
	EXTRA_USE,
	EXTRA_MISS, /* those of one row adjoin, and fill up in their order */
	EXTRA_LEVEL /* see model/levels.c */
} ExtraKind;

typedef struct Extra
{
	ExtraKind kind;
	LimitRow row;
	double step; /* what a unit takes off that row, inside */
	Units most;
	bool is_whole;
} Extra;

/* What a unit of an extra adds to another row, inside. */
typedef struct ExtraTerm
{
	int32_t extra;
	LimitRow row;
	double value;
} ExtraTerm;

typedef struct Extras
{
	int32_t count;
	Extra *items; /* each after those that its row has */
	int32_t n_terms;
	ExtraTerm *terms; /* by rising extra */
	int n_prices;
	double *prices; /* of a unit of each, as the user's totals have them */
	bool has_prices;
	bool has_real_prices; /* on an extra that is not whole */
	double most_units;    /* of all that have a price */
} Extras;

#endif /* VA_LIMIT_H */
