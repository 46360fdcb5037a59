/*
 * support.c
 *	  A game between weights and rival assignments.
 *
 * If a mixture of the rivals beats the point in every cost, no weights favour it, and
 * most points are settled so.  Otherwise the oracle tries the weights that do best
 * against them, and either confirms the point or gives a new rival.
 */
#include "support.h"

#define TIE 1e-9 /* of a payoff, in units of the rivals' largest lead */

Support
support_create(Arena *arena, Oracle *oracle)
{
	return (Support){.oracle = oracle,
					 .game = game_create(arena, MAX(oracle->form->n_costs, 3))};
}

void
support_free(Support *support)
{
	game_free(&support->game);
	env_free(support->oracle->env, support->rivals);
}

static inline double *
rival_at(const Support *support, int32_t i)
{
	return support->rivals + (size_t) i * (size_t) support->oracle->form->n_costs;
}

void
support_note(Support *support, const double *totals)
{
	size_t n_costs = (size_t) support->oracle->form->n_costs;

	RESERVE(support->oracle->env, support->rivals,
			((size_t) support->n_rivals + 1) * n_costs);
	memcpy(rival_at(support, support->n_rivals++), totals, n_costs * sizeof(double));
}

static void
forget_old_rivals(Support *support)
{
	int n_costs = support->oracle->form->n_costs;
	int32_t n_old = support->n_rivals - SUPPORT_RIVALS * n_costs;

	if (n_old <= 0)
		return;
	support->n_rivals -= n_old;
	memmove(support->rivals, rival_at(support, n_old),
			(size_t) support->n_rivals * (size_t) n_costs * sizeof(double));
}

/* Sets the weights that do best against the rivals, and returns their least payoff. */
static double
play(Support *support, const Plan *point, double *weights, double *leads)
{
	const Form *form = support->oracle->form;
	double payoffs[VA_MAX_COSTS] = {0};

	for (int k = 0; k < form->n_costs; k++)
	{
		leads[k] = MAX(form->scales[k].typical, plan_step(form, point, k));
		for (int32_t i = 0; i < support->n_rivals; i++)
			leads[k] = MAX(leads[k], point->totals[k] - rival_at(support, i)[k]);
	}
	game_reset(&support->game, 2);
	game_add(&support->game, payoffs);
	for (int32_t i = 0; i < support->n_rivals; i++)
	{
		for (int k = 0; k < form->n_costs; k++)
			payoffs[k] = (rival_at(support, i)[k] - point->totals[k]) / leads[k];
		game_add(&support->game, payoffs);
	}
	return game_solve(&support->game, weights);
}

bool
support_decide(Support *support, const Plan *point)
{
	Oracle *oracle = support->oracle;
	int n_costs = oracle->form->n_costs;
	double weights[VA_MAX_COSTS];
	double leads[VA_MAX_COSTS];

	forget_old_rivals(support);
	for (int round = 0;
		 round < MOST_CUTS * n_costs && play(support, point, weights, leads) >= -TIE;
		 round++)
	{
		double least_lead = INFINITY;
		double payoff = 0;

		for (int k = 0; k < n_costs; k++)
			least_lead = weights[k] > 0 ? MIN(least_lead, leads[k]) : least_lead;
		for (int k = 0; k < n_costs; k++)
			weights[k] *= weights[k] > 0 ? least_lead / leads[k] : 0;
		oracle_solve(oracle, weights);
		for (int k = 0; k < n_costs; k++)
			payoff += weights[k] * (oracle->plan->totals[k] - point->totals[k]);
		if (payoff >= -2 * TIE * least_lead)
			return true;
		support_note(support, oracle->plan->totals);
	}
	return false;
}
