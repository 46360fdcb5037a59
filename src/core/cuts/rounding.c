/*
 * rounding.c
 *	  Mixed-integer rounding of a sum of constraints (Marchand and Wolsey).
 *
 * Each variable is replaced by its distance from its nearer bound, and each constraint
 * gets its distance from its nearer end as a slack.  All these are whole and not
 * negative.  The sum is divided, and its values are rounded down by a function that is
 * superadditive.  On a row of the simplex tableau this gives Gomory's cut.
 */
#include <float.h>

#include "separator.h"

#define LEAST_FRACTION 1e-7 /* of the upper end, once divided */
#define MOST_FRACTION 0.999
#define MOST_DIVISORS 8
#define MOST_FLIPS 12

/* The distances that are not 0 at the point come first. */
typedef struct Rounder
{
	Separator *separator;
	Distance *distances;
	int32_t n_inside;
	double most;
	double idle_squares; /* of the others' values */
} Rounder;

static void
add_multiple(Separator *separator, Multiple multiple)
{
	const Constraint *constraint = &separator->program->constraints[multiple.constraint];
	double activity = separator->activities[multiple.constraint];
	double ends[2] = {(double) constraint->ends[LOWER], (double) constraint->ends[UPPER]};
	int end = ends[UPPER] - activity <= activity - ends[LOWER];

	if (!has_end(constraint, end))
		return;
	inequality_add(separator, constraint, end, multiple.factor);
	if (constraint->ends[LOWER] < constraint->ends[UPPER])
		separator->distances[separator->n_distances++] = (Distance){
			~multiple.constraint, end, end == UPPER ? multiple.factor : -multiple.factor,
			fabs(ends[end] - activity),
			MIN(ends[UPPER] - ends[LOWER], constraint->mass + fabs(ends[end]))};
}

/* Returns the upper end of the distances' sum. */
static double
list_distances(Separator *separator)
{
	Inequality *sum = &separator->sum;
	double error = 0;

	for (int32_t i = 0; i < sum->terms.count; i++)
	{
		int32_t j = sum->terms.index[i];
		const Whole *bounds = separator->tree->domain.bounds[j];
		double value = sum->terms.value[j];
		double at = separator->point[j];
		double doubt = (sum->n_added + 4) * DBL_EPSILON * sum->magnitudes[j] +
					   NEGLIGIBLE * NEGLIGIBLE;
		int end = (double) bounds[UPPER] - at < at - (double) bounds[LOWER];

		if (fabs(value) <= 1e-11 * sum->magnitudes[j])
		{
			doubt += fabs(value);
			value = 0;
		}
		error += doubt * reach_of(bounds);
		sum_add(&sum->most, -value * (double) bounds[end]);
		if (value != 0 && bounds[LOWER] < bounds[UPPER])
			separator->distances[separator->n_distances++] = (Distance){
				j, end, end == LOWER ? value : -value, fabs(at - (double) bounds[end]),
				(double) (bounds[UPPER] - bounds[LOWER])};
	}
	env_tick(separator->env, 6 * (int64_t) sum->terms.count);

	double most = sum_value(&sum->most) + error + 4 * DBL_EPSILON * sum->most.magnitude;

	inequality_clear(sum);
	return most;
}

/* In this form a slight negative value keeps its digits. */
static inline double
rounded(double value, double steepness)
{
	return MAX(floor(value), ceil(value) - (ceil(value) - value) * steepness);
}

/* An estimate of the cut's efficacy, which takes each slack for a variable of its own. */
static double
try_divisor(const Rounder *rounder, double divisor)
{
	double most = rounder->most / divisor;
	double fraction = most - floor(most);
	double excess = -floor(most);
	double squares = rounder->idle_squares / (divisor * divisor) + 1e-9;

	if (!(fraction > LEAST_FRACTION && fraction < MOST_FRACTION && fabs(most) < 1e12))
		return 0;
	for (const Distance *distance = rounder->distances;
		 distance < rounder->distances + rounder->n_inside; distance++)
	{
		double value = rounded(distance->value / divisor, 1 / (1 - fraction));

		excess += value * distance->at;
		squares += value * value;
	}
	env_tick(rounder->separator->env, 3 * (int64_t) rounder->n_inside + 8);
	return excess > WHOLE_ENOUGH ? excess / sqrt(squares) : 0;
}

static inline void
keep_better(const Rounder *rounder, double divisor, double *best, double *efficacy)
{
	double own = try_divisor(rounder, divisor);

	if (own > *efficacy * 1.001)
	{
		*efficacy = own;
		*best = divisor;
	}
}

static void
flip(Rounder *rounder, Distance *distance)
{
	double change = distance->value * distance->range;

	rounder->most += 2 * DBL_EPSILON * (fabs(change) + fabs(rounder->most)) - change;
	*distance = (Distance){distance->index, !distance->end, -distance->value,
						   distance->range - distance->at, distance->range};
}

/*
 * Returns 0 if none gives a cut.  It may measure some variables from their other bounds.
 */
static double
choose_divisor(Rounder *rounder, bool is_scaled)
{
	double efficacy = 0;
	double best = 0;
	double largest = 0;
	int n_tried = 0;

	if (is_scaled)
		keep_better(rounder, 1, &best, &efficacy);
	for (int32_t i = 0; !is_scaled && i < rounder->separator->n_distances; i++)
	{
		const Distance *distance = &rounder->distances[i];

		largest = MAX(largest, distance->index >= 0 ? fabs(distance->value) : 0);
		if (i < rounder->n_inside && distance->index >= 0 && n_tried++ < MOST_DIVISORS)
			keep_better(rounder, fabs(distance->value), &best, &efficacy);
	}
	if (largest > 0)
		keep_better(rounder, largest, &best, &efficacy);

	double first = best > 0 ? best : is_scaled ? 1 : largest;

	for (int parts = 2; first > 0 && parts <= 8; parts += 1 + (parts == 4) * 3)
		keep_better(rounder, first / parts, &best, &efficacy);
	for (int32_t i = 0; best > 0 && i < MIN(rounder->n_inside, MOST_FLIPS); i++)
	{
		double before = efficacy;

		if (rounder->distances[i].index < 0 || rounder->distances[i].range > WIDE_RANGE)
			continue;
		flip(rounder, &rounder->distances[i]);
		keep_better(rounder, best, &best, &efficacy);
		if (efficacy == before)
			flip(rounder, &rounder->distances[i]);
	}
	return best;
}

static bool
write_cut(const Rounder *rounder, double divisor)
{
	Separator *separator = rounder->separator;
	const Distance *end = rounder->distances + separator->n_distances;
	double mass = fabs(rounder->most);
	double error = 0;

	for (const Distance *distance = rounder->distances; distance < end; distance++)
		mass += fabs(distance->value) * distance->range;

	double most = (rounder->most + 4 * DBL_EPSILON * mass) / divisor;
	double steepness = 1 / (1 - (most - floor(most)));

	if (!(steepness < 2 / (1 - MOST_FRACTION)))
		return false;
	for (const Distance *distance = rounder->distances; distance < end; distance++)
	{
		double value = rounded(distance->value / divisor, steepness);

		if (value == 0)
			continue;
		error += (fabs(value) + fabs(ceil(value))) * distance->range;
		inequality_add_distance(separator, distance, value);
	}
	env_tick(separator->env, 6 * (int64_t) separator->n_distances);
	sum_add(&separator->sum.most, floor(most));
	sum_add(&separator->sum.most, 8 * DBL_EPSILON * steepness * error);
	return separator_add_cut(separator);
}

bool
separate_by_rounding(Separator *separator, const Multiple *multiples, int32_t count,
					 bool is_scaled)
{
	Distance *distances = separator->distances;
	Rounder rounder = {.separator = separator, .distances = distances};

	separator->n_distances = 0;
	for (int32_t i = 0; i < count; i++)
		add_multiple(separator, multiples[i]);
	rounder.most = list_distances(separator);
	for (int32_t i = 0; i < separator->n_distances; i++)
	{
		Distance distance = distances[i];

		if (distance.at <= WHOLE_ENOUGH)
		{
			rounder.idle_squares +=
				distance.index >= 0 ? distance.value * distance.value : 0;
			continue;
		}
		distances[i] = distances[rounder.n_inside];
		distances[rounder.n_inside++] = distance;
	}

	double divisor = choose_divisor(&rounder, is_scaled);

	return divisor > 0 && write_cut(&rounder, divisor);
}
