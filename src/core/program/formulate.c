/*
 * formulate.c
 *	  Writing a program for the plans that some moves lead to.
 *
 * Each pair that has a move is a variable.  Under an unassigned cost, so is the number
 * of units that the flow is short of its largest size; columns.c has the others.  There
 * is a constraint for each of the form's rows and each node's load.
 *
 * A huge cost would take all the digits of a row.  So before the values are made whole,
 * the ceilings rule out whatever cannot fit, and a variable with a wide range is counted
 * from its units in the base.
 */
#include <float.h>

#include "core/base/order.h"
#include "writer.h"

#define NARROWING_PASSES 2

typedef void (*TermTaker)(Writer *writer, int32_t line, double value, int32_t variable,
						  Units units);

static void
count_term(Writer *writer, int32_t line, double value, int32_t variable, Units units)
{
	(void) variable;
	(void) units;
	writer->first[line + 1] += value != 0;
}

static void
store_term(Writer *writer, int32_t line, double value, int32_t variable, Units units)
{
	(void) units;
	if (value != 0)
		writer->terms[writer->first[line + 1]++] = (Coefficient){variable, value};
}

static void
fix_term(Writer *writer, int32_t line, double value, int32_t variable, Units units)
{
	(void) variable;
	sum_add_times(&writer->fixed[line], value, units);
}

static inline __attribute__((always_inline)) void
list_family_terms(Writer *writer, const Family *family, int32_t pair, TermTaker take,
				  int32_t variable, Units units)
{
	const Form *form = writer->form;

	FOR_EACH_RUN (run, &family->rows, family_class(family, form->table, pair))
	{
		double value = family_value(family, form->table, pair);

		if (variable >= 0 && run_is_long(run))
		{
			value = floor(value / carry_quantum(form, family));
			take(writer, CARRY_LINE(form, run->first), value, variable, units);
			if (run->end < family->first_row + family->n_rows)
				take(writer, CARRY_LINE(form, run->end), -value, variable, units);
			env_tick(form->env, 16);
			continue;
		}
		for (int32_t row = run->first; row < run->end; row++)
			if (writer->ceilings[row] < INFINITY)
				take(writer, row, value, variable, units);
		env_tick(form->env, run->end - run->first - 1);
	}
}

static void
list_carry_terms(Writer *writer, int32_t row, TermTaker take, int32_t variable)
{
	const Form *form = writer->form;
	const Family *family = &form->families[form->family_of[row]];

	take(writer, row, carry_quantum(form, family), variable, 0);
	take(writer, CARRY_LINE(form, row), -1, variable, 0);
	if (row + 1 < family->first_row + family->n_rows)
		take(writer, CARRY_LINE(form, row + 1), 1, variable, 0);
	env_tick(form->env, 16);
}

/* What is rounded off the extra may have lowered a row. */
static void
list_extra_terms(Writer *writer, int32_t e, TermTaker take, int32_t variable)
{
	const Form *form = writer->form;
	const Collector *collector = writer->collector;
	double quantum = extra_quantum(form, e);
	double in_steps = 0;

	for (const RowEntry *entry = extra_entries(form, e);
		 entry < extra_entries(form, e) + form->extras[e].count; entry++)
	{
		if (writer->ceilings[entry->row] < INFINITY)
			take(writer, entry->row, entry->value * quantum, variable, 0);
		if (take == store_term && (quantum != 1 || !form->extras[e].is_whole))
			sum_add(&writer->fixed[entry->row], MIN(entry->value * quantum, 0));
		if (collector->steps && entry->row < collector->goal->n_tied)
			in_steps += entry->value * quantum / collector->steps[entry->row];
	}
	take(writer, STEPS_LINE(form), in_steps, variable, 0);
	env_tick(form->env, 3 * (int64_t) form->extras[e].count + 16);
}

/* Hands over each term that a unit of the pair has.  It is inlined for each taker. */
static inline __attribute__((always_inline)) void
list_terms(Writer *writer, Pair pair, TermTaker take, int32_t variable, Units units)
{
	const Form *form = writer->form;
	const Collector *collector = writer->collector;
	double in_steps = 0;

	if (pair.id == EXTRA || pair.id == CARRY)
	{
		(pair.id == EXTRA ? list_extra_terms : list_carry_terms)(writer, pair.worker,
																 take, variable);
		return;
	}
	for (int k = 0; k < form->n_costs; k++)
	{
		double value = pair.id < 0 ? form->idle_cost[k] : form_cost(form, pair.id, k);

		if (writer->ceilings[k] < INFINITY)
			take(writer, k, value, variable, units);
		if (collector->steps && k < collector->goal->n_tied)
			in_steps += value / collector->steps[k];
	}
	take(writer, STEPS_LINE(form), in_steps, variable, units);
	take(writer, COUNT_LINE(form), form->worker_units > 0, variable, units);
	for (int f = 0; pair.id >= 0 && f < form->n_families; f++)
		list_family_terms(writer, &form->families[f], pair.id, take, variable, units);
	for (int side = WORKERS; pair.id >= 0 && side <= JOBS; side++)
		for (int32_t v = table_key(form->table, pair, side); v != HUB;
			 v = parent_of(&form->sides[side], v))
			take(writer, NODE_LINE(form, node_of(form, side, v)), 1, variable, units);
	env_tick(form->env, 3 * ((int64_t) form->n_costs + form->n_families) + 8);
}

static void
add_variable(Program *program, Pair pair, Units held, Span span)
{
	program->variables[program->n_variables++] =
		(Variable){.ends = {(Whole) (held + span.lower), (Whole) (held + span.upper)},
				   .pair = pair,
				   .orbit = -1,
				   .key = NO_KEY,
				   .guess = held};
}

static void
read_variables(Writer *writer, const Plan *base, const Moves *moves)
{
	Program *program = writer->program;
	const Form *form = writer->form;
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
		add_variable(program, move_pair(move), held,
					 move_sign(form, move) < 0 ? (Span){-span.upper, -span.lower} : span);
		env_tick(form->env, 8);
	}
	while (next < base->count)
		plan_add(form, program->fixed, base->picks[next++]);

	Units units = plan_units(base);
	Units largest = MIN(form->worker_units, form->most_units);

	if (form->worker_units > 0)
		add_variable(program, (Pair){-1, IDLE_UNITS}, largest - units,
					 (Span){units - largest, units});
}

static void
read_loads(Writer *writer, const Plan *base, const Moves *moves)
{
	const Form *form = writer->form;
	const Units *loads = plan_loads(&writer->scratch, form, base);

	writer->loads = TAKE(&writer->scratch, Span, hub_node(form));
	for (int32_t node = 0; node < hub_node(form); node++)
		writer->loads[node] = (Span){loads[node], loads[node]};
	for (const Move *move = moves->items; move < moves->items + moves->count; move++)
		if (move->pair < 0 && move_raises_load(form, move))
			writer->loads[move_linked_node(form, move)].upper += move->capacity;
		else if (move->pair < 0)
			writer->loads[move_linked_node(form, move)].lower -= move->capacity;
}

static void
write_terms(Writer *writer)
{
	const Program *program = writer->program;
	const Form *form = writer->form;
	double n_terms = 0;

	writer->first = TAKE_ZEROED(&writer->scratch, int32_t, writer->n_lines + 2);
	writer->fixed = TAKE_ZEROED(&writer->scratch, Sum, writer->n_lines);
	for (int32_t j = 0; j < program->n_variables; j++)
		list_terms(writer, program->variables[j].pair, count_term, j, 0);
	for (int32_t line = 0; line < writer->n_lines; line++)
		n_terms += writer->first[line + 1];
	if (n_terms >= INT32_MAX)
		env_refuse(form->env);
	writer->terms = TAKE(&writer->scratch, Coefficient, n_terms + 1);
	open_groups(form->env, writer->first, writer->n_lines);
	env_copy(form->env, writer->fixed, form->constants,
			 (size_t) form->n_rows * sizeof(Sum));
	for (int32_t j = 0; j < program->n_variables; j++)
		list_terms(writer, program->variables[j].pair, store_term, j, 0);
	for (int k = 0; writer->collector->steps && k < writer->collector->goal->n_tied; k++)
		sum_add(&writer->fixed[STEPS_LINE(form)],
				sum_value(&form->constants[k]) / writer->collector->steps[k]);
	for (const Pick *pick = program->fixed->picks;
		 pick < program->fixed->picks + program->fixed->count; pick++)
		list_terms(writer, (Pair){pick->worker, pick->id}, fix_term, -1, pick->units);
	if (form->worker_units > form->most_units)
		list_terms(writer, (Pair){-1, IDLE_UNITS}, fix_term, -1,
				   form->worker_units - form->most_units);
	writer->fixed[COUNT_LINE(form)] = (Sum){.value = plan_units(program->fixed)};
}

/* Returns false if the row cannot be within its ceiling. */
static bool
narrow_by_row(Writer *writer, int32_t row)
{
	const Coefficient *begin = writer->terms + writer->first[row];
	const Coefficient *end = writer->terms + writer->first[row + 1];
	Sum lowest = writer->fixed[row];

	for (const Coefficient *term = begin; term < end; term++)
		sum_add(&lowest, term->value * (double) writer->program->variables[term->variable]
										   .ends[term->value < 0]);

	double room = writer->ceilings[row] - sum_value(&lowest) +
				  0x1p-40 * (fabs(writer->ceilings[row]) + lowest.magnitude);

	env_tick(writer->form->env, 4 * (end - begin) + 4);
	for (const Coefficient *term = begin; term < end && room >= 0; term++)
	{
		Whole *ends = writer->program->variables[term->variable].ends;

		if (fabs(term->value) * (double) (ends[UPPER] - ends[LOWER]) <= room)
			continue;

		Whole range = MIN((Whole) (room / fabs(term->value)), ends[UPPER] - ends[LOWER]);

		ends[term->value > 0] =
			term->value > 0 ? ends[LOWER] + range : ends[UPPER] - range;
	}
	return !(room < 0) && writer->ceilings[row] > -INFINITY;
}

static void
choose_bases(Program *program)
{
	for (Variable *variable = program->variables;
		 variable < program->variables + program->n_variables; variable++)
	{
		Whole base = variable_origin(variable, variable->ends);

		variable->base = (Units) base;
		variable->guess -= (double) base;
		variable->ends[LOWER] -= base;
		variable->ends[UPPER] -= base;
		env_tick(program->env, 2);
	}
}

/*
 * Moves what is fixed out of the line.  Returns the number of terms that are left.  Where
 * one of a pair's runs ends as the next starts, its two terms become one.
 */
static int32_t
settle_line(Writer *writer, int32_t line)
{
	Coefficient *terms = writer->terms + writer->first[line];
	int32_t count = 0;

	for (int32_t i = 0; i < writer->first[line + 1] - writer->first[line]; i++)
	{
		const Variable *variable = &writer->program->variables[terms[i].variable];

		if (variable->base != 0)
			sum_add_times(&writer->fixed[line], terms[i].value, variable->base);
		env_tick_at(writer->form->env, i);
		if (count > 0 && terms[count - 1].variable == terms[i].variable)
		{
			terms[count - 1].value += terms[i].value;
			continue;
		}
		terms[count] = terms[i];
		count += variable->ends[LOWER] < variable->ends[UPPER];
	}
	return count;
}

/* The scale that leaves the values as they are and makes them whole; or 0. */
static double
exact_scale(const Form *form, int32_t row, const Coefficient *terms, int32_t count)
{
	const Scale *scale = row < form->n_rows ? row_scale(form, row) : NULL;

	for (int32_t i = 0; scale && i < count; i++)
		if (!scale_is_exact(scale, fabs(terms[i].value)))
			return 0;
	return scale && scale->grid > 0 ? 1 / scale->shrink : 0;
}

/*
 * Where values have been rounded before, each is off by a few units of its last place. In
 * the sum of the steps that is the last place of each cost, which may cancel.
 */
static double
inherited_error(const Writer *writer, int32_t line, const Coefficient *terms,
				int32_t count)
{
	const Form *form = writer->form;
	double largest = 0;

	for (int32_t i = 0; i < count; i++)
		largest = MAX(largest, fabs(terms[i].value));
	if (line != STEPS_LINE(form))
		return 4 * DBL_EPSILON * (largest * form->most_units + extra_reach(form, line));

	double magnitude = 0;

	for (int k = 0; k < writer->collector->goal->n_tied; k++)
	{
		double own = writer->fixed[k].magnitude;

		for (int32_t i = writer->first[k]; i < writer->first[k + 1]; i++)
			own += fabs(writer->terms[i].value) *
				   reach_of(writer->program->variables[writer->terms[i].variable].ends);
		magnitude += own / writer->collector->steps[k];
	}
	return (form->n_costs + 2) * DBL_EPSILON * magnitude;
}

static void
write_row(Writer *writer, int32_t line)
{
	Program *program = writer->program;
	const Form *form = writer->form;
	const Coefficient *terms = writer->terms + writer->first[line];
	int32_t count = settle_line(writer, line);
	double scale = exact_scale(form, line, terms, count);
	double error = scale > 0 ? 0 : inherited_error(writer, line, terms, count);

	if (!isfinite(error + writer->fixed[line].magnitude))
		return;
	if (scale == 0)
		scale = program_finest_scale(program, terms, count);

	double allowance = error * scale + program_round(program, terms, &count, scale, true);
	Constraint constraint = {.count = count,
							 .row = line == STEPS_LINE(form) ? STEPS_ROW : line,
							 .node = -1,
							 .follows = line == STEPS_LINE(form) ||
										!writer->collector->goal->terms[line].is_limit,
							 .ceiling = {writer->fixed[line], scale, allowance, 0, 1}};

	constraint.ends[LOWER] = -UNBOUNDED;
	constraint.ends[UPPER] = program_ceiling(program, &constraint, writer->ceilings);
	if (line < form->n_rows)
		constraint.multiplier =
			MIN(program->solver->oracle->weights[line] / scale, DBL_MAX);
	if (writer->constraint_of && line < form->n_rows)
		writer->constraint_of[line] = program->n_constraints;
	program_add(program, constraint);
}

static Constraint *
write_count(Writer *writer, int32_t line, int32_t node, Span range, double multiplier)
{
	int32_t count = settle_line(writer, line);
	double fixed = sum_value(&writer->fixed[line]);

	program_round(writer->program, writer->terms + writer->first[line], &count, 1, false);
	return program_add(writer->program,
					   (Constraint){.count = count,
									.ends = {(Whole) (range.lower - fixed),
											 (Whole) (range.upper - fixed)},
									.row = NO_ROW,
									.node = node,
									.ceiling = {.scale = 1, .divisor = 1},
									.multiplier = multiplier});
}

static void
write_constraints(Writer *writer)
{
	const Form *form = writer->form;
	Program *program = writer->program;
	const Oracle *oracle = program->solver->oracle;
	Units largest = MIN(form->worker_units, form->most_units);

	for (int32_t row = 0; row < form->n_rows; row++)
		if (writer->ceilings[row] < INFINITY)
			write_row(writer, row);
	if (writer->collector->steps)
		write_row(writer, STEPS_LINE(form));
	if (form->worker_units > 0)
		write_count(writer, COUNT_LINE(form), -1, (Span){largest, largest},
					-oracle->idle_cost);
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			int32_t node = node_of(form, side, v);

			write_count(writer, NODE_LINE(form, node), node, writer->loads[node],
						-link_reduced_cost(oracle, side, v));
		}
	for (int32_t j = writer->first_extra + form->n_extras; j < program->n_variables; j++)
	{
		Constraint *carry =
			write_count(writer, CARRY_LINE(form, program->variables[j].pair.worker), -1,
						(Span){0, 0}, 0);

		carry->defines_count =
			carry->count > 0 && entries_end(program, carry)[-1].index == j;
	}
	program_index(program);
	if (form->n_extras > 0)
		writer_link_uses(writer);
}

Program *
program_formulate(const Solver *solver, const Plan *base, const Moves *moves,
				  const double *ceilings)
{
	const Form *form = solver->form;
	int32_t n_carries = writer_count_carries(form);

	if ((double) moves->count + form->n_extras + n_carries + 2.0 * form->n_rows +
			hub_node(form) >
		INT32_MAX - 8)
		env_refuse(form->env);

	Writer writer = {
		.program = program_begin(solver, moves->count + 1 + form->n_extras + n_carries),
		.form = form,
		.collector = solver->collector,
		.ceilings = ceilings,
		.scratch = {.env = solver->env},
		.n_lines = CARRY_LINE(form, n_carries > 0 ? form->n_rows : 0)};
	bool fits = true;

	read_variables(&writer, base, moves);
	writer_add_extras(&writer, base);
	writer_add_carries(&writer);
	read_loads(&writer, base, moves);
	write_terms(&writer);
	for (int pass = 0; pass < NARROWING_PASSES; pass++)
		for (int32_t row = 0; fits && row < form->n_rows; row++)
			fits = ceilings[row] == INFINITY || narrow_by_row(&writer, row);
	if (fits)
	{
		choose_bases(writer.program);
		write_constraints(&writer);
	}
	else
		program_free(writer.program);
	arena_free(&writer.scratch);
	return fits ? writer.program : NULL;
}
