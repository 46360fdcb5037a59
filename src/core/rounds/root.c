/*
 * root.c
 *	  Making the root, keeping it up to date, and drawing the bound from it.
 */
#include "root.h"

#include "core/bound/tolls.h"
#include "core/relax/relax.h"

void
root_free(Root *root)
{
	tree_free(root->tree);
	root->tree = NULL;
}

/* A ranking wants the plans that a swap makes, and inexact ceilings differ by row. */
static void
find_orbits(Root *root, Program *program)
{
	const Solver *solver = root->solver;

	if (!part_is_on(solver->env, PART_SYMMETRY) || solver->collector->n_listed > 0 ||
		!solver->bound_is_exact)
		return;

	Part outer = part_enter(solver->env, PART_SYMMETRY);

	if (!root->knows_symmetry)
		root->symmetry = symmetry_find(solver->arena, solver->form->instance);
	root->knows_symmetry = true;
	symmetry_apply(&root->symmetry, program);
	part_leave(solver->env, outer);
}

Tree *
root_plant_apart(Root *root, const Plan *base, const Moves *moves, const double *ceilings,
				 bool is_complete, const Relaxation *relaxation)
{
	Solver *solver = root->solver;
	Arena arena = {.env = solver->env};
	Part outer = part_enter(solver->env, PART_PRESOLVE);
	double *finite = TAKE(&arena, double, solver->form->n_rows);

	/* The rows of the goal need some ceiling to be measured from. */
	goal_ceilings_up_to(
		solver->goal,
		solver->collector->objective < INFINITY ? INFINITY : goal_highest(solver->goal),
		finite);
	for (int32_t row = 0; row < solver->form->n_rows; row++)
		finite[row] = MIN(finite[row] + 0x1p-30 * fabs(finite[row]), ceilings[row]);

	Program *program = program_formulate(solver, base, moves, finite);

	if (program && is_complete)
		find_orbits(root, program);
	if (program)
		program->is_complete = is_complete;
	if (program && part_is_on(solver->env, PART_PRESOLVE))
	{
		Program *plain = program;
		Domain domain = domain_create(plain);

		program = domain_propagate(&domain, false)
					  ? program_presolve(plain, domain.bounds,
										 relaxation == &linear_relaxation &&
											 part_is_on(solver->env, PART_COUNTS))
					  : NULL;
		domain_free(&domain);
		program_free(plain);
	}

	Tree *tree = tree_create(solver, program, finite, relaxation);

	arena_free(&arena);
	part_leave(solver->env, outer);
	return tree;
}

static void
plant(Root *root)
{
	Solver *solver = root->solver;
	const Form *form = solver->form;
	const Collector *collector = solver->collector;
	const Plan *base = collector->incumbent ? collector->incumbent : solver->oracle->plan;
	double n_pairs = ldexp(ROOT_PAIRS + 4.0 * base->count, root->widenings);
	double room = room_for_moves(solver->oracle, collector->ceilings);
	int32_t width =
		(int32_t) MIN(2 * n_pairs / MAX(form->sides[WORKERS].count, 1) + 2, VA_MAX_PAIRS);
	Moves moves = {0};

	root_free(root);
	root->is_complete =
		moves_list(&moves, solver->oracle,
				   (Selection){base, MAX(room, 0), collector->ceilings,
							   form->table->n_pairs <= n_pairs ? VA_MAX_PAIRS : width});

	int32_t n_listed = moves.count;

	if (!root->is_complete ||
		n_listed * form->pair_entries > ldexp(TIED_ENTRIES, root->widenings))
		moves_keep_cheapest(&moves, form, (int32_t) MIN(n_pairs, VA_MAX_PAIRS));
	root->is_complete &= moves.count == n_listed;
	solver_offer(solver, base);
	root->tree = root_plant_apart(root, base, &moves, collector->ceilings,
								  root->is_complete, &linear_relaxation);
	root->tree->stays_at_root = true;
	root->tree->last_cutting = solver->env->work + ROOT_CUTTING * (int64_t) moves.count;
	root->gap = collector->objective - solver->bound;
	root->version = -1;
	env_free(solver->env, moves.items);
}

/* A much smaller gap lets it have all the pairs that matter, or more of their digits. */
static bool
is_outgrown(const Root *root)
{
	const Solver *solver = root->solver;
	double gap = solver->collector->objective - solver->bound;

	if (root->is_complete)
		return (!solver->bound_is_exact || !form_is_unit(solver->form)) &&
			   gap < root->gap / RECENTRING;
	return gap < root->gap / 4;
}

Tree *
root_plant(Root *root)
{
	if (!root->tree || is_outgrown(root))
		plant(root);
	return root->tree;
}

/* The relaxation's optimum is only a guess at what its multipliers can prove. */
static void
raise_bound(Root *root)
{
	Solver *solver = root->solver;
	Arena arena = {.env = solver->env};
	double *ceilings = TAKE(&arena, double, solver->form->n_rows);
	double target = MIN(linear_objective(root->tree), solver->collector->objective);
	double retreat =
		0x1p-30 * (fabs(target) + MIN(fabs(target - solver->bound), fabs(target)));

	for (int tries = 0; tries < 4 && isfinite(target) && target > solver->bound;
		 tries++, retreat *= 64)
	{
		solver_aim(solver, target - retreat, ceilings);
		if (!tree_refutes(root->tree, ceilings))
			continue;
		solver_rule_out(solver, ceilings);
		break;
	}
	arena_free(&arena);
}

Tree *
root_settle(Root *root, int64_t work)
{
	Solver *solver = root->solver;
	int64_t start = solver->env->work;

	double spare =
		ROOT_SHARE * (double) (start - solver->first_work) - (double) root->work;

	if (root->tree && root->version == solver->collector->version &&
		!(root->tree->wants_cuts && spare > (double) root->work / 2))
		return root->tree;

	Part outer = part_enter(solver->env, PART_SIMPLEX);

	root_plant(root);
	if (root->version >= 0 && spare > 0)
		root->tree->last_cutting = solver->env->work + (int64_t) spare;
	root->version = -1;

	TreeResult result = tree_run(root->tree, work);

	if (result == TREE_EXHAUSTED)
	{
		if (root->is_complete)
			solver_rule_out(solver, solver->collector->ceilings);
		root->widenings++;
		root_free(root);
	}
	else if (result == TREE_PAUSED && root->tree->is_settled)
	{
		root->version = solver->collector->version;
		if (root->is_complete && !solver->collector->steps)
			raise_bound(root);
	}
	else if (root->tree->state && root->work >= root->next_look &&
			 !solver->collector->steps)
	{
		/* The dual simplex method has multipliers at any time, so a long solve gives
		 * bounds. */
		root->next_look = (int64_t) (LOOK_GROWTH * (double) root->work) + LONG_PROOF / 8;
		linear_note(root->tree);
		if (root->is_complete)
			raise_bound(root);
	}
	root->work += solver->env->work - start;
	part_leave(solver->env, outer);
	return root->tree && root->version == solver->collector->version ? root->tree : NULL;
}

bool
root_weigh_oracle(Root *root)
{
	Solver *solver = root->solver;
	const Program *program = root->tree->program;
	Arena arena = {.env = solver->env};
	double *weights = TAKE_ZEROED(&arena, double, solver->form->n_rows);
	double heaviest = 0;
	double old_bound = solver->bound;
	double objective = linear_objective(root->tree);

	for (const Constraint *constraint = program->constraints;
		 constraint < program->constraints + program->first_cut; constraint++)
		if (constraint->row >= 0 && constraint->multiplier > 0)
		{
			weights[constraint->row] += constraint->multiplier *
										constraint->ceiling.scale /
										(double) constraint->ceiling.divisor;
			heaviest = MAX(heaviest, weights[constraint->row]);
		}
	for (int32_t row = 0; row < solver->form->n_rows; row++)
		weights[row] /= heaviest;

	double reached =
		heaviest > 0 && isfinite(heaviest) ? weigh_rows(solver, weights) : objective;

	arena_free(&arena);
	return !root->is_complete && objective - reached > (objective - old_bound) / 8;
}
