/*
 * bench.c
 *	  Keeping the kits' energies and the copy of their values up to date.
 */
#include "bench.h"

#define LARGEST_IMAGE 1e15 /* so that no sum of squares overflows a float */

Bench
bench_create(Arena *arena, const Stock *stock, Referee *referee)
{
	size_t n_values = stock->n_values;
	size_t n_blocks = (stock->n_kits + PARTNERS - 1) / PARTNERS;
	Bench bench = {
		.env = arena->env,
		.kernels = kernels_choose(arena->env->host->simd),
		.stock = stock,
		.referee = referee,
		.batch = batch_create(arena, stock),
		.spares = TAKE(arena, int32_t, stock_n_parts(stock)),
		.n_spares = TAKE(arena, int32_t, stock->n_bins),
		.slots = TAKE(arena, int32_t, stock->n_slots),
		.sums = TAKE(arena, double, stock->n_kits *n_values),
		.energies = TAKE(arena, double, stock->n_kits),
		.weights = TAKE(arena, double, stock->n_kits),
		.over = TAKE(arena, int32_t, stock->n_kits),
		.place_over = TAKE(arena, int32_t, stock->n_kits),
		.centre = TAKE_ZEROED(arena, double, n_values),
		.steepness = TAKE_ZEROED(arena, double, n_values),
		.origin = TAKE_ZEROED(arena, double, n_values),
		.factors = TAKE_ZEROED(arena, double, n_values),
		.axis = TAKE_ZEROED(arena, double, n_values),
		.images = TAKE_ZEROED(arena, float, stock_n_rows(stock) * n_values),
		.blocks = TAKE_ZEROED(arena, float,
							  n_blocks *(stock->n_slots + 1) * n_values * PARTNERS),
		.lanes = TAKE(arena, float, (2 * MOST_CHOSEN + 2) * n_values * PARTNERS),
		.scratch = TAKE(arena, double, 4 * n_values)};

	for (int32_t slot = 0; slot < stock->n_slots; slot++)
	{
		bench.slots[slot] = slot;
		env_tick_at(arena->env, slot);
	}
	bench_load(&bench, &(Batch){0});
	return bench;
}

static inline double
fourth_power(double height)
{
	double square = height > 0 ? MIN(height * height, 1e50) : 0;

	return square * square;
}

double
bench_energy(const Bench *bench, const double *sums)
{
	const Stock *stock = bench->stock;
	double energy = 0;

	if (stock->norm == VA_NORM_RMS)
		return fourth_power(1 +
							(stock_distance(stock, sums, bench->centre) - bench->bar) *
								bench->steepness[0]);
	for (int k = 0; k < stock->n_values; k++)
	{
		double deviation = sums[k] - bench->centre[k];

		deviation = stock->is_one_sided ? deviation : fabs(deviation);
		energy += fourth_power(1 + (deviation - bench->bar) * bench->steepness[k]);
	}
	return energy;
}

void
bench_project(const Bench *bench, const double *values, const double *origin,
			  float *image, int stride)
{
	double along = 0;

	for (int k = 0; k < bench->stock->n_values; k++)
		along += (values[k] - origin[k]) * bench->factors[k] * bench->axis[k];
	for (int k = 0; k < bench->stock->n_values; k++)
	{
		double value =
			(values[k] - origin[k]) * bench->factors[k] + along * bench->axis[k];

		image[(size_t) k * stride] =
			(float) (value > -LARGEST_IMAGE ? MIN(value, LARGEST_IMAGE) : -LARGEST_IMAGE);
	}
	env_tick(bench->env, 2 * (int64_t) bench->stock->n_values + 2);
}

void
bench_put(Bench *bench, int32_t kit, int32_t slot, int32_t row)
{
	size_t n_values = bench->stock->n_values;
	float *cell = bench_cell(bench, kit, slot);

	batch_kit(bench->stock, &bench->batch, kit)[slot] = row;
	for (size_t k = 0; k < n_values; k++)
		cell[k * PARTNERS] = bench->images[row * n_values + k];
	env_tick(bench->env, (int64_t) n_values + 4);
}

static void
set_over(Bench *bench, int32_t kit, bool is_over)
{
	int32_t place = bench->place_over[kit];

	if (is_over && place < 0)
		bench->over[bench->place_over[kit] = bench->n_over++] = kit;
	if (is_over || place < 0)
		return;
	bench->place_over[bench->over[place] = bench->over[--bench->n_over]] = place;
	bench->place_over[kit] = -1;
}

void
bench_rate(Bench *bench, int32_t kit)
{
	const double *sums = bench_sums(bench, kit);

	bench->energies[kit] = bench_energy(bench, sums);
	set_over(bench, kit, stock_distance(bench->stock, sums, bench->centre) >= bench->bar);
	bench_project(bench, sums, bench->origin,
				  bench_cell(bench, kit, bench->stock->n_slots), PARTNERS);
	env_tick(bench->env, 3 * (int64_t) bench->stock->n_values + 8);
}

static void
open_kit(Bench *bench)
{
	int32_t kit = bench->batch.count++;

	stock_sum(bench->env, bench->stock, batch_kit(bench->stock, &bench->batch, kit),
			  bench_sums(bench, kit));
	bench->weights[kit] = 1;
	bench->place_over[kit] = -1;
	bench_rate(bench, kit);
}

void
bench_load(Bench *bench, const Batch *batch)
{
	const Stock *stock = bench->stock;
	Arena arena = {.env = bench->env};
	bool *is_used = TAKE_ZEROED(&arena, bool, stock_n_parts(stock));

	bench->batch.count = bench->n_over = 0;
	for (int32_t kit = 0; kit < batch->count; kit++)
	{
		for (int32_t slot = 0; slot < stock->n_slots; slot++)
		{
			is_used[stock->part_of[batch_kit(stock, batch, kit)[slot]]] = true;
			bench_put(bench, kit, slot, batch_kit(stock, batch, kit)[slot]);
		}
		open_kit(bench);
	}
	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		bench->n_spares[bin] = 0;
		for (int32_t part = stock->first_part[bin]; part < stock->first_part[bin + 1];
			 part++)
		{
			if (!is_used[part])
				bench->spares[stock->first_part[bin] + bench->n_spares[bin]++] = part;
			env_tick(bench->env, 2);
		}
	}
	arena_free(&arena);
}

void
bench_add_kit(Bench *bench)
{
	const Stock *stock = bench->stock;

	for (int32_t slot = 0; slot < stock->n_slots; slot++)
	{
		int32_t bin = stock->bin_of[slot];
		int32_t *spares = bench->spares + stock->first_part[bin];
		int32_t place = bench_draw(bench, bench->n_spares[bin]);

		bench_put(bench, bench->batch.count, slot, stock->first_row[spares[place]]);
		spares[place] = spares[--bench->n_spares[bin]];
	}
	open_kit(bench);
}

void
bench_drop_kit(Bench *bench, int32_t kit)
{
	const Stock *stock = bench->stock;
	int32_t last = --bench->batch.count;

	for (int32_t slot = 0; slot < stock->n_slots; slot++)
	{
		int32_t bin = stock->bin_of[slot];

		bench->spares[stock->first_part[bin] + bench->n_spares[bin]++] =
			stock->part_of[batch_kit(stock, &bench->batch, kit)[slot]];
		bench_put(bench, kit, slot, batch_kit(stock, &bench->batch, last)[slot]);
	}
	set_over(bench, last, false);
	if (kit == last)
		return;
	memcpy(bench_sums(bench, kit), bench_sums(bench, last),
		   (size_t) stock->n_values * sizeof(double));
	bench->weights[kit] = bench->weights[last];
	bench_rate(bench, kit);
}

static void
find_mean(Bench *bench, double *mean)
{
	memset(mean, 0, (size_t) bench->stock->n_values * sizeof(double));
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		for (int k = 0; k < bench->stock->n_values; k++)
			mean[k] += bench_sums(bench, kit)[k];
		env_tick(bench->env, bench->stock->n_values);
	}
	for (int k = 0; k < bench->stock->n_values; k++)
		mean[k] /= bench->batch.count;
}

/* The mean kit may be at the bar or beyond, while some are not yet near it. */
static double
steepness_for(const Bench *bench, double reach, double scatter)
{
	double least = bench->stock->is_whole ? 0.5 : 0x1p-40 * fabs(bench->bar) + 0x1p-1000;

	return 1 / MAX(MAX(bench->bar - reach, scatter), least);
}

/*
 * In the copy, the bar is about as far from the mean kit in every direction.  Off the
 * centre, a ball leaves less room along its radius than across.
 */
static void
measure(Bench *bench, const double *mean, double *factors, double *axis)
{
	const Stock *stock = bench->stock;
	double reach = stock_distance(stock, mean, bench->centre);
	double *scatter = axis;

	memset(scatter, 0, (size_t) stock->n_values * sizeof(double));
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		const double *sums = bench_sums(bench, kit);

		if (stock->norm == VA_NORM_RMS)
			scatter[0] += fabs(stock_distance(stock, sums, bench->centre) - reach);
		for (int k = 0; stock->norm == VA_NORM_MAX && k < stock->n_values; k++)
			scatter[k] += fabs(sums[k] - mean[k]);
		env_tick(bench->env, 2 * (int64_t) stock->n_values);
	}
	for (int k = 0; k < stock->n_values; k++)
	{
		double own = mean[k] - bench->centre[k];

		if (stock->norm == VA_NORM_MAX)
			factors[k] = bench->steepness[k] =
				steepness_for(bench, stock->is_one_sided ? own : fabs(own),
							  scatter[k] / bench->batch.count);
		else if (k == 0)
			bench->steepness[0] =
				steepness_for(bench, reach, scatter[0] / bench->batch.count);
		axis[k] = 0;
	}
	if (stock->norm == VA_NORM_MAX)
		return;

	double stretch = sqrt(1 + 2 * reach * bench->steepness[0]);

	for (int k = 0; k < stock->n_values; k++)
	{
		factors[k] = bench->steepness[0] / stretch;
		if (reach > 0)
			axis[k] = (mean[k] - bench->centre[k]) / reach *
					  sqrt((stretch - 1) / stock->n_values);
	}
}

static void
copy_values(Bench *bench)
{
	const Stock *stock = bench->stock;

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		/* A part that is in use is unlikely to be a huge one. */
		const double *origin =
			stock_values(stock, bench->batch.rows[stock->first_slot[bin]]);

		for (int32_t row = stock->first_row[stock->first_part[bin]];
			 row < stock->first_row[stock->first_part[bin + 1]]; row++)
			bench_project(bench, stock_values(stock, row), origin,
						  bench->images + (size_t) row * stock->n_values, 1);
	}
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
		for (int32_t slot = 0; slot < stock->n_slots; slot++)
			bench_put(bench, kit, slot, batch_kit(stock, &bench->batch, kit)[slot]);
}

void
bench_aim(Bench *bench, double bar, const double *centre)
{
	int n_values = bench->stock->n_values;
	size_t size = (size_t) n_values * sizeof(double);
	double *mean = bench->scratch;
	double *factors = mean + n_values;
	double *axis = factors + n_values;
	bool is_stale = false;
	double squares = 0;

	bench->bar = bar;
	memcpy(bench->centre, centre, size);
	find_mean(bench, mean);
	measure(bench, mean, factors, axis);
	for (int k = 0; k < n_values; k++)
		is_stale |= fabs(factors[k] - bench->factors[k]) > COPY_DRIFT * factors[k] ||
					fabs(axis[k] - bench->axis[k]) > COPY_DRIFT * (1 + fabs(axis[k]));
	memcpy(bench->origin, mean, size);
	if (is_stale)
	{
		memcpy(bench->factors, factors, size);
		memcpy(bench->axis, axis, size);
		copy_values(bench);
	}
	for (int32_t kit = 0; kit < bench->batch.count; kit++)
	{
		const float *image = bench_cell(bench, kit, bench->stock->n_slots);

		bench_rate(bench, kit);
		for (size_t k = 0; k < (size_t) n_values; k++)
			squares += (double) image[k * PARTNERS] * image[k * PARTNERS];
	}
	bench->margin = PROPOSAL_MARGIN * MAX(squares / bench->batch.count, 0.25);
}
