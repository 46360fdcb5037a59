/*
 * targets.c
 *	  The rising targets of the rounds.
 *
 * The work of a round grows exponentially with its target, and the optimum is
 * usually far nearer the bound than the first incumbent is.  So the target starts
 * just above the bound.  A round that finds nothing raises the bound; the first
 * that finds something runs on to the optimum.
 */
#include "targets.h"

/* What the first target might well be above the bound.  It is positive. */
static double
likely_gap(const Solver *solver)
{
	Oracle *oracle = solver->oracle;
	double room_per_gap = 0;

	for (int32_t k = 0; k < oracle_n_rows(oracle); k++)
	{
		const Term *term = &solver->goal->terms[k];

		if (term->weight > 0)
			room_per_gap += oracle->weights[k] * term->divisor / term->weight;
	}

	double gap = likely_room(oracle) / room_per_gap;

	return gap > 0 ? gap : INFINITY;
}

/* Square roots, unlike log(), round the same way everywhere. */
static double
rough_log(double x)
{
	return 16 * (sqrt(sqrt(sqrt(sqrt(x)))) - 1);
}

/* Extrapolates the logarithm of the work, and speeds up where the core stays the same. */
static double
next_factor(const Attempt *before, const Attempt *last)
{
	if (last->core_size == before->core_size &&
		last->work < 2 * before->work + LIGHT_ROUND)
		return MAX(last->factor * 1.5, 2);
	if (last->work < LIGHT_ROUND || last->work < 1.5 * before->work)
		return last->work < LIGHT_ROUND ? 2 : 1.5;

	double steps =
		rough_log(ROUND_GROWTH) / rough_log(last->work / MAX(before->work, 1000));

	return 1 +
		   MAX(MIN(steps * (last->gap - before->gap) / last->gap, MOST_RISE), LEAST_RISE);
}

Targets
targets_begin(const Solver *solver, const Core *core)
{
	double gap = solver->proven || solver->form->has_level ||
						 !part_is_on(solver->env, PART_TARGETS)
					 ? INFINITY
					 : likely_gap(solver);

	return (Targets){.solver = solver,
					 .core = core,
					 .origin = solver->bound,
					 .next = {.gap = solver->oracle->needs_sparse_rows ? gap / 8 : gap}};
}

double
targets_next(Targets *targets)
{
	const Solver *solver = targets->solver;
	Attempt *next = &targets->next;

	next->gap = MAX(next->gap, (solver->bound - targets->origin) * 1.01);
	targets->work = targets->core->work;

	/* A target near the incumbent's would only be followed by that one. */
	double target = targets->origin + next->gap;
	double stretched = target + 1.5 * (next->gap - targets->before.gap);

	return stretched < solver->collector->objective ? target : INFINITY;
}

void
targets_learn(Targets *targets)
{
	const Core *core = targets->core;
	Attempt last = targets->next;

	/* Tries that were given up say nothing of how the combining grows. */
	last.work =
		(double) (core->combined > 0 ? core->combined : core->work - targets->work);
	last.core_size = core->moves.count;

	double factor = next_factor(&targets->before, &last);

	targets->before = last;
	targets->next = (Attempt){.gap = last.gap * factor, .factor = factor};
}
