/*
 * blocker.c
 *	  Explaining why no complete assignment exists.
 *
 * Take a largest assignment, and a key of the smaller side that it leaves
 * short.  The keys that alternating paths reach from there hold everything that
 * their partners can give, so together they violate Hall's condition.
 */
#include "core/base/order.h"
#include "instance.h"
#include "matching.h"

/* For each key of one side, the keys of the other that it has pairs with. */
typedef struct Neighbours
{
	int32_t *first;
	int32_t *keys;
} Neighbours;

static Neighbours
list_neighbours(Arena *arena, const Table *table, const Matching *matching, int side,
				bool chosen)
{
	Neighbours lists = {TAKE_ZEROED(arena, int32_t, table->n_keys[side] + 1), NULL};
	int32_t count = chosen ? matching->size : table->n_pairs - matching->size;

	lists.keys = TAKE(arena, int32_t, count);
	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
			for (int32_t pair = table->first[worker]; pair < table->first[worker + 1];
				 pair++)
			{
				int32_t ends[2] = {worker, table_job(table, worker, pair)};

				env_tick_at(arena->env, pair);
				if (matching_has(matching, pair) != chosen)
					continue;
				if (pass == 1)
					lists.keys[lists.first[ends[side] + 1]] = ends[!side];
				lists.first[ends[side] + 1]++;
			}
		if (pass == 0)
			open_groups(arena->env, lists.first, table->n_keys[side]);
	}
	return lists;
}

/* Of the keys left short, the one with the fewest choices makes the shortest story. */
static int32_t
pick_start(const VaInstance *instance, const Matching *matching, int side,
		   const Neighbours *unused)
{
	int32_t start = -1;
	int32_t fewest = INT32_MAX;

	for (int32_t key = 0; key < instance->source->n_keys[side]; key++)
		if (matching->load[side][key] < capacity_of(instance->capacity[side], key) &&
			unused->first[key + 1] - unused->first[key] < fewest)
		{
			start = key;
			fewest = unused->first[key + 1] - unused->first[key];
		}
	va_assert(start >= 0);
	return start;
}

static VaBlocker
explain_side(VaInstance *instance, const Matching *matching, int side)
{
	Arena scratch = {.env = instance->env};
	const Table *table = instance->source;
	Neighbours unused = list_neighbours(&scratch, table, matching, side, false);
	Neighbours holders = list_neighbours(&scratch, table, matching, !side, true);
	bool *in_keys = TAKE_ZEROED(&scratch, bool, table->n_keys[side]);
	bool *in_partners = TAKE_ZEROED(&scratch, bool, table->n_keys[!side]);
	VaBlocker blocker = {.keys_are_workers = side == WORKERS,
						 .keys = TAKE(&instance->arena, int32_t, table->n_keys[side]),
						 .partners =
							 TAKE(&instance->arena, int32_t, table->n_keys[!side])};

	blocker.keys[blocker.n_keys++] = pick_start(instance, matching, side, &unused);
	in_keys[blocker.keys[0]] = true;
	for (int32_t next = 0; next < blocker.n_keys; next++)
	{
		int32_t key = blocker.keys[next];

		blocker.needed +=
			MIN(capacity_of(instance->capacity[side], key), INT64_MAX - blocker.needed);
		blocker.available += matching->load[side][key];
		for (int32_t i = unused.first[key]; i < unused.first[key + 1]; i++)
		{
			int32_t partner = unused.keys[i];

			for (int32_t h = holders.first[partner];
				 h < holders.first[partner + 1] && !in_partners[partner]; h++)
				if (!in_keys[holders.keys[h]])
				{
					in_keys[holders.keys[h]] = true;
					blocker.keys[blocker.n_keys++] = holders.keys[h];
				}
			in_partners[partner] = true;
			env_tick(instance->env, 4);
		}
	}
	sort_items(instance->env, blocker.keys, blocker.n_keys, NULL, NULL);

	/* Partners whose every pair with these keys is in use were not reached. */
	for (int32_t partner = 0; partner < table->n_keys[!side]; partner++)
	{
		for (int32_t h = holders.first[partner]; h < holders.first[partner + 1]; h++)
			in_partners[partner] |= in_keys[holders.keys[h]];
		if (in_partners[partner] && matching->capacity[!side][partner] > 0)
			blocker.partners[blocker.n_partners++] = partner;
		blocker.lacks_rows |=
			in_partners[partner] && matching->load[!side][partner] <
										capacity_of(instance->capacity[!side], partner);
		env_tick_at(instance->env, partner);
	}
	arena_free(&scratch);
	return blocker;
}

static Units *
list_capacities(Arena *arena, const VaInstance *instance, int side)
{
	Units *capacities = TAKE(arena, Units, instance->source->n_keys[side]);

	for (int32_t key = 0; key < instance->source->n_keys[side]; key++)
	{
		capacities[key] = instance_most(instance, side, key);
		env_tick_at(arena->env, key);
	}
	return capacities;
}

VaBlocker
va_blocker(VaInstance *instance, bool prefer_workers, bool prefer_jobs)
{
	Arena scratch = {.env = instance->env};
	const Units *capacities[2] = {list_capacities(&scratch, instance, WORKERS),
								  list_capacities(&scratch, instance, JOBS)};
	Matching matching = matching_find(&scratch, instance->source, capacities);
	VaBlocker best = {.n_keys = INT32_MAX};

	for (int side = WORKERS; side <= JOBS; side++)
		if (instance->total_capacity[side] <= instance->total_capacity[!side])
		{
			VaBlocker blocker = explain_side(instance, &matching, side);

			if (best.n_keys == INT32_MAX ||
				(prefer_workers == prefer_jobs ? blocker.n_keys < best.n_keys
											   : prefer_jobs))
				best = blocker;
		}
	arena_free(&scratch);
	return best;
}
