/*
 * warm_start.c
 *	  Starting prices for two costs, blended from earlier solves.
 *
 * Reduced costs are linear in the weights and the prices together.  So a blend of
 * two solves' prices is feasible for the same blend of their weights, and keeps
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
anchors_init(Anchors *anchors, Arena *arena, const Network *net)
{
	anchors->count = 0;
	for (int i = 0; net->n_costs == 2 && i < N_ANCHORS; i++)
		anchors->items[i].prices = TAKE(arena, double, net->sides[!net->lead].count);
}

/* Takes the place of the farthest, once all are in use. */
void
anchors_add(Anchors *anchors, const Network *net, const double *weights)
{
	if (net->n_costs != 2 || !(weights[0] + weights[1] > 0))
		return;

	const Side *side = &net->sides[!net->lead];
	Anchor *anchor = &anchors->items[0];
	double t = share(weights);

	if (anchors->count < N_ANCHORS)
		anchor = &anchors->items[anchors->count++];
	else
		for (Anchor *other = anchor + 1; other < anchors->items + N_ANCHORS; other++)
			if (fabs(share(other->weights) - t) > fabs(share(anchor->weights) - t))
				anchor = other;
	memcpy(anchor->weights, weights, sizeof(anchor->weights));
	for (int32_t v = 0; v < side->count; v++)
	{
		anchor->prices[v] = side->price[v];
		env_tick_at(net->env, v);
	}
}

bool
anchors_blend(const Anchors *anchors, Network *net, const double *weights)
{
	if (anchors->count < 2)
		return false;

	Side *side = &net->sides[!net->lead];
	const Anchor *low = NULL;
	const Anchor *high = NULL;
	double t = share(weights);

	for (const Anchor *anchor = anchors->items; anchor < anchors->items + anchors->count;
		 anchor++)
	{
		double place = share(anchor->weights);

		if (place <= t && (!low || place > share(low->weights)))
			low = anchor;
		else if (place > t && (!high || place < share(high->weights)))
			high = anchor;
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
