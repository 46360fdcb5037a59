/*
 * local_search.c
 *	  Burke and Bykov's late acceptance, on a smooth stand-in for the objective.
 *
 * Each total is measured as a strain: 0 at the bound and 1 at its ceiling.  The
 * search lowers the sum of their fourth powers.  It takes a cycle if that leaves
 * the sum no higher than it is, or than it was some fixed number of tries ago.
 */
#include "local_search.h"

#include "residual.h"

struct LocalSearch
{
	Solver *solver;
	Arena arena;
	Residual residual;
	Plan *base;
	Plan *plan;
	uint64_t n_draws;

	size_t n_costs;  /* rounded up to a multiple of 4 */
	double *widths;  /* of a unit of strain; infinite for a cost without a ceiling */
	double *changes; /* of the strains, by each move */
	double *strains;
	double *limits; /* the strains at the ceilings */
	double *trial;
	double energy;

	int32_t history_length;
	double *history; /* of the energy */
	int64_t n_tries;
	int64_t last_gain; /* the try that last lowered the energy by much */
	double lowest;

	int32_t *closing; /* for each node, an open step to the start of the walk, or -1 */
};

/*
 * A cost that only has a budget gets its share of the room.  If the oracle does not weigh
 * it, it is as wide, for its size, as those in the goal.
 */
static void
set_widths(LocalSearch *search)
{
	const Solver *solver = search->solver;
	const Goal *goal = solver->goal;
	const Form *form = solver->form;
	double gap = solver->collector->objective - solver->bound;
	const double *weights = solver->oracle->weights;
	double room = oracle_room(solver->oracle, solver->collector->ceilings);
	double share = 0;

	for (int k = 0; k < form->n_costs; k++)
		if (goal->terms[k].weight > 0)
		{
			search->widths[k] = gap / goal->terms[k].weight * goal->terms[k].divisor;
			share = MAX(share, search->widths[k] / form->scales[k].typical);
		}
	for (int k = 0; k < form->n_costs; k++)
	{
		if (goal->terms[k].weight == 0)
			search->widths[k] =
				weights[k] > 0
					? MIN(BUDGET_WIDTH * room / form->n_costs / weights[k],
						  fabs(solver->collector->ceilings[k]) + form->scales[k].typical)
					: share * form->scales[k].typical;
		if (!(search->widths[k] > 0) || isinf(solver->collector->ceilings[k]))
			search->widths[k] = INFINITY;
	}
}

/* Stand-ins are cut down, so that taking one back leaves the other digits. */
static inline double
strain_of(const LocalSearch *search, int k, double amount)
{
	return isinf(search->widths[k]) ? 0 : MAX(MIN(amount / search->widths[k], 1e9), -1e9);
}

static inline double
energy_of(const double *strains, size_t count)
{
	double sums[4] = {0};

	for (size_t k = 0; k < count; k += 4)
		for (size_t lane = 0; lane < 4; lane++)
		{
			double twice = strains[k + lane] + fabs(strains[k + lane]);

			sums[lane] += (twice * twice) * (twice * twice);
		}
	return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void
set_strains(LocalSearch *search)
{
	const Solver *solver = search->solver;
	const Moves *moves = &search->residual.moves;

	set_widths(search);
	for (int k = 0; k < solver->form->n_costs; k++)
	{
		search->strains[k] =
			1 + strain_of(search, k,
						  search->base->totals[k] - solver->collector->ceilings[k]);
		search->limits[k] = 1 + 1e-9;
	}
	for (int32_t i = 0; i < moves->count; i++)
	{
		for (int k = 0; k < solver->form->n_costs; k++)
			search->changes[i * search->n_costs + k] =
				strain_of(search, k, move_change(solver->form, &moves->items[i], k));
		env_tick(solver->env, 2 * (int64_t) search->n_costs);
	}
	search->lowest = search->energy = energy_of(search->strains, search->n_costs);
	for (int32_t i = 0; i < search->history_length; i++)
		search->history[i] = search->energy;
}

LocalSearch *
local_search_create(Solver *solver, const Moves *moves, int32_t history_length)
{
	Arena arena = {.env = solver->env};
	LocalSearch *search = TAKE(&arena, LocalSearch, 1);
	size_t n_costs = ((size_t) solver->form->n_costs + 3) / 4 * 4;

	*search =
		(LocalSearch){.solver = solver,
					  .residual = residual_create(&arena, solver->form, moves),
					  .base = plan_create(&arena, solver->form),
					  .plan = plan_create(&arena, solver->form),
					  .n_draws = scramble((uint64_t) (solver->collector->version << 32) +
										  (uint64_t) history_length),
					  .n_costs = n_costs,
					  .widths = TAKE(&arena, double, n_costs),
					  .changes = TAKE_ZEROED(&arena, double, n_costs * moves->count),
					  .strains = TAKE_ZEROED(&arena, double, n_costs),
					  .limits = TAKE(&arena, double, n_costs),
					  .trial = TAKE(&arena, double, n_costs),
					  .history_length = history_length,
					  .history = TAKE(&arena, double, history_length)};
	search->closing = TAKE(&arena, int32_t, search->residual.n_nodes);
	for (int32_t v = 0; v < search->residual.n_nodes; v++)
		search->closing[v] = -1;
	search->arena = arena;
	plan_copy(solver->form, search->base, solver->oracle->plan);
	set_strains(search);
	return search;
}

void
local_search_free(LocalSearch *search)
{
	arena_free(&search->arena);
}

/* Whatever the solver says, the limits are set afresh from the true totals. */
static void
offer_if_within_limits(LocalSearch *search)
{
	Solver *solver = search->solver;

	for (int k = 0; k < solver->form->n_costs; k++)
		if (search->strains[k] > search->limits[k])
			return;
	moves_apply(&search->residual.moves, search->residual.made, solver->form,
				search->base, search->plan);
	solver_offer(solver, search->plan);
	for (int k = 0; k < solver->form->n_costs; k++)
		search->limits[k] =
			search->strains[k] + 1e-9 +
			strain_of(search, k,
					  solver->collector->ceilings[k] - search->plan->totals[k]);
	env_tick(solver->env, search->residual.moves.count);
}

/* Returns whether the cycle was taken. */
static bool
try_cycle(LocalSearch *search, const int32_t *steps, int length)
{
	size_t n_costs = search->n_costs;
	double *restrict trial = search->trial;
	double *past = &search->history[search->n_tries++ % search->history_length];

	memcpy(trial, search->strains, n_costs * sizeof(double));
	for (int i = 0; i < length; i++)
	{
		const double *restrict change =
			search->changes + (size_t) (steps[i] / 2) * n_costs;
		double sign = steps[i] % 2 ? -1 : 1;

		for (size_t k = 0; k < n_costs; k++)
			trial[k] += sign * change[k];
	}
	env_tick(search->solver->env, (int64_t) (length + 2) * (int64_t) (n_costs + 8) / 12);

	double energy = energy_of(trial, n_costs);
	bool taken = energy <= MAX(search->energy, *past);

	if (taken)
	{
		for (int i = 0; i < length; i++)
			residual_take(&search->residual, steps[i], 1);
		search->trial = search->strains;
		search->strains = trial;
		search->energy = energy;
		offer_if_within_limits(search);
		env_tick(search->solver->env, 8 * (int64_t) length);
	}
	*past = MIN(*past, search->energy);
	if (search->energy < LOCAL_GAIN * search->lowest)
	{
		search->lowest = search->energy;
		search->last_gain = search->n_tries;
	}
	return taken;
}

static inline const Exit *
draw_exit(LocalSearch *search, int32_t node)
{
	const Exit *exits = search->residual.exits + search->residual.first[node];
	int32_t n_open = search->residual.n_open[node];
	const Exit *best = n_open == 1 ? exits : NULL;

	for (int i = 0; n_open > 1 && i < WALK_DRAWS; i++)
	{
		const Exit *drawn = &exits[scramble_below(search->n_draws++, n_open)];

		best = !best || drawn->penalty < best->penalty ? drawn : best;
	}
	return best;
}

/* Tries to close the walk after each step.  Returns whether a cycle was taken. */
static bool
walk(LocalSearch *search, int32_t start)
{
	int32_t nodes[WALK_STEPS + 1] = {start};
	int32_t steps[WALK_STEPS + 1];

	for (int length = 0; length < WALK_STEPS;)
	{
		const Exit *next = draw_exit(search, nodes[length]);
		bool repeats = !next;

		env_tick(search->solver->env, 3);
		for (int i = 0; next && i <= length; i++)
			repeats |= nodes[i] == next->to;
		if (repeats)
			break;
		steps[length++] = next->step;
		nodes[length] = next->to;
		steps[length] = search->closing[next->to];
		if (steps[length] >= 0 && steps[length] != (next->step ^ 1) &&
			try_cycle(search, steps, length + 1))
			return true;
	}
	return false;
}

/* Makes as many walks as the start has steps, which pays for noting the ways back. */
static void
walk_from(LocalSearch *search, int32_t start)
{
	const Residual *residual = &search->residual;
	const Exit *exits = residual->exits + residual->first[start];
	int32_t degree = residual->first[start + 1] - residual->first[start];

	for (int32_t i = 0; i < degree; i++)
		if (residual_is_open(residual, exits[i].step ^ 1))
			search->closing[exits[i].to] = exits[i].step ^ 1;
	for (int32_t i = 0; i < degree && !walk(search, start); i++)
		;
	for (int32_t i = 0; i < degree; i++)
		search->closing[exits[i].to] = -1;
	env_tick(search->solver->env, degree + 4);
}

bool
local_search_run(LocalSearch *search, int64_t work)
{
	const Residual *residual = &search->residual;
	Env *env = search->solver->env;
	int64_t tries_before = search->n_tries;

	for (int64_t start = env->work;
		 residual->n_nodes > 0 && env->work - start < work && !env->expired;)
	{
		int32_t node = scramble_below(search->n_draws++, residual->n_nodes);

		/* A node with more ways in than out gives each walk more chances to close. */
		if (2 * residual->n_open[node] <=
			residual->first[node + 1] - residual->first[node])
			walk_from(search, node);
		env_tick(env, 2);
	}
	return search->n_tries > tries_before &&
		   search->n_tries - search->last_gain < 10 * (int64_t) search->history_length +
													 20 * (int64_t) residual->moves.count;
}
