/*
 * violation.c
 *	  Solving a node's relaxation at given prices.
 *
 * Each variable starts at the bound that its reduced cost favours.  An overfull knapsack
 * then gives up the least that brings it within its most.
 */
#include "relaxation.h"

/* What changing the variable's value takes off its knapsack's sum. */
static inline double
relief_of(const Relaxation *relaxation, int32_t i)
{
	return relaxation->values[i] > 0 ? relaxation->free[i].weight
									 : -relaxation->free[i].weight;
}

/* Returns the most that changing one variable can add to the excess. */
static double
list_items(Relaxation *relaxation, const Knapsack *knapsack)
{
	Cover *cover = &relaxation->cover;
	double excess = -(knapsack->most + knapsack->rounding);
	double burden = 0;
	int32_t count = 0;

	RESERVE(relaxation->env, cover->items, knapsack[1].first - knapsack->first + 1);
	for (int32_t i = knapsack->first; i < knapsack[1].first; i++)
	{
		double relief = relief_of(relaxation, i);
		double loss = fabs(relaxation->reduced[i]);

		cover->items[count] = (CoverItem){.owner = i,
										  .weight = relief,
										  .loss = loss,
										  .ratio = loss * relaxation->free[i].per_weight};
		count += relief > 0;
		excess += relaxation->values[i] * relaxation->free[i].weight;
		burden = MAX(burden, -relief);
	}
	cover->n_items = count;
	cover->excess = excess;
	cover->grid = knapsack->grid;
	cover->price = knapsack->price;
	env_tick(relaxation->env, knapsack[1].first - knapsack->first);
	return burden;
}

/* Returns what it adds to the violation. */
static double
solve_knapsack(Relaxation *relaxation, Knapsack *knapsack, double room)
{
	Cover *cover = &relaxation->cover;
	double burden = list_items(relaxation, knapsack);

	burden = room >= 0 ? burden : 0;
	if (cover->excess + burden <= 0)
		return 0;

	double loss = cover_solve(cover, room, burden);

	if (loss == INFINITY)
		return loss;
	knapsack->price = cover->price;
	for (int32_t i = knapsack->first; room >= 0 && i < knapsack[1].first; i++)
		if (relief_of(relaxation, i) < 0)
			relaxation->rises[i] += cover_rise(cover, -relief_of(relaxation, i));
	for (const CoverItem *item = cover->items; item < cover->items + cover->n_items;
		 item++)
	{
		relaxation->values[item->owner] =
			item->is_taken != (relaxation->values[item->owner] > 0);
		relaxation->rises[item->owner] = item->rise;
	}
	return loss;
}

/*
 * Every figure is a sum of fewer than n terms, each of which has rounded fewer than n
 * times, where n counts the entries.  Their magnitudes add up to the priced masses,
 * twice.
 */
double
relaxation_solve(Relaxation *relaxation, double room)
{
	const Priced *priced = relaxation->priced;
	const Entry *use = relaxation->uses;
	double violation = 0;
	double mass = 0;

	for (int32_t r = 0; r < relaxation->n_priced; r++)
	{
		if (priced[r].price != 0)
			violation -= priced[r].price *
						 (priced[r].price > 0 ? priced[r].most : priced[r].least);
		mass += fabs(priced[r].price) * priced[r].mass;
	}
	for (int32_t i = 0; i < relaxation->n_free; i++)
	{
		double reduced = relaxation->free[i].cost;

		for (; use < relaxation->uses + relaxation->first_use[i + 1]; use++)
			reduced += priced[use->index].price * use->value;
		relaxation->reduced[i] = reduced;
		relaxation->values[i] = (reduced < 0) * relaxation->free[i].range;
		violation += reduced * relaxation->values[i];
	}
	for (int32_t i = 0; room >= 0 && i < relaxation->n_free; i++)
		relaxation->rises[i] = fabs(relaxation->reduced[i]);
	env_tick(relaxation->env,
			 (use - relaxation->uses) + relaxation->n_free + relaxation->n_priced);
	if (!(mass < BEYOND_TOTALS))
		return -INFINITY;
	for (int32_t i = 0; i < relaxation->n_knapsacks; i++)
		violation += solve_knapsack(relaxation, &relaxation->knapsacks[i], room);

	double n_terms = (double) relaxation->program->n_variables + relaxation->n_priced +
					 relaxation->program->form->n_costs + 8;

	return violation - (4 * n_terms * DBL_EPSILON * mass + DBL_MIN);
}
