/*
 * short_way.h
 *	  Reading a join of two tables of points without making its pairs.
 *
 * The core sifts all pairs down to those of one best assignment.  Just those are then
 * read as rows, and are solved, checked and returned as any source's are.
 */
#ifndef VASSIGN_SHORT_WAY_H
#define VASSIGN_SHORT_WAY_H

#include "pg/points/sides.h"
#include "problem.h"

typedef struct ShortWay
{
	Problem *problem;
	const Source *source;
	const char *miss; /* why a join is read row by row; or NULL */
	Shape shape;
	Sides *sides; /* NULL once that is so, and for any other source */
	VaPoints points;
	VaClouds *clouds;
	VaSifting sifting;
} ShortWay;

/* For a planned source.  Adds what the sides' queries lock to the list. */
extern ShortWay *short_way_open(Problem *problem, const Source *source, List **relids);

/* Reads the sides, and gives the reader their keys and labels, if the short way is open.
 */
extern void short_way_read(ShortWay *way);

/* Returns whether the consumer has got all the rows that matter. */
extern bool short_way_sift(ShortWay *way, const VaInput *input, const Consumer *consumer);

/* Once many rows have been read the long way. */
extern void short_way_notice(ShortWay *way);

#endif /* VASSIGN_SHORT_WAY_H */
