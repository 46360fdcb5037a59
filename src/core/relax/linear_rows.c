/*
 * linear_rows.c
 *	  Keeping the linear program in step with the program, its bounds and its ceilings.
 */
#include <float.h>

#include "linear.h"

#define LEAST_GIVE 1e-6  /* over the row's largest value, if the most is 1 */
#define NOISE_SHARE 1e-4 /* of the resolution, by which the costs are perturbed */
#define BROKEN_BY 1e-6   /* times its largest value */

static double
largest_value(const Program *program, const Constraint *constraint)
{
	Whole largest = 1;

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
		largest = MAX(largest, whole_abs(entry->value));
	env_tick(program->env, constraint->count / 2 + 1);
	return (double) largest;
}

/* Returns the least excess that the bounds alone allow. */
static double
set_gives(Linear *linear)
{
	const Program *program = linear->program;
	double most = 0;
	double lowest = -INFINITY;

	program_find_gives(program, linear->tree->ceilings, linear->gives);
	for (int32_t c = 0; c < program->first_cut; c++)
		if (linear->gives[c] > 0)
			most = MAX(most, linear->gives[c] /
								 largest_value(program, &program->constraints[c]));
	linear->worth = most > 0 ? 1 / most : 1;
	linear->resolution = 1;
	for (int32_t c = 0; c < program->first_cut; c++)
	{
		const Constraint *constraint = &program->constraints[c];

		if (linear->gives[c] == 0)
			continue;
		linear->gives[c] =
			MAX(linear->gives[c] / most, LEAST_GIVE * largest_value(program, constraint));
		linear->resolution = MIN(linear->resolution, 1 / linear->gives[c]);
		lowest = MAX(lowest, -(constraint->mass + (double) constraint->ends[UPPER]) /
								 linear->gives[c]);
	}
	return most > 0 ? MIN(lowest, 0) - 1 : 0;
}

static double
give_of(const Linear *linear, int32_t constraint)
{
	return constraint < linear->program->first_cut ? linear->gives[constraint] : 0;
}

/* An end that the constraint lacks is put beyond its reach. */
static double
end_of(const Linear *linear, int32_t c, int end)
{
	const Constraint *constraint = &linear->program->constraints[c];
	double reach = 2 * constraint->mass + 1;

	if (has_end(constraint, end))
		return give_of(linear, c) > 0
				   ? (double) constraint->ends[end]
				   : MAX(MIN((double) constraint->ends[end], reach), -reach);
	reach += give_of(linear, c) * linear->lp.upper[linear->program->n_variables];
	return end == UPPER ? reach : -reach - 1;
}

void
linear_add_row(Linear *linear, int32_t c)
{
	const Program *program = linear->program;
	const Constraint *constraint = &program->constraints[c];
	int32_t count = 0;

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		linear->index[count] = entry->index;
		linear->value[count++] = (double) entry->value;
	}
	linear->index[count] = program->n_variables;
	linear->value[count] = -give_of(linear, c);
	count += linear->value[count] != 0;
	RESERVE(program->env, linear->constraint_of, linear->lp.n_rows + 1);
	linear->constraint_of[linear->lp.n_rows] = c;
	if (c < program->first_cut)
		linear->is_row[c] = true;
	lp_add_row(&linear->lp, linear->index, linear->value, count, end_of(linear, c, LOWER),
			   end_of(linear, c, UPPER));
	for (int32_t level = 0; level < linear->n_forks; level++)
		linear->forks[level].is_saved = false;
}

/* Equal costs would make the pivots stall, so each gets a little noise of its own. */
static void
create_lp(Linear *linear, double least_excess)
{
	const Program *program = linear->program;
	int32_t n = program->n_variables;
	double noise = MAX(NOISE_SHARE * MIN(linear->resolution, 0.1), 1e-11);

	for (int32_t j = 0; j < n; j++)
	{
		const Variable *variable = &program->variables[j];
		uint64_t seed =
			(uint64_t) variable->pair.id -
			(variable->pair.id <= CARRY ? 8 * (uint64_t) variable->pair.worker : 0);

		linear->value[j] = noise * (0.5 + scramble_below(seed, 1 << 20) * 0x1p-20) /
						   (double) MAX(variable->ends[UPPER] - variable->ends[LOWER], 1);
	}
	linear->value[n] = 1;

	Lp lp =
		lp_create(program->env, n + 1, linear->value, MAX(MIN(noise / 100, 1e-8), 1e-12));

	lp_set_bounds(&lp, n, least_excess, -4 * least_excess);
	for (int32_t j = 0; j < n; j++)
		lp.value[j] = program->variables[j].guess;
	linear->lp = lp;
	linear->cutoff = 2 * noise * MIN(n, program->first_cut);
	env_tick(program->env, 4 * (int64_t) n);
}

static void
load_basis(Linear *linear)
{
	const Program *program = linear->program;
	int32_t n = program->n_variables;
	Arena arena = {.env = program->env};
	bool *is_basic = TAKE(&arena, bool, n + 1 + linear->lp.n_rows);

	for (int32_t j = 0; j < n; j++)
		is_basic[j] = program->variables[j].is_basic;
	is_basic[n] = linear->lp.lower[n] < 0;
	for (int32_t row = 0; row < linear->lp.n_rows; row++)
		is_basic[n + 1 + row] =
			/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each row has one */
			!program->constraints[linear->constraint_of[row]].is_tight;
	lp_set_basis(&linear->lp, is_basic);
	arena_free(&arena);
}

void
linear_create(Tree *tree)
{
	Program *program = tree->program;
	Arena *arena = &program->arena;
	Linear *linear = tree->state = TAKE(arena, Linear, 1);

	*linear = (Linear){.tree = tree,
					   .program = program,
					   .gives = TAKE(arena, double, program->first_cut),
					   .is_row = TAKE_ZEROED(arena, bool, program->first_cut),
					   .version = tree->version,
					   .origin = {.variable = -1},
					   .offered_pivot = -1,
					   .first_work = tree->env->work,
					   .index = TAKE(arena, int32_t, program->n_variables + 1),
					   .value = TAKE(arena, double, program->n_variables + 1),
					   .activities = TAKE(arena, double, program->first_cut)};
	create_lp(linear, set_gives(linear));
	for (int32_t c = 0; c < program->n_constraints; c++)
	{
		const Constraint *constraint = &program->constraints[c];

		if (c >= program->first_cut || constraint->is_tight ||
			constraint->multiplier != 0 || linear->gives[c] > 0 ||
			constraint->ends[LOWER] == constraint->ends[UPPER] ||
			constraint->mass >= LARGEST_MASS)
			linear_add_row(linear, c);
	}
	if (program->has_basis)
		load_basis(linear);
}

void
linear_free(Tree *tree)
{
	Linear *linear = tree->state;

	lp_free(&linear->lp);
	ENV_FREE_ALL(tree->env, linear->constraint_of, linear->forks, linear->states,
				 linear->probed_state);
}

void
linear_note(Tree *tree)
{
	Linear *linear = tree->state;
	Program *program = tree->program;
	const Lp *lp = &linear->lp;

	for (int32_t j = 0; j < program->n_variables; j++)
	{
		program->variables[j].guess = lp->value[j];
		program->variables[j].is_basic = lp->position[j] != NONBASIC;
	}
	for (int32_t c = 0; c < program->n_constraints; c++)
	{
		program->constraints[c].is_tight = false;
		program->constraints[c].multiplier = 0;
	}
	for (int32_t row = 0; row < lp->n_rows; row++)
	{
		Constraint *constraint = &program->constraints[linear->constraint_of[row]];

		constraint->is_tight = lp->position[lp->n_columns + row] == NONBASIC;
		constraint->multiplier =
			constraint->is_tight ? lp->reduced[lp->n_columns + row] * lp->row_scale[row]
								 : 0;
	}
	program->has_basis = true;
	env_tick(tree->env,
			 2 * (int64_t) program->n_variables + 4 * (int64_t) program->n_constraints);
}

void
linear_follow_domain(Linear *linear)
{
	const Domain *domain = &linear->tree->domain;
	Lp *lp = &linear->lp;

	for (int32_t j = 0; j < linear->program->n_variables; j++)
		lp_set_bounds(lp, j, (double) domain->bounds[j][LOWER],
					  (double) domain->bounds[j][UPPER]);
	env_tick(lp->env, linear->program->n_variables / 2);
	if (linear->version == linear->tree->version)
		return;
	linear->version = linear->tree->version;
	for (int32_t row = 0; row < lp->n_rows; row++)
		if (linear->program->constraints[linear->constraint_of[row]].follows)
			lp_set_row_most(lp, row, end_of(linear, linear->constraint_of[row], UPPER));
}

bool
linear_add_broken_rows(Linear *linear)
{
	const Program *program = linear->program;
	int32_t n_rows = linear->lp.n_rows;

	if (!memchr(linear->is_row, false, (size_t) program->first_cut))
		return false;
	memset(linear->activities, 0, (size_t) program->first_cut * sizeof(double));
	for (int32_t j = 0; j < program->n_variables; j++)
		for (int32_t use = program->first_use[j];
			 linear->lp.value[j] != 0 && use < program->first_use[j + 1]; use++)
			linear->activities[program->uses[use].index] +=
				(double) program->uses[use].value * linear->lp.value[j];
	env_tick(program->env, program->n_variables + 4 * (int64_t) program->first_cut);
	for (int32_t c = 0; c < program->first_cut; c++)
	{
		const Constraint *constraint = &program->constraints[c];
		double excess = MAX(linear->activities[c] - (double) constraint->ends[UPPER],
							(double) constraint->ends[LOWER] - linear->activities[c]);

		if (!linear->is_row[c] && excess > BROKEN_BY &&
			excess > MIN(BROKEN_BY * largest_value(program, constraint), 0.5))
			linear_add_row(linear, c);
	}
	return linear->lp.n_rows > n_rows;
}

bool
linear_leaves_room(Linear *linear)
{
	const Vector *multipliers = lp_multipliers(&linear->lp);
	Proof *proof = &linear->tree->proof;

	proof_begin(proof);
	for (int32_t i = 0; i < multipliers->count; i++)
	{
		int32_t row = multipliers->index[i];

		proof_add(proof, &linear->program->constraints[linear->constraint_of[row]],
				  multipliers->value[row]);
	}
	return proof_leaves_room(proof);
}
