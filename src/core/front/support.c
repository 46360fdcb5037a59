/*
 * support.c
 *	  A game between weights and rival assignments.
 *
 * If a mixture of the rivals beats the point in every cost, no weights favour it, and
 * most points are settled so.  Otherwise the best reply to the weights that do best
 * against them either confirms the point or is a new rival.
 */
#include "support.h"

#define TIE 1e-9 /* of a payoff, in units of the rivals' largest lead */

Support
support_create(Arena *arena, const Form *form, BestReply reply, void *context)
{
	return (Support){form, reply, context,
					 .game = game_create(arena, MAX(form->n_costs, 3))};
}

void
support_free(Support *support)
{
	game_free(&support->game);
	env_free(support->form->env, support->rivals);
}

static inline double *
rival_at(const Support *support, int32_t i)
{
	return support->rivals + (size_t) i * (size_t) support->form->n_costs;
}

void
support_note(Support *support, const double *totals)
{
	size_t n_costs = (size_t) support->form->n_costs;

	RESERVE(support->form->env, support->rivals,
			((size_t) support->n_rivals + 1) * n_costs);
	memcpy(rival_at(support, support->n_rivals++), totals, n_costs * sizeof(double));
}

static void
forget_old_rivals(Support *support)
{
	int n_costs = support->form->n_costs;
	int32_t n_old = support->n_rivals - SUPPORT_RIVALS * n_costs;

	if (n_old <= 0)
		return;
	support->n_rivals -= n_old;
	memmove(support->rivals, rival_at(support, n_old),
			(size_t) support->n_rivals * (size_t) n_costs * sizeof(double));
}

/*
 * Sets the weights that do best against the rivals, and returns their least payoff.  The
 * game has three weights at least, so the second of two costs stands in it twice.
 */
static double
play(Support *support, const Plan *point, double *weights, double *leads)
{
	const Form *form = support->form;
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
		if (form->n_costs == 2)
			payoffs[2] = payoffs[1];
		game_add(&support->game, payoffs);
	}

	double value = game_solve(&support->game, weights);

	if (form->n_costs == 2)
		weights[1] += weights[2];
	return value;
}

bool
support_decide(Support *support, const Plan *point)
{
	int n_costs = support->form->n_costs;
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

		const double *best = support->reply(support->context, weights);

		for (int k = 0; k < n_costs; k++)
			payoff += weights[k] * (best[k] - point->totals[k]);
		if (payoff >= -2 * TIE * least_lead)
			return true;
		support_note(support, best);
	}
	return false;
}
