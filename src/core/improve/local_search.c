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

#define LONGEST 8 /* steps of a walk */
#define DRAWS 3   /* of a step, of which the cheapest counts */

struct Wanderer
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

	int32_t memory;
	double *history; /* of the energy */
	int64_t n_tries;
	int64_t last_gain; /* the try that last lowered the energy by much */
	double lowest;

	int32_t *closing; /* for each node, an open step to the start of the walk, or -1 */
};

/* A cost that only has a budget is as wide, for its size, as those in the goal. */
static void
set_widths(Wanderer *wanderer)
{
	const Solver *solver = wanderer->solver;
	const Model *model = solver->model;
	double gap = solver->objective - solver->bound;
	double share = 0;

	for (int k = 0; k < model->n_costs; k++)
		if (model->terms[k].weight > 0)
		{
			wanderer->widths[k] = gap / model->terms[k].weight * model->terms[k].divisor;
			share = MAX(share, wanderer->widths[k] / model->scales[k].typical);
		}
	for (int k = 0; k < model->n_costs; k++)
	{
		if (model->terms[k].weight == 0)
			wanderer->widths[k] = share * model->scales[k].typical;
		if (!(wanderer->widths[k] > 0) || isinf(solver->ceilings[k]))
			wanderer->widths[k] = INFINITY;
	}
}

/* Stand-ins are cut down, so that taking one back leaves the other digits. */
static inline double
strain_of(const Wanderer *wanderer, int k, double amount)
{
	return isinf(wanderer->widths[k]) ? 0
									  : MAX(MIN(amount / wanderer->widths[k], 1e9), -1e9);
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
set_strains(Wanderer *wanderer)
{
	const Solver *solver = wanderer->solver;
	const Moves *moves = &wanderer->residual.moves;

	set_widths(wanderer);
	for (int k = 0; k < solver->model->n_costs; k++)
	{
		wanderer->strains[k] =
			1 + strain_of(wanderer, k, wanderer->base->totals[k] - solver->ceilings[k]);
		wanderer->limits[k] = 1 + 1e-9;
	}
	for (int32_t i = 0; i < moves->count; i++)
	{
		for (int k = 0; k < solver->model->n_costs; k++)
			wanderer->changes[i * wanderer->n_costs + k] = strain_of(
				wanderer, k, move_change(solver->instance, &moves->items[i], k));
		env_tick(solver->env, 2 * (int64_t) wanderer->n_costs);
	}
	wanderer->lowest = wanderer->energy = energy_of(wanderer->strains, wanderer->n_costs);
	for (int32_t i = 0; i < wanderer->memory; i++)
		wanderer->history[i] = wanderer->energy;
}

Wanderer *
wanderer_create(Solver *solver, const Moves *moves, int32_t memory)
{
	Arena arena = {.env = solver->env};
	Wanderer *wanderer = TAKE(&arena, Wanderer, 1);
	size_t n_costs = ((size_t) solver->model->n_costs + 3) / 4 * 4;

	*wanderer = (Wanderer){
		.solver = solver,
		.residual = residual_create(&arena, solver->instance, moves),
		.base = plan_create(&arena, solver->instance),
		.plan = plan_create(&arena, solver->instance),
		.n_draws = scramble((uint64_t) (solver->version << 32) + (uint64_t) memory),
		.n_costs = n_costs,
		.widths = TAKE(&arena, double, n_costs),
		.changes = TAKE_ZEROED(&arena, double, n_costs * moves->count),
		.strains = TAKE_ZEROED(&arena, double, n_costs),
		.limits = TAKE(&arena, double, n_costs),
		.trial = TAKE(&arena, double, n_costs),
		.memory = memory,
		.history = TAKE(&arena, double, memory)};
	wanderer->closing = TAKE(&arena, int32_t, wanderer->residual.n_nodes);
	for (int32_t v = 0; v < wanderer->residual.n_nodes; v++)
		wanderer->closing[v] = -1;
	wanderer->arena = arena;
	plan_copy(solver->instance, wanderer->base, solver->oracle->plan);
	set_strains(wanderer);
	return wanderer;
}

void
wanderer_free(Wanderer *wanderer)
{
	arena_free(&wanderer->arena);
}

/* Whatever the solver says, the limits are set afresh from the true totals. */
static void
offer_if_within_limits(Wanderer *wanderer)
{
	Solver *solver = wanderer->solver;

	for (int k = 0; k < solver->model->n_costs; k++)
		if (wanderer->strains[k] > wanderer->limits[k])
			return;
	moves_apply(&wanderer->residual.moves, wanderer->residual.made, solver->instance,
				wanderer->base, wanderer->plan);
	solver_offer(solver, wanderer->plan);
	for (int k = 0; k < solver->model->n_costs; k++)
		wanderer->limits[k] =
			wanderer->strains[k] + 1e-9 +
			strain_of(wanderer, k, solver->ceilings[k] - wanderer->plan->totals[k]);
	env_tick(solver->env, wanderer->residual.moves.count);
}

/* Returns whether the cycle was taken. */
static bool
try_cycle(Wanderer *wanderer, const int32_t *steps, int length)
{
	size_t n_costs = wanderer->n_costs;
	double *restrict trial = wanderer->trial;
	double *past = &wanderer->history[wanderer->n_tries++ % wanderer->memory];

	memcpy(trial, wanderer->strains, n_costs * sizeof(double));
	for (int i = 0; i < length; i++)
	{
		const double *restrict change =
			wanderer->changes + (size_t) (steps[i] / 2) * n_costs;
		double sign = steps[i] % 2 ? -1 : 1;

		for (size_t k = 0; k < n_costs; k++)
			trial[k] += sign * change[k];
	}
	env_tick(wanderer->solver->env,
			 (int64_t) (length + 2) * (int64_t) (n_costs + 8) / 12);

	double energy = energy_of(trial, n_costs);
	bool taken = energy <= MAX(wanderer->energy, *past);

	if (taken)
	{
		for (int i = 0; i < length; i++)
			residual_take(&wanderer->residual, steps[i]);
		wanderer->trial = wanderer->strains;
		wanderer->strains = trial;
		wanderer->energy = energy;
		offer_if_within_limits(wanderer);
		env_tick(wanderer->solver->env, 8 * (int64_t) length);
	}
	*past = MIN(*past, wanderer->energy);
	if (wanderer->energy < 0.999 * wanderer->lowest)
	{
		wanderer->lowest = wanderer->energy;
		wanderer->last_gain = wanderer->n_tries;
	}
	return taken;
}

static inline const Exit *
draw_exit(Wanderer *wanderer, int32_t node)
{
	const Exit *exits = wanderer->residual.exits + wanderer->residual.first[node];
	int32_t n_open = wanderer->residual.n_open[node];
	const Exit *best = n_open == 1 ? exits : NULL;

	for (int i = 0; n_open > 1 && i < DRAWS; i++)
	{
		const Exit *drawn = &exits[scramble_below(wanderer->n_draws++, n_open)];

		best = !best || drawn->penalty < best->penalty ? drawn : best;
	}
	return best;
}

/* Tries to close the walk after each step.  Returns whether a cycle was taken. */
static bool
walk(Wanderer *wanderer, int32_t start)
{
	int32_t nodes[LONGEST + 1] = {start};
	int32_t steps[LONGEST + 1];

	for (int length = 0; length < LONGEST;)
	{
		const Exit *next = draw_exit(wanderer, nodes[length]);
		bool repeats = !next;

		env_tick(wanderer->solver->env, 3);
		for (int i = 0; next && i <= length; i++)
			repeats |= nodes[i] == next->to;
		if (repeats)
			break;
		steps[length++] = next->step;
		nodes[length] = next->to;
		steps[length] = wanderer->closing[next->to];
		if (steps[length] >= 0 && steps[length] != (next->step ^ 1) &&
			try_cycle(wanderer, steps, length + 1))
			return true;
	}
	return false;
}

/* Makes as many walks as the start has steps, which pays for noting the ways back. */
static void
walk_from(Wanderer *wanderer, int32_t start)
{
	const Residual *residual = &wanderer->residual;
	const Exit *exits = residual->exits + residual->first[start];
	int32_t degree = residual->first[start + 1] - residual->first[start];

	for (int32_t i = 0; i < degree; i++)
		if (residual_is_open(residual, exits[i].step ^ 1))
			wanderer->closing[exits[i].to] = exits[i].step ^ 1;
	for (int32_t i = 0; i < degree && !walk(wanderer, start); i++)
		;
	for (int32_t i = 0; i < degree; i++)
		wanderer->closing[exits[i].to] = -1;
	env_tick(wanderer->solver->env, degree + 4);
}

bool
wanderer_run(Wanderer *wanderer, int64_t work)
{
	const Residual *residual = &wanderer->residual;
	Env *env = wanderer->solver->env;
	int64_t tries_before = wanderer->n_tries;

	for (int64_t start = env->work;
		 residual->n_nodes > 0 && env->work - start < work && !env->expired;)
	{
		int32_t node = scramble_below(wanderer->n_draws++, residual->n_nodes);

		/* A node with more ways in than out gives each walk more chances to close. */
		if (2 * residual->n_open[node] <=
			residual->first[node + 1] - residual->first[node])
			walk_from(wanderer, node);
		env_tick(env, 2);
	}
	return wanderer->n_tries > tries_before &&
		   wanderer->n_tries - wanderer->last_gain <
			   10 * (int64_t) wanderer->memory + 20 * (int64_t) residual->moves.count;
}
