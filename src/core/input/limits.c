/*
 * limits.c
 *	  Gathering the given limits by the columns that they group by.
 *
 * A grouping takes a column as long as the table.  So all limits with the same columns
 * share one, and a thousand limits of one row cost what one of a thousand rows does.
 */
#include <math.h>

#include "groups.h"
#include "instance.h"

/* The place of a key or a label among those of the groups, or -1. */
static int
place_of(const VaGroups *groups, int by)
{
	int place = groups->n_by - 1;

	while (place >= 0 && groups->by[place] != by)
		place--;
	return place;
}

static bool
have_same_columns(const VaGroups *a, const VaGroups *b)
{
	bool same = a->n_by == b->n_by;

	for (int i = 0; same && i < a->n_by; i++)
		same = place_of(b, a->by[i]) >= 0 && place_of(a, b->by[i]) >= 0;
	return same;
}

/* Lists the groups of all limits with the first one's columns, and where each starts. */
static VaGroups
join_lists(Arena *arena, const VaInput *input, int first, int32_t *starts)
{
	VaGroups all = *input->limits[first].groups;
	double count = 0;

	for (int i = first; i < input->n_limits; i++)
	{
		starts[i] =
			have_same_columns(&all, input->limits[i].groups) ? (int32_t) count : -1;
		count += starts[i] >= 0 ? input->limits[i].groups->count : 0;
		if (count > VA_MAX_PAIRS)
			env_refuse(arena->env);
		env_tick(arena->env, 8);
	}

	int32_t *ranks = TAKE(arena, int32_t, count * all.n_by);

	for (int i = first; i < input->n_limits; i++)
		for (int b = 0; starts[i] >= 0 && b < all.n_by; b++)
		{
			const VaGroups *own = input->limits[i].groups;
			size_t place = (size_t) place_of(own, all.by[b]);

			for (size_t g = 0; g < (size_t) own->count; g++)
			{
				ranks[(starts[i] + g) * all.n_by + b] = own->ranks[g * own->n_by + place];
				env_tick(arena->env, 1);
			}
		}
	all.count = (int32_t) count;
	all.ranks = ranks;
	return all;
}

static void
tighten_bounds(Env *env, Limit *limit, const VaLimit *given, int number,
			   const int32_t *group_of)
{
	bool counts = given->sum == VA_COUNT;

	for (int32_t i = 0; i < given->groups->count; i++)
	{
		GroupBounds *own = &limit->bounds[group_of[i]];
		double least = counts ? ceil(given->least[i]) : given->least[i];
		double most = counts ? floor(given->most[i]) : given->most[i];

		own->least_source =
			least > own->least ? (BoundSource){number, i} : own->least_source;
		own->most_source = most < own->most ? (BoundSource){number, i} : own->most_source;
		own->least = MAX(own->least, least);
		own->most = MIN(own->most, most);
		env_tick(env, 8);
	}
}

/* The limit on the view's last column of groups that sums this column. */
static Limit *
find_limit(VaInstance *instance, const Table *view, int32_t n_groups, int column)
{
	for (int i = instance->n_limits - 1;
		 i >= 0 && instance->limits[i].group_column == view->n_columns - 1; i--)
		if (instance->limits[i].scale.column == column)
			return &instance->limits[i];

	Limit *limit = &instance->limits[instance->n_limits++];

	*limit = (Limit){view->n_columns - 1, n_groups,
					 TAKE(&instance->arena, GroupBounds, n_groups),
					 column == VA_COUNT ? scale_of_count
										: *scales_measure(&instance->arena, view, column,
														  1, NULL, instance->most_terms)};
	for (int32_t g = 0; g < n_groups; g++)
	{
		limit->bounds[g] = (GroupBounds){-INFINITY, INFINITY, {-1, -1}, {-1, -1}};
		env_tick_at(instance->env, g);
	}
	return limit;
}

void
limits_gather(VaInstance *instance, const VaInput *input, const Table *table, Table *view,
			  const int *column_of)
{
	Arena scratch = {.env = instance->env};
	bool *is_done = TAKE_ZEROED(&scratch, bool, input->n_limits);
	int32_t *starts = TAKE(&scratch, int32_t, input->n_limits);

	instance->limits = TAKE(&instance->arena, Limit, input->n_limits);
	for (int first = 0; first < input->n_limits; first++)
	{
		if (is_done[first])
			continue;

		Arena arena = {.env = instance->env};
		VaGroups listed = join_lists(&arena, input, first, starts);
		Groups groups = groups_find(&arena, table, instance->n_costs, input->attributes,
									&listed, false);

		view->columns[view->n_columns++] = groups.of_pair;
		for (int i = first; i < input->n_limits; i++)
		{
			const VaLimit *given = &input->limits[i];

			if (starts[i] < 0)
				continue;
			is_done[i] = true;
			tighten_bounds(
				instance->env,
				find_limit(instance, view, groups.count,
						   given->sum == VA_COUNT ? VA_COUNT : column_of[given->sum]),
				given, i, groups.of_listed + starts[i]);
		}
		arena_free(&arena);
	}
	arena_free(&scratch);
}
