/*
 * program.c
 *	  Writing the constraints down, and reading a plan back.
 *
 * A variable is the units of its pair, not their change.  So a stand-in that is ruled out
 * adds nothing to any sum, even if the base has it.
 */
#include "program.h"

/* Writes the constraints that a unit of the pair is in.  Returns how many. */
static int32_t
list_uses(const Program *program, Pair pair, const double *ceilings, Entry *uses)
{
	const Form *form = program->form;
	const Collector *collector = program->solver->collector;
	double in_steps = 0;
	int32_t count = 0;

	for (int k = 0; k < form->n_costs; k++)
	{
		double value = pair.id < 0 ? form->idle_cost[k] : form_cost(form, pair.id, k);

		uses[count] = (Entry){k, value};
		count += value != 0 && ceilings[k] < INFINITY;
		in_steps += collector->steps && k < collector->goal->n_tied
						? value / collector->steps[k]
						: 0;
	}
	uses[count] = (Entry){steps_constraint(form), in_steps};
	count += in_steps != 0;
	uses[count] = (Entry){count_constraint(form), 1};
	count += form->worker_units > 0;
	for (int f = 0; pair.id >= 0 && f < form->n_families; f++)
	{
		uses[count] = (Entry){family_row(&form->families[f], form->table, pair.id),
							  family_value(&form->families[f], form->table, pair.id)};
		count += uses[count].index >= 0 && uses[count].value != 0;
	}
	for (int side = WORKERS; pair.id >= 0 && side <= JOBS; side++)
		for (int32_t v = table_key(form->table, pair, side); v != HUB;
			 v = parent_of(&form->sides[side], v))
			uses[count++] = (Entry){node_constraint(form, node_of(form, side, v)), 1};
	env_tick(form->env, 4 * (int64_t) count + form->n_costs);
	return count;
}

static void
write_uses(Program *program, const double *ceilings)
{
	const Form *form = program->form;
	size_t longest =
		(size_t) form->n_costs + form->n_families + form->instance->n_limits + 8;
	int32_t count = 0;

	RESERVE(form->env, program->uses, longest);
	for (const Pick *pick = program->fixed->picks;
		 pick < program->fixed->picks + program->fixed->count; pick++)
		for (int32_t i = list_uses(program, (Pair){pick->worker, pick->id}, ceilings,
								   program->uses);
			 i-- > 0;)
			sum_add_times(&program->constraints[program->uses[i].index].fixed,
						  program->uses[i].value, pick->units);
	program->first_use = TAKE(&program->arena, int32_t, program->n_variables + 1);
	for (int32_t i = 0; i < program->n_variables; i++)
	{
		program->first_use[i] = count;
		RESERVE(form->env, program->uses, count + longest);
		count += list_uses(program, program->variables[i].pair, ceilings,
						   program->uses + count);
	}
	program->first_use[program->n_variables] = count;
	arena_adopt(&program->arena, program->uses);
}

static void
write_entries(Program *program)
{
	Env *env = program->form->env;
	int32_t count = program->first_use[program->n_variables];
	int32_t *first = TAKE_ZEROED(&program->arena, int32_t, program->n_constraints + 1);

	program->first_entry = first;
	program->entries = TAKE(&program->arena, Entry, count);
	for (int32_t use = 0; use < count; use++)
		first[program->uses[use].index + 1]++;
	open_groups(env, first, program->n_constraints);
	for (int32_t i = 0; i < program->n_variables; i++)
		for (int32_t use = program->first_use[i]; use < program->first_use[i + 1]; use++)
		{
			program->entries[first[program->uses[use].index + 1]++] =
				(Entry){i, program->uses[use].value};
			env_tick_at(env, use);
		}
}

static void
set_range(Constraint *constraint, Span range)
{
	constraint->least = range.lower - constraint->fixed.value;
	constraint->most = range.upper - constraint->fixed.value;
	constraint->grid = 1;
}

/* Takes the variables, the fixed picks and the loads as they are. */
static Program *
write_constraints(Program *program, const double *ceilings)
{
	const Form *form = program->form;

	program->n_constraints = count_constraints(form);
	program->constraints =
		TAKE_ZEROED(&program->arena, Constraint, program->n_constraints);
	for (int32_t row = 0; row < form->n_rows; row++)
		program->constraints[row] = (Constraint){.least = -INFINITY,
												 .grid = row_scale(form, row)->grid,
												 .fixed = form->constants[row]};
	write_uses(program, ceilings);
	write_entries(program);
	set_range(&program->constraints[count_constraint(form)],
			  (Span){form->worker_units, form->worker_units});
	for (int32_t node = 0; node < hub_node(form); node++)
		set_range(&program->constraints[node_constraint(form, node)],
				  program->loads[node]);

	/* So many units cannot be counted exactly. */
	if (form->worker_units >= EXACT_LIMIT)
	{
		program->constraints[count_constraint(form)].least *= 1 - 4 * DBL_EPSILON;
		program->constraints[count_constraint(form)].most *= 1 + 4 * DBL_EPSILON;
	}
	program_set_ceilings(program, ceilings);
	return program;
}

void
program_set_ceilings(Program *program, const double *ceilings)
{
	const Form *form = program->form;
	const Collector *collector = program->solver->collector;
	Constraint *steps = &program->constraints[steps_constraint(form)];
	Sum in_steps = {.value = -1};

	for (int32_t row = 0; row < form->n_rows; row++)
	{
		Constraint *constraint = &program->constraints[row];
		double magnitude = fabs(ceilings[row]) + constraint->fixed.magnitude;

		constraint->most =
			MAX(ceilings[row], -BEYOND_TOTALS) - sum_value(&constraint->fixed);
		if (isfinite(magnitude) && !scale_is_exact(row_scale(form, row), magnitude))
			constraint->most += 4 * DBL_EPSILON * magnitude;
		if (collector->steps && row < collector->goal->n_tied)
			sum_add(&in_steps, constraint->most / collector->steps[row]);
	}
	steps->least = -INFINITY;
	steps->most = collector->steps && isfinite(in_steps.magnitude)
					  ? sum_value(&in_steps) +
							(form->n_costs + 4) * DBL_EPSILON * in_steps.magnitude
					  : INFINITY;
	env_tick(form->env, form->n_rows);
}

static Program *
program_begin(const Solver *solver, int32_t most_variables)
{
	Arena arena = {.env = solver->env};
	Program *program = TAKE(&arena, Program, 1);

	*program = (Program){.solver = solver,
						 .form = solver->form,
						 .variables = TAKE(&arena, Variable, most_variables),
						 .fixed = plan_create(&arena, solver->form),
						 .loads = TAKE(&arena, Span, hub_node(solver->form))};
	program->arena = arena;
	return program;
}

static void
read_loads(Program *program, const Plan *base, const Moves *moves)
{
	const Form *form = program->form;
	Arena scratch = {.env = form->env};
	const Units *loads = plan_loads(&scratch, form, base);

	for (int32_t node = 0; node < hub_node(form); node++)
		program->loads[node] = (Span){loads[node], loads[node]};
	for (const Move *move = moves->items; move < moves->items + moves->count; move++)
		if (move->pair < 0 && move_raises_load(form, move))
			program->loads[move_linked_node(form, move)].upper += move->capacity;
		else if (move->pair < 0)
			program->loads[move_linked_node(form, move)].lower -= move->capacity;
	arena_free(&scratch);
}

Program *
program_create(const Solver *solver, const Plan *base, const Moves *moves,
			   const double *ceilings)
{
	const Form *form = solver->form;
	Program *program = program_begin(solver, moves->count + 1);
	int32_t next = 0;

	for (int32_t i = 0; i < moves->count && moves->items[i].pair >= 0; i++)
	{
		const Move *move = &moves->items[i];
		Span span = move_span(moves, i);
		Units held = 0;

		if (move_reverses_last(moves, i))
			continue;
		while (next < base->count && base->picks[next].id < move->pair)
			plan_add(form, program->fixed, base->picks[next++]);
		if (next < base->count && base->picks[next].id == move->pair)
			held = base->picks[next++].units;
		if (move_sign(form, move) < 0)
			span = (Span){-span.upper, -span.lower};
		program->variables[program->n_variables++] =
			(Variable){move_pair(move), held + span.lower, held + span.upper};
		env_tick(form->env, 4);
	}
	while (next < base->count)
		plan_add(form, program->fixed, base->picks[next++]);
	if (form->worker_units > 0)
		program->variables[program->n_variables++] = (Variable){
			{-1, -1}, MAX(form->worker_units - form->most_units, 0), form->worker_units};
	read_loads(program, base, moves);
	return write_constraints(program, ceilings);
}

/* Merges the fixed picks with the variables that have a value. */
static void
collect_picks(const Program *program, const Units *values, Plan *plan)
{
	const Plan *fixed = program->fixed;
	int32_t next = 0;

	plan->count = 0;
	for (int32_t i = 0; i < program->n_variables; i++)
	{
		const Variable *variable = &program->variables[i];
		Units units = values                               ? values[i]
					  : variable->lower == variable->upper ? variable->lower
														   : 0;

		if (units == 0 || variable->pair.id < 0)
			continue;
		while (next < fixed->count && fixed->picks[next].id < variable->pair.id)
			plan_add(program->form, plan, fixed->picks[next++]);
		plan_add(program->form, plan,
				 (Pick){variable->pair.worker, variable->pair.id, units});
	}
	while (next < fixed->count)
		plan_add(program->form, plan, fixed->picks[next++]);
	env_tick(program->form->env, program->n_variables + fixed->count);
}

Program *
program_reduce(const Program *program, const double *ceilings)
{
	Program *reduced = program_begin(program->solver, program->n_variables);

	collect_picks(program, NULL, reduced->fixed);
	for (const Variable *variable = program->variables;
		 variable < program->variables + program->n_variables; variable++)
		if (variable->lower < variable->upper || variable->pair.id < 0)
			reduced->variables[reduced->n_variables++] = *variable;
	env_copy(program->form->env, reduced->loads, program->loads,
			 (size_t) hub_node(program->form) * sizeof(Span));
	return write_constraints(reduced, ceilings);
}

void
program_free(Program *program)
{
	arena_free(&program->arena);
}

bool
program_read_plan(const Program *program, const Units *values, Plan *plan)
{
	const Form *form = program->form;
	Arena scratch = {.env = form->env};
	bool is_flow = true;

	collect_picks(program, values, plan);

	const Units *loads = plan_loads(&scratch, form, plan);

	for (int32_t node = 0; node < hub_node(form); node++)
		is_flow &= loads[node] >= program->loads[node].lower &&
				   loads[node] <= program->loads[node].upper;
	arena_free(&scratch);
	if (is_flow)
		plan_evaluate(form, plan);
	return is_flow;
}

bool
program_admits(const Program *program, const Plan *plan)
{
	Arena scratch = {.env = program->form->env};
	Units *values = TAKE(&scratch, Units, program->n_variables);
	Plan *reached = plan_create(&scratch, program->form);
	bool admits = true;

	for (int32_t i = 0; i < program->n_variables; i++)
	{
		const Variable *variable = &program->variables[i];

		values[i] = variable->pair.id < 0 ? program->form->worker_units - plan_units(plan)
										  : plan_units_of(plan, variable->pair.id);
		admits &= values[i] >= variable->lower && values[i] <= variable->upper;
	}
	admits = admits && program_read_plan(program, values, reached) &&
			 plans_agree(reached, plan);
	arena_free(&scratch);
	return admits;
}
