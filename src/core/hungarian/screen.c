/*
 * screen.c
 *	  Carrying the lower bounds over to other weights and prices.
 *
 * New weights are a multiple of the old ones plus a rest that is not negative.
 * The rest adds at least its share of the lowest costs, and the new prices take
 * off at most the largest rise of any job's.
 */
#include "screen.h"

Screen
screen_create(Arena *arena, const Form *form)
{
	return (Screen){.values = TAKE(arena, double, form->table->n_keys[WORKERS]),
					.weights = TAKE(arena, double, form->n_costs),
					.prices = TAKE(arena, double, form->table->n_keys[JOBS])};
}

void
screen_restart(Screen *screen, const Form *form, const Bipartite *net,
			   const double *weights)
{
	const Side *jobs = &net->sides[JOBS];

	memcpy(screen->weights, weights, (size_t) form->n_costs * sizeof(double));
	for (int32_t job = 0; job < jobs->count; job++)
	{
		screen->prices[job] = jobs->price[job];
		env_tick_at(net->env, job);
	}
}

void
screen_convert(Screen *screen, const Form *form, const Bipartite *net,
			   const double *weights)
{
	const Side *jobs = &net->sides[JOBS];
	double factor = 4;
	double loss = -INFINITY;

	for (int k = 0; k < form->n_costs; k++)
		if (screen->weights[k] > 0)
			factor = MIN(factor, weights[k] / screen->weights[k]);
	for (int32_t job = 0; job < jobs->count; job++)
	{
		double price = jobs->price[job];
		double old = factor * screen->prices[job];

		loss = MAX(loss, price - old + SCREEN_ROUNDING * (fabs(price) + fabs(old)));
		env_tick_at(net->env, job);
	}
	for (int k = 0; k < form->n_costs; k++)
		loss -= (weights[k] * (1 + SCREEN_ROUNDING) - factor * screen->weights[k]) *
				form->scales[k].lowest;
	screen->factor = factor;
	screen->loss = loss + DBL_MIN;
}
