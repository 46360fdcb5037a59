/*
 * generate.h
 *	  Random problems.
 */
#ifndef GENERATE_H
#define GENERATE_H

#include "problem.h"

typedef enum Shape
{
	SHAPE_SQUARE,      /* dense */
	SHAPE_RECTANGULAR, /* dense */
	SHAPE_SPARSE,      /* with missing and repeated pairs; often blocked */
	SHAPE_CAPACITIES,
	SHAPE_ANY_SMALL, /* one of the above, all in reach of brute force */
	SHAPE_SEVEN,     /* dense, 7 a side, which brute force still reaches */
	SHAPE_MEDIUM,    /* dense, 9 to 13 a side, two whole costs */
	SHAPE_BANDED,    /* 20 to 70 a side, two whole costs */
	SHAPE_CROWD,     /* up to 400 keys on one side, and a few large ones on the other */
	SHAPE_LARGE      /* up to 300 a side, in any of the small shapes */
} Shape;

typedef enum Values
{
	VALUES_UNIFORM,
	VALUES_TIED,
	VALUES_SIGNED,
	VALUES_COARSE,
	VALUES_OPPOSED,
	VALUES_CANCELLING,
	VALUES_SYMMETRIC,
	VALUES_EFFECTS,
	VALUES_DECIMAL,
	VALUES_REAL,
	VALUES_STAND_INS,
	VALUES_MAGNITUDES, /* each cost has its own */
	VALUES_NEAR_2_53,
	VALUES_SCATTERED, /* each value has its own magnitude */
	VALUES_EXTREME,   /* one end of double precision */

	/* These draw a kind from VALUES_UNIFORM up to the one named. */
	VALUES_ANY_WHOLE,    /* VALUES_EFFECTS */
	VALUES_ANY_ORDINARY, /* VALUES_STAND_INS */
	VALUES_ANY           /* VALUES_SCATTERED */
} Values;

typedef struct Recipe
{
	Shape shape;
	Values values;
	int min_costs;
	int max_costs;
	bool input_options; /* maximize, allow_partial, unassigned_cost */
	bool model_options; /* goal, weights, offsets, budgets */
} Recipe;

extern Problem *generate(Random *random, const Recipe *recipe);

/* The parts of generate(), in order. */
extern void generate_rows(Random *random, Problem *problem, Shape shape);
extern void generate_costs(Random *random, Problem *problem, Values values);

#endif /* GENERATE_H */
