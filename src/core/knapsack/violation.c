/*
 * violation.c
 *	  Solving a node's relaxation at given prices.
 *
 * Each variable starts at the bound that its reduced cost favours.  An overfull knapsack
 * then gives up the least that brings it within its most.
 */
#include "lagrangian.h"

/* What changing the variable's value takes off its knapsack's sum. */
static inline double
relief_of(const Lagrangian *lagrangian, int32_t i)
{
	return lagrangian->values[i] > 0 ? lagrangian->free[i].weight
									 : -lagrangian->free[i].weight;
}

/* Returns the most that changing one variable can add to the excess. */
static double
list_items(Lagrangian *lagrangian, const Knapsack *knapsack)
{
	Cover *cover = &lagrangian->cover;
	double excess = -(knapsack->most + knapsack->rounding);
	double burden = 0;
	int32_t count = 0;

	RESERVE(lagrangian->env, cover->items, knapsack[1].first - knapsack->first + 1);
	for (int32_t i = knapsack->first; i < knapsack[1].first; i++)
	{
		double relief = relief_of(lagrangian, i);
		double loss = fabs(lagrangian->reduced[i]);

		cover->items[count] = (CoverItem){.owner = i,
										  .weight = relief,
										  .loss = loss,
										  .ratio = loss * lagrangian->free[i].per_weight};
		count += relief > 0;
		excess += lagrangian->values[i] * lagrangian->free[i].weight;
		burden = MAX(burden, -relief);
	}
	cover->n_items = count;
	cover->excess = excess;
	cover->grid = knapsack->grid;
	cover->price = knapsack->price;
	env_tick(lagrangian->env, knapsack[1].first - knapsack->first);
	return burden;
}

/* Returns what it adds to the violation. */
static double
solve_knapsack(Lagrangian *lagrangian, Knapsack *knapsack, double room)
{
	Cover *cover = &lagrangian->cover;
	double burden = list_items(lagrangian, knapsack);

	burden = room >= 0 ? burden : 0;
	if (cover->excess + burden <= 0)
		return 0;

	double loss = cover_solve(cover, room, burden);

	if (loss == INFINITY)
		return loss;
	knapsack->price = cover->price;
	for (int32_t i = knapsack->first; room >= 0 && i < knapsack[1].first; i++)
		if (relief_of(lagrangian, i) < 0)
			lagrangian->rises[i] += cover_rise(cover, -relief_of(lagrangian, i));
	for (const CoverItem *item = cover->items; item < cover->items + cover->n_items;
		 item++)
	{
		lagrangian->values[item->owner] =
			item->is_taken != (lagrangian->values[item->owner] > 0);
		lagrangian->rises[item->owner] = item->rise;
	}
	return loss;
}

/*
 * Every figure is a sum of fewer than n terms, each of which has rounded fewer than n
 * times, where n counts the entries.  Their magnitudes add up to the priced masses,
 * twice.
 */
double
lagrangian_solve(Lagrangian *lagrangian, double room)
{
	const Priced *priced = lagrangian->priced;
	const Use *use = lagrangian->uses;
	double violation = 0;
	double mass = 0;

	for (int32_t r = 0; r < lagrangian->n_priced; r++)
	{
		if (priced[r].price != 0)
			violation -= priced[r].price *
						 (priced[r].price > 0 ? priced[r].most : priced[r].least);
		mass += fabs(priced[r].price) * priced[r].mass;
	}
	for (int32_t i = 0; i < lagrangian->n_free; i++)
	{
		double reduced = lagrangian->free[i].cost;

		for (; use < lagrangian->uses + lagrangian->first_use[i + 1]; use++)
			reduced += priced[use->index].price * use->value;
		lagrangian->reduced[i] = reduced;
		lagrangian->values[i] = (reduced < 0) * lagrangian->free[i].range;
		violation += reduced * lagrangian->values[i];
	}
	for (int32_t i = 0; room >= 0 && i < lagrangian->n_free; i++)
		lagrangian->rises[i] = fabs(lagrangian->reduced[i]);
	env_tick(lagrangian->env,
			 (use - lagrangian->uses) + lagrangian->n_free + lagrangian->n_priced);
	if (!(mass < BEYOND_TOTALS))
		return -INFINITY;
	for (int32_t i = 0; i < lagrangian->n_knapsacks; i++)
		violation += solve_knapsack(lagrangian, &lagrangian->knapsacks[i], room);

	double n_terms = (double) lagrangian->program->n_variables + lagrangian->n_priced + 8;

	return violation - (4 * n_terms * DBL_EPSILON * mass + DBL_MIN);
}
