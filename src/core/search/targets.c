/*
 * targets.c
 *	  Closing the gap, by rounds with a rising target.
 *
 * The work of a round grows exponentially with its target, and the optimum is
 * usually far nearer the bound than the first incumbent is.  So the target starts
 * just above the bound.  A round that finds nothing raises the bound; the first
 * that finds something runs on to the optimum.
 */
#include "round.h"

#define GROWTH 5.0       /* of the work, from one round to the next */
#define LIGHT_ROUND 5000 /* work too small to tell how it grows */

static double
first_gap(const Solver *solver)
{
	const Oracle *oracle = solver->oracle;
	double room_per_gap = 0;

	for (int k = 0; k < solver->model->n_costs; k++)
	{
		const Term *term = &solver->model->terms[k];

		if (term->weight > 0)
			room_per_gap += oracle->weights[k] * term->divisor / term->weight;
	}

	double gap = likely_room(oracle) / room_per_gap;

	return gap > 0 ? gap : INFINITY;
}

typedef struct Attempt
{
	double gap;
	double work;
	int32_t core_size;
	double factor; /* by which its gap exceeded the one before */
} Attempt;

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

	double steps = rough_log(GROWTH) / rough_log(last->work / MAX(before->work, 1000));

	return 1 + MAX(MIN(steps * (last->gap - before->gap) / last->gap, 0.6), 0.03);
}

void
exact_search(Solver *solver)
{
	if (solver->proven)
		return;

	int n_costs = solver->model->n_costs;
	Rounds *rounds = solver->rounds;
	Improver improver = improver_create(solver);
	double *ceilings = TAKE(solver->arena, double, n_costs);
	double origin = solver->bound;
	Attempt before = {0};
	Attempt attempt = {.gap = first_gap(solver)};

	while (!solver->proven)
	{
		attempt.gap = MAX(attempt.gap, (solver->bound - origin) * 1.01);

		/* A target near the incumbent's would only be followed by that one. */
		double target = origin + attempt.gap;
		double stretched = target + 1.5 * (attempt.gap - before.gap);
		int64_t start = rounds->work;

		if (isfinite(target) && stretched < solver->objective)
			model_ceilings(solver->model, target,
						   solver->found ? solver->incumbent : solver->oracle->plan,
						   ceilings);
		else
			memcpy(ceilings, solver->ceilings, (size_t) n_costs * sizeof(double));
		if (!round_run(rounds, &improver, ceilings))
			break;
		solver_rule_out(solver, ceilings);
		attempt.work = (double) (rounds->work - start);
		attempt.core_size = rounds->core_size;

		double factor = next_factor(&before, &attempt);

		before = attempt;
		attempt = (Attempt){.gap = attempt.gap * factor, .factor = factor};
	}
	improver_free(&improver);
}
