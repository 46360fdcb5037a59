/*
 * best.c
 *	  One best assignment.
 */
#include "core/collect/solver.h"
#include "optima.h"

static void
report_figures(VaSolution *solution, const Findings *findings)
{
	double objective = findings->items[0].objective;

	solution->objective = objective / findings->unit + 0.0;
	solution->bound = MAX(MIN(findings->bound / findings->unit, DBL_MAX), -DBL_MAX) + 0.0;
	solution->open = findings->open;
	solution->gap = findings_lack_start(findings)
						? relative_gap(findings->open.value, findings->open.bound)
						: relative_gap(solution->objective, solution->bound);
	if (!isfinite(solution->objective))
	{
		solution->status = VA_OVERFLOW;
		solution->culprit = -1;
	}
	else if (!(findings->bound <= objective))
		solution->status = VA_CHECK_FAILED;
	else if (solution->bound != solution->objective ||
			 findings->open.kind != VA_STAGE_GOAL)
		solution->status = VA_FEASIBLE;
}

VaSolution
va_solve(VaInstance *instance, const VaOptions *options)
{
	Findings findings = optima_find(instance, options, THE_BEST);
	VaSolution solution = {.status = findings.status,
						   .stop = findings.stop,
						   .culprit = findings.culprit,
						   .iterations = findings.iterations,
						   .nodes = findings.nodes,
						   .multipliers = findings.multipliers};

	if (findings.count > 0)
		solution.status =
			answer_export(instance, &findings.items[0].answer, &instance->arena,
						  &solution.assignment, &solution.culprit);
	if (solution.status == VA_OPTIMAL)
	{
		solution.costs = answer_costs(instance, &findings.items[0].answer);
		report_figures(&solution, &findings);
	}
	findings_free(instance->env, &findings);
	return solution;
}
