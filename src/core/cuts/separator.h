/*
 * separator.h
 *	  Finding cuts: constraints that follow from the others and that a point breaks.
 *
 * A cut is derived in floating point, with every rounding added to its upper end, and is
 * then made whole as any row is.  So it holds exactly.  It is derived at a tree's root,
 * from the bounds and the ceilings that the root has.
 */
#ifndef VA_SEPARATOR_H
#define VA_SEPARATOR_H

#include "core/lp/sparse.h"
#include "core/search/tree.h"

#define WHOLE_ENOUGH 1e-6 /* a value so near a whole number counts as one */

/* A real inequality over the variables: their sum is at most this. */
typedef struct Inequality
{
	Vector terms;
	double *magnitudes; /* of what was added up for each */
	int32_t n_added;
	Sum most;
} Inequality;

/* A variable as its distance from one of its bounds, or a constraint's from an end. */
typedef struct Distance
{
	int32_t index; /* of the variable, or ~ that of the constraint */
	int32_t end;
	double value; /* its coefficient */
	double at;    /* the point's */
	double range;
} Distance;

typedef struct Separator
{
	Tree *tree;
	Program *program;
	Env *env;
	Arena arena;
	const double *point; /* by variable */
	double *activities;  /* of the point, by constraint */
	int32_t first_new;   /* of the constraints */
	double *efficacies;  /* by new cut: its distance from the point */

	/* Work space. */
	Inequality sum;
	int32_t n_distances;
	Distance *distances;
	Coefficient *coefficients;
} Separator;

static inline bool
is_fractional(double value)
{
	return fabs(value - rint(value)) > WHOLE_ENOUGH;
}

/* separator.c */
extern Separator separator_begin(Tree *tree, const double *point);

/* Keeps so many of the new cuts at most, which cut deep and are not much alike. */
extern void separator_end(Separator *separator, int32_t most);

extern void inequality_add_term(Inequality *sum, int32_t variable, double value);
extern void inequality_add(Separator *separator, const Constraint *constraint, int end,
						   double factor);

/* Adds a multiple of a distance's own expression to the left side. */
extern void inequality_add_distance(Separator *separator, const Distance *distance,
									double factor);
extern void inequality_clear(Inequality *sum);

/* Makes the sum a cut if the point breaks it enough, and clears it. */
extern bool separator_add_cut(Separator *separator);

/* rounding.c: a mixed-integer rounding cut from some constraints, each with a factor. */
typedef struct Multiple
{
	int32_t constraint;
	double factor;
} Multiple;

extern bool separate_by_rounding(Separator *separator, const Multiple *multiples,
								 int32_t count, bool is_scaled);

/* rows.c, cliques.c, zero_half.c */
extern void separate_rows(Separator *separator);
extern void separate_cliques(Separator *separator);
extern void separate_zero_half(Separator *separator);

#endif /* VA_SEPARATOR_H */
