/*
 * tree.c
 *	  The walk through the tree.
 */
#include "tree.h"

#include "core/collect/witness.h"

static void
drop_program(Tree *tree)
{
	if (!tree->program)
		return;
	if (tree->state && tree->relaxation->free)
		tree->relaxation->free(tree);
	domain_free(&tree->domain);
	program_free(tree->program);
	tree->program = NULL;
	tree->state = NULL;
	tree->witness = NULL;
}

bool
tree_has_witness(const Tree *tree)
{
	return tree->witness && witness_within(tree->solver->collector, tree->ceilings);
}

static bool
node_has_witness(const Tree *tree)
{
	bool has = tree->program && tree_has_witness(tree);

	for (int32_t j = 0; has && j < tree->program->n_variables; j++)
		has = tree->witness[j] >= tree->domain.bounds[j][LOWER] &&
			  tree->witness[j] <= tree->domain.bounds[j][UPPER];
	return has;
}

static void
find_witness(Tree *tree)
{
	Program *program = tree->program;
	const Plan *witness = tree->solver->form->witness;

	tree->witness = witness && tree->relaxation->create
						? TAKE(&program->arena, Whole, program->n_variables)
						: NULL;
	if (tree->witness && !program_read_values(program, witness, tree->witness))
		tree->witness = NULL;
	if (!node_has_witness(tree))
	{
		va_assert(!program->is_complete || !tree->relaxation->create ||
				  !witness_within(tree->solver->collector, tree->ceilings));
		tree->witness = NULL;
	}
	for (int32_t c = 0;
		 tree->witness && program->is_complete && c < program->n_constraints; c++)
		va_assert(program_holds(program, &program->constraints[c], tree->witness));
	if (!program->is_complete)
		tree->witness = NULL;
}

static void
adopt_program(Tree *tree, Program *program)
{
	drop_program(tree);
	tree->program = program;
	if (!program)
		return;
	tree->domain = domain_create(program);
	tree->proof = proof_create(&tree->domain);
	tree->values = TAKE(&program->arena, Whole, program->n_variables);
	tree->n_presolved = 0;
	tree_set_ceilings(tree, tree->ceilings);
	find_witness(tree);
}

Tree *
tree_create(Solver *solver, Program *program, const double *ceilings,
			const Relaxation *relaxation)
{
	Arena arena = {.env = solver->env};
	Tree *tree = TAKE(&arena, Tree, 1);

	*tree = (Tree){.solver = solver,
				   .env = solver->env,
				   .relaxation = relaxation,
				   .ceilings = TAKE(&arena, double, solver->form->n_rows),
				   .version = -1,
				   .plan = plan_create(&arena, solver->form)};
	tree->arena = arena;
	env_copy(tree->env, tree->ceilings, ceilings,
			 (size_t) solver->form->n_rows * sizeof(double));
	adopt_program(tree, program);
	return tree;
}

void
tree_free(Tree *tree)
{
	if (!tree)
		return;
	drop_program(tree);
	arena_free(&tree->arena);
}

void
tree_set_ceilings(Tree *tree, const double *ceilings)
{
	const Program *program = tree->program;

	for (int32_t c = 0; c < program->first_cut; c++)
		if (program->constraints[c].follows)
			domain_set_most(&tree->domain, c,
							program_ceiling(program, &program->constraints[c], ceilings));
	env_tick(tree->env, 2 * (int64_t) program->first_cut);
}

static void
follow_collector(Tree *tree)
{
	if (tree->version == tree->solver->collector->version)
		return;
	tree->version = tree->solver->collector->version;
	solver_lower_ceilings(tree->solver, tree->ceilings);
	tree_set_ceilings(tree, tree->ceilings);
}

bool
tree_offer(Tree *tree)
{
	return program_read_plan(tree->program, tree->values, tree->plan) &&
		   solver_offer(tree->solver, tree->plan);
}

/* The extras follow from the pairs.  The widest other range is halved, and the side with
 * the last values goes first. */
Verdict
tree_split_blindly(Tree *tree, Literal *split)
{
	const Domain *domain = &tree->domain;
	double best = 0;

	env_tick(tree->env, tree->program->n_variables);
	for (int32_t j = 0; j < tree->program->n_variables; j++)
	{
		Whole range = domain_range(domain, j);
		Whole middle = domain->bounds[j][LOWER] + range / 2 - (range % 2 == 0);
		bool goes_up = tree->program->variables[j].guess > (double) middle + 0.5;

		tree->values[j] = domain->bounds[j][LOWER];
		if (range == 0 || tree->program->variables[j].pair.id == EXTRA ||
			(double) range + 0.5 * goes_up <= best)
			continue;
		best = (double) range + 0.5 * goes_up;
		*split = goes_up ? (Literal){j, LOWER, middle + 1} : (Literal){j, UPPER, middle};
	}
	if (best > 0)
		return NODE_SPLIT;
	tree_offer(tree);
	return NODE_CLOSED;
}

static bool
key_is_decided(const Domain *domain, int32_t key)
{
	for (int32_t level = 0; level < domain->level; level++)
	{
		const Variable *variable =
			&domain->program
				 ->variables[domain->trail[domain->level_start[level]].literal.variable];

		if (variable->key == key || variable->key == EVERY_KEY)
			return true;
	}
	return false;
}

/*
 * The decisions stay the same if two keys are swapped that none of them is about.  So
 * what has been shown for one such key holds for all (Ostrowski, Linderoth, Rossi and
 * Smriglio).
 */
static bool
narrow_orbit(Domain *domain, Literal literal)
{
	const Program *program = domain->program;
	const Variable *shown = &program->variables[literal.variable];
	bool holds = domain_narrow(domain, literal);

	if (shown->orbit < 0 || !program->is_complete || key_is_decided(domain, shown->key))
		return holds;
	for (int32_t j = 0; holds && j < program->n_variables; j++)
	{
		const Variable *variable = &program->variables[j];

		if (variable->orbit == shown->orbit && !key_is_decided(domain, variable->key))
			holds = domain_narrow(
				domain,
				(Literal){j, literal.end,
						  literal.value + (Whole) (shown->base - variable->base)});
	}
	env_tick(domain->env, program->n_variables + 8 * (int64_t) domain->level);
	return holds;
}

static Lesson
learn(Tree *tree)
{
	Domain *domain = &tree->domain;

	if (!domain->has_conflict)
		return (Lesson){.level = domain->level, .nogood = -1};

	Part outer = part_enter(tree->env, PART_CONFLICTS);
	Lesson lesson = conflict_analyse(
		domain, tree->relaxation->backjumps ? INT32_MAX : LONGEST_NOGOOD);

	PART_COUNT(tree->env, n_steps, lesson.nogood >= 0);
	part_leave(tree->env, outer);
	return lesson;
}

/* Leaves the closed node for the next one.  Returns false if there is none. */
static bool
backtrack(Tree *tree)
{
	Domain *domain = &tree->domain;

	for (bool is_open = false; !is_open;)
	{
		Lesson lesson = learn(tree);

		if (lesson.level == 0)
			return false;

		Literal refuted = domain->trail[domain->level_start[lesson.level - 1]].literal;
		bool asserts = lesson.nogood >= 0 && lesson.unit_level < lesson.level;
		bool jumps = asserts && tree->relaxation->backjumps;

		domain_backtrack(domain, jumps ? lesson.unit_level : lesson.level - 1);
		if (asserts)
			domain_change(
				domain,
				literal_negated(
					domain->nogoods.literals[domain->nogoods.items[lesson.nogood].first]),
				BY_NOGOOD(lesson.nogood));
		is_open = jumps || narrow_orbit(domain, literal_negated(refuted));
	}
	return true;
}

/* At the root, a program that has lost many of its variables is worth writing again. */
static bool
presolve_pays(Tree *tree)
{
	const Program *program = tree->program;
	int32_t n_fixed = 0;

	if (tree->domain.level > 0 || !tree->relaxation->create ||
		!part_is_on(tree->env, PART_PRESOLVE) ||
		tree->domain.n_changes == tree->n_presolved)
		return false;
	tree->n_presolved = tree->domain.n_changes;
	for (int32_t j = 0; j < program->n_variables; j++)
		n_fixed += domain_range(&tree->domain, j) < (program->variables[j].ends[UPPER] -
													 program->variables[j].ends[LOWER]) /
															WIDE_RANGE +
														1;
	env_tick(tree->env, program->n_variables);
	return n_fixed > PRESOLVE_SHARE * program->n_variables;
}

static Verdict
visit(Tree *tree, Literal *split)
{
	if (!domain_propagate(&tree->domain, tree_explains(tree)))
		return NODE_CLOSED;
	if (presolve_pays(tree))
	{
		Part outer = part_enter(tree->env, PART_PRESOLVE);

		if (tree->state && tree->relaxation->note)
			tree->relaxation->note(tree);
		adopt_program(tree, program_presolve(tree->program, tree->domain.bounds, false));
		part_leave(tree->env, outer);
		return tree->program ? NODE_OPEN : NODE_CLOSED;
	}
	if (!tree->state)
		tree->relaxation->create(tree);

	Verdict verdict = tree->relaxation->visit(tree, split);

	tree->n_visits++;
	return verdict;
}

/* Returns false once the tree is exhausted. */
static bool
step(Tree *tree)
{
	Literal split;

	follow_collector(tree);

	bool had_witness = node_has_witness(tree);
	Verdict verdict = visit(tree, &split);

	va_assert(!had_witness || !witness_within(tree->solver->collector, tree->ceilings) ||
			  (verdict != NODE_CLOSED && node_has_witness(tree)));
	tree->is_settled = verdict == NODE_SPLIT && tree->stays_at_root;
	if (verdict == NODE_OPEN || tree->is_settled)
		return true;
	tree->n_nodes++;
	tree->solver->nodes++;
	PART_COUNT(tree->env, n_steps, 1);
	if (verdict == NODE_SPLIT)
	{
		domain_decide(&tree->domain, split);
		return true;
	}
	if (verdict == NODE_RESTART)
		domain_backtrack(&tree->domain, 0);
	else if (!tree->program || !backtrack(tree))
		return false;
	if (tree->relaxation->resume)
		tree->relaxation->resume(tree);
	return true;
}

TreeResult
tree_run(Tree *tree, int64_t work)
{
	Env *env = tree->env;
	int64_t start = env->work;
	int64_t version = tree->solver->collector->version;
	Part outer = part_enter(env, tree->relaxation->part);

	while (tree->program)
	{
		if (!step(tree))
		{
			va_assert(!tree_has_witness(tree));
			drop_program(tree);
		}
		if (tree->is_settled || env->work - start >= work || env->expired ||
			version != tree->solver->collector->version)
			break;
	}
	part_leave(env, outer);
	return !tree->program                                ? TREE_EXHAUSTED
		   : version != tree->solver->collector->version ? TREE_IMPROVED
														 : TREE_PAUSED;
}
