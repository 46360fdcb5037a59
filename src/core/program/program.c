/*
 * program.c
 *	  Adding constraints to a program, and going between its values and plans.
 */
#include "program.h"

#include <float.h>

#include "core/base/order.h"

#define FINEST_BITS 50 /* of a scaled value */
#define COARSEST_BITS                                                                    \
	42 /* of the largest, even if the constraint then cannot propagate */

Program *
program_begin(const Solver *solver, int32_t most_variables)
{
	Arena arena = {.env = solver->env};
	Program *program = TAKE(&arena, Program, 1);

	*program = (Program){.solver = solver,
						 .env = solver->env,
						 .variables = TAKE(&arena, Variable, most_variables),
						 .fixed = plan_create(&arena, solver->form)};
	program->arena = arena;
	program_reserve(program, 0);
	return program;
}

void
program_free(Program *program)
{
	if (!program)
		return;
	ENV_FREE_ALL(program->env, program->constraints, program->entries);
	arena_free(&program->arena);
}

Entry *
program_reserve(Program *program, int32_t count)
{
	if (count >= INT32_MAX - program->n_entries)
		env_refuse(program->env);
	RESERVE(program->env, program->constraints, program->n_constraints + 1);
	RESERVE(program->env, program->entries, program->n_entries + count + 1);
	return program->entries + program->n_entries;
}

Constraint *
program_add(Program *program, Constraint constraint)
{
	constraint.first = program->n_entries;
	constraint.mass = 0;
	for (const Entry *entry = entries_begin(program, &constraint);
		 entry < entries_end(program, &constraint); entry++)
		constraint.mass +=
			fabs((double) entry->value) * reach_of(program->variables[entry->index].ends);
	env_tick(program->env, constraint.count + 16);
	program->n_entries += constraint.count;
	program->constraints[program->n_constraints] = constraint;
	return &program->constraints[program->n_constraints++];
}

void
program_index(Program *program)
{
	int32_t *first = TAKE_ZEROED(&program->arena, int32_t, program->n_variables + 2);

	program->first_cut = program->n_constraints;
	program->first_use = first;
	program->uses = TAKE(&program->arena, Entry, program->n_entries);
	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t c = 0; c < program->n_constraints; c++)
		{
			const Constraint *constraint = &program->constraints[c];

			if (constraint->mass >= LARGEST_MASS)
				continue;
			for (const Entry *entry = entries_begin(program, constraint);
				 entry < entries_end(program, constraint); entry++)
				if (pass == 0)
					first[entry->index + 1]++;
				else
					program->uses[first[entry->index + 1]++] = (Entry){c, entry->value};
			env_tick(program->env, constraint->count + 2);
		}
		if (pass == 0)
			open_groups(program->env, first, program->n_variables);
	}
}

void
program_keep_cuts(Program *program, int32_t first, const bool *is_kept)
{
	int32_t count = program->n_constraints;

	if (first == count)
		return;
	program->n_entries = program->constraints[first].first;
	program->n_constraints = first;
	for (int32_t c = first; c < count; c++)
	{
		Constraint cut = program->constraints[c];

		if (!is_kept[c - first])
			continue;
		memmove(program->entries + program->n_entries, entries_begin(program, &cut),
				(size_t) cut.count * sizeof(Entry));
		cut.first = program->n_entries;
		program->n_entries += cut.count;
		program->constraints[program->n_constraints++] = cut;
		env_tick(program->env, cut.count / 2 + 8);
	}
}

static double
give_of(const Solver *solver, const Constraint *constraint, const double *ceilings,
		bool with_budgets)
{
	double scale = constraint->ceiling.scale / (double) constraint->ceiling.divisor;

	if (!constraint->follows || !has_end(constraint, UPPER))
		return 0;
	if (solver->collector->steps)
		return constraint->row == STEPS_ROW ? scale : 0;

	const Term *term = &solver->goal->terms[constraint->row];

	if (term->mean_of || term->weight == 0 ||
		(ceilings[constraint->row] >= term->budget && !with_budgets))
		return 0;
	return MAX(MIN(term->divisor / term->weight * scale, DBL_MAX), DBL_MIN);
}

/* If budgets hold all rows of the goal, they give way all the same, for a direction. */
void
program_find_gives(const Program *program, const double *ceilings, double *gives)
{
	bool has_any = false;

	for (int pass = 0; pass < 2 && !has_any; pass++)
		for (int32_t c = 0; c < program->first_cut; c++)
		{
			gives[c] =
				give_of(program->solver, &program->constraints[c], ceilings, pass == 1);
			has_any |= gives[c] > 0;
			env_tick(program->env, 4);
		}
}

double
program_finest_scale(const Program *program, const Coefficient *terms, int32_t count)
{
	double largest = DBL_MIN;
	double mass = 1; /* in units of the largest */

	for (int32_t i = 0; i < count; i++)
		largest = MAX(largest, fabs(terms[i].value));
	for (int32_t i = 0; i < count; i++)
		mass += fabs(terms[i].value) / largest *
				reach_of(program->variables[terms[i].variable].ends);
	env_tick(program->env, 2 * (int64_t) count);

	int bits = MAX(MIN(ilogb(LARGEST_MASS / mass) - 2, FINEST_BITS), COARSEST_BITS);

	return ldexp(1, MIN(bits - ilogb(largest), DBL_MAX_EXP - 2));
}

double
program_round(Program *program, const Coefficient *terms, int32_t *count, double scale,
			  bool downwards)
{
	Entry *entries = program_reserve(program, *count);
	int32_t n_kept = 0;
	double rise = 0;

	for (const Coefficient *term = terms; term < terms + *count; term++)
	{
		const Whole *ends = program->variables[term->variable].ends;
		double value = term->value * scale;
		double rounded = downwards && ends[LOWER] >= 0 ? floor(value) : rint(value);
		double error = rounded - value;

		rise += MAX(MAX(error * (double) ends[LOWER], error * (double) ends[UPPER]), 0);
		entries[n_kept] = (Entry){term->variable, (Whole) rounded};
		n_kept += rounded != 0;
	}
	env_tick(program->env, 3 * (int64_t) *count);
	*count = n_kept;
	return rise * (1 + 0x1p-20);
}

/* What the variables' terms may add up to.  Its rounding is allowed for. */
static double
room_under(const Form *form, const Constraint *constraint, double ceiling)
{
	const Sum *fixed = &constraint->ceiling.fixed;
	double magnitude = fabs(ceiling) + fixed->magnitude;
	double room = MAX(ceiling, -BEYOND_TOTALS) - sum_value(fixed);

	if (constraint->row >= 0 &&
		scale_is_exact(row_scale(form, constraint->row),
					   MAX(fabs(ceiling), fixed->magnitude)) &&
		scale_is_exact(row_scale(form, constraint->row), fabs(room)))
		return room;
	return isfinite(magnitude) ? room + 4 * DBL_EPSILON * magnitude
		   : ceiling < 0       ? room
							   : INFINITY;
}

static double
ceiling_of_steps(const Collector *collector, const double *ceilings)
{
	Sum steps = {.value = -1};

	for (int k = 0; k < collector->goal->n_tied; k++)
		sum_add(&steps, ceilings[k] / collector->steps[k]);
	return isfinite(steps.magnitude)
			   ? sum_value(&steps) +
					 (collector->goal->n_tied + 4) * DBL_EPSILON * steps.magnitude
			   : INFINITY;
}

Whole
program_ceiling(const Program *program, const Constraint *constraint,
				const double *ceilings)
{
	const Ceiling *map = &constraint->ceiling;
	double ceiling = constraint->row == STEPS_ROW
						 ? ceiling_of_steps(program->solver->collector, ceilings)
						 : ceilings[constraint->row];
	double most = room_under(program->solver->form, constraint, ceiling) * map->scale;

	if (map->allowance > 0)
		most += map->allowance + 2 * DBL_EPSILON * (fabs(most) + map->allowance);
	if (!(most < 2 * LARGEST_MASS))
		return UNBOUNDED;
	return floor_divide((Whole) floor(MAX(most, -2 * LARGEST_MASS)) - map->shift,
						map->divisor);
}

bool
program_read_plan(const Program *program, const Whole *values, Plan *plan)
{
	const Form *form = program->solver->form;
	const Plan *fixed = program->fixed;
	int32_t next = 0;

	plan->count = 0;
	for (int32_t j = 0; j < program->n_variables; j++)
	{
		const Variable *variable = &program->variables[j];
		Units units = variable->base + (Units) values[j];

		env_tick_at(program->env, j);
		if (units == 0 || variable->pair.id < 0)
			continue;
		while (next < fixed->count && fixed->picks[next].id < variable->pair.id)
			plan_add(form, plan, fixed->picks[next++]);
		plan_add(form, plan, (Pick){variable->pair.worker, variable->pair.id, units});
	}
	while (next < fixed->count)
		plan_add(form, plan, fixed->picks[next++]);
	if (!plan_is_flow(form, plan))
		return false;
	plan_evaluate(form, plan);
	return true;
}

bool
program_read_values(const Program *program, const Plan *plan, Whole *values)
{
	const Form *form = program->solver->form;
	Units units = plan_units(plan);
	Units unread = units - plan_units(program->fixed);
	bool agrees = true;

	for (int32_t j = 0, next = 0; j < program->n_variables; j++)
	{
		const Variable *variable = &program->variables[j];
		Units held = MIN(form->worker_units, form->most_units) - units;

		while (next < plan->count && plan->picks[next].id < variable->pair.id)
			next++;
		if (variable->pair.id == EXTRA)
			held = floor(plan->extras[variable->pair.worker] /
						 extra_quantum(form, variable->pair.worker));
		else if (variable->pair.id >= 0)
			unread -= held =
				next < plan->count && plan->picks[next].id == variable->pair.id
					? plan->picks[next].units
					: 0;
		values[j] = (Whole) (held - variable->base);
		env_tick(program->env, 2);
	}
	for (const Constraint *constraint = program->constraints;
		 constraint < program->constraints + program->first_cut; constraint++)
		if (constraint->defines_count)
		{
			Whole *sum = &values[entries_end(program, constraint)[-1].index];

			*sum = -constraint->ends[UPPER];
			for (const Entry *entry = entries_begin(program, constraint);
				 entry < entries_end(program, constraint) - 1; entry++)
				*sum += entry->value * values[entry->index];
			env_tick(program->env, constraint->count);
		}
	for (const Pick *pick = program->fixed->picks;
		 pick < program->fixed->picks + program->fixed->count; pick++)
	{
		agrees &= plan_units_of(plan, pick->id) == pick->units;
		env_tick(program->env, 8);
	}
	return agrees && unread == 0;
}

bool
program_holds(const Program *program, const Constraint *constraint, const Whole *values)
{
	Whole sum = 0;

	if (constraint->mass >= LARGEST_MASS)
		return true;
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
		sum += entry->value * values[entry->index];
	return sum >= constraint->ends[LOWER] && sum <= constraint->ends[UPPER];
}
