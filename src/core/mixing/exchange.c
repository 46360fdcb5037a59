/*
 * exchange.c
 *	  One step: the best set of slots for a kit to trade with each of some partners.
 */
#include "bench.h"

#define NO_IMAGE 1e16F /* of a row that the shelf lacks */

static int32_t
list_subsets(Subset *subsets, int32_t count, Subset parent, int n_chosen, int depth)
{
	for (int chosen = parent.size == 0 ? 0 : parent.last + 1;
		 chosen < n_chosen && parent.size < depth; chosen++)
	{
		Subset subset = {parent.members | 1U << chosen, (uint16_t) (parent.size + 1),
						 (uint16_t) chosen};

		if (subsets)
			subsets[count] = subset;
		count = list_subsets(subsets, count + 1, subset, n_chosen, depth);
	}
	return count;
}

Reach
reach_create(Arena *arena, int n_chosen, int depth)
{
	Reach reach = {n_chosen, list_subsets(NULL, 0, (Subset){0}, n_chosen, depth), NULL};

	va_assert(reach.count <= MOST_SUBSETS);
	reach.subsets = TAKE(arena, Subset, reach.count);
	list_subsets(reach.subsets, 0, (Subset){0}, n_chosen, depth);
	env_tick(arena->env, 8 * (int64_t) reach.count);
	return reach;
}

/* What each chosen slot could be traded for, by lane. */
typedef struct Offers
{
	int32_t slots[MOST_CHOSEN];
	int32_t others[MOST_CHOSEN][PARTNERS]; /* for a block, only the first lane is set */
	int32_t rows[MOST_CHOSEN][PARTNERS];   /* set only for the shelf; -1 for none */
} Offers;

/* Within a bin, the partner's slots are shifted, so that any two parts can meet. */
static void
choose_slots(Bench *bench, int count, Offers *offers)
{
	const Stock *stock = bench->stock;
	uint32_t shift =
		stock->n_slots > stock->n_bins ? (uint32_t) bench_draw(bench, INT32_MAX) : 0;

	for (int i = 0; i < count; i++)
	{
		int32_t place =
			count == stock->n_slots ? i : i + bench_draw(bench, stock->n_slots - i);
		int32_t slot = bench->slots[place];
		int32_t bin = stock->bin_of[slot];

		bench->slots[place] = bench->slots[i];
		bench->slots[i] = offers->slots[i] = offers->others[i][0] = slot;
		if (shift > 0)
			offers->others[i][0] =
				stock->first_slot[bin] +
				(int32_t) ((slot + shift) % (uint32_t) bin_slots(stock, bin));
	}
}

static inline int32_t
draw_way(Bench *bench, int32_t part)
{
	const int32_t *first = bench->stock->first_row + part;

	return first[0] +
		   (first[1] - first[0] > 1 ? bench_draw(bench, first[1] - first[0]) : 0);
}

/* Each slot of a bin draws from spares of its own, so that none comes twice. */
static void
fill_from_shelf(Bench *bench, int32_t kit, Offers *offers, int i, float *lanes)
{
	const Stock *stock = bench->stock;
	int32_t bin = stock->bin_of[offers->slots[i]];
	int32_t own = batch_kit(stock, &bench->batch, kit)[offers->slots[i]];
	int32_t part = stock->part_of[own];
	int32_t n_ways = stock->first_row[part + 1] - stock->first_row[part];
	int32_t first = offers->others[i][0] - stock->first_slot[bin];
	int32_t stride = bin_slots(stock, bin);
	int32_t n_spares = (bench->n_spares[bin] - first + stride - 1) / stride;

	for (int lane = 0; lane < PARTNERS; lane++)
	{
		int32_t place = -1;
		int32_t row = -1;

		if (n_spares > 0 && (n_ways == 1 || bench_draw(bench, 2) == 0))
		{
			place = stock->first_part[bin] + first + stride * bench_draw(bench, n_spares);
			row = draw_way(bench, bench->spares[place]);
		}
		else if (n_ways > 1)
		{
			row = stock->first_row[part] + bench_draw(bench, n_ways - 1);
			row += row >= own;
		}
		offers->others[i][lane] = place;
		offers->rows[i][lane] = row;
		for (size_t k = 0; k < (size_t) stock->n_values; k++)
			lanes[k * PARTNERS + lane] =
				row < 0 ? NO_IMAGE : bench->images[(size_t) row * stock->n_values + k];
	}
	env_tick(bench->env, PARTNERS * (3 + (int64_t) stock->n_values / 3));
}

/* Returns false if the shelf lacks one of the rows. */
static bool
list_trades(const Bench *bench, const Offers *offers, uint32_t members, int lane,
			Exchange *exchange)
{
	const Stock *stock = bench->stock;
	bool is_shelf = exchange->partner == SHELF;

	exchange->count = 0;
	for (; members != 0; members &= members - 1)
	{
		int i = __builtin_ctz(members);
		int32_t other = offers->others[i][is_shelf ? lane : 0];
		int32_t gets = is_shelf
						   ? offers->rows[i][lane]
						   : batch_kit(stock, &bench->batch, exchange->partner)[other];

		if (gets < 0)
			return false;
		exchange->trades[exchange->count++] = (Trade){
			offers->slots[i], other,
			batch_kit(stock, &bench->batch, exchange->kit)[offers->slots[i]], gets};
	}
	return true;
}

/* Returns the rise of the energy, and leaves both kits' new sums in the scratch. */
static double
weigh_exchange(const Bench *bench, const Exchange *exchange)
{
	const Stock *stock = bench->stock;
	int32_t kits[2] = {exchange->kit, exchange->partner};
	double *change = bench->scratch + 2 * (size_t) stock->n_values;
	double rise = 0;

	memset(change, 0, (size_t) stock->n_values * sizeof(double));
	for (const Trade *trade = exchange->trades;
		 trade < exchange->trades + exchange->count; trade++)
		for (int k = 0; k < stock->n_values; k++)
			change[k] += stock_values(stock, trade->gets)[k] -
						 stock_values(stock, trade->gives)[k];
	for (int side = 0; side < 2 && kits[side] != SHELF; side++)
	{
		double *sums = bench->scratch + (size_t) side * stock->n_values;

		for (int k = 0; k < stock->n_values; k++)
			sums[k] =
				bench_sums(bench, kits[side])[k] + (side == 0 ? change[k] : -change[k]);
		rise += bench->weights[kits[side]] *
				(bench_energy(bench, sums) - bench->energies[kits[side]]);
	}
	env_tick(bench->env, (exchange->count / 2 + 2) * (int64_t) stock->n_values + 12);
	return rise;
}

static void
make_exchange(Bench *bench, const Exchange *exchange)
{
	const Stock *stock = bench->stock;
	int32_t kits[2] = {exchange->kit, exchange->partner};

	for (const Trade *trade = exchange->trades;
		 trade < exchange->trades + exchange->count; trade++)
	{
		bench_put(bench, exchange->kit, trade->slot, trade->gets);
		if (exchange->partner != SHELF)
			bench_put(bench, exchange->partner, trade->other, trade->gives);
		else if (trade->other >= 0)
			bench->spares[trade->other] = stock->part_of[trade->gives];
	}
	for (int side = 0; side < 2 && kits[side] != SHELF; side++)
	{
		memcpy(bench_sums(bench, kits[side]),
			   bench->scratch + (size_t) side * stock->n_values,
			   (size_t) stock->n_values * sizeof(double));
		bench_rate(bench, kits[side]);
	}
}

/* About minus the logarithm of a uniform draw, by roots, which round alike everywhere. */
static inline double
draw_allowance(Bench *bench)
{
	double share = (bench_draw(bench, 1 << 30) + 1) * 0x1p-30;

	return 4 * bench->temperature * (1 / sqrt(sqrt(share)) - 1);
}

static void
propose(Bench *bench, const Reach *reach, const Exchange *exchange, Offers *offers,
		Proposals *proposals)
{
	const Stock *stock = bench->stock;
	size_t width = (size_t) stock->n_values * PARTNERS;
	int32_t first = exchange->partner - exchange->partner % PARTNERS;
	const float *own[MOST_CHOSEN + 1];
	const float *theirs[MOST_CHOSEN + 1];
	float *shelf = bench->lanes;

	choose_slots(bench, reach->n_chosen, offers);
	for (int i = 0; i < reach->n_chosen; i++)
	{
		own[i] = bench_cell(bench, exchange->kit, offers->slots[i]);
		theirs[i] = exchange->partner == SHELF
						? shelf + i * width
						: bench_cell(bench, first, offers->others[i][0]);
		if (exchange->partner == SHELF)
			fill_from_shelf(bench, exchange->kit, offers, i, shelf + i * width);
	}
	own[reach->n_chosen] = bench_cell(bench, exchange->kit, stock->n_slots);
	theirs[reach->n_chosen] = exchange->partner == SHELF
								  ? shelf + reach->n_chosen * width
								  : bench_cell(bench, first, stock->n_slots);
	for (int lane = 0; exchange->partner == SHELF && lane < PARTNERS; lane++)
		bench_project(bench, bench->centre, bench->origin,
					  shelf + reach->n_chosen * width + lane, PARTNERS);
	bench->kernels->propose(&(Trading){stock->n_values, reach->n_chosen, own, theirs,
									   exchange->partner == SHELF ? 1 : 0.5F,
									   reach->subsets, reach->count, bench->lanes},
							proposals);
	env_tick(bench->env,
			 (reach->count + reach->n_chosen) * (stock->n_values + 3) / 4 + 16);
}

bool
bench_exchange(Bench *bench, const Reach *reach, int32_t kit, int32_t partner)
{
	Exchange exchange;
	Offers offers;
	Proposals proposals;

	exchange.kit = kit;
	exchange.partner = partner;
	propose(bench, reach, &exchange, &offers, &proposals);

	/* The first lane that is good enough is taken, so the first changes too. */
	for (int turn = 0; turn < PARTNERS; turn++)
	{
		int lane = (partner + PARTNERS + turn) % PARTNERS;

		if (partner != SHELF)
			exchange.partner = partner - partner % PARTNERS + lane;
		if (proposals.rises[lane] > bench->margin || exchange.partner == kit ||
			exchange.partner >= bench->batch.count ||
			!list_trades(bench, &offers, reach->subsets[proposals.subsets[lane]].members,
						 lane, &exchange))
			continue;

		double rise = weigh_exchange(bench, &exchange);

		if ((rise > 0 && rise > draw_allowance(bench)) ||
			(bench->referee && !bench->referee->allows(bench->referee, &exchange)))
			continue;
		make_exchange(bench, &exchange);
		return rise != 0;
	}
	return false;
}
