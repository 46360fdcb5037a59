/*
 * kit_problem.h
 *	  Small random stocks of parts, and their optima by brute force.
 */
#ifndef KIT_PROBLEM_H
#define KIT_PROBLEM_H

#include "core/vassign_kits.h"
#include "harness.h"

#define MAX_KIT_VALUES 3
#define MAX_KIT_ROWS 4000

typedef struct KitRow
{
	int32_t bin;
	int32_t key; /* all bins use the same ones */
	int64_t steps[MAX_KIT_VALUES];
} KitRow;

/* Values and targets are whole numbers of steps, and weights of halves. */
typedef struct KitProblem
{
	int n_values;
	int32_t n_bins;
	int32_t n_keys;
	int n_rows;
	KitRow rows[MAX_KIT_ROWS]; /* by bin and key */
	double steps_per_unit;
	int64_t target[MAX_KIT_VALUES];
	int64_t halves[MAX_KIT_VALUES];
	int32_t n_kits; /* that are to be built, or the most */
	bool is_short;  /* of parts for those */
	VaKitOptions options;
} KitProblem;

extern KitProblem *kit_problem_draw(Random *random, bool is_large);

/* Of some kits, which are lists of rows.  Under "yield" it is the count, negated. */
extern double kit_objective(const KitProblem *problem, const int *rows, int n_kits);
extern double kit_error(const KitProblem *problem, const int *rows);
extern double kit_optimum(const KitProblem *problem);

#endif /* KIT_PROBLEM_H */
