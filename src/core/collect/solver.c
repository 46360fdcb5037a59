/*
 * solver.c
 *	  Keeping the incumbent and the bound.
 */
#include "core/search/round.h"

Engine
engine_create(Arena *arena, const VaInstance *instance)
{
	return (Engine){oracle_create(instance), TAKE_ZEROED(arena, Rounds, 1)};
}

void
engine_free(Engine engine)
{
	rounds_free(engine.rounds, engine.oracle->instance->env);
	oracle_free(engine.oracle);
}

Solver
solver_create(Arena *arena, Engine engine, const Model *model)
{
	Oracle *oracle = engine.oracle;
	Solver solver = {.instance = oracle->instance,
					 .env = arena->env,
					 .arena = arena,
					 .oracle = oracle,
					 .rounds = engine.rounds,
					 .model = model,
					 .start = oracle->plan,
					 .incumbent = plan_create(arena, oracle->instance),
					 .objective = INFINITY,
					 .bound = -INFINITY,
					 .ceilings = TAKE(arena, double, model->n_costs),
					 .multipliers = TAKE_ZEROED(arena, double, model->n_costs)};

	model_ceilings(model, INFINITY, NULL, solver.ceilings);
	return solver;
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

	solver->bound =
		solver->proven ? solver->objective : MIN(solver->bound, solver->objective);
	if (!solver->reports)
		return;
	progress->best = solver->found ? solver->objective / solver->model->unit + 0.0 : NAN;
	progress->bound =
		isinf(solver->bound) ? NAN : solver->bound / solver->model->unit + 0.0;
	progress->gap = solver->found ? relative_gap(solver->objective, solver->bound) : NAN;
}

static bool
dominates(const Plan *a, const Plan *b, int n_costs)
{
	bool better = false;

	for (int k = 0; k < n_costs; k++)
	{
		if (a->totals[k] > b->totals[k])
			return false;
		better |= a->totals[k] < b->totals[k];
	}
	return better;
}

/* Takes the plan if it is better than the incumbent, or dominates it. */
bool
solver_offer(Solver *solver, const Plan *plan)
{
	const Model *model = solver->model;
	double objective = model_value(model, plan->totals);

	if (!model_within_budgets(model, plan->totals))
		return false;
	if (solver->found && !dominates(plan, solver->incumbent, model->n_costs) &&
		(solver->proven || objective >= solver->objective))
		return false;
	plan_copy(solver->instance, solver->incumbent, plan);
	solver->found = true;
	solver->objective = objective;
	solver->version++;
	if (solver->steps)
		memcpy(solver->ceilings, plan->totals, (size_t) model->n_costs * sizeof(double));
	else
		model_ceilings(model, MIN(objective, DBL_MAX), plan, solver->ceilings);
	publish(solver);
	return true;
}

/* Lowers some other ceilings to the solver's. */
void
solver_lower_ceilings(const Solver *solver, double *ceilings)
{
	for (int k = 0; k < solver->model->n_costs; k++)
		ceilings[k] = MIN(ceilings[k], solver->ceilings[k]);
}

void
solver_raise_bound(Solver *solver, double bound)
{
	solver->bound = MAX(solver->bound, bound);
	publish(solver);
}

/* Records the proof that no assignment is within these ceilings. */
void
solver_rule_out(Solver *solver, const double *ceilings)
{
	bool covered = true;

	for (int k = 0; k < solver->model->n_costs; k++)
		covered &= ceilings[k] >= solver->ceilings[k];
	solver->proven |= covered;
	solver_raise_bound(solver, model_value_above(solver->model, ceilings));
}

VaStop
solver_must_stop(const Solver *solver)
{
	if (solver->max_gap > 0 && solver->found && !solver->proven &&
		relative_gap(solver->objective, solver->bound) <= solver->max_gap)
		return VA_STOP_MAX_GAP;
	return solver->env->expired ? VA_STOP_TIME_LIMIT : VA_STOP_NONE;
}
