/*
 * twins.c
 *	  Finding and merging identical keys.
 *
 * Twins have the same range and the same pairs.  Where they must be full, a whole cost
 * may also differ by a constant, since that adds the same to every assignment.
 *
 * Hashes of ever more of each key's pairs are compared, so a table without twins is
 * dismissed after a look at a few.
 */
#include "twins.h"

#include "core/base/numbering.h"
#include "core/base/order.h"

typedef struct Finder
{
	Draft *draft;
	Env *env;
	const Table *table;
	const Nodes *nodes;
	KeyPairs index;
	bool *may_shift;  /* by column */
	int32_t *kind_of; /* by key */
} Finder;

static inline double
shift_of(const Finder *finder, int32_t key, int column)
{
	return finder->may_shift[column] && key_degree(&finder->index, key) > 0 &&
				   finder->nodes->least[key] == finder->nodes->most[key]
			   ? column_get(&finder->table->columns[column],
							key_pair(&finder->index, key, 0).id)
			   : 0;
}

/* Column -1 is the pair's other key. */
static inline double
value_at(const Finder *finder, int32_t key, int32_t i, int column)
{
	Pair pair = key_pair(&finder->index, key, i);

	return column < 0 ? table_key(finder->table, pair, !finder->index.side)
					  : column_get(&finder->table->columns[column], pair.id);
}

static uint64_t
hash_key(const Finder *finder, int32_t key, int32_t n_samples)
{
	int32_t degree = key_degree(&finder->index, key);
	uint64_t hash = hash_double(hash_double((uint64_t) degree, finder->nodes->least[key]),
								finder->nodes->most[key]);

	for (int column = -1; column < finder->table->n_columns; column++)
	{
		double shift = column < 0 ? 0 : shift_of(finder, key, column);

		for (int32_t i = 0; i < MIN(degree, n_samples); i++)
			hash = hash_double(hash, value_at(finder, key, i, column) - shift);
		env_tick(finder->env, 2 * (int64_t) MIN(degree, n_samples) + 4);
	}
	return hash;
}

static bool
are_twins(const Finder *finder, int32_t a, int32_t b)
{
	int32_t degree = key_degree(&finder->index, a);
	bool same = degree == key_degree(&finder->index, b) &&
				finder->nodes->least[a] == finder->nodes->least[b] &&
				finder->nodes->most[a] == finder->nodes->most[b];

	for (int column = -1; same && column < finder->table->n_columns; column++)
	{
		double shift =
			column < 0 ? 0 : shift_of(finder, a, column) - shift_of(finder, b, column);

		for (int32_t i = 0; i < degree; i++)
			same &=
				value_at(finder, a, i, column) - shift == value_at(finder, b, i, column);
		env_tick(finder->env, 2 * (int64_t) degree + 4);
	}
	return same;
}

/* Numbers the keys by their hashes.  Returns how many differ, or 0 if too many do. */
static int32_t
sort_into_kinds(Finder *finder, int32_t n_samples)
{
	Numbering hashes = numbering_create(finder->env, INFINITY);
	double most = TWIN_SHARE * finder->nodes->count;

	for (int32_t key = 0; key < finder->nodes->count && hashes.count <= most; key++)
		finder->kind_of[key] = numbering_add(&hashes, hash_key(finder, key, n_samples));
	numbering_free(&hashes);
	return hashes.count <= most ? hashes.count : 0;
}

static Twins *
list_members(const Finder *finder, int32_t n_kinds)
{
	Arena *arena = finder->draft->arena;
	Twins *twins = TAKE(arena, Twins, 1);

	*twins = (Twins){.side = finder->index.side,
					 .count = n_kinds,
					 .first = TAKE_ZEROED(arena, int32_t, n_kinds + 1),
					 .members = TAKE(arena, int32_t, finder->nodes->count),
					 .has_quantities = finder->draft->instance->has_quantities,
					 .shifts = TAKE_ZEROED(arena, Sum, finder->table->n_columns)};
	for (int32_t key = 0; key < finder->nodes->count; key++)
		twins->first[finder->kind_of[key] + 1]++;
	open_groups(finder->env, twins->first, n_kinds);
	for (int32_t key = 0; key < finder->nodes->count; key++)
		twins->members[twins->first[finder->kind_of[key] + 1]++] = key;
	return twins;
}

static inline int32_t
first_member(const Finder *finder, const Twins *twins, int32_t key)
{
	return twins->members[twins->first[finder->kind_of[key]]];
}

static Twins *
find_twins(Finder *finder)
{
	for (int64_t n_samples = TWIN_SAMPLES;; n_samples *= TWIN_SAMPLES)
	{
		int32_t n_kinds = sort_into_kinds(finder, (int32_t) MIN(n_samples, INT32_MAX));

		if (n_kinds == 0)
			return NULL;

		Twins *twins = list_members(finder, n_kinds);
		int32_t key = 0;

		while (key < finder->nodes->count &&
			   are_twins(finder, key, first_member(finder, twins, key)))
			key++;
		if (key == finder->nodes->count)
			return twins;
		if (n_samples >= finder->table->n_pairs)
			return NULL;
	}
}

static void
merge_ranges(Finder *finder, Twins *twins, Nodes *nodes)
{
	for (int32_t key = 0; key < nodes->count; key++)
		for (int column = 0; column < finder->table->n_columns; column++)
		{
			double shift = shift_of(finder, key, column) -
						   shift_of(finder, first_member(finder, twins, key), column);

			sum_add_times(&twins->shifts[column], shift, nodes->least[key]);
			env_tick(finder->env, 8);
		}
	for (int32_t v = 0; v < twins->count; v++)
	{
		int32_t size = twins->first[v + 1] - twins->first[v];

		nodes->least[v] = size * nodes->least[twins->members[twins->first[v]]];
		nodes->most[v] = size * nodes->most[twins->members[twins->first[v]]];
	}
	nodes->count = twins->count;
}

static void
merge_table(Finder *finder, const Twins *twins, Arena *scratch)
{
	const Table *table = finder->table;
	int32_t *ends[2] = {TAKE(scratch, int32_t, table->n_pairs),
						TAKE(scratch, int32_t, table->n_pairs)};
	int32_t n_keys[2] = {table->n_keys[WORKERS], table->n_keys[JOBS]};

	n_keys[twins->side] = twins->count;
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			ends[WORKERS][pair] = worker;
			ends[JOBS][pair] = table_job(table, worker, pair);

			int32_t key = ends[twins->side][pair];

			ends[twins->side][pair] = finder->kind_of[key];
			if (key != first_member(finder, twins, key))
				ends[WORKERS][pair] = -1;
			env_tick(finder->env, 2);
		}
	draft_add_stage(
		finder->draft,
		table_adopt(finder->draft->arena, table_rekey(finder->env, table, n_keys, ends)))
		->twins = twins;
}

static const Twins *
merge_side(Draft *draft, int side)
{
	Form *form = draft->form;
	Arena scratch = {.env = form->env};
	Finder finder = {.draft = draft,
					 .env = form->env,
					 .table = form->table,
					 .nodes = &form->sides[side],
					 .index = table_by_key(&scratch, form->table, side),
					 .may_shift = TAKE(&scratch, bool, form->table->n_columns),
					 .kind_of = TAKE(&scratch, int32_t, form->sides[side].count)};

	for (int column = 0; column < form->table->n_columns; column++)
		finder.may_shift[column] =
			(column < draft->instance->n_costs || column == draft->goal_column) &&
			form->table->columns[column].type != COLUMN_DOUBLE &&
			draft->instance->totals_column < 0 && draft->instance->most_terms < 0x1p20;

	Twins *twins = find_twins(&finder);

	if (twins)
	{
		merge_ranges(&finder, twins, &form->sides[side]);
		merge_table(&finder, twins, &scratch);
	}
	arena_free(&scratch);
	return twins;
}

/* A merged pair stands for as many rows as its keys have members together. */
static void
count_merged_rows(Draft *draft, const Twins *const twins[2])
{
	Form *form = draft->form;
	const Table *table = form->table;
	Column column = column_create(form->env, COLUMN_DOUBLE, table->n_pairs);
	Units *most = column.values;
	bool is_unit = true;

	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			Units room = INFINITY;

			most[pair] = 1;
			for (int side = WORKERS; side <= JOBS; side++)
			{
				int32_t v = table_key(table, (Pair){worker, pair}, side);

				if (twins[side])
					most[pair] *= twins[side]->first[v + 1] - twins[side]->first[v];
				room = MIN(room, form->sides[side].most[v]);
			}
			is_unit &= MIN(most[pair], room) <= 1;
			env_tick(form->env, 4);
		}
	if (is_unit)
		column_free(form->env, &column);
	else
		form->most_column = draft_add_column(draft, column);
}

void
merge_twins(Draft *draft)
{
	const Twins *twins[2];

	/* So small a problem of the plain kind is solved sooner than it is looked through. */
	if (draft->form->table->n_pairs < TWIN_LEAST_PAIRS && draft->instance->n_costs <= 2 &&
		draft->instance->n_limits == 0 && draft->instance->totals_column < 0)
		return;
	for (int side = WORKERS; side <= JOBS; side++)
		twins[side] = merge_side(draft, side);
	if ((twins[WORKERS] || twins[JOBS]) && !draft->instance->has_quantities)
		count_merged_rows(draft, twins);
}
