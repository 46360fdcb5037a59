/*
 * knapsack_tree.c
 *	  The walk through the tree of decisions, on the knapsack relaxation.
 *
 * A node propagates its bounds, raises the violation and fixes variables, for as long as
 * that fixes many.  After the root, the program is written again without what is fixed.
 * Each decision saves the prices, while there is room, for its second branch.
 */
#include "core/collect/witness.h"
#include "core/knapsack/relaxation.h"
#include "tree.h"

typedef struct Split
{
	int32_t variable;
	Units at; /* the value is at most this, or more */
	bool up;
	bool is_last;      /* the other side has been searched */
	int32_t n_changes; /* before it */
} Split;

typedef struct KnapsackTree
{
	Tree tree;
	Solver *solver;
	Arena arena;
	double *ceilings;
	int64_t version; /* the collector's, when the ceilings were last lowered */
	bool is_whole;
	bool is_root;
	double *prices;
	Plan *plan;
	Units *values;

	Program *program;
	Domains domains;
	Relaxation relaxation;

	Split *splits;
	int32_t depth;
	double *saved_prices; /* by depth */
	int32_t most_saved;
} KnapsackTree;

static void
adopt_program(KnapsackTree *tree, Program *program)
{
	if (tree->program)
	{
		cover_free(&tree->relaxation.cover);
		domains_free(&tree->domains);
		program_free(tree->program);
	}
	tree->program = program;
	if (!program)
		return;
	tree->domains = domains_create(program);
	tree->relaxation = relaxation_create(program, tree->prices);
}

static void
follow_collector(KnapsackTree *tree)
{
	if (tree->version == tree->solver->collector->version)
		return;
	tree->version = tree->solver->collector->version;
	solver_lower_ceilings(tree->solver, tree->ceilings);
	program_set_ceilings(tree->program, tree->ceilings);
}

static bool
offer_solution(KnapsackTree *tree)
{
	relaxation_read(&tree->relaxation, tree->values);

	bool is_taken = program_read_plan(tree->program, tree->values, tree->plan) &&
					solver_offer(tree->solver, tree->plan);

	follow_collector(tree);
	return is_taken;
}

static inline size_t
prices_size(const KnapsackTree *tree)
{
	return (size_t) tree->program->n_constraints * sizeof(double);
}

static void
impose(KnapsackTree *tree, const Split *split)
{
	domains_narrow(&tree->domains, split->variable, split->up ? split->at + 1 : -INFINITY,
				   split->up ? INFINITY : split->at);
	tree->solver->nodes++;
}

static bool
backtrack(KnapsackTree *tree)
{
	while (tree->depth > 0 && tree->splits[tree->depth - 1].is_last)
		tree->depth--;
	if (tree->depth == 0)
		return false;

	Split *split = &tree->splits[tree->depth - 1];

	if (tree->depth <= tree->most_saved)
		memcpy(tree->prices,
			   tree->saved_prices +
				   (size_t) (tree->depth - 1) * (size_t) tree->program->n_constraints,
			   prices_size(tree));
	domains_undo(&tree->domains, split->n_changes);
	split->up = !split->up;
	split->is_last = true;
	impose(tree, split);
	return true;
}

/* Of the variables that the relaxation is unsure of, the one whose prices weigh most. */
static Split
choose_split(const KnapsackTree *tree)
{
	const Relaxation *relaxation = &tree->relaxation;
	Split best = {.variable = -1, .n_changes = tree->domains.n_changes};
	double best_score = -1;

	for (int32_t i = 0; i < relaxation->n_free; i++)
	{
		const Free *free = &relaxation->free[i];
		const Variable *variable = &tree->program->variables[free->variable];
		double mean = relaxation->means[i];
		double weight = DBL_MIN;

		if (variable->lower == variable->upper)
			continue;
		for (int32_t use = relaxation->first_use[i]; use < relaxation->first_use[i + 1];
			 use++)
			weight += fabs(relaxation->priced[relaxation->uses[use].index].price *
						   relaxation->uses[use].value);

		double score =
			(MIN(mean, free->range - mean) > BRANCH_DOUBT ? 10 + mean / free->range
														  : mean / free->range / 100) *
			weight;

		if (score <= best_score)
			continue;
		best_score = score;
		best.variable = free->variable;
		best.at = variable->lower + floor((variable->upper - variable->lower - 1) / 2);
		best.up = mean >= BRANCH_UP_FROM * free->range;
	}
	env_tick(relaxation->env, 4 * (int64_t) relaxation->n_free);
	return best;
}

static void
descend(KnapsackTree *tree, Split split)
{
	Env *env = tree->solver->env;
	size_t n_prices = (size_t) tree->program->n_constraints;

	if (tree->depth < tree->most_saved)
	{
		RESERVE(env, tree->saved_prices, ((size_t) tree->depth + 1) * n_prices);
		memcpy(tree->saved_prices + (size_t) tree->depth * n_prices, tree->prices,
			   prices_size(tree));
	}
	RESERVE(env, tree->splits, tree->depth + 1);
	tree->splits[tree->depth++] = split;
	impose(tree, &split);
}

static inline bool
has_witness(const KnapsackTree *tree)
{
	const Plan *witness = witness_within(tree->solver->collector, tree->ceilings);

	return witness && program_admits(tree->program, witness);
}

typedef enum Outcome
{
	NODE_CLOSED,
	NODE_AGAIN, /* much has changed */
	NODE_SETTLED
} Outcome;

static Outcome
tighten_node(KnapsackTree *tree)
{
	Relaxation *relaxation = &tree->relaxation;
	Ascent ascent = {NODE_STEPS, NODE_PATIENCE};

	if (tree->is_root && tree->is_whole)
		ascent = tree->solver->has_settled_prices
					 ? (Ascent){LATER_ROOT_STEPS, NODE_PATIENCE + 1}
					 : (Ascent){ROOT_STEPS, ROOT_PATIENCE};

	if (!domains_propagate(&tree->domains))
		return NODE_CLOSED;
	relaxation_load(relaxation);

	AscentResult result = subgradient_ascend(relaxation, ascent, true);

	if (result == ASCENT_FEASIBLE)
	{
		if (offer_solution(tree))
			return NODE_AGAIN;
		result = subgradient_ascend(relaxation, ascent, false);
	}
	if (tree->is_root && tree->is_whole && !tree->solver->collector->steps)
	{
		memcpy(tree->solver->row_prices, tree->prices, prices_size(tree));
		tree->solver->has_settled_prices |= result == ASCENT_ENDED;
	}

	int32_t n_changes = tree->domains.n_changes;

	if (result == ASCENT_CUT_OFF || relaxation->n_free == 0 ||
		!fix_by_rises(relaxation, &tree->domains) || !domains_propagate(&tree->domains))
		return NODE_CLOSED;
	return tree->domains.n_changes - n_changes > relaxation->n_free * NODE_AGAIN_SHARE
			   ? NODE_AGAIN
			   : NODE_SETTLED;
}

/* Returns whether the node is still open. */
static bool
work_on_node(KnapsackTree *tree)
{
	Outcome outcome = NODE_AGAIN;

	follow_collector(tree);

	bool had_witness = has_witness(tree);

	while (outcome == NODE_AGAIN && !tree->solver->env->expired)
		outcome = tighten_node(tree);
	va_assert(!had_witness || !witness_within(tree->solver->collector, tree->ceilings) ||
			  (outcome != NODE_CLOSED && has_witness(tree)));
	if (outcome != NODE_SETTLED)
		return outcome == NODE_AGAIN;
	if (tree->is_root)
	{
		tree->is_root = false;
		adopt_program(tree, program_reduce(tree->program, tree->ceilings));
		return true;
	}

	Split split = choose_split(tree);

	if (split.variable >= 0)
		descend(tree, split);
	return true;
}

static TreeResult
run(Tree *self, int64_t work)
{
	KnapsackTree *tree = (KnapsackTree *) self;
	Env *env = tree->solver->env;
	int64_t version = tree->solver->collector->version;
	int64_t start = env->work;

	do
	{
		if (!work_on_node(tree) && !backtrack(tree))
			return TREE_EXHAUSTED;
		if (tree->version != version)
			return TREE_IMPROVED;
	} while (env->work - start < work && !env->expired);
	return TREE_PAUSED;
}

static void
release(Tree *self)
{
	KnapsackTree *tree = (KnapsackTree *) self;

	adopt_program(tree, NULL);
	env_free(tree->solver->env, tree->splits);
	env_free(tree->solver->env, tree->saved_prices);
	arena_free(&tree->arena);
}

Tree *
knapsack_tree_create(Solver *solver, const Plan *base, const Moves *moves,
					 const double *ceilings, bool is_whole)
{
	const Form *form = solver->form;
	Arena arena = {.env = solver->env};
	KnapsackTree *tree = TAKE(&arena, KnapsackTree, 1);

	*tree = (KnapsackTree){.tree = {run, release},
						   .solver = solver,
						   .ceilings = TAKE(&arena, double, form->n_rows),
						   .version = solver->collector->version,
						   .is_whole = is_whole,
						   .is_root = true,
						   .prices = TAKE_ZEROED(&arena, double, count_constraints(form)),
						   .plan = plan_create(&arena, form),
						   .values = TAKE(&arena, Units, moves->count + 1)};
	tree->arena = arena;
	memcpy(tree->ceilings, ceilings, (size_t) form->n_rows * sizeof(double));
	adopt_program(tree, program_create(solver, base, moves, ceilings));
	tree->most_saved = (int32_t) (SNAPSHOT_BYTES / prices_size(tree));
	if (!solver->collector->steps)
		memcpy(tree->prices, prices_of_root(solver), prices_size(tree));
	return &tree->tree;
}
