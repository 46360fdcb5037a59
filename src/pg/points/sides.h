/*
 * sides.h
 *	  Reading the two tables of points, and making the rows of some of their pairs.
 */
#ifndef VASSIGN_SIDES_H
#define VASSIGN_SIDES_H

#include "pg/source/source.h"
#include "shape.h"

typedef struct SideRows
{
	Source *source;
	TupleTableSlot *slot;
	int32 count;
	int32 room;
	MinimalTuple *tuples;
} SideRows;

typedef struct Sides
{
	const Shape *shape;
	Host *host;
	MemoryContext memory;
	SideRows rows[2];
} Sides;

/* Plans their queries, and adds what those lock to the list. */
extern Sides *sides_open(const Source *source, const Shape *shape, Host *host,
						 List **relids);

/*
 * Reads both, and keeps the rows that may have pairs.  Returns NULL, or a sentence about
 * a value that the short way cannot take.
 */
extern const char *sides_read(Sides *sides, VaPoints *points);

/* It lasts until another row of that side is looked at. */
extern Datum sides_value(const Sides *sides, Side side, int32 row, int place,
						 bool *isnull);

/* Gives the consumer the source's row for each pair of rows. */
extern void sides_make_rows(const Sides *sides, const int32 (*pairs)[2], int32 count,
							const Consumer *consumer);

#endif /* VASSIGN_SIDES_H */
