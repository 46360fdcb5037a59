/*
 * subgradient.c
 *	  Raising the violation, by steps along a running mean of the subgradients.
 *
 * The mean damps the zigzag of plain steps, and the same mean of the solutions tends to
 * a solution of the linear relaxation (Barahona and Anbil), which guides the branching.
 * Steps are Polyak's, towards a violation just above 0.
 */
#include "relaxation.h"

/* Sums the constraints at the last solution, and takes that into the means. */
static void
sum_constraints(Relaxation *relaxation, double share)
{
	Priced *priced = relaxation->priced;

	for (int32_t r = 0; r < relaxation->n_priced; r++)
		priced[r].sum = 0;
	for (int32_t i = 0; i < relaxation->n_free; i++)
	{
		Units value = relaxation->values[i];

		relaxation->means[i] =
			share == 1 ? value
					   : relaxation->means[i] + share * (value - relaxation->means[i]);
		for (int32_t use = relaxation->first_use[i];
			 value != 0 && use < relaxation->first_use[i + 1]; use++)
			priced[relaxation->uses[use].index].sum +=
				value * relaxation->uses[use].value;
	}
	env_tick(relaxation->env, relaxation->n_free + relaxation->n_priced);
}

static bool
is_feasible(const Relaxation *relaxation)
{
	for (const Priced *priced = relaxation->priced;
		 priced < relaxation->priced + relaxation->n_priced; priced++)
		if (priced->pace > 0 &&
			(priced->sum > priced->most || priced->sum < priced->least))
			return false;
	return true;
}

/*
 * Returns what a step is divided by.  The mean can be much shorter than the subgradient,
 * and its own squared length would then make the step far too long.
 */
static double
turn(Relaxation *relaxation, double share)
{
	double squares = 0;
	double own_squares = 0;

	for (Priced *priced = relaxation->priced;
		 priced < relaxation->priced + relaxation->n_priced; priced++)
	{
		double end = priced->price > 0 ? priced->most
					 : priced->price < 0
						 ? priced->least
						 : MIN(MAX(priced->sum, priced->least), priced->most);

		priced->direction += share * (priced->sum - end - priced->direction);
		if (priced->direction < 0 && priced->price <= priced->least_price)
			priced->direction = 0;
		squares += priced->direction * priced->direction * priced->pace;
		own_squares += (priced->sum - end) * (priced->sum - end) * priced->pace;
	}
	return sqrt(MAX(own_squares, squares)) * sqrt(squares);
}

/* The violation has a kink where a range's price changes sign, so a step stops there. */
static void
step(Relaxation *relaxation, double length)
{
	for (Priced *priced = relaxation->priced;
		 priced < relaxation->priced + relaxation->n_priced; priced++)
	{
		double price = priced->price + length * priced->pace * priced->direction;

		if (price * priced->price < 0 && priced->least < priced->most)
			price = 0;
		priced->price = isfinite(price) ? MAX(price, priced->least_price) : priced->price;
	}
	env_tick(relaxation->env, 2 * (int64_t) relaxation->n_priced);
}

/* How far above 0 the steps aim: about what one variable matters. */
static double
overshoot(const Relaxation *relaxation)
{
	double sum = 0;

	for (int32_t i = 0; i < relaxation->n_free; i++)
		sum += fabs(relaxation->reduced[i]);
	return sum > 0 ? ASCENT_OVERSHOOT * sum / relaxation->n_free : 1;
}

static void
keep_prices(Relaxation *relaxation)
{
	for (int32_t r = 0; r < relaxation->n_priced; r++)
		relaxation->prices[relaxation->priced[r].constraint] =
			relaxation->priced[r].price;
	for (int32_t i = 0; i < relaxation->n_knapsacks; i++)
		relaxation->prices[relaxation->knapsacks[i].constraint] =
			relaxation->knapsacks[i].price;
}

AscentResult
subgradient_ascend(Relaxation *relaxation, Ascent ascent, bool stops_if_feasible)
{
	double pace = ASCENT_PACE;
	double best = -INFINITY;
	double target = 0;
	int32_t n_idle = 0;

	for (int32_t n_steps = 0; n_steps < ascent.most_steps && pace > ASCENT_LEAST_PACE;
		 n_steps++)
	{
		double violation = relaxation_solve(relaxation, NO_RISES);
		double share = MAX(1.0 / (n_steps + 1), ASCENT_SHARE);

		if (violation > best || n_steps == 0)
			keep_prices(relaxation);
		if (violation > 0)
			return ASCENT_CUT_OFF;
		n_idle = violation > best ? 0 : n_idle + 1;
		relaxation->violation = best = MAX(best, violation);
		target = n_steps == 0 ? overshoot(relaxation) : target;
		sum_constraints(relaxation, MAX(1.0 / (n_steps + 1), ASCENT_MEAN_SHARE));
		if (stops_if_feasible && is_feasible(relaxation))
			return ASCENT_FEASIBLE;
		if (n_idle >= ascent.patience)
		{
			pace /= 2;
			n_idle = 0;
		}

		double squares = turn(relaxation, share);

		if (!(squares > 0) || isinf(violation) || relaxation->env->expired)
			break;
		step(relaxation, pace * (target - best) / squares);
	}
	for (int32_t r = 0; r < relaxation->n_priced; r++)
		relaxation->priced[r].price =
			relaxation->prices[relaxation->priced[r].constraint];
	return ASCENT_ENDED;
}
