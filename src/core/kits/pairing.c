/*
 * pairing.c
 *	  Packing two bins: a largest matching, whose edges the tree finds.
 *
 * The edges can be all pairs, so they are never listed.  A phase searches breadth first
 * from all free parts of the first bin, and each back is found once in it (Efrat, Itai
 * and Katz).  The search from a free part ends at the first augmenting path.
 */
#include "packing.h"

typedef struct Link
{
	int32_t rows[2];
} Link;

typedef struct Pairing
{
	Packer *packer;
	Link *matched; /* by part; the rows are -1 if it is free */
	Link *reached; /* by part of the second bin, in this phase */
	int32_t *root; /* by part of the first */
	int32_t *queue;
	int32_t n_queued;
	int32_t count;
} Pairing;

static inline void
set_match(Pairing *pairing, Link link)
{
	for (int side = 0; side < 2; side++)
		pairing->matched[pairing->packer->stock->part_of[link.rows[side]]] = link;
}

static bool
take_link(void *context, const int32_t *rows)
{
	Pairing *pairing = context;
	const int32_t *part_of = pairing->packer->stock->part_of;
	int32_t part = part_of[rows[1]];

	if (pairing->reached[part].rows[0] >= 0)
		return true;
	pairing->reached[part] = (Link){{rows[0], rows[1]}};
	if (pairing->matched[part].rows[0] >= 0)
	{
		int32_t mate = part_of[pairing->matched[part].rows[0]];

		pairing->root[mate] = pairing->root[part_of[rows[0]]];
		pairing->queue[pairing->n_queued++] = mate;
		return true;
	}
	while (part >= 0)
	{
		Link link = pairing->reached[part];
		int32_t given_up = pairing->matched[part_of[link.rows[0]]].rows[1];

		set_match(pairing, link);
		part = given_up < 0 ? -1 : part_of[given_up];
		env_tick(pairing->packer->env, 8);
	}
	pairing->count++;
	return false;
}

static void
run_phase(Pairing *pairing, const Region *region)
{
	Packer *packer = pairing->packer;
	const Stock *stock = packer->stock;
	int32_t rows[2];
	Walk walk = {region, rows, true, take_link, pairing};

	packer_revive(packer);
	pairing->n_queued = 0;
	for (int32_t part = 0; part < stock_n_parts(stock); part++)
	{
		pairing->reached[part].rows[0] = -1;
		if (part < stock->first_part[1] && pairing->matched[part].rows[0] < 0)
			pairing->queue[pairing->n_queued++] = pairing->root[part] = part;
		env_tick(packer->env, 2);
	}
	for (int32_t i = 0;
		 i < pairing->n_queued && pairing->count < stock->n_kits && !packer->env->expired;
		 i++)
	{
		int32_t part = pairing->queue[i];
		const Link *root = &pairing->matched[pairing->root[part]];

		for (rows[0] = stock->first_row[part];
			 rows[0] < stock->first_row[part + 1] && root->rows[0] < 0; rows[0]++)
			packer_walk(packer, &walk);
		env_tick(packer->env, 4);
	}
}

/* It starts from what the region holds of the last batch. */
int32_t
pairing_pack(Packer *packer, const Region *region)
{
	const Stock *stock = packer->stock;
	Arena arena = {.env = packer->env};
	Pairing pairing = {.packer = packer,
					   .matched = TAKE(&arena, Link, stock_n_parts(stock)),
					   .reached = TAKE(&arena, Link, stock_n_parts(stock)),
					   .root = TAKE(&arena, int32_t, stock->first_part[1]),
					   .queue = TAKE(&arena, int32_t, stock->first_part[1])};
	Batch *found = &packer->found;

	for (int32_t part = 0; part < stock_n_parts(stock); part++)
	{
		pairing.matched[part] = (Link){{-1, -1}};
		env_tick_at(packer->env, part);
	}
	for (int32_t kit = 0; kit < found->count; kit++)
	{
		const int32_t *rows = batch_kit(stock, found, kit);

		if (!region_holds(packer, region, rows))
			continue;
		set_match(&pairing, (Link){{rows[0], rows[1]}});
		pairing.count++;
	}
	for (int32_t before = -1; before < pairing.count && pairing.count < stock->n_kits &&
							  !packer->env->expired;)
	{
		before = pairing.count;
		run_phase(&pairing, region);
	}

	int32_t most = packer->env->expired ? stock->n_kits : pairing.count;

	found->count = 0;
	for (int32_t part = 0; part < stock->first_part[1]; part++)
	{
		if (pairing.matched[part].rows[0] >= 0)
			memcpy(batch_kit(stock, found, found->count++), &pairing.matched[part],
				   sizeof(Link));
		env_tick_at(packer->env, part);
	}
	arena_free(&arena);
	return most;
}
