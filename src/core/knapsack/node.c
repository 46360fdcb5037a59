/*
 * node.c
 *	  A node of the tree on the knapsack relaxation.
 *
 * It raises the violation and fixes variables, for as long as that fixes many.  Each
 * split saves the prices, while there is room, for its second side.
 */
#include "node.h"

#include "lagrangian.h"

static void
create(Tree *tree)
{
	Lagrangian *lagrangian = tree->state = TAKE(&tree->program->arena, Lagrangian, 1);

	*lagrangian = lagrangian_create(&tree->domain, tree->ceilings);
}

static void
release(Tree *tree)
{
	Lagrangian *lagrangian = tree->state;

	cover_free(&lagrangian->cover);
	env_free(tree->env, lagrangian->saved_prices);
}

static void
note(Tree *tree)
{
	const Lagrangian *lagrangian = tree->state;

	for (int32_t c = 0; c < tree->program->first_cut; c++)
		tree->program->constraints[c].multiplier = lagrangian->prices[c];
}

static void
copy_prices(Tree *tree, bool saves)
{
	Lagrangian *lagrangian = tree->state;
	size_t count = (size_t) tree->program->first_cut;
	size_t start = (size_t) tree->domain.level * count;

	if (start * sizeof(double) > SNAPSHOT_BYTES)
		return;

	double *saved =
		RESERVE(tree->env, lagrangian->saved_prices, start + count + 1) + start;

	env_copy(tree->env, saves ? saved : lagrangian->prices,
			 saves ? lagrangian->prices : saved, count * sizeof(double));
}

static void
resume(Tree *tree)
{
	copy_prices(tree, false);
}

/* Of the variables that the relaxation is unsure of, the one whose prices weigh most. */
static bool
choose_split(const Lagrangian *lagrangian, Literal *split)
{
	double best_score = -1;

	for (int32_t i = 0; i < lagrangian->n_free; i++)
	{
		const Free *free = &lagrangian->free[i];
		const Whole *bounds = lagrangian->domain->bounds[free->variable];
		double mean = lagrangian->means[i];
		double weight = DBL_MIN;

		if (bounds[LOWER] == bounds[UPPER])
			continue;
		for (int32_t use = lagrangian->first_use[i]; use < lagrangian->first_use[i + 1];
			 use++)
			weight += fabs(lagrangian->priced[lagrangian->uses[use].index].price *
						   lagrangian->uses[use].value);

		double score =
			(MIN(mean, free->range - mean) > BRANCH_DOUBT ? 10 + mean / free->range
														  : mean / free->range / 100) *
			weight;
		Whole middle = bounds[LOWER] + (bounds[UPPER] - bounds[LOWER] - 1) / 2;

		if (!(score > best_score))
			continue;
		best_score = score;
		*split = mean >= BRANCH_UP_FROM * free->range
					 ? (Literal){free->variable, LOWER, middle + 1}
					 : (Literal){free->variable, UPPER, middle};
	}
	env_tick(lagrangian->env, 4 * (int64_t) lagrangian->n_free);
	return best_score >= 0;
}

static Verdict
visit(Tree *tree, Literal *split)
{
	Lagrangian *lagrangian = tree->state;
	Domain *domain = &tree->domain;
	Ascent ascent = {NODE_STEPS, NODE_PATIENCE};

	if (tree->n_nodes == 0 && tree->program->is_complete)
		ascent = tree->n_visits == 0 ? (Ascent){ROOT_STEPS, ROOT_PATIENCE}
									 : (Ascent){LATER_ROOT_STEPS, NODE_PATIENCE + 1};
	lagrangian_load(lagrangian);

	AscentResult result = subgradient_ascend(lagrangian, ascent, true);

	if (result == ASCENT_FEASIBLE)
	{
		lagrangian_read(lagrangian, tree->values);
		if (tree_offer(tree))
			return NODE_OPEN;
		result = subgradient_ascend(lagrangian, ascent, false);
	}

	int32_t n_changes = domain->n_changes;

	if (result == ASCENT_CUT_OFF || !fix_by_rises(lagrangian) ||
		!domain_propagate(domain, false))
		return NODE_CLOSED;
	if (domain->n_changes - n_changes > lagrangian->n_free * NODE_AGAIN_SHARE)
		return NODE_OPEN;
	copy_prices(tree, true);
	return choose_split(lagrangian, split) ? NODE_SPLIT : tree_split_blindly(tree, split);
}

const Relaxation knapsack_relaxation = {PART_KNAPSACKS, false, create, visit,
										resume,         note,  release};
