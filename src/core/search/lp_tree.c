/*
 * lp_tree.c
 *	  The walk through the tree of decisions, on the linear relaxation.
 *
 * Each decision saves the relaxation, which has shrunk to the arcs still free,
 * so that the second branch starts where the first did.  Once the snapshots fill
 * their allowance, deeper nodes are rebuilt from the last one instead.
 */
#include "lp_tree.h"

#include "core/collect/witness.h"

static void
follow_collector(LpTree *tree)
{
	const Solver *solver = tree->solver;
	Lp *lp = &tree->sub.lp;

	if (tree->version != solver->collector->version)
	{
		solver_lower_ceilings(solver, tree->ceilings);
		side_rows_set_limits(&tree->sub, tree->ceilings);
		tree->version = solver->collector->version;
	}
	if (lp->counts.version != tree->version)
	{
		basis_refresh(lp);
		lp->counts.version = tree->version;
	}
}

static int32_t
find_arc(const Lp *lp, int32_t id)
{
	int32_t low = 0;

	for (int32_t high = lp->counts.n_arcs; high - low > 1;)
	{
		int32_t middle = low + (high - low) / 2;

		if (lp->arcs[middle].id <= id)
			low = middle;
		else
			high = middle;
	}
	va_assert(lp->arcs[low].id == id);
	return low;
}

static inline void
impose(Lp *lp, int32_t arc, const Decision *decision)
{
	lp_narrow(lp, arc, decision->up ? decision->split + 1 : -INFINITY,
			  decision->up ? INFINITY : decision->split);
}

/* Goes to the deepest branch not yet searched.  Returns false if there is none. */
static bool
backtrack(LpTree *tree)
{
	Lp *lp = &tree->sub.lp;

	while (tree->depth > 0 && tree->decisions[tree->depth - 1].is_last)
		tree->snapshots_used = tree->decisions[--tree->depth].offset;
	if (tree->depth == 0)
		return false;

	Decision *last = &tree->decisions[tree->depth - 1];
	const Decision *decision = last;

	last->up = !last->up;
	last->is_last = true;
	while (!decision->is_saved)
		decision--;
	lp_load(lp, tree->snapshots + decision->offset);
	for (; decision <= last; decision++)
		impose(lp, find_arc(lp, decision->id), decision);
	env_tick(lp->env, tree->depth / 8);
	tree->is_fresh = true;
	tree->n_slices = 0;
	return true;
}

static void
descend(LpTree *tree, Branch branch)
{
	Lp *lp = &tree->sub.lp;
	size_t end = tree->snapshots_used + lp_size(lp);
	Decision decision = {.id = lp->arcs[branch.arc].id,
						 .up = branch.up,
						 .split = branch.split,
						 .fraction = lp->flow[branch.arc] - branch.split,
						 .excess = lp_excess(lp),
						 .is_saved = end <= tree->snapshots_limit,
						 .offset = tree->snapshots_used};

	if (decision.is_saved)
	{
		RESERVE(lp->env, tree->snapshots, end);
		lp_save(lp, tree->snapshots + decision.offset);
		tree->snapshots_used = end;
	}
	RESERVE(lp->env, tree->decisions, tree->depth + 1);
	tree->decisions[tree->depth++] = decision;
	impose(lp, branch.arc, &decision);
	tree->is_fresh = true;
}

typedef enum Outcome
{
	NODE_OPEN,
	NODE_IMPROVED,
	NODE_CLOSED
} Outcome;

/*
 * Among many units, rounding costs little, so it is tried at every node.  Where rounding
 * errors hide a fault from the certificate, the search narrows arcs until it shows.
 */
static Outcome
split_node(LpTree *tree, bool solved)
{
	Lp *lp = &tree->sub.lp;
	Branch branch = solved && !(lp->is_wide && lp_excess(lp) > LP_WHOLE)
						? branch_choose(&tree->pseudocosts, lp)
						: (Branch){.arc = -1};

	if ((branch.arc < 0 || lp->is_wide) && subproblem_read_plan(&tree->sub, tree->plan) &&
		solver_offer(tree->solver, tree->plan))
		return NODE_IMPROVED;
	if (branch.arc < 0)
		branch = branch_blindly(lp);
	if (branch.arc < 0)
		return NODE_CLOSED;
	descend(tree, branch);
	return NODE_OPEN;
}

static inline bool
has_witness(const LpTree *tree)
{
	return tree->witness && witness_within(tree->solver->collector, tree->ceilings) &&
		   lp_admits(&tree->sub.lp, tree->witness);
}

static Outcome
work_on_node(LpTree *tree)
{
	Lp *lp = &tree->sub.lp;

	follow_collector(tree);

	bool had_witness = has_witness(tree);
	LpResult result = simplex_solve(lp, LP_SLICE);

	if (tree->is_fresh)
	{
		branch_learn(&tree->pseudocosts, lp, &tree->decisions[tree->depth - 1], result);
		tree->solver->nodes++;
		tree->is_fresh = false;
	}
	if (result == LP_CUT_OFF || certify_and_fix(lp))
	{
		va_assert(!had_witness);
		return NODE_CLOSED;
	}
	lp_shrink(lp);
	va_assert(!had_witness || has_witness(tree));
	if (result == LP_UNFINISHED && ++tree->n_slices < lp->counts.n_nodes / 4 + lp->n_rows)
		return NODE_OPEN;
	tree->n_slices = 0;
	return split_node(tree, result == LP_SOLVED);
}

static TreeResult
run(Tree *self, int64_t work)
{
	LpTree *tree = (LpTree *) self;
	Env *env = tree->solver->env;
	int64_t start = env->work;

	do
	{
		Outcome outcome = work_on_node(tree);

		if (outcome == NODE_IMPROVED)
			return TREE_IMPROVED;
		if (outcome == NODE_CLOSED && !backtrack(tree))
			return TREE_EXHAUSTED;
	} while (env->work - start < work && !env->expired);
	return TREE_PAUSED;
}

static void
release(Tree *self)
{
	LpTree *tree = (LpTree *) self;

	env_free(tree->solver->env, tree->decisions);
	env_free(tree->solver->env, tree->snapshots);
	arena_free(&tree->arena);
}

Tree *
lp_tree_create(Solver *solver, const Plan *base, const Moves *moves,
			   const double *ceilings)
{
	const Form *form = solver->form;
	Arena arena = {.env = solver->env};
	LpTree *tree = TAKE(&arena, LpTree, 1);

	*tree = (LpTree){.tree = {run, release},
					 .solver = solver,
					 .ceilings = TAKE(&arena, double, form->n_rows),
					 .version = solver->collector->version,
					 .plan = plan_create(&arena, form)};
	memcpy(tree->ceilings, ceilings, (size_t) form->n_rows * sizeof(double));
	subproblem_init(&tree->sub, &arena, solver, base, moves, ceilings);
	tree->sub.lp.counts.version = tree->version;
	tree->snapshots_limit = MAX(SNAPSHOT_BYTES, 3 * lp_size(&tree->sub.lp));
	tree->pseudocosts.of_arc = TAKE_ZEROED(&arena, Gains, tree->sub.lp.stride);
	if (witness_within(solver->collector, ceilings))
	{
		tree->witness = TAKE_ZEROED(&arena, Units, tree->sub.lp.stride);
		if (!moves_trace(moves, form, base, form->witness, tree->witness))
			tree->witness = NULL;
		va_assert(!tree->witness || has_witness(tree));
	}
	tree->arena = arena;
	return &tree->tree;
}
