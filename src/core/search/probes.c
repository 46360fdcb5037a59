/*
 * probes.c
 *	  Targets that double until one holds, and then halve the interval.
 */
#include "probes.h"

#include "round.h"
#include "targets.h"

/* By how much the objective can be above the bound without being at it; or 0. */
static double
least_step(const Solver *solver)
{
	double step = INFINITY;

	for (int32_t row = 0; row < solver->form->n_rows; row++)
	{
		const Term *term = &solver->goal->terms[row];

		if (term->weight > 0 && !term->mean_of)
			step = MIN(step,
					   term->weight * row_scale(solver->form, row)->grid / term->divisor);
	}
	return step;
}

Probes
probes_begin(Solver *solver, Core *core)
{
	return (Probes){.solver = solver,
					.core = core,
					.ceilings = TAKE(solver->arena, double, solver->form->n_rows),
					.origin = solver->bound,
					.stride = likely_gap(solver),
					.held = INFINITY};
}

double
probes_first_gap(const Probes *probes)
{
	const Solver *solver = probes->solver;
	double gap =
		MAX(least_step(solver) / 2, (solver->bound - probes->origin) / PROBE_PRECISION);

	return gap > 0 ? gap
				   : MAX(MIN(probes->stride, probes->held - solver->bound), DBL_MIN);
}

bool
probes_step(Probes *probes)
{
	Solver *solver = probes->solver;
	double width = MIN(probes->held, solver->collector->objective) - solver->bound;
	double finest =
		MAX(least_step(solver), (solver->bound - probes->origin) / PROBE_PRECISION);
	double target = solver->bound + MIN(MAX(probes->stride, finest), width / 2);

	if (solver->proven || !isfinite(target) || target > goal_highest(solver->goal) ||
		width <= MAX(finest, probes->stride / PROBE_PRECISION) ||
		!(target > solver->bound))
		return false;
	solver_aim(solver, target, probes->ceilings);

	Round round =
		round_begin(solver, probes->core, solver->oracle->plan, probes->ceilings);
	double old_bound = solver->bound;
	RoundResult result = round_take_turn(&round, 0);

	round_end(&round);
	if (result == ROUND_PROVEN)
		solver_rule_out(solver, probes->ceilings);

	/* Where the sums round, a proof may raise the bound by a mere crumb. */
	if (result == ROUND_PROVEN && solver->bound - old_bound > (target - old_bound) / 4)
		probes->stride *= probes->held == INFINITY ? 2 : 1;
	else if (result != ROUND_TOO_NARROW)
		probes->held = target;
	return solver_must_stop(solver) == VA_STOP_NONE;
}
