/*
 * cover.c
 *	  Packing any kits: all within the region are listed, and the search chooses.
 *
 * To the search each kit is a row, from its first part to its last, with all its parts as
 * the members of a limit.
 */
#include "core/base/guest.h"
#include "core/input/pairs.h"
#include "packing.h"

typedef struct Cover
{
	Packer *packer;
	Batch kits;
	int32_t least;
	int32_t most;
	int64_t last_work;
} Cover;

/* A kit's columns are its gain of 1, and its number as the label that has the members. */
static VaContents
add_kits(Arena *arena, const Cover *cover, VaPairs *pairs)
{
	const Stock *stock = cover->packer->stock;
	int32_t *first = TAKE(arena, int32_t, cover->kits.count + 1);
	VaRun *runs = TAKE(arena, VaRun, (size_t) cover->kits.count * stock->n_slots);

	first[0] = 0;
	for (int32_t kit = 0; kit < cover->kits.count; kit++)
	{
		const int32_t *rows = batch_kit(stock, &cover->kits, kit);

		first[kit + 1] = first[kit];
		for (int32_t slot = 0; slot < stock->n_slots; slot++)
			runs[first[kit + 1]++] =
				(VaRun){stock->part_of[rows[slot]], stock->part_of[rows[slot]] + 1};
		va_pairs_add(pairs, 1, &stock->part_of[rows[0]],
					 &stock->part_of[rows[stock->n_slots - 1]], (double[]){1, kit});
		env_tick(arena->env, 2 * (int64_t) stock->n_slots + 32);
	}
	return (VaContents){stock_n_parts(stock), first, runs, false};
}

static void
solve_cover(Guest *guest, void *context)
{
	Cover *cover = context;
	const Stock *stock = cover->packer->stock;
	int32_t n_parts = stock_n_parts(stock);
	VaPairs *pairs = va_pairs_create(&guest->host, 2, true);
	Arena arena = {.env = pairs->env};

	guest->inner = pairs->env;

	VaContents members = add_kits(&arena, cover, pairs);
	int32_t *parts = TAKE(&arena, int32_t, n_parts);
	double *least = TAKE(&arena, double, n_parts);
	double *most = TAKE(&arena, double, n_parts);

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
		for (int32_t part = stock->first_part[bin]; part < stock->first_part[bin + 1];
			 part++)
		{
			parts[part] = part;
			least[part] =
				bin_parts(stock, bin) == (int64_t) cover->least * bin_slots(stock, bin)
					? 1
					: -INFINITY;
			most[part] = 1;
			env_tick(arena.env, 4);
		}

	VaSide side = {.count = n_parts, .least = TAKE_ZEROED(&arena, int64_t, n_parts)};
	VaLimit limits[2] = {
		{&(VaGroups){1, (int[]){0}, n_parts, parts, 0, (const VaContents *[]){&members}},
		 VA_COUNT, .least = least, .most = most},
		{&(VaGroups){.count = 1}, VA_COUNT, .least = &(double){cover->least},
		 .most = &(double){stock->n_kits}}};
	VaInstance *instance = va_instance_create(
		&(VaInput){pairs, side, side, .maximize = true, .n_attributes = 1,
				   .attributes = &(VaAttribute){true, cover->kits.count, NULL},
				   .n_limits = 2, .limits = limits});
	VaSolution solution = va_solve(
		instance,
		&(VaOptions){.time_limit = (double) (cover->last_work - guest->outer->work)});

	if (solution.stop == VA_STOP_MEMORY && solution.status != VA_OPTIMAL)
		env_refuse(arena.env);
	if (solution.status == VA_BLOCKED || solution.status == VA_OVER_BUDGET)
		cover->most = cover->least - 1;
	if (solution.status != VA_OPTIMAL && solution.status != VA_FEASIBLE)
		return;
	cover->most = (int32_t) MIN(solution.bound, cover->most);
	for (int32_t i = 0; i < solution.assignment.count; i++)
		env_copy(arena.env, batch_kit(stock, &cover->packer->found, i),
				 batch_kit(stock, &cover->kits, solution.assignment.choices[i].row),
				 (size_t) stock->n_slots * sizeof(int32_t));
	cover->packer->found.count = solution.assignment.count;
}

int32_t
cover_pack(Packer *packer, const Region *region, int32_t least, int64_t work)
{
	Cover cover = {packer, {0}, least, packer->stock->n_kits, packer->env->work + work};

	packer->found.count = 0;
	if (listing_fill(packer, region, cover.last_work, &cover.kits))
	{
		cover.most = listing_most(packer, &cover.kits, NULL, cover.kits.count);
		if (cover.most >= least && !packer->env->expired &&
			!guest_run(packer->env, solve_cover, &cover))
			env_refuse(packer->env);
	}
	env_free(packer->env, cover.kits.rows);
	return cover.most;
}
