/*
 * chains.c
 *	  A short depth-first search for a cycle that gains.
 *
 * A chain goes on only while it has gained, at its last step or the one before, as in Lin
 * and Kernighan's search.  After each step it tries to close over the links.  The step
 * that will lead back into its start may be chosen first, and is paid for last; so a job
 * can be moved to a full worker, whom the end of the chain then relieves.
 */
#include "chains.h"

typedef struct Chain
{
	Walk *walk;
	int32_t target;  /* the node that it must reach */
	int32_t closing; /* the step from there to the start, or -1 */
	int32_t n_tries;
	Circuit cycle;
} Chain;

static bool
try_to_close(Chain *chain, int32_t node, double cost, double magnitude)
{
	Walk *walk = chain->walk;
	Circuit *cycle = &chain->cycle;
	int32_t length = cycle->length;

	if (circuit_add_links(walk, cycle, node, chain->target) &&
		(chain->closing < 0 || circuit_can_take(walk, cycle, chain->closing)))
	{
		if (chain->closing >= 0)
			cycle->steps[cycle->length++] = chain->closing;
		for (int32_t i = length; i < cycle->length; i++)
			cost += walk_apply(walk, cycle->steps[i], cycle->units);
		if (cost < -1e-9 * magnitude)
			return true;
		for (int32_t i = length; i < cycle->length; i++)
			walk_apply(walk, cycle->steps[i] ^ 1, cycle->units);
	}
	cycle->length = length;
	return false;
}

/* Takes the step, and goes on from its end.  On success the rows stay as they then are.
 */
static bool
extend(Chain *chain, int32_t step, double cost_before, double magnitude)
{
	Walk *walk = chain->walk;
	Circuit *cycle = &chain->cycle;
	const Residual *residual = &walk->residual;
	int32_t node = residual_end(residual, step);
	double cost = cost_before + walk_apply(walk, step, cycle->units);

	magnitude += fabs(cost);
	cycle->steps[cycle->length++] = step;
	chain->n_tries++;
	env_tick(walk->env, 8 + residual->n_open[node] / 2);
	if (try_to_close(chain, node, cost, magnitude))
		return true;
	if (MIN(cost, cycle->length == 1 ? 0 : cost_before) <
			(cycle->length == 1 ? DBL_MIN : 0) &&
		cycle->length < CHAIN_STEPS && node != chain->target)
	{
		const Exit *exits = residual->exits + residual->first[node];
		int32_t n_open = residual->n_open[node];
		int32_t place = scramble_below(walk->n_draws++, n_open);
		int32_t last_try =
			chain->n_tries +
			MAX((CHAIN_TRIES - chain->n_tries) / (cycle->length == 1 ? 1 : 3), 1);

		for (int32_t i = 0; i < n_open && chain->n_tries < MIN(last_try, CHAIN_TRIES);
			 i++)
		{
			const Exit *exit = &exits[place];

			place = place + 1 < n_open ? place + 1 : 0;
			if (exit->to != walk->hub && circuit_can_take(walk, cycle, exit->step) &&
				extend(chain, exit->step, cost, magnitude))
				return true;
		}
	}
	walk_apply(walk, cycle->steps[--cycle->length] ^ 1, cycle->units);
	return false;
}

/* Of a few open steps into the node, the cheapest; or sometimes none. */
static int32_t
draw_closing(Walk *walk, int32_t node, int32_t first_step)
{
	const Residual *residual = &walk->residual;
	int32_t degree = residual->first[node + 1] - residual->first[node];
	const Exit *best = NULL;

	for (int i = 0; i < WALK_DRAWS; i++)
	{
		const Exit *exit =
			&residual
				 ->exits[residual->first[node] + scramble_below(walk->n_draws++, degree)];

		if (exit->step != first_step && residual_is_open(residual, exit->step ^ 1) &&
			(!best || exit->penalty > best->penalty))
			best = exit;
	}
	return best ? best->step ^ 1 : -1;
}

bool
chains_improve(Walk *walk, int32_t step, Units units)
{
	Residual *residual = &walk->residual;
	int32_t start = residual_end(residual, step ^ 1);
	Chain chain = {.walk = walk,
				   .closing = draw_closing(walk, start, step),
				   .cycle = {.units = units}};

	chain.target = chain.closing < 0 ? start : residual_end(residual, chain.closing ^ 1);

	bool gains = extend(&chain, step, 0, 0);

	for (int32_t i = 0; gains && i < chain.cycle.length; i++)
		residual_take(residual, chain.cycle.steps[i], units);
	env_tick(walk->env, 10 * (int64_t) chain.n_tries + 16);
	return gains;
}
