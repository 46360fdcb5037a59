/*
 * screen.c
 *	  Carrying the floors over to other weights and prices.
 *
 * New weights are a multiple of the old ones plus a rest that is not negative.
 * The rest adds at least its share of the lowest costs, and the new prices take
 * off at most the largest rise of any job's.
 */
#include "screen.h"

Floors
floors_create(Arena *arena, const VaInstance *instance)
{
	return (Floors){.values = TAKE(arena, double, instance->table->n_keys[WORKERS]),
					.weights = TAKE(arena, double, instance->n_costs),
					.prices = TAKE(arena, double, instance->table->n_keys[JOBS])};
}

void
floors_restart(Floors *floors, const VaInstance *instance, const Network *net,
			   const double *weights)
{
	const Side *jobs = &net->sides[JOBS];

	memcpy(floors->weights, weights, (size_t) instance->n_costs * sizeof(double));
	for (int32_t job = 0; job < jobs->count; job++)
	{
		floors->prices[job] = jobs->price[job];
		env_tick_at(net->env, job);
	}
}

void
floors_convert(Floors *floors, const VaInstance *instance, const Network *net,
			   const double *weights)
{
	const Side *jobs = &net->sides[JOBS];
	double factor = 4;
	double loss = -INFINITY;

	for (int k = 0; k < instance->n_costs; k++)
		if (floors->weights[k] > 0)
			factor = MIN(factor, weights[k] / floors->weights[k]);
	for (int32_t job = 0; job < jobs->count; job++)
	{
		double price = jobs->price[job];
		double old = factor * floors->prices[job];

		loss = MAX(loss, price - old + FLOOR_ROUNDING * (fabs(price) + fabs(old)));
		env_tick_at(net->env, job);
	}
	for (int k = 0; k < instance->n_costs; k++)
		loss -= (weights[k] * (1 + FLOOR_ROUNDING) - factor * floors->weights[k]) *
				instance->scales[k].lowest;
	floors->factor = factor;
	floors->loss = loss + DBL_MIN;
}
