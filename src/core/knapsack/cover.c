/*
 * cover.c
 *	  Dynamic programming over the weight that is covered.
 */
#include "cover.h"

void
cover_free(Cover *cover)
{
	env_free(cover->env, cover->items);
	env_free(cover->env, cover->losses);
	env_free(cover->env, cover->rest);
}

static inline void
add_item(const Cover *cover, double *restrict to, const double *restrict from,
		 int32_t width, const CoverItem *item)
{
	int32_t weight = MIN(item->weight, width);
	double loss = item->loss;

	for (int32_t c = 0; c < weight; c++)
		to[c] = MIN(from[c], loss);
	for (int32_t c = weight; c < width; c++)
		to[c] = MIN(from[c], from[c - weight] + loss);
	env_tick(cover->env, width / 4 + 2);
}

static inline void
cover_nothing(double *losses, int32_t width)
{
	for (int32_t c = 0; c < width; c++)
		losses[c] = c == 0 ? 0 : INFINITY;
}

void
cover_solve(Cover *cover, int32_t most)
{
	size_t width = (size_t) (cover->width = most + 1);

	RESERVE(cover->env, cover->losses, ((size_t) cover->n_items + 1) * width);
	cover_nothing(cover->losses, cover->width);
	for (int32_t i = 0; i < cover->n_items; i++)
		add_item(cover, cover->losses + (i + 1) * width, cover->losses + i * width,
				 cover->width, &cover->items[i]);
}

void
cover_choose(Cover *cover, int32_t excess)
{
	size_t width = (size_t) cover->width;

	for (int32_t i = cover->n_items - 1; i >= 0; i--)
	{
		const double *before = cover->losses + i * width;
		CoverItem *item = &cover->items[i];

		item->is_taken = excess > 0 && before[width + excess] < before[excess];
		excess -= item->is_taken ? item->weight : 0;
	}
}

/* The items before one are in the table, and those after it are added up from the back.
 */
void
cover_reverse_each(Cover *cover, int32_t excess)
{
	int32_t width = MAX(excess, 0) + 1;

	RESERVE(cover->env, cover->rest, 2 * (size_t) width);

	double *after = cover->rest;
	double *spare = cover->rest + width;

	cover_nothing(after, width);
	for (int32_t i = cover->n_items - 1; i >= 0; i--)
	{
		const double *before = cover->losses + i * (size_t) cover->width;
		CoverItem *item = &cover->items[i];
		int32_t left = MAX(item->is_taken ? excess : excess - item->weight, 0);
		double *old = after;

		for (int32_t c = 0; c <= left; c++)
			spare[c] = before[c] + after[left - c];

		double least = cover->kernels->minimum(spare, left + 1);

		add_item(cover, spare, after, width, item);
		after = spare;
		spare = old;
		item->loss = item->is_taken ? least : least + item->loss;
		env_tick(cover->env, width / 2 + 8);
	}
}
