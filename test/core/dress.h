/*
 * dress.h
 *	  A problem with ranges, limits, groups, quantities and goals on top.
 */
#ifndef DRESS_H
#define DRESS_H

#include "problem.h"

#define PATIENCE 3000 /* readings of the clock */

#define N_LABELS 3 /* values of the one label */

/* The attributes. */
enum
{
	LABEL,
	SIZE,
	N_ATTRIBUTES
};

typedef struct Dressed
{
	const Problem *problem;
	VaInput input;
	VaOptions options;
	double *values;   /* of each row: its costs, and then its attributes */
	double scale;     /* of the capacities */
	double most_paid; /* a bound on the magnitudes of what prices add to a total */
	bool has_rules;
	bool pays_exactly; /* all prices and sums are small multiples of a quarter */
} Dressed;

/* dress.c */
extern Dressed dress(const Problem *problem);
extern VaInstance *dressed_load(Dressed *dressed, Host *host);

/* dress_rules.c: gives the limits each_ columns, contents, distinct values and prices */
extern void dress_in_rules(Dressed *dressed);

typedef struct Optimum
{
	bool exists;
	double objective;
	int32_t count;
	VaChoice *choices;
	bool allows_no_rows; /* whatever the most that fit, and without budgets */
} Optimum;

/*
 * dress_brute.c; false if the problem is too large, or its figures are not small and
 * whole
 */
extern bool dressed_brute_force(const Dressed *dressed, Optimum *optimum);

#endif /* DRESS_H */
