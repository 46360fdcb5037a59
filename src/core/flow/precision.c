/*
 * precision.c
 *	  How far the oracle's figures can be trusted, whichever method found them.
 */
#include "oracle.h"

static double
largest_price(const Oracle *oracle)
{
	double largest = 0;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < oracle->form->sides[side].count; v++)
		{
			largest = MAX(largest, fabs(oracle->price[side][v]));
			env_tick_at(oracle->env, v);
		}
	return largest;
}

/* The most that the weighted costs of one pair can cancel. */
static double
largest_cancellation(const Oracle *oracle)
{
	const Form *form = oracle->form;
	double positive = 0; /* of the costs before this one */
	double negative = 0;
	double cancelled = 0;

	for (int k = 0; k < form->n_costs; k++)
	{
		double highest = oracle->weights[k] * form->scales[k].highest;
		double lowest = oracle->weights[k] * form->scales[k].lowest;

		cancelled += MAX(MIN(highest, negative), MIN(-lowest, positive));
		positive += highest;
		negative -= lowest;
	}
	return cancelled;
}

/*
 * A reduced cost takes n_costs + 2 terms, each rounded twice.  Where it is near
 * 0, their magnitudes add up to at most four prices and twice what cancels.
 */
void
oracle_measure_noise(Oracle *oracle)
{
	double magnitude = 2 * largest_price(oracle) + largest_cancellation(oracle);

	oracle->noise =
		(oracle->form->n_costs + 4) * (DBL_EPSILON * magnitude + DBL_TRUE_MIN);
}

/* Such prices come from a stand-in that was given up, and such slack from those. */
bool
oracle_is_bloated(const Oracle *oracle)
{
	double magnitude = oracle->typical;

	for (int k = 0; k < oracle->form->n_costs; k++)
		magnitude += oracle->weights[k] * oracle->plan->magnitudes[k];
	return largest_price(oracle) > BLOATED_PRICE * magnitude ||
		   oracle->slack > BLOATED_SLACK * magnitude;
}

double
oracle_grid(const Oracle *oracle)
{
	const Scale *scales = oracle->form->scales;
	double grid = 0;

	for (int k = 0; k < oracle->form->n_costs; k++)
		if (oracle->weights[k] > 0)
		{
			if (scales[k].grid == 0)
				return 0;
			grid = common_divisor(oracle->weights[k] * scales[k].grid, grid);
		}
	return grid;
}

double
oracle_room(const Oracle *oracle, const double *ceilings)
{
	const Plan *plan = oracle->plan;
	double room = oracle->slack;
	double magnitude = room;

	for (int k = 0; k < oracle->form->n_costs; k++)
		if (oracle->weights[k] > 0)
		{
			double term = oracle->weights[k] * (ceilings[k] - plan->totals[k]);

			room += term;
			magnitude += fabs(term);
			if (!scale_is_exact(&oracle->form->scales[k], plan->magnitudes[k]))
				magnitude += oracle->weights[k] * plan->magnitudes[k];
		}
	if (isinf(magnitude))
		return isnan(room) ? INFINITY : room;
	return room + (oracle->form->n_costs + 4) * DBL_EPSILON * magnitude;
}
