/*
 * symmetry.c
 *	  Finding interchangeable keys, such as machines or nurses that are all alike.
 *
 * Two keys are interchangeable if they have the same capacity, and their pairs have the
 * same partners and values in the same order.  The groups of those pairs must be the same
 * too, or else each key's own, with equal bounds.  Keys that share all their groups have
 * been merged as twins; these cannot be, since each has sums of its own.
 */
#include "symmetry.h"

#include "core/base/numbering.h"
#include "core/input/instance.h"

#define SHARED (-2)

typedef struct Grouping
{
	const Column *groups;
	const GroupBounds *bounds; /* NULL for totals_by */
	int32_t *owner;            /* by group: the key that has all its pairs, or SHARED */
	int32_t *first_place;      /* among that key's pairs */
} Grouping;

typedef struct Comparer
{
	const VaInstance *instance;
	KeyPairs index;
	int n_groupings;
	Grouping *groupings;
	double *traits[2]; /* of two pairs */
} Comparer;

static Grouping
survey_groups(Arena *arena, const KeyPairs *index, int column, int32_t n_groups,
			  const GroupBounds *bounds)
{
	Grouping grouping = {&index->table->columns[column], bounds,
						 TAKE(arena, int32_t, n_groups + 1) + 1,
						 TAKE(arena, int32_t, n_groups + 1) + 1};

	memset(grouping.owner, -1, (size_t) n_groups * sizeof(int32_t));
	grouping.owner[-1] = SHARED;
	for (int32_t key = 0; key < index->table->n_keys[index->side]; key++)
		for (int32_t i = 0; i < key_degree(index, key); i++)
		{
			int32_t group = column_get_int(grouping.groups, key_pair(index, key, i).id);

			if (grouping.owner[group] == -1)
				grouping.first_place[group] = i;
			grouping.owner[group] =
				grouping.owner[group] == -1 || grouping.owner[group] == key ? key
																			: SHARED;
			env_tick(arena->env, 3);
		}
	return grouping;
}

/* Writes all that must be equal of a pair.  Returns how many numbers that is. */
static int
list_traits(const Comparer *comparer, Pair pair, bool with_groups, double *traits)
{
	const VaInstance *instance = comparer->instance;
	int count = 0;

	traits[count++] = table_key(instance->source, pair, !comparer->index.side);
	for (int k = 0; k < instance->n_costs; k++)
		traits[count++] = column_get(&instance->source->columns[k], pair.id);
	for (int i = 0; with_groups && i < comparer->n_groupings; i++)
	{
		const Grouping *grouping = &comparer->groupings[i];
		int32_t group = column_get_int(grouping->groups, pair.id);
		bool is_own = grouping->owner[group] != SHARED;

		traits[count++] = is_own ? -2.0 - grouping->first_place[group] : group;
		if (!grouping->bounds)
			continue;
		traits[count++] =
			group < 0 ? 0
					  : scale_read(&instance->limits[i].scale, instance->source, pair.id);
		traits[count++] = is_own ? grouping->bounds[group].least : 0;
		traits[count++] = is_own ? grouping->bounds[group].most : 0;
	}
	env_tick(instance->env, 2 * (int64_t) count);
	return count;
}

static uint64_t
hash_key(const Comparer *comparer, int32_t key, bool with_groups)
{
	const KeyPairs *index = &comparer->index;
	uint64_t hash = (uint64_t) key_degree(index, key);

	for (int32_t i = 0; i < MIN(key_degree(index, key), with_groups ? INT32_MAX : 8); i++)
		for (int t = list_traits(comparer, key_pair(index, key, i), with_groups,
								 comparer->traits[0]);
			 t-- > 0;)
			hash = hash_double(hash, comparer->traits[0][t]);
	hash = hash_double(hash, instance_least(comparer->instance, index->side, key));
	return hash_double(hash, instance_most(comparer->instance, index->side, key));
}

static bool
are_interchangeable(const Comparer *comparer, int32_t a, int32_t b)
{
	const VaInstance *instance = comparer->instance;
	const KeyPairs *index = &comparer->index;
	bool same = key_degree(index, a) == key_degree(index, b) &&
				instance_least(instance, index->side, a) ==
					instance_least(instance, index->side, b) &&
				instance_most(instance, index->side, a) ==
					instance_most(instance, index->side, b);

	for (int32_t i = 0; same && i < key_degree(index, a); i++)
	{
		list_traits(comparer, key_pair(index, a, i), true, comparer->traits[0]);
		for (int t =
				 list_traits(comparer, key_pair(index, b, i), true, comparer->traits[1]);
			 t-- > 0;)
			same &= comparer->traits[0][t] == comparer->traits[1][t];
	}
	return same;
}

/* Gives each key the first that has its hash.  Returns how many have an earlier one. */
static int32_t
find_likes(const Comparer *comparer, Arena *scratch, bool with_groups, int32_t *like)
{
	int32_t n_keys = comparer->instance->source->n_keys[comparer->index.side];
	int32_t *firsts = TAKE(scratch, int32_t, n_keys);
	Numbering hashes = numbering_create(scratch->env, INFINITY);

	for (int32_t key = 0; key < n_keys; key++)
	{
		int32_t count = hashes.count;
		int32_t number = numbering_add(&hashes, hash_key(comparer, key, with_groups));

		like[key] = firsts[number] = number == count ? key : firsts[number];
	}
	numbering_free(&hashes);
	return n_keys - hashes.count;
}

static bool
has_own_group(const Comparer *comparer, int32_t key)
{
	for (int32_t i = 0; i < key_degree(&comparer->index, key); i++)
		for (const Grouping *grouping = comparer->groupings;
			 grouping < comparer->groupings + comparer->n_groupings; grouping++)
			if (grouping->owner[column_get_int(
					grouping->groups, key_pair(&comparer->index, key, i).id)] == key)
				return true;
	return false;
}

/* Returns the number of keys that are like an earlier one. */
static int32_t
find_on_side(Symmetry *symmetry, Arena *arena, Arena *scratch, const VaInstance *instance,
			 int side)
{
	const Table *source = instance->source;
	int n_traits = 1 + instance->n_costs + 4 * (instance->n_limits + 1);
	Comparer comparer = {
		instance,
		table_by_key(scratch, source, side),
		0,
		TAKE(scratch, Grouping, instance->n_limits + 1),
		{TAKE(scratch, double, n_traits), TAKE(scratch, double, n_traits)}};
	int32_t *like = TAKE(scratch, int32_t, source->n_keys[side]);
	int32_t n_orbits = 0;
	int32_t count = 0;

	if (find_likes(&comparer, scratch, false, like) == 0)
		return 0;
	for (const Limit *limit = instance->limits;
		 limit < instance->limits + instance->n_limits; limit++)
		comparer.groupings[comparer.n_groupings++] =
			survey_groups(scratch, &comparer.index, limit->group_column, limit->n_groups,
						  limit->bounds);
	if (instance->totals_column >= 0)
		comparer.groupings[comparer.n_groupings++] = survey_groups(
			scratch, &comparer.index, instance->totals_column, instance->n_totals, NULL);
	if (find_likes(&comparer, scratch, true, like) == 0)
		return 0;

	*symmetry = (Symmetry){side, TAKE(arena, int32_t, source->n_keys[side]),
						   side == JOBS ? TAKE(arena, int32_t, source->n_pairs) : NULL};
	for (int32_t key = 0; key < source->n_keys[side]; key++)
	{
		symmetry->first_orbit[key] = -1;
		for (int32_t i = 0; symmetry->place && i < key_degree(&comparer.index, key); i++)
			symmetry->place[key_pair(&comparer.index, key, i).id] = i;
		if (like[key] == key || !are_interchangeable(&comparer, key, like[key]) ||
			!has_own_group(&comparer, key))
			continue;
		if (symmetry->first_orbit[like[key]] < 0)
		{
			symmetry->first_orbit[like[key]] = n_orbits;
			n_orbits += key_degree(&comparer.index, key);
		}
		symmetry->first_orbit[key] = symmetry->first_orbit[like[key]];
		count++;
	}
	return count;
}

Symmetry
symmetry_find(Arena *arena, const VaInstance *instance)
{
	Symmetry best = {0};
	int32_t most = 0;

	for (int side = WORKERS;
		 side <= JOBS && (instance->n_limits > 0 || instance->totals_column >= 0); side++)
	{
		Arena scratch = {.env = arena->env};
		Symmetry symmetry;
		int32_t count = find_on_side(&symmetry, arena, &scratch, instance, side);

		if (count > most)
			best = symmetry;
		most = MAX(most, count);
		arena_free(&scratch);
	}
	return best;
}

void
symmetry_apply(const Symmetry *symmetry, Program *program)
{
	const Form *form = program->solver->form;
	const Table *source = form->instance->source;
	Pair pair = {0, 0};

	for (Variable *variable = program->variables;
		 symmetry->first_orbit && variable < program->variables + program->n_variables;
		 variable++)
	{
		if (variable->pair.id < 0)
			continue;
		pair.id = variable->pair.id;
		for (int stage = form->n_stages - 1; stage > 0; stage--)
			pair.id = table_origin(form->stages[stage].table, pair.id);
		pair.worker = table_find_worker(source, pair.id, pair.worker);
		variable->key = table_key(source, pair, symmetry->side);
		if (symmetry->first_orbit[variable->key] >= 0)
			variable->orbit = symmetry->first_orbit[variable->key] +
							  (symmetry->place ? symmetry->place[pair.id]
											   : pair.id - source->first[pair.worker]);
		env_tick(program->env, 16);
	}
}
