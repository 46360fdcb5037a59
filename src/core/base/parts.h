/*
 * parts.h
 *	  The parts of the solver that can be left out, and what each costs and gains.
 *
 * Leaving any of them out changes the speed, but never a proven objective.
 */
#ifndef VA_PARTS_H
#define VA_PARTS_H

#include "env.h"

/* clang-format off */
#define PARTS(PART) \
	PART(PART_REST,				"rest") \
	PART(PART_TWINS,			"twins") \
	PART(PART_PARAMETRIC,		"parametric") \
	PART(PART_SUBGRADIENT,		"subgradient") \
	PART(PART_LATTICE,			"lattice") \
	PART(PART_MATCHING,			"matching") \
	PART(PART_CYCLES,			"cycles") \
	PART(PART_TARGETS,			"targets") \
	PART(PART_PRESOLVE,			"presolve") \
	PART(PART_COUNTS,			"count_variables") \
	PART(PART_SYMMETRY,			"symmetry") \
	PART(PART_CONFLICTS,		"conflicts") \
	PART(PART_NETWORK,			"network") \
	PART(PART_SIMPLEX,			"simplex") \
	PART(PART_KNAPSACKS,		"knapsacks") \
	PART(PART_PROPAGATION,		"propagation") \
	PART(PART_STRONG_BRANCHING,	"strong_branching") \
	PART(PART_ROW_CUTS,			"row_cuts") \
	PART(PART_GOMORY_CUTS,		"gomory_cuts") \
	PART(PART_CLIQUE_CUTS,		"clique_cuts") \
	PART(PART_ZERO_HALF_CUTS,	"zero_half_cuts") \
	PART(PART_CROSSOVER,		"crossover") \
	PART(PART_GREEDY,			"greedy") \
	PART(PART_CHAINS,			"ejection_chains") \
	PART(PART_ANNEALING,		"annealing") \
	PART(PART_MIDDLE,			"meet_in_the_middle") \
	PART(PART_MIXING,			"mixing") \
	PART(PART_LATE_ACCEPTANCE,	"late_acceptance") \
	PART(PART_CHEAP_CYCLES,		"cheap_cycles") \
	PART(PART_LEARNING,			"learning") \
	PART(PART_DIVING,			"diving") \
	PART(PART_NEIGHBOURHOODS,	"neighbourhoods")
/* clang-format on */

#define FIRST_HEURISTIC PART_CROSSOVER
#define PART_CONSTANT(constant, name) constant,

typedef enum Part
{
	PARTS(PART_CONSTANT) N_PARTS
} Part;

static inline bool
part_is_on(const Env *env, Part part)
{
	return !(env->host->disabled >> part & 1);
}

extern void part_charge(Env *env);

/*
 * Charges the work from now on to the part, and returns the one to go back to.  A
 * heuristic is charged for all the parts that it uses.
 */
static inline Part
part_enter(Env *env, Part part)
{
	Part outer = (Part) env->part;

	if (env->host->tallies && outer < FIRST_HEURISTIC)
	{
		part_charge(env);
		env->part = (int) part;
	}
	return outer;
}

static inline void
part_leave(Env *env, Part outer)
{
	if (env->host->tallies && env->part != (int) outer)
	{
		part_charge(env);
		env->part = (int) outer;
	}
}

/* Adds to one of the figures of the part that is at work. */
#define PART_COUNT(env, figure, amount)                                                  \
	((env)->host->tallies                                                                \
		 ? (void) ((env)->host->tallies[(env)->part].figure += (amount))                 \
		 : (void) 0)

#endif /* VA_PARTS_H */
