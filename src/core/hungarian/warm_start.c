/*
 * warm_start.c
 *	  Starting prices for two costs, interpolated between earlier solves.
 *
 * Reduced costs are linear in the weights and the prices together.  So a mix of
 * two solves' prices is feasible for the same mix of their weights, and keeps
 * tight every arc that both used.  The last solve's prices alone would upset a
 * third of the flow, however near its weights are.
 */
#include "warm_start.h"

/* The first cost's share of a weighting. */
static inline double
share(const double *weights)
{
	return weights[0] / (weights[0] + weights[1]);
}

void
warm_starts_init(WarmStarts *starts, Arena *arena, const Bipartite *net)
{
	starts->count = 0;
	for (int i = 0; net->n_costs == 2 && i < WARM_STARTS; i++)
		starts->items[i].prices = TAKE(arena, double, net->sides[!net->lead].count);
}

/* Takes the place of the farthest, once all are in use. */
void
warm_starts_add(WarmStarts *starts, const Bipartite *net, const double *weights)
{
	if (net->n_costs != 2 || !(weights[0] + weights[1] > 0))
		return;

	const Side *side = &net->sides[!net->lead];
	WarmStart *start = &starts->items[0];
	double t = share(weights);

	if (starts->count < WARM_STARTS)
		start = &starts->items[starts->count++];
	else
		for (WarmStart *other = start + 1; other < starts->items + WARM_STARTS; other++)
			if (fabs(share(other->weights) - t) > fabs(share(start->weights) - t))
				start = other;
	memcpy(start->weights, weights, sizeof(start->weights));
	for (int32_t v = 0; v < side->count; v++)
	{
		start->prices[v] = side->price[v];
		env_tick_at(net->env, v);
	}
}

bool
warm_starts_interpolate(const WarmStarts *starts, Bipartite *net, const double *weights)
{
	if (starts->count < 2)
		return false;

	Side *side = &net->sides[!net->lead];
	const WarmStart *low = NULL;
	const WarmStart *high = NULL;
	double t = share(weights);

	for (const WarmStart *start = starts->items; start < starts->items + starts->count;
		 start++)
	{
		double place = share(start->weights);

		if (place <= t && (!low || place > share(low->weights)))
			low = start;
		else if (place > t && (!high || place < share(high->weights)))
			high = start;
	}
	if (!low || !high)
		return false;

	double part =
		(t - share(low->weights)) / (share(high->weights) - share(low->weights));
	double sum = weights[0] + weights[1];
	double of_low = (1 - part) * (sum / (low->weights[0] + low->weights[1]));
	double of_high = part * (sum / (high->weights[0] + high->weights[1]));

	/* Weights of another order of magnitude could make the prices overflow. */
	if (!(of_low + of_high < 16))
		return false;
	for (int32_t v = 0; v < side->count; v++)
	{
		side->price[v] = of_low * low->prices[v] + of_high * high->prices[v];
		env_tick_at(net->env, v);
	}
	return true;
}
