/*
 * presolve.c
 *	  Writing a program again without what is fixed, and with simpler constraints.
 *
 * Each constraint goes through these steps, none of which changes the whole solutions:
 *
 * - Fixed variables move into its ends.
 * - If it has all the variables of an equation that counts, their least value is taken
 *   off them all.  So a million and a little becomes a little.
 * - An end that cannot be passed is dropped, and with both the constraint.
 * - A value so large that it alone decides is lowered (Savelsbergh).
 * - It is divided by the common divisor of its values, and its ends are rounded inwards.
 * - If an earlier one has the same values, or their negatives, the two become one.
 *
 * A constraint that follows a ceiling is never dropped, merged or lowered, since those
 * steps depend on its end.  No solution is given up for a better one, so a program serves
 * a ranking as it does an optimum.
 */
#include "core/base/numbering.h"
#include "program.h"

typedef struct Presolver
{
	const Program *old;
	Program *program;
	Arena scratch;
	int32_t *variable_of; /* by old variable; -1 if it is fixed */
	Whole *origin;        /* by old variable: the value that becomes 0 */
	Whole *values;        /* by old variable: those of the constraint at hand */
	int32_t *n_free;      /* by old constraint, if it is an equation that counts; or 0 */
	Whole *n_units;       /* what those add up to */
	int32_t *n_shared;    /* how many of them the constraint at hand has */
	int32_t *counts;      /* the equations of which it has all */
	Numbering hashes;
	int32_t *hashed; /* the constraint of each */
	bool is_infeasible;
} Presolver;

static void
take_variables(Presolver *state, const Whole (*bounds)[2])
{
	const Program *old = state->old;
	const Form *form = old->solver->form;
	Program *program = state->program;
	int32_t next = 0;

	for (int32_t j = 0; j < old->n_variables; j++)
	{
		Variable variable = old->variables[j];
		Whole origin = state->origin[j] = variable_origin(&variable, bounds[j]);

		variable.ends[LOWER] = bounds[j][LOWER] - origin;
		variable.ends[UPPER] = bounds[j][UPPER] - origin;
		variable.base += (Units) origin;
		variable.guess -= (double) origin;
		state->variable_of[j] =
			bounds[j][LOWER] < bounds[j][UPPER] ? program->n_variables : -1;
		env_tick(old->env, 4);
		if (state->variable_of[j] >= 0)
			program->variables[program->n_variables++] = variable;
		if (state->variable_of[j] >= 0 || variable.base == 0 || variable.pair.id < 0)
			continue;
		while (next < old->fixed->count && old->fixed->picks[next].id < variable.pair.id)
			plan_add(form, program->fixed, old->fixed->picks[next++]);
		plan_add(form, program->fixed,
				 (Pick){variable.pair.worker, variable.pair.id, variable.base});
	}
	while (next < old->fixed->count)
		plan_add(form, program->fixed, old->fixed->picks[next++]);
}

/* Adds a product to a shift, unless that would leave the range in which ends are safe. */
static inline bool
add_to_shift(Whole *shift, Whole value, Whole units)
{
	if (fabs((double) *shift) + fabs((double) value * (double) units) >= LARGEST_MASS)
		return false;
	*shift += value * units;
	return true;
}

static void
find_counting_equations(Presolver *state)
{
	const Program *old = state->old;

	for (int32_t c = 0; c < old->first_cut; c++)
	{
		const Constraint *constraint = &old->constraints[c];
		bool counts = constraint->ends[LOWER] == constraint->ends[UPPER] &&
					  constraint->mass < LARGEST_MASS;

		state->n_units[c] = constraint->ends[UPPER];
		for (const Entry *entry = entries_begin(old, constraint);
			 counts && entry < entries_end(old, constraint); entry++)
		{
			counts = entry->value == 1;
			state->n_free[c] += state->variable_of[entry->index] >= 0;
			state->n_units[c] -= state->origin[entry->index];
		}
		state->n_free[c] *= counts;
		env_tick(old->env, state->n_free[c] + 4);
	}
}

/* Returns how many equations lie wholly in the constraint. */
static int32_t
list_counts_within(Presolver *state, const Constraint *constraint)
{
	const Program *old = state->old;
	int32_t count = 0;

	for (int pass = 0; pass < 2; pass++)
		for (const Entry *entry = entries_begin(old, constraint);
			 entry < entries_end(old, constraint); entry++)
		{
			int32_t j = entry->index;

			for (int32_t use = old->first_use[j];
				 state->variable_of[j] >= 0 && use < old->first_use[j + 1]; use++)
			{
				int32_t c = old->uses[use].index;

				if (pass == 1)
					state->n_shared[c] = 0;
				else if (++state->n_shared[c] == state->n_free[c] &&
						 &old->constraints[c] != constraint)
					state->counts[count++] = c;
			}
			env_tick(old->env, 4);
		}
	return count;
}

/* The value nearest to 0, if all have one sign. */
static Whole
common_base(const Presolver *state, const Constraint *equation)
{
	const Program *old = state->old;
	Whole lowest = UNBOUNDED;
	Whole highest = -UNBOUNDED;

	for (const Entry *entry = entries_begin(old, equation);
		 entry < entries_end(old, equation); entry++)
		if (state->variable_of[entry->index] >= 0)
		{
			lowest = MIN(lowest, state->values[entry->index]);
			highest = MAX(highest, state->values[entry->index]);
		}
	env_tick(old->env, 2 * (int64_t) equation->count);
	return lowest > 0 ? lowest : MIN(highest, 0);
}

/* The multipliers of the equations make up for what is taken off. */
static void
remove_bases(Presolver *state, const Constraint *constraint, Whole *shift,
			 double *multipliers)
{
	const Program *old = state->old;

	for (int32_t i = list_counts_within(state, constraint); i-- > 0;)
	{
		int32_t c = state->counts[i];
		const Constraint *equation = &old->constraints[c];
		Whole base = common_base(state, equation);

		if (base == 0 || !add_to_shift(shift, base, state->n_units[c]))
			continue;
		for (const Entry *entry = entries_begin(old, equation);
			 entry < entries_end(old, equation); entry++)
			state->values[entry->index] -= base;
		multipliers[c] += constraint->multiplier * (double) base;
	}
}

/* Writes its free entries to the reserve.  Returns false if the shift would overflow. */
static bool
copy_entries(Presolver *state, const Constraint *source, Constraint *copy,
			 double *multipliers)
{
	const Program *old = state->old;
	Entry *entries = program_reserve(state->program, source->count);
	bool is_count = true;
	Whole shift = 0;

	for (const Entry *entry = entries_begin(old, source);
		 entry < entries_end(old, source); entry++)
	{
		state->values[entry->index] = entry->value;
		is_count &= whole_abs(entry->value) == 1;
		if (state->origin[entry->index] != 0 &&
			!add_to_shift(&shift, entry->value, state->origin[entry->index]))
			return false;
	}
	if (!is_count && source < old->constraints + old->first_cut)
		remove_bases(state, source, &shift, multipliers);
	copy->count = 0;
	for (const Entry *entry = entries_begin(old, source);
		 entry < entries_end(old, source); entry++)
	{
		entries[copy->count] =
			(Entry){state->variable_of[entry->index], state->values[entry->index]};
		copy->count += entries[copy->count].index >= 0 && entries[copy->count].value != 0;
	}
	env_tick(old->env, 3 * (int64_t) source->count + 8);
	for (int end = LOWER; end <= UPPER; end++)
		copy->ends[end] = has_end(copy, end)
							  ? MAX(MIN(copy->ends[end] - shift, UNBOUNDED), -UNBOUNDED)
							  : copy->ends[end];
	return !copy->follows ||
		   add_to_shift(&copy->ceiling.shift, shift, copy->ceiling.divisor);
}

/* With so much to spare at one end, no variable matters by more than that for a unit. */
static void
lower_large_values(const Program *program, Constraint *constraint, Entry *entries,
				   int end, Whole spare)
{
	for (Entry *entry = entries; entry < entries + constraint->count; entry++)
		if (whole_abs(entry->value) > spare)
		{
			Whole lowered = entry->value > 0 ? spare : -spare;
			Whole worst = program->variables[entry->index]
							  .ends[(entry->value > 0) == (end == UPPER)];

			constraint->ends[end] -= (entry->value - lowered) * worst;
			entry->value = lowered;
		}
}

static void
tighten_ends(Presolver *state, Constraint *constraint, Entry *entries)
{
	Whole sums[2] = {0, 0};
	double mass = 0;

	for (const Entry *entry = entries; entry < entries + constraint->count; entry++)
	{
		const Whole *ends = state->program->variables[entry->index].ends;

		mass += fabs((double) entry->value) * reach_of(ends);
		if (mass >= LARGEST_MASS)
			return;
		sums[LOWER] += entry->value * ends[entry->value < 0];
		sums[UPPER] += entry->value * ends[entry->value > 0];
	}
	state->is_infeasible |=
		sums[LOWER] > constraint->ends[UPPER] || sums[UPPER] < constraint->ends[LOWER];
	if (constraint->follows || state->is_infeasible)
		return;
	if (constraint->ends[LOWER] == constraint->ends[UPPER] && constraint->count > 0)
		return;
	if (sums[LOWER] >= constraint->ends[LOWER])
		constraint->ends[LOWER] = -UNBOUNDED;
	if (sums[UPPER] <= constraint->ends[UPPER])
		constraint->ends[UPPER] = UNBOUNDED;
	for (int end = LOWER; end <= UPPER; end++)
		if (has_end(constraint, end) && !has_end(constraint, !end))
			lower_large_values(state->program, constraint, entries, end,
							   whole_abs(sums[end] - constraint->ends[end]));
}

static void
divide(Presolver *state, Constraint *constraint, Entry *entries)
{
	Whole divisor = 0;

	for (int32_t i = 0; i < constraint->count && divisor != 1; i++)
		divisor = whole_gcd(entries[i].value, divisor);
	if (divisor <= 1 ||
		(double) divisor * (double) constraint->ceiling.divisor >= LARGEST_MASS)
		return;
	for (int32_t i = 0; i < constraint->count; i++)
		entries[i].value /= divisor;
	if (has_end(constraint, UPPER))
		constraint->ends[UPPER] = floor_divide(constraint->ends[UPPER], divisor);
	if (has_end(constraint, LOWER))
		constraint->ends[LOWER] = -floor_divide(-constraint->ends[LOWER], divisor);
	constraint->ceiling.divisor *= divisor;
	constraint->multiplier *= (double) divisor;
	state->is_infeasible |= constraint->ends[LOWER] > constraint->ends[UPPER];
}

/* Returns whether an earlier constraint has taken this one's ends. */
static bool
merge_with_twin(Presolver *state, const Constraint *constraint, const Entry *entries)
{
	Program *program = state->program;
	Whole sign = entries[0].value > 0 ? 1 : -1;
	uint64_t hash = 0;
	int32_t n_hashes = state->hashes.count;

	for (const Entry *entry = entries; entry < entries + constraint->count; entry++)
		hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15 +
			   ((uint64_t) entry->index << 20) + (uint64_t) (sign * entry->value);

	int32_t number = numbering_add(&state->hashes, hash);

	if (number == n_hashes)
	{
		state->hashed[number] = program->n_constraints;
		return false;
	}

	Constraint *twin = &program->constraints[state->hashed[number]];
	const Entry *others = entries_begin(program, twin);

	sign = (others[0].value > 0) == (entries[0].value > 0) ? 1 : -1;
	for (int32_t i = 0; i < constraint->count; i++)
		if (twin->count != constraint->count || others[i].index != entries[i].index ||
			others[i].value != sign * entries[i].value)
			return false;
	twin->ends[LOWER] = MAX(twin->ends[LOWER], sign * constraint->ends[sign < 0]);
	twin->ends[UPPER] = MIN(twin->ends[UPPER], sign * constraint->ends[sign > 0]);
	twin->multiplier += (double) sign * constraint->multiplier;
	twin->is_tight |= constraint->is_tight;
	state->is_infeasible |= twin->ends[LOWER] > twin->ends[UPPER];
	return true;
}

static void
take_constraint(Presolver *state, int32_t c, double *multipliers)
{
	Program *program = state->program;
	Constraint constraint = state->old->constraints[c];
	int32_t last =
		constraint.defines_count ? entries_end(state->old, &constraint)[-1].index : 0;

	constraint.multiplier = multipliers[c];
	if (!copy_entries(state, &state->old->constraints[c], &constraint, multipliers))
		return;

	Entry *entries = program->entries + program->n_entries;

	tighten_ends(state, &constraint, entries);
	divide(state, &constraint, entries);
	env_tick(program->env, 3 * (int64_t) constraint.count);
	constraint.defines_count =
		constraint.defines_count && constraint.count > 0 &&
		entries[constraint.count - 1].index == state->variable_of[last];
	if (constraint.follows ||
		(constraint.count > 0 &&
		 (has_end(&constraint, LOWER) || has_end(&constraint, UPPER)) &&
		 !merge_with_twin(state, &constraint, entries)))
		program_add(program, constraint);
}

Program *
program_presolve(const Program *old, const Whole (*bounds)[2], bool adds_counts)
{
	int32_t n_free = 0;

	for (int32_t j = 0; j < old->n_variables; j++)
		n_free += bounds[j][LOWER] < bounds[j][UPPER];

	Presolver state = {
		.old = old,
		.program = program_begin(old->solver, n_free + (adds_counts ? n_free / 2 : 0)),
		.scratch = {.env = old->env},
		.hashes = numbering_create(old->env, INFINITY)};
	double *multipliers = TAKE(&state.scratch, double, old->n_constraints);

	state.variable_of = TAKE(&state.scratch, int32_t, old->n_variables);
	state.origin = TAKE(&state.scratch, Whole, old->n_variables);
	state.values = TAKE(&state.scratch, Whole, old->n_variables);
	state.n_free = TAKE_ZEROED(&state.scratch, int32_t, old->first_cut);
	state.n_units = TAKE(&state.scratch, Whole, old->first_cut);
	state.n_shared = TAKE_ZEROED(&state.scratch, int32_t, old->first_cut);
	state.counts = TAKE(&state.scratch, int32_t, old->first_cut);
	state.hashed = TAKE(&state.scratch, int32_t, old->n_constraints);
	state.program->is_complete = old->is_complete;
	state.program->has_basis = old->has_basis;
	for (int32_t c = 0; c < old->n_constraints; c++)
		multipliers[c] = old->constraints[c].multiplier;

	take_variables(&state, bounds);
	find_counting_equations(&state);
	for (int32_t c = 0; c < old->first_cut; c++)
		take_constraint(&state, c, multipliers);
	if (adds_counts)
		program_add_counts(state.program, n_free / 2);
	program_index(state.program);
	for (int32_t c = old->first_cut; c < old->n_constraints; c++)
		if (old->constraints[c].is_tight)
			take_constraint(&state, c, multipliers);
	numbering_free(&state.hashes);
	arena_free(&state.scratch);
	if (state.is_infeasible)
		program_free(state.program);
	return state.is_infeasible ? NULL : state.program;
}
