/*
 * subtrees.c
 *	  Diving, and large neighbourhood search.
 *
 * A dive rounds the linear relaxation up, a variable at a time.  The second keeps within
 * the root's solution rounded up or down (Berthold's RENS).
 *
 * A neighbourhood lets some of the incumbent's picks go, and wishes to keep the others.
 * It lets go of those that the relaxation disagrees with (Danna, Rothberg and Le Pape's
 * RINS), or all in some constraints of one kind, or in some that a walk connects.  Each
 * way learns how many it can let go for the search to finish.
 */
#include "subtrees.h"

#include "core/base/order.h"
#include "core/relax/relax.h"

static inline double
uniform(uint64_t seed)
{
	return (double) (scramble(seed) >> 11) * 0x1p-53;
}

static int64_t
effort_for(const Tree *tree)
{
	return tree->program
			   ? HEURISTIC_SLICE + SUBTREE_EFFORT * (int64_t) tree->program->n_entries
			   : 0;
}

static Tree *
fork_near_relaxation(Tree *root)
{
	const Program *program = root->program;
	Arena arena = {.env = root->env};
	Literal *wishes = TAKE(&arena, Literal, 2 * (size_t) program->n_variables);
	int32_t count = 0;

	for (int end = LOWER; end <= UPPER; end++)
		for (int32_t j = 0; j < program->n_variables; j++)
		{
			double guess = program->variables[j].guess;

			wishes[count] = (Literal){
				j, end,
				(Whole) (end == LOWER ? floor(guess + 1e-6) : ceil(guess - 1e-6))};
			count += end == LOWER || domain_range(&root->domain, j) > 1;
			env_tick(root->env, 2);
		}

	Tree *tree = tree_fork(root, root->ceilings, wishes, count, &linear_relaxation);

	arena_free(&arena);
	return tree;
}

/*
 * No round starts from a root that lacks pairs, though its cuts may be all but exact.
 * Under a target just above its optimum, few of its pairs are left.
 */
static Tree *
fork_near_optimum(Subtrees *subtrees, Tree *root)
{
	Solver *solver = root->solver;
	Arena arena = {.env = root->env};
	double *ceilings = TAKE(&arena, double, solver->form->n_rows);
	double optimum = linear_objective(root);

	subtrees->reach =
		subtrees->reach > 0 && subtrees->reach < 0.5 ? 2 * subtrees->reach : FIRST_REACH;
	solver_aim(solver,
			   optimum + subtrees->reach * (solver->collector->objective - optimum),
			   ceilings);

	Tree *tree = tree_fork(root, ceilings, NULL, 0, &linear_relaxation);

	arena_free(&arena);
	return tree;
}

void
subtrees_dive(Subtrees *subtrees, Root *root)
{
	Env *env = root->solver->env;

	if (!subtrees->dive)
	{
		Tree *parent = root_settle(root, HEURISTIC_SLICE);
		int32_t turn = subtrees->n_dives;

		if (!parent)
			return;
		subtrees->n_dives++;
		subtrees->dive =
			turn == 1 ? fork_near_relaxation(parent)
			: !root->is_complete && root->solver->collector->incumbent && turn % 4 != 3
				? fork_near_optimum(subtrees, parent)
				: tree_fork(parent, parent->ceilings, NULL, 0, &diving_relaxation);
		subtrees->dive_work = MAX(effort_for(subtrees->dive) * (1 + turn / 2),
								  (int64_t) (DIVE_SHARE * (double) root->work));
	}

	Tree *dive = subtrees->dive;
	bool is_complete = dive->program && dive->program->is_complete;
	int64_t start = env->work;
	TreeResult result = tree_run(dive, HEURISTIC_SLICE);

	if (result == TREE_EXHAUSTED && is_complete)
		solver_rule_out(root->solver, root->solver->collector->ceilings);
	subtrees->dive_work -= env->work - start;
	if (result != TREE_EXHAUSTED && subtrees->dive_work > 0)
		return;
	tree_free(dive);
	subtrees->dive = NULL;
}

void
subtrees_learn(Subtrees *subtrees, Root *root)
{
	Tree *parent = root_plant(root);

	if (!subtrees->learner)
		subtrees->learner = tree_fork(parent, parent->ceilings, NULL, 0, &no_relaxation);

	bool is_complete = subtrees->learner->program
						   ? subtrees->learner->program->is_complete
						   : root->is_complete;

	if (tree_run(subtrees->learner, HEURISTIC_SLICE) != TREE_EXHAUSTED)
		return;
	if (is_complete)
		solver_rule_out(root->solver, root->solver->collector->ceilings);
	tree_free(subtrees->learner);
	subtrees->learner = NULL;
}

/* The incumbent's picks, as variables of the root. */
typedef struct Picks
{
	const Program *program;
	Whole *values;
	int32_t count;
	int32_t *variables;
	double *grips; /* by variable: the picks with the least are let go */
	uint64_t seed;
} Picks;

static int32_t
draw(Picks *picks, int32_t count)
{
	return scramble_below(picks->seed++, count);
}

/* One of the variable's constraints that leaves some of the picks out; or NULL. */
static const Constraint *
draw_constraint(Picks *picks, int32_t j)
{
	const Program *program = picks->program;
	int32_t n_uses = program->first_use[j + 1] - program->first_use[j];

	for (int tries = 0; tries < 8 && n_uses > 0; tries++)
	{
		const Constraint *constraint =
			&program->constraints
				 [program->uses[program->first_use[j] + draw(picks, n_uses)].index];

		if (2 * constraint->count <= program->n_variables)
			return constraint;
	}
	return NULL;
}

static void
loosen(Picks *picks, const Constraint *constraint, double grip, int32_t *n_loose)
{
	for (const Entry *entry = entries_begin(picks->program, constraint);
		 entry < entries_end(picks->program, constraint); entry++)
		if (picks->grips[entry->index] >= 1 &&
			picks->values[entry->index] >
				picks->program->variables[entry->index].ends[LOWER])
		{
			picks->grips[entry->index] = grip;
			(*n_loose)++;
		}
	env_tick(picks->program->env, constraint->count + 8);
}

static int
kind_of(const Form *form, const Constraint *constraint)
{
	if (constraint->node >= 0)
		return is_worker_node(form, constraint->node) ? -2 : -3;
	return constraint->row >= 0 ? form->family_of[constraint->row] : -1;
}

static void
loosen_constraints(Picks *picks, int32_t wanted, bool walks)
{
	const Program *program = picks->program;
	const Form *form = program->solver->form;
	const Constraint *first = NULL;
	int32_t j = picks->variables[draw(picks, picks->count)];
	int32_t n_loose = 0;

	for (int32_t step = 0; n_loose < wanted && step < 16 * wanted; step++)
	{
		const Constraint *constraint = draw_constraint(picks, j);

		first = first ? first : constraint;
		if (constraint && (walks || kind_of(form, constraint) == kind_of(form, first)))
			loosen(picks, constraint, step / (16.0 * wanted), &n_loose);
		j = walks && constraint
				? entries_begin(program, constraint)[draw(picks, constraint->count)].index
				: picks->variables[draw(picks, picks->count)];
	}
}

static Tree *
fork_neighbourhood(Tree *root, int kind, double freed, uint64_t seed)
{
	const Program *program = root->program;
	Arena arena = {.env = root->env};
	Picks picks = {program,
				   TAKE(&arena, Whole, program->n_variables),
				   0,
				   TAKE(&arena, int32_t, program->n_variables),
				   TAKE(&arena, double, program->n_variables),
				   scramble(seed)};

	program_read_values(program, root->solver->collector->incumbent, picks.values);
	for (int32_t j = 0; j < program->n_variables; j++)
	{
		const Variable *variable = &program->variables[j];

		picks.values[j] = MIN(picks.values[j], variable->ends[UPPER]);
		picks.grips[j] =
			1 + uniform(picks.seed++) +
			(kind == 0 ? MIN(variable->guess - (double) picks.values[j] + 1, 1) : 0);
		picks.variables[picks.count] = j;
		picks.count += picks.values[j] > variable->ends[LOWER] && variable->pair.id >= 0;
		env_tick(root->env, 4);
	}

	int32_t n_freed = (int32_t) MIN(freed * picks.count + 2, picks.count);
	Literal *wishes = TAKE(&arena, Literal, picks.count);

	if (kind > 0 && picks.count > 0)
		loosen_constraints(&picks, n_freed, kind == 2);
	sort_items(root->env, picks.variables, picks.count, higher_precedes, picks.grips);
	for (int32_t i = 0; i < picks.count - n_freed; i++)
		wishes[i] =
			(Literal){picks.variables[i], LOWER, picks.values[picks.variables[i]]};

	Tree *tree = tree_fork(root, root->ceilings, wishes, picks.count - n_freed,
						   &linear_relaxation);

	arena_free(&arena);
	return tree;
}

void
subtrees_improve(Subtrees *subtrees, Root *root)
{
	Solver *solver = root->solver;
	Tree *parent = root_settle(root, HEURISTIC_SLICE);
	int kind = (int) (subtrees->n_tries % N_NEIGHBOURHOODS);
	double *freed = &subtrees->freed[kind];

	if (!parent)
		return;
	if (*freed == 0)
		*freed = MIN(40.0 / (solver->collector->incumbent->count + 1), 0.3);

	Tree *tree = fork_neighbourhood(parent, kind, *freed, subtrees->n_tries++);
	int64_t end = solver->env->work + effort_for(tree) +
				  (solver->env->work - solver->first_work) / 200;
	TreeResult result = TREE_IMPROVED;

	tree->last_cutting = solver->env->work + (end - solver->env->work) / 4;
	while (result == TREE_IMPROVED && solver->env->work < end &&
		   solver_must_stop(solver) == VA_STOP_NONE)
		result = tree_run(tree, end - solver->env->work);
	*freed = result == TREE_EXHAUSTED ? MIN(*freed * SUBTREE_GROWTH, 1)
									  : *freed / SUBTREE_GROWTH;
	tree_free(tree);
}

void
subtrees_free(Subtrees *subtrees)
{
	tree_free(subtrees->dive);
	tree_free(subtrees->learner);
}
