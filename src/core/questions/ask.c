/*
 * ask.c
 *	  Running the strategy so that what it has found outlasts a lack of memory.
 */
#include "ask.h"

#include "core/collect/witness.h"
#include "core/strategy/strategy.h"

typedef struct Task
{
	const VaOptions *options;
	const Form *form;
	const Answer *start;
	Table **narrowed;
	bool reports;
	Goal goal;
	Best *best; /* or the ranking */
	Ranking *ranking;
	Solver solver;
	Findings findings;
} Task;

/* Returns whether every regret is defined. */
static bool
measure_regret(Task *task, Arena *arena, Engine *engine)
{
	bool is_relative = task->options->goal == VA_GOAL_RELATIVE_REGRET;
	double *totals = TAKE(arena, double, task->form->n_costs);

	env_begin_phase(arena->env, "single costs");
	for (int k = 0; k < task->form->n_costs; k++)
	{
		if (task->goal.terms[k].weight == 0)
			continue;

		Arena scratch = {.env = arena->env};
		bool is_proven;
		const Plan *plan = strategy_best_of_cost(&scratch, engine, k, false, &is_proven);

		totals[k] = plan ? plan->totals[k] : 0;
		arena_free(&scratch);
		if (plan && !(is_relative && totals[k] == 0))
			continue;
		task->findings.status = plan        ? VA_ZERO_BEST
								: is_proven ? VA_OVER_BUDGET
											: VA_UNKNOWN;
		task->findings.stop = is_proven ? VA_STOP_NONE : VA_STOP_TIME_LIMIT;
		task->findings.culprit = k;
		return false;
	}
	goal_set_regret(&task->goal, totals, is_relative);
	return true;
}

static void
offer_answer(Solver *solver, const Answer *answer)
{
	Plan *plan = plan_create(solver->arena, solver->form);

	if (plan_of_answer(solver->form, answer, plan))
		solver_offer(solver, plan);
}

static bool
is_marked(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	(void) worker;
	(void) job;
	return ((const bool *) context)[pair];
}

/* Marks the pair of the source that one of a stage's table is. */
static void
mark_pair(const Form *form, int stage, int32_t pair, bool *marks)
{
	for (; stage > 0; stage--)
		pair = table_origin(form->stages[stage].table, pair);
	marks[pair] = true;
	env_tick(form->env, 8);
}

/* A pair whose reduced cost does not fit the room is in no assignment that is as good. */
static void
narrow_source(Task *task, Arena *arena)
{
	const Form *form = task->form;
	const Collector *collector = task->solver.collector;
	const Plan *base = collector->incumbent;
	double *ceilings = TAKE(arena, double, form->n_rows);
	bool *marks = TAKE_ZEROED(arena, bool, form->instance->source->n_pairs);
	Moves moves = {0};

	for (int stage = 1; stage < form->n_stages; stage++)
		if (form->stages[stage].twins)
			return;
	goal_ceilings_up_to(&task->goal, collector->objective, ceilings);
	if (!moves_list(
			&moves, task->solver.oracle,
			(Selection){base, MAX(room_for_moves(task->solver.oracle, ceilings), 0),
						ceilings,
						form->table->n_pairs / 4 / MAX(form->sides[WORKERS].count, 1) +
							LEAST_WIDTH}))
		base = NULL;
	for (int32_t i = 0; base && i < moves.count && moves.items[i].pair >= 0; i++)
		mark_pair(form, form->n_stages - 1, moves.items[i].pair, marks);
	env_free(form->env, moves.items);
	if (!base)
		return;
	for (int32_t i = 0; i < base->count; i++)
		mark_pair(form, form->n_stages - 1, base->picks[i].id, marks);
	for (int stage = 1; stage < form->n_stages; stage++)
		for (int32_t i = 0; i < form->stages[stage].n_forced; i++)
			mark_pair(form, stage - 1, form->stages[stage].forced[i].id, marks);
	*task->narrowed = table_part(form->env, form->instance->source, is_marked, marks);
}

static void
search(void *context)
{
	Task *task = context;
	const VaOptions *options = task->options;
	Solver *solver = &task->solver;
	Arena scratch = {.env = task->form->env};
	Engine engine = engine_create(task->form);

	if ((options->goal != VA_GOAL_REGRET && options->goal != VA_GOAL_RELATIVE_REGRET) ||
		measure_regret(task, &scratch, &engine))
	{
		*solver = solver_create(&task->form->workspace->arena, engine.oracle,
								task->best ? &task->best->collector
										   : &task->ranking->collector);
		solver->arena = &scratch;
		solver->max_gap = options->max_gap;
		solver->good_enough =
			options->good_enough ? *options->good_enough * task->goal.unit : NAN;
		solver->reports = task->reports;
		if (task->start)
			offer_answer(solver, task->start);
		strategy_solve(&engine, solver, options->method);
		if (!solver->proven)
			task->findings.stop = solver_must_stop(solver);
		if (task->best && task->findings.stop == VA_STOP_NONE)
			task->findings.stop =
				strategy_break_ties(&engine, solver, task->best, options->method);
		if (task->narrowed && task->best && solver->proven && solver->bound_is_exact &&
			solver->collector->incumbent)
			narrow_source(task, &scratch);
	}
	engine_free(&engine);
	arena_free(&scratch);
}

/* A search that was cut short with nothing may still choose no rows. */
static void
fall_back(Task *task, Collector *collector)
{
	Plan *plan = plan_create(&task->form->workspace->arena, task->form);

	if (task->solver.collector && plan_of_answer(task->form, &(Answer){0}, plan))
		collector->take(collector, plan);
}

/* Under "sum" the weights are the only mix there is. */
static double *
user_multipliers(VaInstance *instance, const Task *task)
{
	const double *weights = task->options->weights;
	double *multipliers = TAKE_ZEROED(&instance->arena, double, instance->n_costs);
	double sum = 0;

	for (int k = 0; k < task->form->n_costs; k++)
		if (task->form->user_cost[k] >= 0)
			multipliers[task->form->user_cost[k]] += task->solver.multipliers[k];
	for (int k = 0; k < instance->n_costs; k++)
	{
		if (task->options->goal == VA_GOAL_SUM)
			multipliers[k] = (weights ? weights[k] : 1) / instance->n_costs;
		sum += multipliers[k];
	}
	for (int k = 0; task->form->n_costs > instance->n_costs && k < instance->n_costs; k++)
		multipliers[k] = sum > 0 ? multipliers[k] / sum : 1.0 / instance->n_costs;
	return multipliers;
}

static void
gather(VaInstance *instance, Task *task)
{
	Findings *findings = &task->findings;
	const Solver *solver = &task->solver;

	if (task->ranking)
	{
		ranking_close(task->ranking);
		findings->items = task->ranking->items;
		findings->count = task->ranking->count;
	}
	else if (task->best && task->best->collector.incumbent)
	{
		RESERVE(instance->env, findings->items, findings->count = 1);
		findings->items[0] =
			(Found){instance, answer_of_plan(task->form, task->best->plan),
					task->best->collector.objective, 0};
	}
	findings->unit = task->goal.unit;
	findings->is_proven = solver->proven;
	findings->bound =
		solver->proven && task->best ? task->best->collector.objective : solver->bound;
	findings->iterations = solver->iterations;
	findings->nodes = solver->nodes;
	if (findings->count > 0)
		findings->multipliers = user_multipliers(instance, task);
	else if (findings->status == VA_FEASIBLE)
		findings->status = solver->proven                     ? VA_OVER_BUDGET
						   : findings->stop == VA_STOP_MEMORY ? VA_NO_MEMORY
															  : VA_UNKNOWN;
}

Findings
ask(VaInstance *instance, const Request *request, int32_t wanted, bool reports)
{
	Form *form = form_build(instance, request);

	if (!form)
		return (Findings){.status = VA_BLOCKED, .is_proven = true};

	Arena *arena = &form->workspace->arena;
	Task task = {request->options,
				 form,
				 request->start,
				 request->narrowed,
				 reports,
				 form->goal,
				 .findings = {.status = VA_FEASIBLE, .culprit = -1}};

	if (wanted == THE_BEST && reports)
		witness_attach(form);
	if (wanted == THE_BEST)
		task.best = best_create(arena, &task.goal);
	else
		task.ranking = ranking_create(arena, &task.goal, wanted);
	if (!env_try(instance->env, search, &task))
		task.findings.stop = VA_STOP_MEMORY;
	if (task.best && !task.solver.proven && !task.best->collector.incumbent)
		fall_back(&task, &task.best->collector);
	if (task.ranking && !task.solver.proven && task.ranking->count == 0)
		fall_back(&task, &task.ranking->collector);
	gather(instance, &task);
	form_free(form);
	part_charge(instance->env);
	return task.findings;
}

void
findings_free(Env *env, Findings *findings)
{
	for (int32_t i = 0; i < findings->count; i++)
		env_free(env, findings->items[i].answer.picks);
	env_free(env, findings->items);
	findings->items = NULL;
	findings->count = 0;
}
