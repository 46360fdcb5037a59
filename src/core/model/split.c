/*
 * split.c
 *	  Sharing the picks of a merged key among its members.
 *
 * Units are dealt round the members in turn.  So their loads differ by one at most, and
 * so do their shares of each pair, which keeps both within their bounds.  Quantities,
 * whose pairs have no most, fill one member after another instead, to use fewer rows.
 */
#include "twins.h"

typedef struct Dealer
{
	Env *env;
	const Twins *twins;
	const Table *table;
	Pick *picks;
	int32_t count;
} Dealer;

/* How far the dealing of one merged key has come. */
typedef struct Turn
{
	Units load;
	int32_t member;
	Units held; /* by that member */
} Turn;

/* The worker's first pair whose job is not below this one. */
static int32_t
find_job(const Table *table, int32_t worker, int32_t job)
{
	int32_t low = table->first[worker];

	for (int32_t high = table->first[worker + 1]; low < high;)
	{
		int32_t middle = low + (high - low) / 2;

		if (table_job(table, worker, middle) < job)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Gives the member units of its own pair that is like this one. */
static void
give(Dealer *dealer, Pick like, int32_t member, Units units)
{
	const Table *table = dealer->table;
	Pick pick = {like.worker, like.id, units};

	if (dealer->twins->side == WORKERS)
	{
		pick.worker = member;
		pick.id += table->first[member] - table->first[like.worker];
	}
	else
		pick.id += find_job(table, like.worker, member) -
				   find_job(table, like.worker, table_job(table, like.worker, like.id));
	RESERVE(dealer->env, dealer->picks, dealer->count + 1);
	dealer->picks[dealer->count] = pick;
	dealer->count += units > 0;
	env_tick(dealer->env, 16);
}

/* What the member at this place gets, if the units are shared evenly from place 0. */
static inline Units
even_share(Units units, int32_t size, int32_t place)
{
	int64_t share = (int64_t) units / size + (place < (int64_t) units % size);

	return (Units) share;
}

static void
deal(Dealer *dealer, Pick pick, const int32_t *members, int32_t size, Turn *turn)
{
	for (int32_t i = 0; i < size && i < pick.units; i++)
		give(dealer, pick, members[(turn->member + i) % size],
			 even_share(pick.units, size, i));
	turn->member = (int32_t) ((turn->member + (int64_t) pick.units) % size);
}

static void
fill(Dealer *dealer, Pick pick, const int32_t *members, int32_t size, Turn *turn)
{
	for (Units left = pick.units; left > 0;)
	{
		Units room = even_share(turn->load, size, turn->member) - turn->held;
		Units units = MIN(left, room);

		give(dealer, pick, members[turn->member], units);
		left -= units;
		turn->held = units < room ? turn->held + units : 0;
		turn->member += units == room;
	}
}

Pick *
split_twins(Env *env, const Twins *twins, const Table *table, const Pick *picks,
			int32_t *count)
{
	Arena scratch = {.env = env};
	int32_t *merged = TAKE(&scratch, int32_t, table->n_keys[twins->side]);
	Turn *turns = TAKE_ZEROED(&scratch, Turn, twins->count);
	Dealer dealer = {.env = env, .twins = twins, .table = table};

	for (int32_t v = 0; v < twins->count; v++)
		merged[twins->members[twins->first[v]]] = v;
	RESERVE(env, dealer.picks, *count);
	for (int pass = 0; pass < 2; pass++)
		for (int32_t i = 0; i < *count; i++)
		{
			int32_t v = merged[table_key(table, (Pair){picks[i].worker, picks[i].id},
										 twins->side)];

			env_tick_at(env, i);
			if (pass == 0)
				turns[v].load += picks[i].units;
			else
				(twins->has_quantities ? fill : deal)(
					&dealer, picks[i], twins->members + twins->first[v],
					twins->first[v + 1] - twins->first[v], &turns[v]);
		}
	arena_free(&scratch);
	*count = dealer.count;
	return dealer.picks;
}
