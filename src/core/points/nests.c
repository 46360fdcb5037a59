/*
 * nests.c
 *	  The groups of the limits, as trees over each side's points.
 *
 * The groups are found as they would be in a table that has one row for each point.
 */
#include "clouds.h"
#include "core/input/instance.h"
#include "core/input/pairs.h"

typedef struct Nester
{
	Arena *arena;
	const VaSifting *sifting;
	int side;
	int32_t n_nests;
	Nest *nests;
	int32_t *parents; /* by point */
} Nester;

/* The side of all the limit's columns, or -1. */
static int
side_of_limit(const VaSifting *sifting, const VaLimit *limit)
{
	int sides = 0;

	for (int i = 0; i < limit->groups->n_by + limit->groups->n_each; i++)
	{
		int by = limit->groups->by[i];

		sides |= 1 << (by >= 0 ? sifting->attribute_sides[by] : by == VA_JOB);
	}
	return limit->sum != VA_COUNT || limit->is_distinct || sides == 3 ? -1 : sides == 2;
}

/* Each row's one cost is the number of its point. */
static const VaInstance *
list_points(const VaClouds *clouds, const Nester *nester)
{
	const VaSifting *sifting = nester->sifting;
	int side = nester->side;
	VaInput input = *sifting->input;
	VaLimit *limits = TAKE(nester->arena, VaLimit, input.n_limits);
	double values[1 + VA_MAX_ATTRIBUTES];

	input.pairs =
		va_pairs_create(nester->arena->env->host, 1 + input.n_attributes, false);
	input.limits = limits;
	input.n_limits = 0;
	for (int i = 0; i < sifting->input->n_limits; i++)
		if (side_of_limit(sifting, &sifting->input->limits[i]) == side)
			limits[input.n_limits++] = sifting->input->limits[i];
	for (int32_t i = 0; input.n_limits > 0 && i < clouds->given.sides[side].count; i++)
	{
		int32_t ids[2] = {0, 0};

		env_tick(nester->arena->env, input.n_attributes + 8);
		if (clouds->points[side][i].term == INFINITY)
			continue;
		ids[side] = sifting->ids[side][i];
		values[0] = i;
		for (int a = 0; a < input.n_attributes; a++)
			values[1 + a] =
				sifting->attribute_sides[a] == side ? sifting->labels[a][i] : -1;
		va_pairs_add(input.pairs, 1, &ids[WORKERS], &ids[JOBS], values);
	}
	return va_instance_create(&input);
}

/* The points of one group. */
typedef struct Members
{
	const GroupBounds *bounds;
	int32_t count;
	int32_t *points;
} Members;

static bool
is_larger(const void *context, int32_t a, int32_t b)
{
	return ((const Members *) context)[a].count > ((const Members *) context)[b].count;
}

static void
list_members(Arena *arena, const Table *table, const Limit *limit, Members *groups)
{
	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t group = 0; group < limit->grouping.n_groups; group++)
		{
			groups[group] =
				(Members){&limit->bounds[group], 0,
						  pass == 0 ? NULL : TAKE(arena, int32_t, groups[group].count)};
			env_tick(arena->env, 8);
		}
		for (int32_t row = 0; row < table->n_pairs; row++)
		{
			FOR_EACH_GROUP (group, &limit->grouping,
							grouping_class(&limit->grouping, table, row))
			{
				if (pass == 1)
					groups[group].points[groups[group].count] =
						(int32_t) column_get(table->columns, row);
				groups[group].count++;
				env_tick(arena->env, 2);
			}
			env_tick_at(arena->env, row);
		}
	}
}

/* Taken from the largest down, a group nests just if its points have one parent so far.
 */
static bool
add_nest(Nester *nester, const Members *group)
{
	Env *env = nester->arena->env;
	Nest nest = {nester->side, group->count > 0 ? nester->parents[group->points[0]] : TOP,
				 MAX(group->bounds->least, 0), group->bounds->most};

	env_tick(env, 8);
	if (nest.least == 0 && nest.most == INFINITY)
		return true;
	for (int32_t i = 0; i < group->count; i++)
	{
		if (nester->parents[group->points[i]] != nest.parent)
			return false;
		nester->parents[group->points[i]] = nester->n_nests;
		env_tick(env, 2);
	}
	RESERVE(env, nester->nests, nester->n_nests + 1);
	nester->nests[nester->n_nests++] = nest;
	return true;
}

static bool
nest_side(Nester *nester, const VaInstance *instance)
{
	Arena scratch = {.env = nester->arena->env};
	int64_t count = 0;
	bool nests = true;

	for (int i = 0; i < instance->n_limits; i++)
	{
		count += instance->limits[i].grouping.n_groups;
		nests &= !instance->limits[i].has_extras && instance->limits[i].sums_pairs;
	}
	if (!nests || count > VA_MAX_KEYS)
		return false;

	Members *groups = TAKE(&scratch, Members, count);

	for (int32_t i = 0, first = 0; i < instance->n_limits;
		 first += instance->limits[i++].grouping.n_groups)
		list_members(&scratch, instance->source, &instance->limits[i], groups + first);
	sort_records(scratch.env, groups, sizeof(Members), (int32_t) count, is_larger);
	for (int32_t i = 0; i < count && nests; i++)
		nests = add_nest(nester, &groups[i]);
	arena_free(&scratch);
	return nests;
}

bool
nests_find(Arena *arena, const VaClouds *clouds, const VaSifting *sifting,
		   Demands *demands)
{
	Nester nester = {.arena = arena, .sifting = sifting};
	bool nests = true;

	for (int i = 0; i < sifting->input->n_limits; i++)
		nests &= side_of_limit(sifting, &sifting->input->limits[i]) >= 0;
	for (; nests && sifting->input->n_limits > 0 && nester.side <= JOBS; nester.side++)
	{
		int32_t count = clouds->given.sides[nester.side].count;

		demands->parents[nester.side] = nester.parents = TAKE(arena, int32_t, count);
		memset(nester.parents, TOP, (size_t) count * sizeof(int32_t));
		nests = nest_side(&nester, list_points(clouds, &nester));
	}
	demands->n_nests = nester.n_nests;
	demands->nests = arena_adopt(arena, nester.nests);
	return nests;
}
