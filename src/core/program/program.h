/*
 * program.h
 *	  An integer program: whole variables with bounds, and sparse constraints.
 *
 * It is what the tree searches.  It has no objective: the goal's rows are constraints
 * whose mosts follow the collector's ceilings down.
 *
 * All its numbers are whole, so presolve and propagation are exact.  A row of real values
 * is scaled and rounded so that it allows a little more.  So a program may have solutions
 * that are no wanted plan, but never lacks one, and each is judged by its true totals.
 */
#ifndef VA_PROGRAM_H
#define VA_PROGRAM_H

#include "core/base/tuning.h"
#include "core/collect/solver.h"
#include "core/moves/moves.h"

typedef int64_t Whole;

#define UNBOUNDED ((Whole) 1 << 62)
#define LARGEST_MASS 0x1p60 /* of a constraint whose sums are safe from overflow */

/* The ends of a variable's range, or of a constraint's. */
enum
{
	LOWER,
	UPPER
};

/* How far the relaxation has risen when a variable was pushed down (0) or up (1). */
typedef struct Pseudocost
{
	float gain[2]; /* for each unit of distance, in the objective's units */
	int32_t count[2];
} Pseudocost;

/* These stand where a variable's pair or key could. */
#define IDLE_UNITS (-1)     /* by which the flow is short of its largest size */
#define COUNT_OF_ITEMS (-2) /* see counts.c */
#define CARRY (-3)          /* see columns.c; the worker is its row */
#define EXTRA (-4)          /* the worker is its number */
#define NO_KEY (-1)
#define EVERY_KEY (-2)

typedef struct Variable
{
	Whole ends[2];
	Pair pair;
	Units base; /* the pair's units are the value plus this */

	/* Swapping two interchangeable keys swaps their variables of each orbit. */
	int32_t orbit; /* -1 for none */
	int32_t key;

	/* What a search has learnt, for the programs that are made from this one. */
	double guess; /* its value in the last relaxation */
	bool is_basic;
	Pseudocost pseudocost;
} Variable;

typedef struct Entry
{
	int32_t index; /* of a variable in a constraint's list, and the other way round */
	Whole value;
} Entry;

#define NO_ROW (-1)
#define STEPS_ROW (-2) /* the sum of the tied costs, each in its steps */

/* A constraint's upper end is ((the row's ceiling - fixed) * scale - shift) / divisor. */
typedef struct Ceiling
{
	Sum fixed;
	double scale;
	double allowance; /* for the rounding of the values, after scaling */
	Whole shift;
	Whole divisor;
} Ceiling;

typedef struct Constraint
{
	int32_t first; /* of its entries, which are by rising variable */
	int32_t count;
	Whole ends[2];      /* -UNBOUNDED or UNBOUNDED where it has none */
	double mass;        /* the sum of the largest magnitudes of its terms */
	int32_t row;        /* of the form that it was made from; or one of the above */
	int32_t node;       /* of the network whose load it is; or -1 */
	bool follows;       /* its row's ceiling */
	bool defines_count; /* which is its last variable */
	Ceiling ceiling;

	/* From the last relaxation. */
	double multiplier; /* positive for the upper end, and negative for the lower */
	bool is_tight;
} Constraint;

typedef struct Program
{
	const Solver *solver;
	Env *env;
	Arena arena;
	bool is_complete; /* it has every wanted plan, and is not just a neighbourhood */
	bool has_basis;

	int32_t n_variables;
	Variable *variables; /* by rising pair */
	Plan *fixed;         /* the picks without a variable */

	int32_t n_constraints;
	int32_t first_cut; /* the constraints from here on follow from the others */
	Constraint *constraints;
	int32_t n_entries;
	Entry *entries;

	/* By variable, but for cuts and for constraints above LARGEST_MASS. */
	int32_t *first_use;
	Entry *uses;
} Program;

static inline const Entry *
entries_begin(const Program *program, const Constraint *constraint)
{
	return program->entries + constraint->first;
}

static inline const Entry *
entries_end(const Program *program, const Constraint *constraint)
{
	return program->entries + constraint->first + constraint->count;
}

static inline bool
has_end(const Constraint *constraint, int end)
{
	return end == LOWER ? constraint->ends[LOWER] > -UNBOUNDED
						: constraint->ends[UPPER] < UNBOUNDED;
}

static inline Whole
whole_abs(Whole value)
{
	return value < 0 ? -value : value;
}

/* For a divisor above 0. */
static inline Whole
floor_divide(Whole value, Whole divisor)
{
	return value / divisor - (value % divisor < 0);
}

static inline Whole
whole_gcd(Whole a, Whole b)
{
	for (a = whole_abs(a), b = whole_abs(b); b != 0;)
	{
		Whole rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

/* The largest magnitude within some ends. */
static inline double
reach_of(const Whole ends[2])
{
	return (double) MAX(-ends[LOWER], ends[UPPER]);
}

/*
 * The value that a variable is best counted from.  A wide one's is near where it will end
 * up, which keeps the relaxation's numbers small.
 */
static inline Whole
variable_origin(const Variable *variable, const Whole ends[2])
{
	if (ends[UPPER] - ends[LOWER] < WIDE_RANGE)
		return ends[LOWER];
	return (Whole) MAX(MIN(rint(variable->guess), (double) ends[UPPER]),
					   (double) ends[LOWER]);
}

/*
 * Once the pairs are fixed, so is the plan.  Any larger miss would do for it too, so a
 * search that decided on misses would find it again and again.
 */
static inline bool
variable_is_miss(const Program *program, int32_t j)
{
	const Variable *variable = &program->variables[j];

	return variable->pair.id == EXTRA &&
		   program->solver->form->extras[variable->pair.worker].kind == EXTRA_MISS;
}

/* columns.c: how much of the extra a unit of its variable is. */
extern double extra_quantum(const Form *form, int32_t e);

/* program.c */
extern Program *program_begin(const Solver *solver, int32_t most_variables);
extern void program_free(Program *program);

/* Room for the entries of one more constraint, which program_add() then takes. */
extern Entry *program_reserve(Program *program, int32_t count);
extern Constraint *program_add(Program *program, Constraint constraint);

/* Lists the uses, once all constraints but the cuts are there. */
extern void program_index(Program *program);

/* Of the cuts from this one on, keeps the marked. */
extern void program_keep_cuts(Program *program, int32_t first, const bool *is_kept);

/*
 * By constraint: how far its upper end would rise with a unit of the objective.  That is
 * 0 for a limit, and for a row that is held by its budget.
 */
extern void program_find_gives(const Program *program, const double *ceilings,
							   double *gives);

/* A real term of a constraint. */
typedef struct Coefficient
{
	int32_t variable;
	double value;
} Coefficient;

/* A power of two that makes the values as large as whole ones can safely be. */
extern double program_finest_scale(const Program *program, const Coefficient *terms,
								   int32_t count);

/*
 * Reserves entries for the scaled values, and rounds them.  Returns the most by which
 * that can raise their sum, and leaves the number of entries that are not 0.
 */
extern double program_round(Program *program, const Coefficient *terms, int32_t *count,
							double scale, bool downwards);

/*
 * The upper end that a constraint from one of the form's rows has under these ceilings.
 */
extern Whole program_ceiling(const Program *program, const Constraint *constraint,
							 const double *ceilings);

/* Returns false if these values of the variables are no flow. */
extern bool program_read_plan(const Program *program, const Whole *values, Plan *plan);

/*
 * The inverse, whatever the bounds.  Returns whether the plan has just the fixed picks
 * besides.
 */
extern bool program_read_values(const Program *program, const Plan *plan, Whole *values);

/* Do the values meet the constraint?  It is for assertions. */
extern bool program_holds(const Program *program, const Constraint *constraint,
						  const Whole *values);

/* formulate.c: the plans that the moves lead to.  NULL if none is within the ceilings. */
extern Program *program_formulate(const Solver *solver, const Plan *base,
								  const Moves *moves, const double *ceilings);

/*
 * presolve.c: a smaller program with the same solutions within the given bounds, by
 * variable.  NULL if it shows that there are none.
 */
extern Program *program_presolve(const Program *old, const Whole (*bounds)[2],
								 bool adds_counts);

/* counts.c: adds so many variables at most, before the program is indexed. */
extern void program_add_counts(Program *program, int32_t most);

#endif /* VA_PROGRAM_H */
