/*
 * fork.c
 *	  Making smaller trees from a root that has been solved.
 *
 * The root's program has the multipliers of its last relaxation.  Under lower ceilings
 * their proof has less room, and fixes more.  The new program also starts with the root's
 * cuts, its basis and what its branching has learnt.
 */
#include "tree.h"

static bool
leaves_room(Tree *root, const double *ceilings)
{
	const Program *program = root->program;

	tree_set_ceilings(root, ceilings);
	proof_begin(&root->proof);
	for (const Constraint *constraint = program->constraints;
		 constraint < program->constraints + program->n_constraints; constraint++)
		proof_add(&root->proof, constraint, constraint->multiplier);
	return proof_leaves_room(&root->proof);
}

bool
tree_refutes(Tree *root, const double *ceilings)
{
	bool refutes = !leaves_room(root, ceilings);

	tree_set_ceilings(root, root->ceilings);
	return refutes;
}

/* A wish that fails alone is dropped, and its opposite may not fail too. */
static bool
grant_wishes(Domain *domain, const Literal *wishes, int32_t count)
{
	for (const Literal *wish = wishes; wish < wishes + count; wish++)
	{
		if (domain_implies(domain, *wish) || domain_excludes(domain, *wish))
			continue;
		domain_decide(domain, *wish);
		if (domain_propagate(domain, false))
			continue;
		domain_backtrack(domain, domain->level - 1);
		domain_change(domain, literal_negated(*wish), UNEXPLAINED);
		if (!domain_propagate(domain, false))
			return false;
	}
	return true;
}

static Program *
narrow_root(Tree *root, const double *ceilings, const Literal *wishes, int32_t n_wishes)
{
	Domain *domain = &root->domain;

	if (!leaves_room(root, ceilings))
		return NULL;
	proof_narrow(&root->proof);
	if (!domain_propagate(domain, false) || !grant_wishes(domain, wishes, n_wishes))
		return NULL;
	if (n_wishes > 0)
	{
		if (!proof_leaves_room(&root->proof))
			return NULL;
		proof_narrow(&root->proof);
		if (!domain_propagate(domain, false))
			return NULL;
	}
	return program_presolve(root->program, domain->bounds, false);
}

Tree *
tree_fork(Tree *root, const double *ceilings, const Literal *wishes, int32_t n_wishes,
		  const Relaxation *relaxation)
{
	Domain *domain = &root->domain;
	Part outer = part_enter(root->env, PART_PRESOLVE);
	Arena arena = {.env = root->env};
	double *lowest = TAKE(&arena, double, root->solver->form->n_rows);
	Program *program = NULL;

	for (int32_t row = 0; row < root->solver->form->n_rows; row++)
		lowest[row] = MIN(ceilings[row], root->ceilings[row]);
	if (root->program)
	{
		domain_open_level(domain);
		program = narrow_root(root, lowest, wishes, n_wishes);
		domain_backtrack(domain, 0);
		tree_set_ceilings(root, root->ceilings);
	}
	if (program)
		program->is_complete &= n_wishes == 0;

	Tree *tree = tree_create(root->solver, program, lowest, relaxation);

	arena_free(&arena);
	part_leave(root->env, outer);
	return tree;
}
