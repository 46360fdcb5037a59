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

static double
heaviest_class(const Oracle *oracle, int f)
{
	int32_t n_classes = oracle->form->families[f].rows.n_classes;
	double heaviest = 0;

	for (int32_t class = 0; oracle->weighs_sparse_rows && class < n_classes; class ++)
	{
		heaviest = MAX(heaviest, oracle->class_weights[f][class]);
		env_tick_at(oracle->env, class);
	}
	return heaviest;
}

/* The most that the weighted terms of one pair can cancel. */
static double
largest_cancellation(const Oracle *oracle)
{
	const Form *form = oracle->form;
	double positive = 0; /* of the terms before this one */
	double negative = 0;
	double cancelled = 0;

	for (int k = 0; k < form->n_costs + form->n_families; k++)
	{
		const Family *family =
			k < form->n_costs ? NULL : &form->families[k - form->n_costs];
		const Scale *scale = family ? &family->scale : &form->scales[k];
		double weight =
			family ? heaviest_class(oracle, k - form->n_costs) : oracle->weights[k];
		double highest = weight * scale->highest;
		double lowest = weight * scale->lowest;

		cancelled += MAX(MIN(highest, negative), MIN(-lowest, positive));
		positive += highest;
		negative -= lowest;
	}
	return cancelled;
}

/*
 * A reduced cost has two terms beside those of the rows, each rounded twice.  Where it is
 * near 0, their magnitudes add up to at most four prices and twice what cancels.
 */
void
oracle_measure_noise(Oracle *oracle)
{
	double magnitude =
		2 * largest_price(oracle) + MAX(largest_cancellation(oracle), oracle->cancelled);

	oracle->noise = (oracle->form->n_costs + oracle->form->n_families + 4) *
					(DBL_EPSILON * magnitude + DBL_TRUE_MIN);
}

/* The certificate that holds for any plan and prices. */
void
oracle_doubt_all(Oracle *oracle)
{
	const Form *form = oracle->form;
	double span = fabs(oracle->idle_cost);

	oracle->slack = 0;
	for (int32_t row = 0; row < oracle_n_rows(oracle); row++)
	{
		const Scale *scale = row_scale(form, row);
		double lowest = (form->most_units + form->worker_units) * scale->lowest +
						sum_value(&form->constants[row]) - extra_reach(form, row);
		double rounding = (form->n_rows + 4.0) * DBL_EPSILON * form_magnitude(form, row);

		span += oracle->weights[row] * (scale->highest - scale->lowest);
		oracle->slack +=
			oracle->weights[row] * (oracle->plan->totals[row] - lowest + 2 * rounding);
		env_tick_at(oracle->env, row);
	}
	oracle->doubt = 2 * (span + 2 * largest_price(oracle));
}

/* Such prices come from a stand-in that was given up, and such slack from those. */
bool
oracle_is_bloated(const Oracle *oracle)
{
	double magnitude = oracle->typical;

	for (int32_t k = 0; k < oracle_n_rows(oracle); k++)
		magnitude += oracle->weights[k] * oracle->plan->magnitudes[k];
	if (oracle->wants_exact &&
		oracle->slack > MAX(oracle_grid(oracle) / 2, FINE_SLACK * magnitude))
		return true;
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

	for (int32_t k = 0; k < oracle_n_rows(oracle); k++)
		if (oracle->weights[k] > 0)
		{
			double term = oracle->weights[k] * (ceilings[k] - plan->totals[k]);

			room += term;
			magnitude += fabs(term);
			if (!scale_is_exact(row_scale(oracle->form, k), plan->magnitudes[k]))
				magnitude += oracle->weights[k] * plan->magnitudes[k];
		}
	if (isinf(magnitude))
		return isnan(room) ? INFINITY : room;
	return room + (oracle_n_rows(oracle) + 4) * DBL_EPSILON * magnitude;
}
