/*
 * symmetry.c
 *	  Finding interchangeable keys, such as machines or nurses that are all alike.
 *
 * Two keys are interchangeable if they have the same capacity, and their pairs have the
 * same partners and values in the same order.  The groups of those pairs must be the
 * same too, or else each key's own, with equal bounds and extras.  Keys that share all
 * their groups have been merged as twins; these cannot be, since each has sums of its
 * own.
 */
#include "symmetry.h"

#include "core/base/numbering.h"
#include "core/input/instance.h"

/* The groups of a limit, or of totals_by. */
typedef struct Survey
{
	Grouping grouping;
	const Limit *limit; /* NULL for totals_by */
	int32_t *owner;     /* by group: the key that has all its pairs, if one does */
	int32_t *place;     /* among that key's own groups, as its pairs first have them */
	int32_t *kind;      /* the same for groups with the same bounds and extras */
} Survey;

typedef struct Comparer
{
	const VaInstance *instance;
	KeyPairs index;
	int n_surveys;
	Survey *surveys;
	double *traits[2]; /* of two pairs */
} Comparer;

/* Gives each different sequence of values a number of its own. */
static void
extend_kind(Numbering *kinds, int32_t *kind, double value)
{
	uint32_t halves[2];

	memcpy(halves, &value, sizeof(halves));
	for (int i = 0; i < 2; i++)
		*kind = 1 + numbering_add(kinds, (uint64_t) *kind << 32 | halves[i]);
	env_tick(kinds->env, 16);
}

/* A use's other rows are those of its own pairs, so their groups are compared too. */
static void
find_kinds(Comparer *comparer, Numbering *kinds)
{
	const Extras *extras = &comparer->instance->extras;

	for (const Survey *survey = comparer->surveys;
		 survey < comparer->surveys + comparer->instance->n_limits; survey++)
		for (int32_t group = 0; group < survey->grouping.n_groups; group++)
		{
			extend_kind(kinds, &survey->kind[group], survey->limit->bounds[group].least);
			extend_kind(kinds, &survey->kind[group], survey->limit->bounds[group].most);
		}
	for (int32_t e = 0; e < extras->count; e++)
	{
		const Extra *extra = &extras->items[e];
		int32_t *kind = &comparer->surveys[extra->row.limit].kind[extra->row.group];

		extend_kind(kinds, kind, extra->row.is_least ? -extra->step : extra->step);
		extend_kind(kinds, kind, extra->most);
		for (int k = 0; k < extras->n_prices; k++)
			extend_kind(kinds, kind, extras->prices[(size_t) e * extras->n_prices + k]);
	}
	for (int32_t i = 0; i < extras->n_terms; i++)
	{
		const ExtraTerm *term = &extras->terms[i];
		int32_t *kind = &comparer->surveys[term->row.limit].kind[term->row.group];

		extend_kind(kinds, kind,
					2.0 * extras->items[term->extra].row.limit + term->row.is_least);
		extend_kind(kinds, kind, term->value);
	}
}

static Survey
survey_groups(Arena *arena, const KeyPairs *index, Grouping grouping, const Limit *limit)
{
	Survey survey = {grouping, limit, TAKE(arena, int32_t, grouping.n_groups),
					 TAKE_ZEROED(arena, int32_t, grouping.n_groups),
					 TAKE_ZEROED(arena, int32_t, grouping.n_groups)};

	grouping_find_owners(arena->env, &grouping, index->table, index->side, survey.owner);
	for (int32_t key = 0; key < index->table->n_keys[index->side]; key++)
		for (int32_t i = 0, count = 0; i < key_degree(index, key); i++)
		{
			FOR_EACH_GROUP (
				group, &grouping,
				grouping_class(&grouping, index->table, key_pair(index, key, i).id))
			{
				if (survey.place[group] == 0 && survey.owner[group] == key)
					survey.place[group] = ++count;
				env_tick(arena->env, 1);
			}
			env_tick(arena->env, 3);
		}
	return survey;
}

/* Writes all that must be equal of a pair.  Returns how many numbers that is. */
static int32_t
list_traits(Comparer *comparer, Pair pair, bool with_groups, int which)
{
	const VaInstance *instance = comparer->instance;
	double *traits =
		RESERVE(instance->env, comparer->traits[which], instance->n_costs + 1);
	int32_t count = 0;

	traits[count++] = table_key(instance->source, pair, !comparer->index.side);
	for (int k = 0; k < instance->n_costs; k++)
		traits[count++] = column_get(&instance->source->columns[k], pair.id);
	for (int i = 0; with_groups && i < comparer->n_surveys; i++)
	{
		const Survey *survey = &comparer->surveys[i];

		FOR_EACH_GROUP (group, &survey->grouping,
						grouping_class(&survey->grouping, instance->source, pair.id))
		{
			if (count > VA_MAX_PAIRS)
				env_refuse(instance->env);
			traits = RESERVE(instance->env, comparer->traits[which], count + 4);
			traits[count++] = i;
			traits[count++] = survey->place[group] > 0 ? -survey->place[group] : group;
			traits[count++] = survey->kind[group];
			traits[count++] = survey->limit ? scale_read(&survey->limit->scale,
														 instance->source, pair.id)
											: 0;
			env_tick(instance->env, 8);
		}
	}
	env_tick(instance->env, 2 * (int64_t) instance->n_costs + 2);
	return count;
}

static uint64_t
hash_key(Comparer *comparer, int32_t key, bool with_groups)
{
	const KeyPairs *index = &comparer->index;
	uint64_t hash = (uint64_t) key_degree(index, key);

	for (int32_t i = 0; i < MIN(key_degree(index, key), with_groups ? INT32_MAX : 8); i++)
		for (int32_t t = list_traits(comparer, key_pair(index, key, i), with_groups, 0);
			 t-- > 0;)
			hash = hash_double(hash, comparer->traits[0][t]);
	hash = hash_double(hash, instance_least(comparer->instance, index->side, key));
	return hash_double(hash, instance_most(comparer->instance, index->side, key));
}

static bool
are_interchangeable(Comparer *comparer, int32_t a, int32_t b)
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
		int32_t count = list_traits(comparer, key_pair(index, a, i), true, 0);

		same = count == list_traits(comparer, key_pair(index, b, i), true, 1);
		while (same && count-- > 0)
			same = comparer->traits[0][count] == comparer->traits[1][count];
	}
	return same;
}

/* Gives each key the first that has its hash.  Returns how many have an earlier one. */
static int32_t
find_likes(Comparer *comparer, Arena *scratch, bool with_groups, int32_t *like)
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

static bool *
find_owning_keys(const Comparer *comparer, Arena *scratch)
{
	bool *owns = TAKE_ZEROED(scratch, bool,
							 comparer->instance->source->n_keys[comparer->index.side]);

	for (const Survey *survey = comparer->surveys;
		 survey < comparer->surveys + comparer->n_surveys; survey++)
		for (int32_t group = 0; group < survey->grouping.n_groups; group++)
		{
			if (survey->owner[group] >= 0)
				owns[survey->owner[group]] = true;
			env_tick_at(scratch->env, group);
		}
	return owns;
}

static void
survey_all(Comparer *comparer, Arena *scratch)
{
	const VaInstance *instance = comparer->instance;
	Numbering kinds = numbering_create(scratch->env, INFINITY);

	for (int i = 0; i < instance->n_limits; i++)
		comparer->surveys[comparer->n_surveys++] =
			survey_groups(scratch, &comparer->index, instance->limits[i].grouping,
						  &instance->limits[i]);
	if (instance->totals_column >= 0)
		comparer->surveys[comparer->n_surveys++] = survey_groups(
			scratch, &comparer->index,
			grouping_plain(scratch, instance->totals_column, instance->n_totals), NULL);
	find_kinds(comparer, &kinds);
	numbering_free(&kinds);
}

/* The uses of like keys' own groups are swapped with them. */
static void
place_extras(Symmetry *symmetry, Arena *arena, const Comparer *comparer, int32_t n_orbits)
{
	const Extras *extras = &comparer->instance->extras;
	Numbering groups = numbering_create(arena->env, INFINITY);
	Numbering orbits = numbering_create(arena->env, INFINITY);

	symmetry->extras = TAKE(arena, ExtraOrbit, extras->count);
	for (int32_t e = 0; e < extras->count; e++)
	{
		LimitRow row = extras->items[e].row;
		const Survey *survey = &comparer->surveys[row.limit];
		int32_t key = survey->owner[row.group];

		symmetry->extras[e] = (ExtraOrbit){MAX(key, NO_KEY), -1};
		env_tick(arena->env, 16);
		if (key < 0 || symmetry->first_orbit[key] < 0 ||
			extras->items[e].kind != EXTRA_USE)
			continue;

		uint64_t own = (uint64_t) numbering_add(
			&groups, (uint64_t) row.limit << 32 | (uint64_t) survey->place[row.group]);

		symmetry->extras[e].orbit =
			n_orbits +
			numbering_add(&orbits, own << 32 | (uint64_t) symmetry->first_orbit[key]);
	}
	numbering_free(&groups);
	numbering_free(&orbits);
}

/* Returns the number of keys that are like an earlier one. */
static int32_t
find_on_side(Symmetry *symmetry, Arena *arena, Arena *scratch, Comparer *comparer)
{
	const Table *source = comparer->instance->source;
	int side = comparer->index.side;
	int32_t *like = TAKE(scratch, int32_t, source->n_keys[side]);
	int32_t n_orbits = 0;
	int32_t count = 0;

	if (find_likes(comparer, scratch, false, like) == 0)
		return 0;
	survey_all(comparer, scratch);
	if (find_likes(comparer, scratch, true, like) == 0)
		return 0;

	const bool *owns = find_owning_keys(comparer, scratch);

	*symmetry =
		(Symmetry){side, TAKE(arena, int32_t, source->n_keys[side]),
				   side == JOBS ? TAKE(arena, int32_t, source->n_pairs) : NULL, NULL};
	for (int32_t key = 0; key < source->n_keys[side]; key++)
	{
		symmetry->first_orbit[key] = -1;
		for (int32_t i = 0; symmetry->place && i < key_degree(&comparer->index, key); i++)
			symmetry->place[key_pair(&comparer->index, key, i).id] = i;
		if (like[key] == key || !are_interchangeable(comparer, key, like[key]) ||
			!owns[key])
			continue;
		if (symmetry->first_orbit[like[key]] < 0)
		{
			symmetry->first_orbit[like[key]] = n_orbits;
			n_orbits += key_degree(&comparer->index, key);
		}
		symmetry->first_orbit[key] = symmetry->first_orbit[like[key]];
		count++;
	}
	place_extras(symmetry, arena, comparer, n_orbits);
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
		Comparer comparer = {instance, table_by_key(&scratch, instance->source, side),
							 .surveys = TAKE(&scratch, Survey, instance->n_limits + 1)};
		int32_t count = find_on_side(&symmetry, arena, &scratch, &comparer);

		if (count > most)
			best = symmetry;
		most = MAX(most, count);
		ENV_FREE_ALL(arena->env, comparer.traits[0], comparer.traits[1]);
		arena_free(&scratch);
	}
	return best;
}

/* Returns the pair of the source that the form's is. */
static Pair
source_pair(const Form *form, int32_t id, int32_t guess)
{
	for (int stage = form->n_stages - 1; stage > 0; stage--)
		id = table_origin(form->stages[stage].table, id);
	return (Pair){table_find_worker(form->instance->source, id, guess), id};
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
		int32_t extra =
			variable->pair.id == EXTRA ? form->extras[variable->pair.worker].origin : -1;

		env_tick(program->env, 16);
		if (extra >= 0)
		{
			variable->key = symmetry->extras[extra].key;
			variable->orbit = symmetry->extras[extra].orbit;
		}
		else if (variable->pair.id == EXTRA &&
				 !variable_is_miss(program, (int32_t) (variable - program->variables)))
			variable->key = NO_KEY;
		if (variable->pair.id < 0)
			continue;
		pair = source_pair(form, variable->pair.id, pair.worker);
		variable->key = table_key(source, pair, symmetry->side);
		if (symmetry->first_orbit[variable->key] >= 0)
			variable->orbit = symmetry->first_orbit[variable->key] +
							  (symmetry->place ? symmetry->place[pair.id]
											   : pair.id - source->first[pair.worker]);
	}
}
