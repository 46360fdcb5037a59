/*
 * solver.c
 *	  Keeping the bound, and telling the user how far it is from the answer.
 */
#include "solver.h"

#include "witness.h"

static bool
all_sums_are_exact(const Form *form)
{
	bool is_exact = true;

	for (int32_t row = 0; row < form->n_rows; row++)
		is_exact &= scale_is_exact(row_scale(form, row), form_magnitude(form, row));
	return is_exact;
}

Solver
solver_create(Arena *arena, Oracle *oracle, Collector *collector)
{
	return (Solver){
		.form = oracle->form,
		.env = arena->env,
		.arena = arena,
		.oracle = oracle,
		.goal = collector->goal,
		.collector = collector,
		.good_enough = NAN,
		.first_work = arena->env->work,
		.last_work = INT64_MAX,
		.least = collector->goal->least,
		.bound = collector->goal->least,
		.bound_is_exact = all_sums_are_exact(oracle->form),
		.settled = oracle->form->n_extras > 0 ? plan_create(arena, oracle->form) : NULL,
		.multipliers = TAKE_ZEROED(arena, double, oracle->form->n_costs)};
}

double
relative_gap(double objective, double bound)
{
	if (objective == bound)
		return 0;
	if (isinf(objective) || isinf(bound))
		return 1;

	double larger = MAX(fabs(objective), fabs(bound));
	double distance = fabs(objective - bound);

	return isinf(distance) ? fabs(objective / larger - bound / larger)
						   : distance / larger;
}

static void
publish(Solver *solver)
{
	VaProgress *progress = &solver->env->progress;
	double objective = solver->collector->objective;
	bool is_known = objective < INFINITY;

	/* A list wants the ties at the bound too, and a rounded bound needs its round. */
	bool bound_settles = solver->bound_is_exact && solver->collector->n_listed == 0;

	solver->proven |= objective <= (bound_settles ? solver->bound : solver->least) &&
					  is_known && !solver->collector->steps;
	solver->bound = MIN(solver->bound, objective);
	if (!solver->reports)
		return;
	progress->best = is_known ? objective / solver->goal->unit + 0.0 : NAN;
	progress->bound =
		isinf(solver->bound) ? NAN : solver->bound / solver->goal->unit + 0.0;
	progress->gap = is_known ? relative_gap(objective, solver->bound) : NAN;
}

bool
solver_offer(Solver *solver, const Plan *plan)
{
	if (plan->is_relaxed)
	{
		plan_copy(solver->form, solver->settled, plan);
		plan_evaluate(solver->form, solver->settled);
		plan = solver->settled;
	}
	if (!solver->collector->take(solver->collector, plan))
		return false;
	PART_COUNT(solver->env, n_plans, 1);
	publish(solver);
	return true;
}

void
solver_lower_ceilings(const Solver *solver, double *ceilings)
{
	for (int32_t row = 0; row < solver->form->n_rows; row++)
		ceilings[row] = MIN(ceilings[row], solver->collector->ceilings[row]);
}

void
solver_aim(const Solver *solver, double target, double *ceilings)
{
	const Collector *collector = solver->collector;

	if (!isfinite(target) || target >= collector->objective ||
		target > goal_highest(solver->goal))
	{
		memcpy(ceilings, collector->ceilings,
			   (size_t) solver->form->n_rows * sizeof(double));
		return;
	}
	goal_ceilings(solver->goal, target,
				  collector->incumbent ? collector->incumbent : solver->oracle->plan,
				  ceilings);
	solver_lower_ceilings(solver, ceilings);
}

void
solver_raise_least(Solver *solver, double least)
{
	va_assert(!solver->form->witness ||
			  goal_value(solver->goal, solver->form->witness->totals) >= least);
	solver->least = MAX(solver->least, least);
	solver_raise_bound(solver, least);
}

void
solver_raise_bound(Solver *solver, double bound)
{
	PART_COUNT(solver->env, n_bounds, bound > solver->bound);
	solver->bound = MAX(solver->bound, bound);
	publish(solver);
}

void
solver_rule_out(Solver *solver, const double *ceilings)
{
	bool covered = true;

	va_assert(!witness_within(solver->collector, ceilings));
	for (int32_t row = 0; row < solver->form->n_rows; row++)
		covered &= ceilings[row] >= solver->collector->ceilings[row];
	solver->proven |= covered;
	solver_raise_bound(solver, goal_value_above(solver->goal, ceilings));
}

bool
solver_withdraw_proof(Solver *solver)
{
	Collector *collector = solver->collector;
	double objective = collector->objective;

	if (!solver->proven || !collector->incumbent || solver->bound >= objective ||
		isinf(objective))
		return false;
	goal_ceilings(solver->goal, objective, collector->incumbent, collector->ceilings);

	double tolerance = objective - goal_value_above(solver->goal, collector->ceilings);

	if (objective - solver->bound <= 2 * tolerance)
		return false;
	collector->version++;
	solver->proven = false;
	return true;
}

VaStop
solver_must_stop(const Solver *solver)
{
	double objective = solver->collector->objective;

	if (objective <= solver->good_enough)
		return VA_STOP_GOOD_ENOUGH;
	if (solver->max_gap > 0 && objective < INFINITY && !solver->proven &&
		relative_gap(objective, solver->bound) <= solver->max_gap)
		return VA_STOP_MAX_GAP;
	return solver->env->expired || solver->env->work > solver->last_work
			   ? VA_STOP_TIME_LIMIT
			   : VA_STOP_NONE;
}
