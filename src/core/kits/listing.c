/*
 * listing.c
 *	  All the kits within a region.
 */
#include "packing.h"

#define WORK_A_PART 200 /* that a search takes at least for each listed kit */

typedef struct Listing
{
	Packer *packer;
	Batch *kits;
	int64_t last_work;
} Listing;

static bool
take_kit(void *context, const int32_t *rows)
{
	const Listing *listing = context;
	const Stock *stock = listing->packer->stock;
	Env *env = listing->packer->env;
	Batch *kits = listing->kits;

	RESERVE(env, kits->rows, (kits->count + 1) * (size_t) stock->n_slots);
	memcpy(batch_kit(stock, kits, kits->count++), rows,
		   (size_t) stock->n_slots * sizeof(int32_t));
	return kits->count < LISTED_KITS &&
		   env->work + WORK_A_PART * (int64_t) kits->count * stock->n_slots <
			   listing->last_work;
}

bool
listing_fill(Packer *packer, const Region *region, int64_t last_work, Batch *kits)
{
	Arena arena = {.env = packer->env};
	Walk walk = {region, TAKE(&arena, int32_t, packer->stock->n_slots), false, take_kit,
				 &(Listing){packer, kits, last_work}};
	bool is_complete = true;

	packer_revive(packer);
	walk.rows[0] = -1;
	if (packer->n_front == 0)
		is_complete = packer_walk(packer, &walk);
	while (is_complete &&
		   packer_next_half(packer, (VaRun){0, packer->n_front}, walk.rows))
		is_complete = packer_walk(packer, &walk) && packer->env->work < last_work &&
					  !packer->env->expired;
	arena_free(&arena);
	return is_complete;
}

int32_t
listing_most(const Packer *packer, const Batch *kits, const int32_t *some, int32_t count)
{
	const Stock *stock = packer->stock;
	int32_t most = MIN(stock->n_kits, count);

	for (int32_t bin = 0; bin < stock->n_bins && most > 0; bin++)
	{
		int32_t n_parts = 0;

		memset(packer->marks + stock->first_part[bin], false,
			   (size_t) bin_parts(stock, bin));
		for (int32_t i = 0; i < count; i++)
		{
			const int32_t *rows = batch_kit(stock, kits, some ? some[i] : i);

			for (int32_t slot = stock->first_slot[bin]; slot < stock->first_slot[bin + 1];
				 slot++)
			{
				n_parts += !packer->marks[stock->part_of[rows[slot]]];
				packer->marks[stock->part_of[rows[slot]]] = true;
			}
			env_tick(packer->env, bin_slots(stock, bin) + 1);
		}
		most = MIN(most, n_parts / bin_slots(stock, bin));
		env_tick(packer->env, bin_parts(stock, bin) / 16 + 4);
	}
	return most;
}
