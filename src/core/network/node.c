/*
 * node.c
 *	  A node of the tree on the network relaxation.
 *
 * The tree's variables are the arcs, and its program has no constraints: the relaxation
 * keeps what it fixes to itself.  Each split saves the relaxation, which has shrunk to
 * the arcs still free, so that the second side starts where the first did.  Once the
 * snapshots fill their allowance, deeper nodes are rebuilt from the last one instead.
 */
#include "node.h"

#include "branch.h"
#include "core/collect/witness.h"
#include "subproblem.h"

typedef struct Walker
{
	Subproblem sub;
	int64_t version; /* of the ceilings that the side rows have */
	Units *witness;  /* its flows, if the moves lead to it; or NULL */
	Pseudocosts pseudocosts;

	Decision *decisions; /* by level */
	char *snapshots;
	size_t snapshots_used;
	size_t snapshots_limit;

	int32_t n_imposed;      /* of the changes on the trail */
	const Decision *origin; /* of the node, until it has been learnt from; or NULL */
	int32_t n_slices;       /* of pivots, spent on this node */
} Walker;

static int32_t
find_arc(const Network *network, int32_t id)
{
	int32_t low = 0;

	for (int32_t high = network->counts.n_arcs; high - low > 1;)
	{
		int32_t middle = low + (high - low) / 2;

		if (network->arcs[middle].id <= id)
			low = middle;
		else
			high = middle;
	}
	va_assert(network->arcs[low].id == id);
	return low;
}

static void
follow_tree(const Tree *tree, Walker *walker)
{
	Network *network = &walker->sub.network;

	for (; walker->n_imposed < tree->domain.n_changes; walker->n_imposed++)
	{
		Literal literal = tree->domain.trail[walker->n_imposed].literal;

		network_narrow(network, find_arc(network, literal.variable),
					   literal.end == LOWER ? (Units) literal.value : -INFINITY,
					   literal.end == UPPER ? (Units) literal.value : INFINITY);
	}
	if (walker->version != tree->version)
	{
		side_rows_set_limits(&walker->sub, tree->ceilings);
		walker->version = tree->version;
	}
	if (network->counts.version != walker->version)
	{
		basis_refresh(network);
		network->counts.version = walker->version;
	}
}

static void
resume(Tree *tree)
{
	Walker *walker = tree->state;
	Decision *last = &walker->decisions[tree->domain.level];
	const Decision *saved = last;

	while (!saved->is_saved)
		saved--;
	network_load(&walker->sub.network, walker->snapshots + saved->offset);
	walker->n_imposed = saved->n_changes;
	walker->snapshots_used = last->offset;
	last->up = !last->up;
	walker->origin = last;
	walker->n_slices = 0;
}

static Literal
descend(const Tree *tree, Walker *walker, Branch branch)
{
	Network *network = &walker->sub.network;
	size_t end = walker->snapshots_used + network_size(network);
	Decision decision = {.id = network->arcs[branch.arc].id,
						 .up = branch.up,
						 .fraction = network->flow[branch.arc] - branch.split,
						 .excess = network_excess(network),
						 .is_saved = end <= walker->snapshots_limit,
						 .offset = walker->snapshots_used,
						 .n_changes = walker->n_imposed};

	if (decision.is_saved)
	{
		network_save(network,
					 RESERVE(tree->env, walker->snapshots, end) + decision.offset);
		walker->snapshots_used = end;
	}
	RESERVE(tree->env, walker->decisions, tree->domain.level + 1);
	walker->decisions[tree->domain.level] = decision;
	walker->origin = &walker->decisions[tree->domain.level];
	return (Literal){decision.id, branch.up ? LOWER : UPPER,
					 (Whole) branch.split + branch.up};
}

/*
 * Among many units, rounding costs little, so it is tried at every node.  Where rounding
 * errors hide a fault from the certificate, the search narrows arcs until it shows.
 */
static Verdict
split_node(Tree *tree, Walker *walker, bool solved, Literal *split)
{
	Network *network = &walker->sub.network;
	Branch branch = solved && !(network->is_wide && network_excess(network) > LP_WHOLE)
						? branch_choose(&walker->pseudocosts, network)
						: (Branch){.arc = -1};

	if ((branch.arc < 0 || network->is_wide) &&
		subproblem_read_plan(&walker->sub, tree->plan) &&
		solver_offer(tree->solver, tree->plan))
		return NODE_OPEN;
	if (branch.arc < 0)
		branch = branch_blindly(network);
	if (branch.arc < 0)
		return NODE_CLOSED;
	*split = descend(tree, walker, branch);
	return NODE_SPLIT;
}

static inline bool
has_witness(const Tree *tree, const Walker *walker)
{
	return walker->witness && witness_within(tree->solver->collector, tree->ceilings) &&
		   network_admits(&walker->sub.network, walker->witness);
}

static Verdict
visit(Tree *tree, Literal *split)
{
	Walker *walker = tree->state;
	Network *network = &walker->sub.network;

	follow_tree(tree, walker);

	bool had_witness = has_witness(tree, walker);
	NetworkResult result = network_solve(network, LP_SLICE);

	if (walker->origin)
		branch_learn(&walker->pseudocosts, network, walker->origin, result);
	walker->origin = NULL;
	if (result == NETWORK_CUT_OFF || certify_and_fix(network))
	{
		va_assert(!had_witness);
		return NODE_CLOSED;
	}
	network_shrink(network);
	va_assert(!had_witness || has_witness(tree, walker));
	if (result == NETWORK_UNFINISHED &&
		++walker->n_slices < network->counts.n_nodes / 4 + network->n_rows)
		return NODE_OPEN;
	walker->n_slices = 0;
	return split_node(tree, walker, result == NETWORK_SOLVED, split);
}

static void
release(Tree *tree)
{
	Walker *walker = tree->state;

	ENV_FREE_ALL(tree->env, walker->decisions, walker->snapshots);
}

static const Relaxation network_relaxation = {PART_NETWORK, false, NULL,   visit,
											  resume,       NULL,  release};

Tree *
network_tree_create(Solver *solver, const Plan *base, const Moves *moves,
					const double *ceilings)
{
	Program *program = program_begin(solver, moves->count);
	Arena *arena = &program->arena;
	Walker *walker = TAKE_ZEROED(arena, Walker, 1);
	Network *network = &walker->sub.network;

	for (; program->n_variables < moves->count; program->n_variables++)
	{
		Span span = move_span(moves, program->n_variables);

		program->variables[program->n_variables] =
			(Variable){.ends = {(Whole) span.lower, (Whole) span.upper}, .orbit = -1};
		env_tick(solver->env, 2);
	}
	program_index(program);
	subproblem_init(&walker->sub, arena, solver, base, moves, ceilings);
	network->counts.version = walker->version = solver->collector->version;
	walker->snapshots_limit = MAX(SNAPSHOT_BYTES, 3 * network_size(network));
	walker->pseudocosts.of_arc = TAKE_ZEROED(arena, Gains, network->stride);
	if (witness_within(solver->collector, ceilings))
	{
		walker->witness = TAKE_ZEROED(arena, Units, network->stride);
		if (!moves_trace(moves, solver->form, base, solver->form->witness,
						 walker->witness))
			walker->witness = NULL;
		va_assert(!walker->witness || network_admits(network, walker->witness));
	}

	Tree *tree = tree_create(solver, program, ceilings, &network_relaxation);

	tree->state = walker;
	return tree;
}
