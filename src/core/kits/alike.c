/*
 * alike.c
 *	  Packing kits that are near each other, wherever that is.
 *
 * A spread is no row for the tree search, since it has no fixed ends.  But each kit
 * that is chosen rules out all that are far from it, so few are soon left to choose
 * from.
 */
#include "packing.h"

#define DEEPEST_CHOICE 1000 /* kits; the stack must hold so many calls */

typedef struct Chooser
{
	Packer *packer;
	Batch kits;
	double *sums; /* by listed kit */
	double spread;
	int64_t last_work;
	bool is_stopped;
	int32_t *lists; /* of the kits that are left, one for each depth */
} Chooser;

static bool
fit_together(const Chooser *chooser, int32_t a, int32_t b)
{
	const Stock *stock = chooser->packer->stock;
	const int32_t *rows[2] = {batch_kit(stock, &chooser->kits, a),
							  batch_kit(stock, &chooser->kits, b)};

	env_tick(chooser->packer->env, stock->n_values + 2);
	for (size_t k = 0, n_values = stock->n_values; k < n_values; k++)
		if (fabs(chooser->sums[a * n_values + k] - chooser->sums[b * n_values + k]) >
			chooser->spread)
			return false;
	env_tick(chooser->packer->env, 2 * (int64_t) stock->n_slots);
	for (int32_t i = 0, j = 0; i < stock->n_slots && j < stock->n_slots;)
	{
		int32_t order = stock->part_of[rows[0][i]] - stock->part_of[rows[1][j]];

		if (order == 0)
			return false;
		i += order < 0;
		j += order > 0;
	}
	return true;
}

/* Completes the batch from a stretch of the lists.  Its next kit is the first that it
 * has. */
static bool
choose(Chooser *chooser, size_t start, int32_t count)
{
	Packer *packer = chooser->packer;
	const Stock *stock = packer->stock;
	Batch *found = &packer->found;
	int32_t needed = stock->n_kits - found->count;
	size_t end = start + count;

	RESERVE(packer->env, chooser->lists, end + count);
	for (size_t i = start; needed > 0 && i < end; i++)
	{
		int32_t kit = chooser->lists[i];
		const int32_t *rows = batch_kit(stock, &chooser->kits, kit);
		int32_t n_left = 0;

		chooser->is_stopped |= packer->env->work > chooser->last_work ||
							   packer->env->expired || found->count == DEEPEST_CHOICE;
		if (chooser->is_stopped ||
			((i == start ||
			  rows[0] != batch_kit(stock, &chooser->kits, chooser->lists[i - 1])[0]) &&
			 listing_most(packer, &chooser->kits, chooser->lists + i,
						  (int32_t) (end - i)) < needed))
			return false;
		for (size_t later = i + 1; needed > 1 && later < end; later++)
			if (fit_together(chooser, kit, chooser->lists[later]))
				chooser->lists[end + n_left++] = chooser->lists[later];
		memcpy(batch_kit(stock, found, found->count++), rows,
			   (size_t) stock->n_slots * sizeof(int32_t));
		if (choose(chooser, end, n_left))
			return true;
		found->count--;
	}
	return needed == 0;
}

int32_t
alike_pack(Packer *packer, const Region *region, double spread, int64_t work)
{
	const Stock *stock = packer->stock;
	Env *env = packer->env;
	Chooser chooser = {.packer = packer, .spread = spread, .last_work = env->work + work};

	packer->found.count = 0;
	chooser.is_stopped = !listing_fill(packer, region, chooser.last_work, &chooser.kits);
	RESERVE(env, chooser.sums, (size_t) chooser.kits.count * stock->n_values);
	RESERVE(env, chooser.lists, chooser.kits.count);
	for (int32_t kit = 0; kit < chooser.kits.count && !chooser.is_stopped; kit++)
	{
		stock_sum(env, stock, batch_kit(stock, &chooser.kits, kit),
				  chooser.sums + (size_t) kit * stock->n_values);
		chooser.lists[kit] = kit;
	}

	bool may_exist = chooser.is_stopped || choose(&chooser, 0, chooser.kits.count) ||
					 chooser.is_stopped;

	ENV_FREE_ALL(env, chooser.kits.rows, chooser.sums, chooser.lists);
	return stock->n_kits - !may_exist;
}
