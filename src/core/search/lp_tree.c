/*
 * lp_tree.c
 *	  The walk through the tree of decisions.
 *
 * Each decision saves the relaxation, which has shrunk to the arcs still free,
 * so that the second branch starts where the first did.  Once the snapshots fill
 * their allowance, deeper nodes are rebuilt from the last one instead.
 */
#include "lp_tree.h"

#define SNAPSHOTS_LIMIT TUNED(((size_t) 8 << 20), 1)
#define SLICE TUNED(100, 3) /* pivots between chances to pause */

Search *
search_create(Solver *solver, const Plan *base, const Moves *moves,
			  const double *ceilings)
{
	Arena arena = {.env = solver->env};
	Search *search = TAKE(&arena, Search, 1);
	int n_costs = solver->model->n_costs;

	*search = (Search){.solver = solver,
					   .ceilings = TAKE(&arena, double, n_costs),
					   .version = solver->version,
					   .plan = plan_create(&arena, solver->instance)};
	memcpy(search->ceilings, ceilings, (size_t) n_costs * sizeof(double));
	core_init(&search->core, &arena, solver, base, moves, ceilings);
	search->core.lp.counts.version = search->version;
	search->snapshots_limit = MAX(SNAPSHOTS_LIMIT, 3 * lp_size(&search->core.lp));
	search->gains = TAKE_ZEROED(&arena, Gains, search->core.lp.stride);
	search->arena = arena;
	return search;
}

void
search_free(Search *search)
{
	env_free(search->solver->env, search->decisions);
	env_free(search->solver->env, search->snapshots);
	arena_free(&search->arena);
}

static void
follow_incumbent(Search *search)
{
	const Solver *solver = search->solver;
	Lp *lp = &search->core.lp;

	if (search->version != solver->version)
	{
		solver_lower_ceilings(solver, search->ceilings);
		rows_set_limits(&search->core, search->ceilings);
		search->version = solver->version;
	}
	if (lp->counts.version != search->version)
	{
		basis_refresh(lp);
		lp->counts.version = search->version;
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

/* Goes to the deepest branch not yet searched.  Returns false if there is none. */
static bool
backtrack(Search *search)
{
	Lp *lp = &search->core.lp;

	while (search->depth > 0 && search->decisions[search->depth - 1].is_last)
		search->snapshots_used = search->decisions[--search->depth].offset;
	if (search->depth == 0)
		return false;

	Decision *last = &search->decisions[search->depth - 1];
	const Decision *decision = last;

	last->up = !last->up;
	last->is_last = true;
	while (!decision->is_saved)
		decision--;
	lp_load(lp, search->snapshots + decision->offset);
	for (; decision <= last; decision++)
		lp_fix(lp, find_arc(lp, decision->id), decision->lower + decision->up);
	search->is_fresh = true;
	search->n_slices = 0;
	return true;
}

static void
descend(Search *search, Branch branch)
{
	Lp *lp = &search->core.lp;
	size_t end = search->snapshots_used + lp_size(lp);
	const LpArc *arc = &lp->arcs[branch.arc];
	Decision decision = {.id = arc->id,
						 .lower = arc->lower,
						 .up = branch.up,
						 .fraction = lp->flow[branch.arc] - arc->lower,
						 .excess = lp_excess(lp),
						 .is_saved = end <= search->snapshots_limit,
						 .offset = search->snapshots_used};

	if (decision.is_saved)
	{
		RESERVE(lp->env, search->snapshots, end);
		lp_save(lp, search->snapshots + decision.offset);
		search->snapshots_used = end;
	}
	RESERVE(lp->env, search->decisions, search->depth + 1);
	search->decisions[search->depth++] = decision;
	lp_fix(lp, branch.arc, decision.lower + decision.up);
	search->is_fresh = true;
}

/*
 * Where rounding hides a fault from the relaxation, the search fixes pairs until
 * it shows.
 */
static Branch
any_free_pair(const Search *search)
{
	const Lp *lp = &search->core.lp;
	Branch branch = {.arc = -1};

	for (int32_t arc = 0; arc < lp->counts.n_arcs && !branch.up; arc++)
		if (lp_is_binary(lp, arc))
			branch =
				(Branch){.arc = arc, .up = lp->flow[arc] > lp->arcs[arc].lower + 0.5};
	return branch;
}

typedef enum Outcome
{
	NODE_OPEN,
	NODE_IMPROVED,
	NODE_CLOSED
} Outcome;

static Outcome
split_node(Search *search, bool solved)
{
	Branch branch = solved ? branch_choose(search) : (Branch){.arc = -1};

	if (branch.arc < 0)
	{
		if (core_read_plan(&search->core, search->plan) &&
			solver_offer(search->solver, search->plan))
			return NODE_IMPROVED;
		branch = any_free_pair(search);
	}
	if (branch.arc < 0)
		return NODE_CLOSED;
	descend(search, branch);
	return NODE_OPEN;
}

static Outcome
work_on_node(Search *search)
{
	Lp *lp = &search->core.lp;

	follow_incumbent(search);

	LpResult result = simplex_solve(lp, SLICE);

	if (search->is_fresh)
	{
		branch_learn(search, &search->decisions[search->depth - 1], result);
		search->solver->nodes++;
		search->is_fresh = false;
	}
	if (result == LP_CUT_OFF || certify_and_fix(lp))
		return NODE_CLOSED;
	lp_shrink(lp);
	if (result == LP_UNFINISHED &&
		++search->n_slices < lp->counts.n_nodes / 4 + lp->n_rows)
		return NODE_OPEN;
	search->n_slices = 0;
	return split_node(search, result == LP_SOLVED);
}

SearchResult
search_run(Search *search, int64_t work)
{
	Env *env = search->solver->env;

	for (int64_t start = env->work; env->work - start < work && !env->expired;)
	{
		Outcome outcome = work_on_node(search);

		if (outcome == NODE_IMPROVED)
			return SEARCH_IMPROVED;
		if (outcome == NODE_CLOSED && !backtrack(search))
			return SEARCH_EXHAUSTED;
	}
	return SEARCH_PAUSED;
}
