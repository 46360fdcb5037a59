/*
 * fuzz.c
 *	  The libFuzzer target: bytes make a small problem, which must pass every check.
 */
#include <stdio.h>
#include <stdlib.h>

#include "checks.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t n_bytes);

Problem *
problem_from_bytes(const uint8_t *bytes, size_t n_bytes)
{
	static const Recipe recipe = {SHAPE_ANY_SMALL, VALUES_ANY, 1, 6, true, true};
	Random random = {.bytes = bytes, .n_bytes = n_bytes};

	return generate(&random, &recipe);
}

void
check_everything(const Problem *problem)
{
	check_methods(problem);
	check_groups(problem);
	check_rules(problem);
	if (problem->n_costs == 2)
		check_tradeoff(problem);
	if (problem->n_costs == 3 || problem->n_costs == 4)
		check_front(problem);
	if (problem->seed % 4 == 1)
		check_limits(problem);
	if (problem->seed % 4 == 2)
		check_invariance(problem);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t n_bytes)
{
	Problem *problem = problem_from_bytes(bytes, n_bytes);

	if (!passes(check_everything, problem))
	{
		problem_shrink(problem, check_everything);
		printf("# %s\n", last_failure());
		problem_print(problem);
		(void) fflush(stdout);
		abort();
	}
	host_restart(false);
	scratch_clear();
	return 0;
}
