/*
 * groups.c
 *	  Numbering combinations of keys and labels, one of them after another.
 */
#include "groups.h"

#include "core/base/numbering.h"

/* One key or label.  It numbers the pairs (combination so far, own rank). */
typedef struct Level
{
	Axis axis;
	Numbering numbering;
} Level;

static inline uint64_t
level_key(const Level *level, int32_t so_far, int32_t rank)
{
	return (uint64_t) so_far * ((uint64_t) level->axis.n_ranks + 1) + (uint64_t) rank;
}

static void
refine(Level *level, const Table *table, int32_t worker, int32_t start, int count,
	   int32_t *ids, bool adds)
{
	for (int i = 0; i < count; i++)
	{
		int32_t rank = axis_rank(&level->axis, table, (Pair){worker, start + i});

		if ((ids[i] | rank) < 0)
			ids[i] = -1;
		else if (adds)
			ids[i] = numbering_add(&level->numbering, level_key(level, ids[i], rank));
		else
			ids[i] = numbering_find(&level->numbering, level_key(level, ids[i], rank));
	}
}

static void
number_pairs(Groups *groups, Level *levels, int n_levels, const Table *table,
			 Numbering *order, bool all)
{
	int32_t ids[COLUMN_BATCH];

	column_reserve(order->env, &groups->of_pair, table->n_pairs);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t start = table->first[worker]; start < table->first[worker + 1];
			 start += COLUMN_BATCH)
		{
			int count = MIN(COLUMN_BATCH, table->first[worker + 1] - start);

			memset(ids, 0, (size_t) count * sizeof(int32_t));
			for (int i = 0; i < n_levels; i++)
				refine(&levels[i], table, worker, start, count, ids, all);
			for (int i = 0; i < count; i++)
			{
				int32_t known =
					ids[i] < 0 ? -1 : numbering_find(order, (uint64_t) ids[i]);

				ids[i] = ids[i] < 0 || known >= 0
							 ? known
							 : numbering_add(order, (uint64_t) ids[i]);
			}
			column_append_ints(order->env, &groups->of_pair, start, ids, count);
			env_tick(order->env, 2 * (int64_t) count * (n_levels + 1));
		}
}

Groups
groups_find(Arena *arena, const Table *table, const Axis *axes, const VaGroups *listed,
			bool all)
{
	Env *env = arena->env;
	Level *levels = TAKE(arena, Level, listed->n_by);
	Groups groups = {.of_listed = TAKE_ZEROED(arena, int32_t, listed->count)};
	double most_groups = listed->count + (all ? (double) table->n_pairs : 0);
	double n_combinations = 1;

	for (int i = 0; i < listed->n_by; i++)
	{
		Level *level = &levels[i];

		n_combinations *= axes[i].n_ranks + 1.0;
		*level = (Level){axes[i], numbering_create(env, n_combinations)};
		n_combinations = MIN(n_combinations, most_groups);
		for (int32_t g = 0; g < listed->count; g++)
		{
			int32_t rank = listed->ranks[(size_t) g * (size_t) listed->n_by + (size_t) i];

			groups.of_listed[g] = numbering_add(
				&level->numbering, level_key(level, groups.of_listed[g], rank));
			env_tick(env, 8);
		}
	}

	Numbering order = numbering_create(env, n_combinations);

	number_pairs(&groups, levels, listed->n_by, table, &order, all);
	groups.n_present = order.count;
	for (int32_t g = 0; g < listed->count; g++)
	{
		groups.of_listed[g] = numbering_add(&order, (uint64_t) groups.of_listed[g]);
		env_tick(env, 8);
	}
	groups.count = order.count;
	numbering_free(&order);
	for (int i = 0; i < listed->n_by; i++)
		numbering_free(&levels[i].numbering);
	return groups;
}

Grouping
grouping_plain(Arena *arena, int column, int32_t n_groups)
{
	int32_t *first = TAKE_ZEROED(arena, int32_t, n_groups + 2) + 1;
	VaRun *runs = TAKE(arena, VaRun, n_groups);

	for (int32_t group = 0; group < n_groups; group++)
	{
		first[group + 1] = group + 1;
		runs[group] = (VaRun){group, group + 1};
		env_tick_at(arena->env, group);
	}
	return (Grouping){column, n_groups, n_groups, first, runs, true};
}

void
grouping_find_owners(Env *env, const Grouping *grouping, const Table *table, int side,
					 int32_t *owners)
{
	for (int32_t group = 0; group < grouping->n_groups; group++)
		owners[group] = NO_OWNER;
	for (Pair pair = {0, 0}; pair.worker < table->n_keys[WORKERS]; pair.worker++)
		for (; pair.id < table->first[pair.worker + 1]; pair.id++)
		{
			int32_t key = table_key(table, pair, side);

			FOR_EACH_GROUP (group, grouping, grouping_class(grouping, table, pair.id))
			{
				owners[group] =
					owners[group] == NO_OWNER || owners[group] == key ? key : MANY_OWNERS;
				env_tick(env, 1);
			}
			env_tick(env, 3);
		}
}
