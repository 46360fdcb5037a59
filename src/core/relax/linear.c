/*
 * linear.c
 *	  A node of the tree on the linear relaxation.
 */
#include "linear.h"

#define PIVOT_PATIENCE 20 /* times the rows, after which a node counts as stuck */

static void
begin_node(Linear *linear, Fork origin)
{
	linear->origin = origin;
	linear->first_pivot = linear->lp.n_pivots;
	linear->ignores_cutoff = false;
}

static void
save_fork(Linear *linear, Literal split)
{
	Lp *lp = &linear->lp;
	int32_t level = linear->tree->domain.level;
	size_t size = lp_state_size(lp);
	Fork fork = {split.variable, lp->value[split.variable], linear_excess(linear),
				 linear->version, (size_t) level * size <= SNAPSHOT_BYTES};

	RESERVE(lp->env, linear->forks, linear->n_forks = level + 1);
	linear->forks[level] = fork;
	if (fork.is_saved)
		lp_save(lp, RESERVE(lp->env, linear->states, (size_t) (level + 1) * size) +
						(size_t) level * size);
	begin_node(linear, fork);
}

static void
resume(Tree *tree)
{
	Linear *linear = tree->state;
	int32_t level = tree->domain.level;

	if (linear->forks[level].is_saved)
		lp_restore(&linear->lp,
				   linear->states + (size_t) level * lp_state_size(&linear->lp));
	linear->offered_pivot = -1;
	begin_node(linear, linear->forks[level]);
}

static bool
solution_fits(const Linear *linear)
{
	const Domain *domain = &linear->tree->domain;
	const double *values = linear->lp.value;
	bool fits = true;

	for (int32_t j = 0; j < linear->program->n_variables; j++)
		fits &= values[j] > (double) domain->bounds[j][LOWER] - WHOLE_ENOUGH &&
				values[j] < (double) domain->bounds[j][UPPER] + WHOLE_ENOUGH;
	env_tick(domain->env, linear->program->n_variables / 2);
	return fits;
}

/* Returns NODE_SPLIT once the solution is final. */
static Verdict
bound_node(Linear *linear)
{
	Tree *tree = linear->tree;
	Lp *lp = &linear->lp;
	int32_t n_changes = tree->domain.n_changes;

	linear_follow_domain(linear);

	LpStatus status =
		lp_solve(lp, linear->ignores_cutoff ? INFINITY : linear->cutoff, INT64_MAX,
				 SIMPLEX_SLICE + 20 * (int64_t) sparse_size(&lp->rows));

	if (status == LP_UNFINISHED && lp->n_pivots > linear->last_pivot &&
		lp->n_pivots - linear->first_pivot < PIVOT_PATIENCE * ((int64_t) lp->n_rows + 50))
	{
		linear->last_pivot = lp->n_pivots;
		return NODE_OPEN;
	}

	bool is_open = linear_leaves_room(linear);

	linear_learn(linear, &linear->origin, is_open ? linear_excess(linear) : INFINITY);
	linear->origin.variable = -1;
	if (!is_open)
	{
		if (tree_explains(tree))
			proof_explain(&tree->proof);
		return NODE_CLOSED;
	}
	if (status == LP_CUT_OFF)
	{
		linear->ignores_cutoff = true;
		return NODE_OPEN;
	}
	proof_narrow(&tree->proof);
	if (!domain_propagate(&tree->domain, tree_explains(tree)))
		return NODE_CLOSED;
	if (status != LP_OPTIMAL)
		return NODE_SPLIT;
	if (linear_add_broken_rows(linear))
		return NODE_OPEN;
	return tree->domain.n_changes > n_changes &&
				   (tree->domain.level == 0 || !solution_fits(linear))
			   ? NODE_OPEN
			   : NODE_SPLIT;
}

/*
 * Among many units rounding costs little, so that is tried even if some are fractional.
 */
static bool
offer_rounded(Linear *linear)
{
	Tree *tree = linear->tree;

	if (linear->offered_pivot == linear->lp.n_pivots)
		return false;
	linear->offered_pivot = linear->lp.n_pivots;
	for (int32_t j = 0; j < linear->program->n_variables; j++)
	{
		const Whole *bounds = tree->domain.bounds[j];

		linear->program->variables[j].guess = linear->lp.value[j];
		tree->values[j] =
			(Whole) MAX(MIN(rint(linear->lp.value[j]), (double) bounds[UPPER]),
						(double) bounds[LOWER]);
	}
	return tree_offer(tree);
}

static Verdict
visit(Tree *tree, Literal *split)
{
	Linear *linear = tree->state;
	Verdict verdict = bound_node(linear);

	if (verdict != NODE_SPLIT)
		return verdict;

	bool is_solved = linear->lp.status == LP_OPTIMAL;

	if (is_solved && tree->domain.level == 0 && linear_cut(linear))
	{
		begin_node(linear, linear->origin);
		return NODE_OPEN;
	}
	if (tree->stays_at_root)
	{
		linear_note(tree);
		return offer_rounded(linear) ? NODE_OPEN : NODE_SPLIT;
	}
	if (!form_is_unit(tree->solver->form) && offer_rounded(linear))
		return NODE_OPEN;
	verdict = !is_solved                               ? NODE_CLOSED
			  : tree->relaxation == &diving_relaxation ? linear_dive(linear, split)
													   : linear_branch(linear, split);
	if (verdict == NODE_CLOSED)
		verdict = offer_rounded(linear) ? NODE_OPEN : tree_split_blindly(tree, split);
	if (verdict == NODE_SPLIT)
		save_fork(linear, *split);
	return verdict;
}

double
linear_objective(const Tree *tree)
{
	const Linear *linear = tree->state;
	double objective = INFINITY;

	for (int32_t c = 0; c < tree->program->first_cut; c++)
	{
		int32_t row = tree->program->constraints[c].row;

		if (linear->gives[c] > 0 && row >= 0 && tree->solver->goal->terms[row].weight > 0)
			objective = MIN(objective, term_value(&tree->solver->goal->terms[row],
												  tree->ceilings[row]));
	}
	return objective < INFINITY ? objective + linear_excess(linear) * linear->worth
								: -INFINITY;
}

const Relaxation linear_relaxation = {PART_SIMPLEX, false,       linear_create, visit,
									  resume,       linear_note, linear_free};
const Relaxation diving_relaxation = {PART_SIMPLEX, false,       linear_create, visit,
									  resume,       linear_note, linear_free};
