/*
 * limit.h
 *	  One element of "limits": a source whose rows each bound a group of the chosen rows.
 */
#ifndef VASSIGN_LIMIT_H
#define VASSIGN_LIMIT_H

#include "layout.h"
#include "matcher.h"

typedef enum End
{
	LEAST,
	MOST
} End;

typedef struct BoundColumn
{
	const SourceColumn *column; /* NULL if the limit has none for this end */
	int place;
	NumberType type;
	double *amounts; /* by kept row; infinite for no bound */
} BoundColumn;

/* The number of a group's rows, or the sum of a column over them. */
typedef struct Measure
{
	const char *summed; /* the column's name; NULL for the number */
	int source_place;
	int attribute; /* or VA_COUNT */
	bool is_interval;
	BoundColumn ends[2];
} Measure;

typedef struct GroupColumn
{
	const char *name;
	int place;
	int source_place;
	Matcher matcher;
	const KeyOrder *values; /* that the source has */
	int32 *rank_of_wanted;
} GroupColumn;

/* A value of a limit that the source lacks, and what may have been meant. */
typedef struct Stray
{
	const char *column; /* NULL if there is none */
	const char *value;
	const char
		*similar; /* a value of the source, but for letter case or blanks; or NULL */
	const char *unlisted; /* one that no row of the limit has; or NULL */
} Stray;

typedef struct LimitSource
{
	Source *source;
	int n_by;
	GroupColumn *columns;
	int *by;
	int n_measures;
	Measure *measures;

	/* Its rows, but for those with a value that the source lacks. */
	VaGroups groups;
	bool has_rows; /* of any kind */
	Stray stray;   /* the likeliest to be a slip */

	/*
	 * The first of those others that 0 does not meet: its values in words, and the bound.
	 */
	const char *absent_group;
	const Measure *absent_measure;
	End absent_end;
	double absent_amount;
} LimitSource;

/* limit_columns.c */

/*
 * Finds what its columns stand for, and notes that in the ColumnUse of each source
 * column.
 */
extern LimitSource *limit_open(int number, const char *given, const Source *source,
							   int *uses);

/*
 * Adds those to the layout, checks their types, plans the limit and adds what that locks.
 */
extern void limit_bind(LimitSource *limit, const Source *source, Layout *layout,
					   List **relids);

/* limit_rows.c */
extern void limit_read(LimitSource *limit, const KeyOrder keys[2], const KeyOrder *labels,
					   Host *host);

/* "7" or "(7, t)", and the same of the columns' names. */
extern char *limit_group_values(const LimitSource *limit, int32 row);
extern char *limit_group_names(const LimitSource *limit);

#endif /* VASSIGN_LIMIT_H */
