/*
 * cover.c
 *	  The linear bound settles most items, and dynamic programming the rest.
 *
 * At the price of the best fractional cover, an item that is on the wrong side adds its
 * reduced loss to that bound.  If this is more than a greedy cover does, it is settled
 * (Dembo and Hammer).  Weights that are too fine for the table are rounded in the cover's
 * favour.
 */
#include "cover.h"

void
cover_free(Cover *cover)
{
	env_free(cover->env, cover->items);
	env_free(cover->env, cover->open);
	env_free(cover->env, cover->losses);
	env_free(cover->env, cover->rest);
}

/* The dearest of the taken, or the cheapest of the others; or NULL. */
static inline CoverItem *
find_marginal(const Cover *cover, bool is_taken)
{
	CoverItem *best = NULL;
	double least = INFINITY;

	for (CoverItem *item = cover->items; item < cover->items + cover->n_items; item++)
	{
		double key = item->is_taken != is_taken ? INFINITY
					 : is_taken                 ? -item->ratio
												: item->ratio;

		best = key < least ? item : best;
		least = MIN(least, key);
	}
	env_tick(cover->env, cover->n_items / 2);
	return best;
}

/*
 * Takes the cheapest items by ratio that just cover the excess.  Returns by how much they
 * do.
 */
static double
take_greedily(Cover *cover)
{
	double surplus = -cover->excess;
	CoverItem *last = NULL;

	for (CoverItem *item = cover->items; item < cover->items + cover->n_items; item++)
	{
		item->is_taken = item->ratio < cover->price;
		surplus += item->is_taken * item->weight;
	}
	while (surplus >= 0 && (last = find_marginal(cover, true)) && surplus >= last->weight)
	{
		last->is_taken = false;
		surplus -= last->weight;
	}
	while (surplus < 0 && (last = find_marginal(cover, false)))
	{
		last->is_taken = true;
		surplus += last->weight;
	}
	cover->price = last && cover->excess > 0 ? last->ratio : 0;
	return surplus;
}

/*
 * Sets the linear bound.  Returns how far above it the greedy cover is, after its best
 * change.
 */
static double
bound_linearly(Cover *cover, double surplus, double *rounding)
{
	double price = cover->price;
	double marginal = 0; /* the weight of a taken item at that price */
	double gap = price * surplus;
	double weight = 0;
	double loss = 0;

	for (const CoverItem *item = cover->items; item < cover->items + cover->n_items;
		 item++)
	{
		weight += item->weight;
		loss += item->is_taken * item->loss;
		marginal = item->is_taken && item->ratio == price ? item->weight : marginal;
	}
	*rounding = 1e-12 * (cover->n_items + 8) * (price * weight + loss);
	cover->least_loss = loss - gap - *rounding;
	for (const CoverItem *item = cover->items; item < cover->items + cover->n_items;
		 item++)
	{
		double left =
			item->is_taken ? surplus - item->weight : surplus - marginal + item->weight;
		double its_gap = fabs(item->loss - price * item->weight) + price * left;

		gap = left >= 0 && its_gap < gap ? its_gap : gap;
	}
	return gap;
}

static void
list_open(Cover *cover, double threshold)
{
	RESERVE(cover->env, cover->open, cover->n_items + 1);
	cover->n_open = 0;
	cover->settled_loss = 0;
	cover->open_excess = cover->excess;
	for (int32_t i = 0; i < cover->n_items; i++)
	{
		CoverItem *item = &cover->items[i];
		bool is_open;

		item->rise = fabs(item->loss - cover->price * item->weight);
		is_open = !(item->rise > threshold);
		cover->open[cover->n_open].item = i;
		cover->n_open += is_open;
		cover->settled_loss += (item->is_taken & !is_open) * item->loss;
		cover->open_excess -= (item->is_taken & !is_open) * item->weight;
	}
	env_tick(cover->env, 2 * (int64_t) cover->n_items);
}

static inline int32_t
in_cells(const Cover *cover, double amount)
{
	double cells = MAX(MIN(amount / cover->cell, KNAPSACK_TABLE), -KNAPSACK_TABLE);

	return (int32_t) cells + ((int32_t) cells < cells);
}

/* Off the grid, one cell is given away for the rounding of the divisions. */
static inline int32_t
cells_to_cover(const Cover *cover, double burden)
{
	return in_cells(cover, cover->open_excess + burden) - (cover->cell != cover->grid);
}

/*
 * A row has no more covers than the open items weigh beyond the excess, so that is the
 * work.
 */
static void
lay_out_table(Cover *cover, double burden)
{
	OpenItem *open = cover->open;
	int32_t n_cells = MAX(KNAPSACK_TABLE / (cover->n_open + 1), 2);
	double excess = MAX(cover->open_excess, 0);
	double span = excess + MIN(burden, excess > 0 && cover->grid == 0 ? excess : burden);
	double spare = -excess;

	for (int32_t i = 0; i < cover->n_open; i++)
		spare += cover->items[open[i].item].weight;
	cover->cell = MAX(MAX(span / n_cells, MIN(span, spare) / KNAPSACK_CELLS), DBL_MIN);
	cover->cell = MAX(cover->cell, cover->grid);
	cover->width =
		MAX(MAX(MIN(cells_to_cover(cover, burden), n_cells), cells_to_cover(cover, 0)),
			0) +
		1;
	open[0].highest = 0;
	for (int32_t i = 0; i < cover->n_open; i++)
	{
		open[i].cells = in_cells(cover, cover->items[open[i].item].weight);
		open[i + 1].highest = MIN(open[i].highest + open[i].cells, cover->width - 1);
	}
	open[cover->n_open].lowest = MAX(cells_to_cover(cover, 0), 0);
	for (int32_t i = cover->n_open - 1; i >= 0; i--)
		open[i].lowest = MAX(open[i + 1].lowest - open[i].cells, 0);
}

static void
fill_table(Cover *cover)
{
	size_t width = (size_t) cover->width;
	const OpenItem *open = cover->open;
	int64_t n_cells = 0;

	RESERVE(cover->env, cover->losses, ((size_t) cover->n_open + 1) * width);
	cover->losses[0] = 0;
	for (int32_t i = 0; i < cover->n_open; i++)
	{
		double *row = cover->losses + i * width;

		for (int32_t c = open[i].highest + 1; c <= open[i + 1].highest; c++)
			row[c] = INFINITY;
		cover->kernels->add_item(row + width, row, open[i + 1].lowest,
								 open[i + 1].highest + 1, open[i].cells,
								 cover->items[open[i].item].loss);
		n_cells += MAX(open[i + 1].highest - open[i + 1].lowest, 0);
	}
	env_tick(cover->env, n_cells / 6 + cover->width / 2 + 6 * (int64_t) cover->n_open);
}

static inline double
loss_of(const Cover *cover, int32_t needed)
{
	int32_t c = MAX(MIN(needed, cover->width - 1), 0);

	if (c > cover->open[cover->n_open].highest)
		return INFINITY;
	return cover->settled_loss +
		   cover->losses[(size_t) cover->n_open * (size_t) cover->width + (size_t) c];
}

static void
mark_open(Cover *cover, int32_t needed)
{
	size_t width = (size_t) cover->width;

	for (int32_t i = cover->n_open - 1; i >= 0; i--)
	{
		const double *before = cover->losses + i * width;
		CoverItem *item = &cover->items[cover->open[i].item];

		item->is_taken = needed > 0 && before[width + needed] < before[needed];
		needed -= item->is_taken * cover->open[i].cells;
	}
}

/*
 * The items before one are in the table, and those after it are added up from the back.
 */
static void
reverse_each(Cover *cover, int32_t needed)
{
	int32_t width = MAX(needed, 0) + 1;

	RESERVE(cover->env, cover->rest, 3 * (size_t) width);

	double *after = cover->rest;
	double *spare = after + width;
	double *sums = spare + width;
	int32_t reached = 0;

	env_tick(cover->env, width / 2);
	for (int32_t c = 0; c < width; c++)
		after[c] = spare[c] = c == 0 ? 0 : INFINITY;
	for (int32_t i = cover->n_open - 1; i >= 0; i--)
	{
		const double *before = cover->losses + i * (size_t) cover->width;
		const OpenItem *open = &cover->open[i];
		CoverItem *item = &cover->items[open->item];
		int32_t left = MAX(item->is_taken ? needed : needed - open->cells, 0);
		int32_t count = MAX(MIN(left, open->highest) - open->lowest + 1, 0);
		double *old = after;

		for (int32_t c = open->lowest; c < open->lowest + count; c++)
			sums[c - open->lowest] = before[c] + after[left - c];
		item->rise = cover->kernels->minimum(sums, count) +
					 (item->is_taken ? 0 : item->loss) + cover->settled_loss -
					 cover->loss;
		item->rise = MAX(item->rise, 0);
		reached = MIN(reached + open->cells, width - 1);
		cover->kernels->add_item(spare, after, MAX(needed - open->highest, 0),
								 reached + 1, open->cells, item->loss);
		after = spare;
		spare = old;
		env_tick(cover->env,
				 count / 4 + MAX(reached - needed + open->highest, 0) / 6 + 12);
	}
}

double
cover_solve(Cover *cover, double room, double burden)
{
	double surplus = take_greedily(cover);
	double rounding;

	if (surplus < 0)
		return INFINITY;

	double gap = bound_linearly(cover, surplus, &rounding);

	list_open(cover, gap + MAX(room, 0) + rounding);
	lay_out_table(cover, burden);
	fill_table(cover);

	int32_t needed = cells_to_cover(cover, 0);

	cover->loss = MAX(loss_of(cover, needed), cover->least_loss);
	if (cover->loss == INFINITY)
		return INFINITY;
	mark_open(cover, needed);
	for (int32_t i = 0; room >= 0 && i < cover->n_items; i++)
		cover->items[i].rise -= gap + rounding;
	if (room >= 0)
		reverse_each(cover, needed);
	return cover->loss;
}

double
cover_rise(const Cover *cover, double burden)
{
	double linear = cover->least_loss + cover->price * burden * (1 - 1e-12);

	return MAX(MAX(loss_of(cover, cells_to_cover(cover, burden)), linear) - cover->loss,
			   0);
}
