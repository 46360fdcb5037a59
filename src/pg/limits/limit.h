/*
 * limit.h
 *	  One element of "limits": a source whose rows each bound a group of the chosen rows.
 */
#ifndef VASSIGN_LIMIT_H
#define VASSIGN_LIMIT_H

#include "contents.h"
#include "pg/input/layout.h"

#define MOST_EACH_COLUMNS 8

typedef enum End
{
	LEAST,
	MOST
} End;

/* A column of numbers: bounds or prices. */
typedef struct NumberColumn
{
	const SourceColumn *column; /* NULL if the limit has none */
	int place;
	NumberType type;
} NumberColumn;

/* The prices of passing a LEAST and a MOST, and of having any row. */
#define OPEN 2
#define N_PRICES 3

/* A group's number of rows or of distinct values, or the sum of a column. */
typedef struct Measure
{
	const char *column; /* its name; NULL for the number of rows */
	bool is_distinct;
	int source_place;
	int attribute; /* or VA_COUNT, or a key */
	bool is_interval;
	NumberColumn ends[2];
} Measure;

typedef struct GroupColumn
{
	const char *name; /* in the source */
	int place;
	int source_place;
	int by;
	bool looks_inside; /* at the elements or points of the source's values */
	bool is_void;      /* no row of the source has a value, an element or a point in it */
	Matcher matcher;
	const KeyOrder *values; /* that the source has; or their elements */
	Contents *contents;     /* NULL unless it looks inside */
	int32 *rank_of_wanted;
} GroupColumn;

/* A value of a limit that the source lacks, and what may have been meant. */
typedef struct Stray
{
	const char *rule;
	const char *column; /* NULL if there is none */
	const char *value;
	const char *similar;  /* the source's, but for letter case or blanks; or NULL */
	const char *unlisted; /* one that no row of the limit has; or NULL */
} Stray;

/*
 * The rows whose "each" columns agree.  One with a value that the source lacks is left
 * out, unless it has a price to pay for that, or is to be explained.
 */
typedef struct LimitRows
{
	uint32 each; /* a bit for each of those columns that is true */
	VaGroups groups;
	int32 room;
	int32 *ranks;
	double *(*amounts)[2]; /* by measure and end; infinite for no bound */
	double *prices[N_PRICES];
	bool *or_none;
	const char **rules;  /* as limit_rule() gives them; NULL without the column */
	const char **values; /* of the group columns in words, if one has points of ranges */

	/* If all rows are kept: the group columns and the rule, as they are given. */
	Datum *given;
	const char **names;
} LimitRows;

typedef struct LimitSource
{
	Source *source;
	int n_by;
	int n_each;
	GroupColumn *columns; /* the group columns */
	GroupColumn *each;
	int n_measures;
	Measure *measures;
	NumberColumn prices[N_PRICES];
	int or_none_place; /* or -1 */
	int rule_place;    /* or -1 */

	const char *rule; /* of the row at hand, and in the end of the first */
	List *parts;      /* of LimitRows */
	bool has_rows;    /* of any kind */
	bool has_present; /* whose values the source has */
	bool pays_for_absent;
	Stray stray; /* the likeliest to be a slip */

	/* The first row for a value that the source lacks, whose hard bound 0 breaks. */
	const char *absent_rule;
	const char *absent_group; /* its values in words */
	const Measure *absent_measure;
	End absent_end;
	double absent_amount;
} LimitSource;

static inline bool
limit_has_prices(const LimitSource *limit)
{
	return limit->prices[LEAST].column || limit->prices[MOST].column ||
		   limit->prices[OPEN].column;
}

/* What a limit's rows are read against. */
typedef struct LimitContext
{
	Host *host;
	const KeyOrder *keys;   /* by side */
	const KeyOrder *labels; /* by attribute */
	Contents **contents;    /* from VA_JOB on; each is made when it is first needed */
	int n_prices;           /* numbers in a price */
	bool pays_first;
	bool takes_any_length; /* of a price, as no row has shown the costs */
	bool keeps_all;        /* rows, whether or not the source has their values */
} LimitContext;

/* limit_names.c */

/*
 * Finds what its columns stand for, and notes that in the ColumnUse of each source
 * column.
 */
extern LimitSource *limit_open(int number, const char *given, const List *params,
							   const Source *source, int *uses);

/* Would the name be a price or the like, if the source had no such column? */
extern bool limit_name_is_fixed(const char *name);

/* limit_columns.c */

/*
 * Adds those to the layout, checks their types, plans the limit and adds what that locks.
 */
extern void limit_bind(LimitSource *limit, const Source *source, Layout *layout,
					   List **relids);

/* limit_values.c: the values of the row at hand, whose number is for messages. */
typedef struct GivenRow
{
	LimitSource *limit;
	const TupleTableSlot *slot;
	int64 number;
} GivenRow;

extern char *limit_name_rule(Oid type, Datum value);
extern _Noreturn void limit_raise_wrong_text(GivenRow row, int place, const char *type);
extern bool limit_read_flag(GivenRow row, int place);
extern double limit_read_amount(GivenRow row, const Measure *measure, End end);

/* Returns whether there is one; if not, its first number is NaN. */
extern bool limit_read_price(GivenRow row, int which, const LimitContext *context,
							 double *price);

/* limit_rows.c */
extern void limit_read(LimitSource *limit, const LimitContext *context);

/* limit_words.c: "7" or "(7, t)", and the same of the columns' names. */
extern char *limit_join(List *words);
extern char *limit_group_values(const LimitSource *limit, const LimitRows *rows,
								int32 row, const int32 *each);
extern char *limit_group_names(const LimitSource *limit, uint32 each);

/* "the count", or the like for a sum or distinct values. */
extern char *limit_measure_name(const Measure *measure);

static inline const char *
limit_rule(const LimitSource *limit, const LimitRows *rows, int32 row)
{
	return rows->rules ? rows->rules[row] : limit->rule;
}

#endif /* VASSIGN_LIMIT_H */
