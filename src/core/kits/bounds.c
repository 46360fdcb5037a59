/*
 * bounds.c
 *	  Bounds from the mean of some kits, from common divisors, and from single parts.
 *
 * Take the j highest parts that a bin must give.  Some j kits hold them, and the rest
 * of those kits is at least the lowest parts of all.  So one of them has at least the
 * mean of that.  With j at the number of kits, it is the mean kit.
 */
#include "bounds.h"

#include "core/base/order.h"
#include "core/input/scale.h"

/* The lowest of each part's values, or of their negations, as sums of a bin's first. */
typedef struct Ladder
{
	Sum *sums; /* a bin's start at its first part plus its number */
	double sign;
	double target;
	double step;    /* all kits' sums differ by multiples of it; or 0 */
	double residue; /* one such sum */
} Ladder;

typedef struct Surveyor
{
	Env *env;
	const Stock *stock;
	Ladder (*ladders)[2]; /* by value */
	double *gaps;         /* work space, by value */
	double *zeros;
} Surveyor;

double
kits_rounding(Env *env, const Stock *stock, int k)
{
	double largest = 0;

	for (int32_t row = 0; !stock->is_whole && row < stock_n_rows(stock); row++)
	{
		largest = MAX(largest, fabs(stock_values(stock, row)[k]));
		env_tick_at(env, row);
	}
	return stock->is_whole ? 0
						   : (stock->n_slots + 4.0) * DBL_EPSILON *
								 (largest * stock->n_slots + fabs(stock->target[k]));
}

static double
lowest_of_part(Env *env, const Stock *stock, int32_t part, int k, double sign)
{
	double lowest = INFINITY;

	for (int32_t row = stock->first_row[part]; row < stock->first_row[part + 1]; row++)
	{
		lowest = MIN(lowest, sign * stock_values(stock, row)[k]);
		env_tick(env, 2);
	}
	return lowest;
}

static void
find_lattice(Env *env, const Stock *stock, int k, Ladder *ladder)
{
	for (int32_t bin = 0; stock->is_whole && bin < stock->n_bins; bin++)
	{
		int32_t first = stock->first_row[stock->first_part[bin]];
		double base = stock_values(stock, first)[k];

		ladder->residue += ladder->sign * base * bin_slots(stock, bin);
		for (int32_t row = first;
			 ladder->step != 1 && row < stock->first_row[stock->first_part[bin + 1]];
			 row++)
		{
			ladder->step =
				common_divisor(stock_values(stock, row)[k] - base, ladder->step);
			env_tick(env, 32);
		}
		env_tick(env, 4);
	}
}

static Ladder
ladder_create(Arena *arena, const Stock *stock, int k, double sign)
{
	Env *env = arena->env;
	Arena scratch = {.env = env};
	double *values = TAKE(&scratch, double, stock_n_parts(stock));
	int32_t *order = TAKE(&scratch, int32_t, stock_n_parts(stock));
	Ladder ladder = {TAKE(arena, Sum, stock_n_parts(stock) + stock->n_bins), sign,
					 .target = sign * stock->target[k]};

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		int32_t first = stock->first_part[bin];
		Sum *sums = ladder.sums + first + bin;

		for (int32_t part = first; part < stock->first_part[bin + 1]; part++)
			values[order[part] = part] = -lowest_of_part(env, stock, part, k, sign);
		sort_items(env, order + first, bin_parts(stock, bin), higher_precedes, values);
		sums[0] = (Sum){0};
		for (int32_t i = 0; i < bin_parts(stock, bin); i++)
		{
			sums[i + 1] = sums[i];
			sum_add(&sums[i + 1], -values[order[first + i]]);
			env_tick(env, 4);
		}
	}
	find_lattice(env, stock, k, &ladder);
	arena_free(&scratch);
	return ladder;
}

static inline void
add_lowest(const Stock *stock, const Ladder *ladder, int32_t bin, int32_t count,
		   double sign, Sum *total)
{
	const Sum *sum = ladder->sums + stock->first_part[bin] + bin + count;

	sum_add(total, sign * sum->value);
	sum_add(total, sign * sum->error);
	total->magnitude += sum->magnitude * 0x1p-20;
}

/* The total of the lowest parts that so many kits can have. */
static Sum
lowest_total(const Surveyor *surveyor, const Ladder *ladder, int32_t n_kits)
{
	const Stock *stock = surveyor->stock;
	Sum total = {0};

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		add_lowest(stock, ladder, bin, n_kits * bin_slots(stock, bin), 1, &total);
		env_tick(surveyor->env, 8);
	}
	return total;
}

/* The highest of some kits with at least this total has at least what is returned. */
static double
least_highest(const Stock *stock, const Ladder *ladder, Sum total, int32_t count)
{
	double mean = sum_value(&total) / count;
	double error = 4 * DBL_EPSILON * (fabs(mean) + 0x1p-20 * total.magnitude / count) +
				   (stock->is_whole ? 0 : 4 * DBL_EPSILON * total.magnitude / count);

	if (!stock->is_whole)
		return mean - error;
	if (ladder->step == 0)
		return ladder->residue;
	return ladder->residue -
		   floor_to_grid(ladder->residue - ceil(mean - error), ladder->step);
}

/*
 * Returns a least for the highest sum among so many kits.  The spread is raised to what
 * is between that and the mean of the other kits.
 */
static double
bound_highest(const Surveyor *surveyor, const Ladder ladders[2], int side, int32_t n_kits,
			  double *spread)
{
	const Stock *stock = surveyor->stock;
	const Ladder *ladder = &ladders[side];
	Sum opposite = lowest_total(surveyor, &ladders[!side], n_kits);
	double highest =
		least_highest(stock, ladder, lowest_total(surveyor, ladder, n_kits), n_kits);

	for (int32_t j = 1; j < n_kits; j += 1 + j / 16)
	{
		Sum base = lowest_total(surveyor, ladder, j);

		for (int32_t bin = 0; bin < stock->n_bins; bin++)
		{
			int32_t size = bin_slots(stock, bin);
			Sum total = base;

			add_lowest(stock, ladder, bin, j * size, -1, &total);
			add_lowest(stock, ladder, bin, j * (size - 1), 1, &total);
			add_lowest(stock, ladder, bin, n_kits * size, 1, &total);
			add_lowest(stock, ladder, bin, n_kits * size - j, -1, &total);

			Sum others = opposite;
			double own = least_highest(stock, ladder, total, j);

			sum_add(&others, total.value);
			sum_add(&others, total.error);
			others.magnitude += total.magnitude;
			highest = MAX(highest, own);
			*spread = MAX(
				*spread, own + least_highest(stock, &ladders[!side], others, n_kits - j));
			env_tick(surveyor->env, 100);
		}
	}
	return highest;
}

/* The distance from the target to the nearest sum that the divisors allow. */
static double
lattice_gap(const Stock *stock, const Ladder *ladder)
{
	double above = ladder->target - ladder->residue;

	if (!stock->is_whole || ladder->step == 0)
		return stock->is_whole ? fabs(above) : 0;
	above -= floor_to_grid(above, ladder->step);
	return MIN(above, ladder->step - above);
}

/* The error of a kit is convex, so the worst is at least that of the mean kit. */
static double
bound_by_mean(const Surveyor *surveyor, int32_t n_kits)
{
	const Stock *stock = surveyor->stock;

	for (int k = 0; k < stock->n_values; k++)
	{
		surveyor->gaps[k] = lattice_gap(stock, &surveyor->ladders[k][0]);
		for (const Ladder *ladder = surveyor->ladders[k];
			 ladder < surveyor->ladders[k] + 2; ladder++)
		{
			Sum total = lowest_total(surveyor, ladder, n_kits);

			sum_add_times(&total, -ladder->target, n_kits);
			surveyor->gaps[k] =
				MAX(surveyor->gaps[k],
					(sum_value(&total) - 8 * DBL_EPSILON * total.magnitude) / n_kits);
		}
	}
	return stock_distance(stock, surveyor->gaps, surveyor->zeros);
}

/* No batch of so many kits has a lower worst error, or under "spread" a lower spread. */
static double
bound_batch(const Surveyor *surveyor, int32_t n_kits)
{
	const Stock *stock = surveyor->stock;
	double error = bound_by_mean(surveyor, n_kits);
	double spread = 0;

	for (int k = 0; k < stock->n_values; k++)
		surveyor->gaps[k] = lattice_gap(stock, &surveyor->ladders[k][0]);
	for (int k = 0; k < stock->n_values; k++)
	{
		double highest =
			bound_highest(surveyor, surveyor->ladders[k], 0, n_kits, &spread);
		double lowest =
			-bound_highest(surveyor, surveyor->ladders[k], 1, n_kits, &spread);
		double gap = surveyor->gaps[k];

		spread = MAX(spread, highest - lowest);
		surveyor->gaps[k] =
			MAX(gap, MAX(highest - stock->target[k], stock->target[k] - lowest));
		error = MAX(error, stock_distance(stock, surveyor->gaps, surveyor->zeros));
		surveyor->gaps[k] = gap;
		env_tick(surveyor->env, 2 * (int64_t) stock->n_values);
	}
	return stock->goal == VA_KITS_SPREAD ? spread : error;
}

double
kits_bound(Env *env, const Stock *stock)
{
	Arena arena = {.env = env};
	Surveyor surveyor = {env, stock,
						 arena_take(&arena, stock->n_values * sizeof(Ladder[2])),
						 TAKE(&arena, double, stock->n_values),
						 TAKE_ZEROED(&arena, double, stock->n_values)};
	int32_t most = stock->n_kits;
	double bound = stock->goal == VA_KITS_YIELD ? -most : 0;

	for (int i = 0; i < 2 * stock->n_values && !env->expired; i++)
		surveyor.ladders[i / 2][i % 2] =
			ladder_create(&arena, stock, i / 2, i % 2 == 0 ? 1 : -1);
	if (!env->expired && stock->goal != VA_KITS_YIELD)
		bound = bound_batch(&surveyor, most);

	/* If no batch of some size is within the tolerance, no larger one is. */
	for (int32_t least = 0;
		 !env->expired && stock->goal == VA_KITS_YIELD && least < most;)
	{
		int32_t middle = most - (most - least) / 2;

		if (bound_batch(&surveyor, middle) > stock->tolerance)
			bound = -(most = middle - 1);
		else
			least = middle;
	}
	arena_free(&arena);
	return bound;
}
