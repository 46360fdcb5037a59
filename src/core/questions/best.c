/*
 * best.c
 *	  One call for the best assignment, from the options to the solution.
 */
#include "core/model/answer.h"
#include "bottleneck.h"
#include "core/collect/solver.h"

/* Regret is measured from these, so the time limit does not cut them short. */
static void
find_best_totals(Arena *arena, Engine engine, const Model *model, double *best)
{
	Env *env = arena->env;
	Clock clock = env_suspend_clock(env);

	env_begin_phase(env, "single costs");
	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0)
		{
			Arena scratch = {.env = env};
			Model alone = model_of_cost(&scratch, engine.oracle->instance, k);
			Solver solver = solver_create(&scratch, engine, &alone);

			parametric_search(&solver);
			exact_search(&solver);
			best[k] = solver.incumbent->totals[k];
			arena_free(&scratch);
		}
	env_resume_clock(env, clock);
}

/* Returns the cost whose relative regret is undefined, or -1. */
static int
measure_regret(Arena *arena, Engine engine, Model *model, bool relative)
{
	double *best = TAKE(arena, double, model->n_costs);

	find_best_totals(arena, engine, model, best);
	for (int k = 0; relative && k < model->n_costs; k++)
		if (model->terms[k].weight > 0 && best[k] == 0)
			return k;
	model_set_regret(model, best, relative);
	return -1;
}

static void
optimise(Solver *solver, VaMethod method)
{
	const Model *model = solver->model;
	int n_rows = 0;

	for (int k = 0; k < model->n_costs; k++)
		n_rows += model->terms[k].weight > 0 || model->terms[k].budget < INFINITY;
	solver->env->progress.phase = "parametric search";
	parametric_search(solver);

	/* Either method solves one cost exactly, however its sums round. */
	solver->env->progress.phase = "closing the gap";
	if (method == VA_METHOD_EXACT || n_rows == 1)
		exact_search(solver);
	solver->env->progress.phase = "breaking ties";
	if (solver->found && method == VA_METHOD_PARAMETRIC)
		dominance_break_ties(solver);
	else if (solver->found && solver->proven)
		dominance_search(solver);
}

static void
report_figures(VaSolution *solution, const Model *model, double objective, double bound)
{
	solution->objective = objective / model->unit + 0.0;
	solution->bound = MAX(MIN(bound / model->unit, DBL_MAX), -DBL_MAX) + 0.0;
	solution->gap = relative_gap(solution->objective, solution->bound);
	if (!isfinite(solution->objective))
	{
		solution->status = VA_OVERFLOW;
		solution->culprit = -1;
	}
	else if (!(bound <= objective))
		solution->status = VA_CHECK_FAILED;
	else if (solution->bound == solution->objective)
		solution->status = VA_OPTIMAL;
}

/* The solver's instance is this one, or a restriction of it. */
static VaSolution
conclude(VaInstance *instance, const Solver *solver, VaStop stop)
{
	const Table *part = solver->instance->source;
	size_t multipliers_size = (size_t) instance->n_costs * sizeof(double);
	VaSolution solution = {
		.stop = stop, .iterations = solver->iterations, .nodes = solver->nodes};

	if (!solver->found)
	{
		solution.status = solver->proven           ? VA_OVER_BUDGET
						  : stop == VA_STOP_MEMORY ? VA_NO_MEMORY
												   : VA_UNKNOWN;
		return solution;
	}

	Answer answer = answer_of_plan(solver->arena, solver->instance, solver->incumbent);

	for (int32_t i = 0; part != instance->source && i < answer.count; i++)
		answer.pairs[i].id = part->origin[answer.pairs[i].id];
	solution.status =
		answer_export(instance, &answer, &solution.assignment, &solution.culprit);
	if (solution.status != VA_OPTIMAL)
		return solution;
	solution.status = model_within_budgets(solver->model, answer.totals)
						  ? VA_FEASIBLE
						  : VA_CHECK_FAILED;
	solution.costs = answer_costs(instance, &answer);
	solution.multipliers = memcpy(arena_take(&instance->arena, multipliers_size),
								  solver->multipliers, multipliers_size);
	return solution;
}

/* What the search leaves behind, even if its memory runs out. */
typedef struct Task
{
	const VaInstance *instance;
	const VaOptions *options;
	Arena *arena;
	Model model;
	Solver solver;
	int zero_best; /* the cost whose relative regret is undefined, or -1 */
} Task;

static void
search(void *context)
{
	Task *task = context;
	const VaOptions *options = task->options;
	bool is_regret =
		options->goal == VA_GOAL_REGRET || options->goal == VA_GOAL_RELATIVE_REGRET;
	Arena scratch = {.env = task->arena->env};
	Engine engine = engine_create(&scratch, task->instance);

	if (is_regret)
		task->zero_best = measure_regret(&scratch, engine, &task->model,
										 options->goal != VA_GOAL_REGRET);
	if (task->zero_best < 0)
	{
		Solver *solver = &task->solver;

		*solver = solver_create(task->arena, engine, &task->model);
		solver->arena = &scratch;
		solver->max_gap = options->max_gap;
		solver->may_improve = options->method == VA_METHOD_EXACT;
		solver->reports = options->goal != VA_GOAL_BOTTLENECK;
		if (is_regret)
			solver->bound = 0;
		optimise(solver, options->method);
		solver->arena = task->arena;
	}
	engine_free(engine);
	arena_free(&scratch);
}

static VaSolution
solve_model(VaInstance *instance, const VaInstance *searched, Arena *arena,
			const VaOptions *options, double threshold)
{
	Task task = {searched, options, arena, model_create(arena, instance, options),
				 .zero_best = -1};
	Solver *solver = &task.solver;
	bool is_bottleneck = options->goal == VA_GOAL_BOTTLENECK;
	bool had_memory = env_try(instance->env, search, &task);

	if (task.zero_best >= 0)
		return (VaSolution){.status = VA_ZERO_BEST, .culprit = task.zero_best};
	if (!had_memory && !solver->found)
		return (VaSolution){.status = VA_NO_MEMORY};
	solver->arena = arena;

	VaSolution solution =
		conclude(instance, solver,
				 !had_memory                                ? VA_STOP_MEMORY
				 : solver->proven && !solver->ties_are_open ? VA_STOP_NONE
															: solver_must_stop(solver));

	if (solution.status == VA_FEASIBLE)
		report_figures(&solution, &task.model,
					   is_bottleneck ? threshold : solver->objective,
					   is_bottleneck ? threshold : solver->bound);
	return solution;
}

VaSolution
va_solve(VaInstance *instance, const VaOptions *options)
{
	if (instance->blocked)
		return (VaSolution){.status = VA_BLOCKED};

	Arena arena = {.env = instance->env, .lasts = true};
	VaInstance *restricted = NULL;
	Table *part = NULL;
	double threshold = 0;

	env_start_clock(instance->env, options->time_limit);
	env_begin_phase(instance->env,
					options->goal == VA_GOAL_BOTTLENECK ? "bottleneck" : "preparing");
	if (options->goal == VA_GOAL_BOTTLENECK && instance->size > 0)
	{
		Model model = model_create(&arena, instance, options);

		part = bottleneck_part(instance, &model, &threshold);
		restricted = instance_restrict(instance, part);
	}

	VaSolution solution = solve_model(instance, restricted ? restricted : instance,
									  &arena, options, threshold);
	if (restricted)
	{
		instance_free(restricted);
		table_free(instance->env, part);
	}
	arena_free(&arena);
	return solution;
}
