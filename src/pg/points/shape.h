/*
 * shape.h
 *	  Recognising a source as two tables of points, and a distance between them.
 */
#ifndef VASSIGN_SHAPE_H
#define VASSIGN_SHAPE_H

#include "join.h"
#include "pg/input/layout.h"
#include "core/vassign_points.h"

/* A float8 column of a side's query: a term of the cost, or a ceiling. */
typedef struct Figure
{
	int place;
	double factor;  /* of a term */
	bool is_strict; /* of a ceiling */
} Figure;

/* The two sides' values of a label must be equal, or must differ. */
typedef struct Comparison
{
	int places[2];
	KeyType type;
} Comparison;

/* What is read of one side.  Places are among these columns. */
typedef struct SideShape
{
	int member; /* of the join */
	List *columns;
	List *conditions;
	int key;
	int point;
	List *terms;    /* of Figure */
	List *ceilings; /* likewise */
} SideShape;

typedef struct Shape
{
	PlainJoin join;
	SideShape sides[2];
	Node *distance;
	bool is_of_points; /* it is PostgreSQL's own, between values of type point */
	VaMetric metric;
	double factor;
	List *equal; /* of Comparison */
	List *unequal;
	int *attribute_sides;
	int *attribute_places;
	List *
		columns; /* the source's, over the worker as OUTER_VAR and the job as INNER_VAR */
} Shape;

/* Does a rewritten query measure a distance that varies? */
extern bool query_has_distance(Query *query);

/* Returns NULL, or a sentence that says why the query is not of this shape. */
extern const char *shape_find(Query *query, const Layout *layout, Shape *shape);

#endif /* VASSIGN_SHAPE_H */
