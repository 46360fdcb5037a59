/*
 * program.h
 *	  Some moves, as an integer program: a variable for each pair, and sparse constraints.
 *
 * The form's rows come first.  Then come the sum of the tied costs in their steps, the
 * count of the units, and the load of each node.
 */
#ifndef VA_PROGRAM_H
#define VA_PROGRAM_H

#include "core/collect/solver.h"
#include "core/moves/moves.h"

typedef struct Variable
{
	Pair pair; /* id -1 for the units that the flow is short of worker_units */
	Units lower;
	Units upper;
} Variable;

typedef struct Entry
{
	int32_t index; /* of a variable in a constraint's list, and the other way round */
	double value;
} Entry;

/*
 * least <= the sum over the variables <= most, with all rounding of the ends allowed for.
 */
typedef struct Constraint
{
	double least;
	double most;
	double grid; /* of its values, or 0 */
	Sum fixed;   /* what the pairs without a variable add */
} Constraint;

typedef struct Program
{
	const Solver *solver;
	const Form *form;
	Arena arena;

	int32_t n_variables;
	Variable *variables; /* by rising pair */
	Plan *fixed;         /* the picks without a variable */
	Span *loads;         /* that each node may have */

	int32_t n_constraints;
	Constraint *constraints;
	int32_t *first_entry; /* by constraint */
	Entry *entries;
	int32_t *first_use; /* by variable */
	Entry *uses;
} Program;

static inline int32_t
steps_constraint(const Form *form)
{
	return form->n_rows;
}

static inline int32_t
count_constraint(const Form *form)
{
	return form->n_rows + 1;
}

static inline int32_t
node_constraint(const Form *form, int32_t node)
{
	return form->n_rows + 2 + node;
}

static inline int32_t
count_constraints(const Form *form)
{
	return node_constraint(form, hub_node(form));
}

extern Program *program_create(const Solver *solver, const Plan *base, const Moves *moves,
							   const double *ceilings);

/* The same without the variables that are fixed. */
extern Program *program_reduce(const Program *program, const double *ceilings);
extern void program_free(Program *program);

/* For the ceilings that it was made for, or lower ones. */
extern void program_set_ceilings(Program *program, const double *ceilings);

/* Returns false if these values of the variables are no flow. */
extern bool program_read_plan(const Program *program, const Units *values, Plan *plan);

/* Is the plan within the variables' present bounds? */
extern bool program_admits(const Program *program, const Plan *plan);

#endif /* VA_PROGRAM_H */
