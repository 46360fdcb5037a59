/*
 * subgradient.c
 *	  Raising the violation, by steps along a running mean of the subgradients.
 *
 * The mean damps the zigzag of plain steps, and the same mean of the solutions tends to
 * a solution of the linear relaxation (Barahona and Anbil), which guides the branching.
 * Steps are Polyak's, towards a violation just above 0.
 */
#include "lagrangian.h"

/* Sums the constraints at the last solution, and takes that into the means. */
static void
sum_constraints(Lagrangian *lagrangian, double share)
{
	Priced *priced = lagrangian->priced;

	for (int32_t r = 0; r < lagrangian->n_priced; r++)
		priced[r].sum = 0;
	for (int32_t i = 0; i < lagrangian->n_free; i++)
	{
		Units value = lagrangian->values[i];

		lagrangian->means[i] =
			share == 1 ? value
					   : lagrangian->means[i] + share * (value - lagrangian->means[i]);
		for (int32_t use = lagrangian->first_use[i];
			 value != 0 && use < lagrangian->first_use[i + 1]; use++)
			priced[lagrangian->uses[use].index].sum +=
				value * lagrangian->uses[use].value;
	}
	env_tick(lagrangian->env, lagrangian->n_free + lagrangian->n_priced);
}

static bool
is_feasible(const Lagrangian *lagrangian)
{
	for (const Priced *priced = lagrangian->priced;
		 priced < lagrangian->priced + lagrangian->n_priced; priced++)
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
turn(Lagrangian *lagrangian, double share)
{
	double squares = 0;
	double own_squares = 0;

	for (Priced *priced = lagrangian->priced;
		 priced < lagrangian->priced + lagrangian->n_priced; priced++)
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
step(Lagrangian *lagrangian, double length)
{
	for (Priced *priced = lagrangian->priced;
		 priced < lagrangian->priced + lagrangian->n_priced; priced++)
	{
		double price = priced->price + length * priced->pace * priced->direction;

		if (price * priced->price < 0 && priced->least < priced->most)
			price = 0;
		priced->price = isfinite(price) ? MAX(price, priced->least_price) : priced->price;
	}
	env_tick(lagrangian->env, 2 * (int64_t) lagrangian->n_priced);
}

/* How far above 0 the steps aim: about what one variable matters. */
static double
overshoot(const Lagrangian *lagrangian)
{
	double sum = 0;

	for (int32_t i = 0; i < lagrangian->n_free; i++)
		sum += fabs(lagrangian->reduced[i]);
	return sum > 0 ? ASCENT_OVERSHOOT * sum / lagrangian->n_free : 1;
}

static void
keep_prices(Lagrangian *lagrangian)
{
	for (int32_t i = 0; i < lagrangian->n_knapsacks; i++)
		lagrangian->prices[lagrangian->knapsacks[i].constraint] =
			lagrangian->knapsacks[i].price;
	for (int32_t r = 0; r < lagrangian->n_priced; r++)
		lagrangian->prices[lagrangian->priced[r].constraint] =
			lagrangian->priced[r].price;
}

AscentResult
subgradient_ascend(Lagrangian *lagrangian, Ascent ascent, bool stops_if_feasible)
{
	double pace = ASCENT_PACE;
	double best = -INFINITY;
	double target = 0;
	int32_t n_idle = 0;

	for (int32_t n_steps = 0; n_steps < ascent.most_steps && pace > ASCENT_LEAST_PACE;
		 n_steps++)
	{
		double violation = lagrangian_solve(lagrangian, NO_RISES);
		double share = MAX(1.0 / (n_steps + 1), ASCENT_SHARE);

		if (violation > best || n_steps == 0)
			keep_prices(lagrangian);
		if (violation > 0)
			return ASCENT_CUT_OFF;
		n_idle = violation > best ? 0 : n_idle + 1;
		lagrangian->violation = best = MAX(best, violation);
		target = n_steps == 0 ? overshoot(lagrangian) : target;
		sum_constraints(lagrangian, MAX(1.0 / (n_steps + 1), ASCENT_MEAN_SHARE));
		if (stops_if_feasible && is_feasible(lagrangian))
			return ASCENT_FEASIBLE;
		if (n_idle >= ascent.patience)
		{
			pace /= 2;
			n_idle = 0;
		}

		double squares = turn(lagrangian, share);

		if (!(squares > 0) || isinf(violation) || lagrangian->env->expired)
			break;
		step(lagrangian, pace * (target - best) / squares);
	}
	for (int32_t r = 0; r < lagrangian->n_priced; r++)
		lagrangian->priced[r].price =
			lagrangian->prices[lagrangian->priced[r].constraint];
	return ASCENT_ENDED;
}
