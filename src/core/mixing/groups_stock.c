/*
 * groups_stock.c
 *	  Finding the parts, their ways and their bins in a form.
 */
#include "groups_stock.h"

#include "core/base/order.h"

#define SPARSEST 4 /* cells of a key and a group, or slots, for each pair */

typedef struct Key
{
	int32_t n_ways;
	int32_t first_way; /* in the list of one pair for each */
	int32_t bin;       /* at first, a key of the same bin */
	int32_t n_parts;
	int32_t next_part;
} Key;

typedef struct Survey
{
	GroupsStock *groups;
	Env *env;
	const Table *table;
	Arena scratch;
	int32_t n_keys;
	Key *keys;
	int32_t *ways;
	int32_t *n_held; /* by kit and bin */
} Survey;

static inline int32_t
group_of(const Form *form, int32_t pair)
{
	return column_get_int(&form->table->columns[form->instance->totals_column], pair);
}

static inline const GroupTotal *
total_of(const Form *form, int k)
{
	return &form->group_totals[groups_have_errors(form) ? 2 * k : k];
}

static inline double
value_of(const Form *form, int32_t pair, int k)
{
	const GroupTotal *total = total_of(form, k);

	return total->term.weight *
		   (scale_in(&total->scale, scale_read(&total->scale, form->table, pair)) /
			total->term.divisor);
}

/* Returns the number of the key's way that has the pair's values, which may be a new one.
 */
static int32_t
find_way(Survey *survey, Key *key, int32_t pair)
{
	const Form *form = survey->groups->form;
	int n_values = survey->groups->stock.n_values;

	for (int32_t way = 0; way < key->n_ways; way++)
	{
		int k = 0;

		while (k < n_values && value_of(form, pair, k) ==
								   value_of(form, survey->ways[key->first_way + way], k))
			k++;
		env_tick(survey->env, 8 * (int64_t) k + 8);
		if (k == n_values)
			return way;
	}
	RESERVE(survey->env, survey->ways, key->first_way + key->n_ways + 1);
	survey->ways[key->first_way + key->n_ways] = pair;
	return key->n_ways++;
}

static int32_t
root_key(Key *keys, int32_t v)
{
	while (keys[v].bin != v)
		v = keys[v].bin = keys[keys[v].bin].bin;
	return v;
}

/* Returns false if the key has more ways than any one group offers it. */
static bool
survey_key(Survey *survey, const KeyPairs *index, int32_t v, int32_t *neighbours)
{
	GroupsStock *groups = survey->groups;
	int32_t *firsts = groups->first_pair + (size_t) v * groups->stock.n_kits;
	Key *key = &survey->keys[v];
	int32_t longest = 0;

	*key = (Key){.first_way = v > 0 ? key[-1].first_way + key[-1].n_ways : 0, .bin = v};
	memset(firsts, -1, (size_t) groups->stock.n_kits * sizeof(int32_t));
	for (int32_t i = 0; i < key_degree(index, v); i++)
	{
		Pair pair = key_pair(index, v, i);
		int32_t group = group_of(groups->form, pair.id);
		int32_t *neighbour = &neighbours[table_key(survey->table, pair, !groups->side)];
		int32_t length = 0;

		if (group < 0 || key->n_ways > MOST_WAYS_OF_PART)
			return false;
		groups->worker_of[pair.id] = pair.worker;
		groups->way_of[pair.id] = (uint8_t) find_way(survey, key, pair.id);
		groups->next_pair[pair.id] = firsts[group];
		firsts[group] = pair.id;
		for (int32_t other = pair.id; other >= 0 && length <= MOST_WAYS_OF_PART;
			 other = groups->next_pair[other])
			length++;
		longest = MAX(longest, length);
		*neighbour = *neighbour < 0 ? v : *neighbour;

		int32_t roots[2] = {root_key(survey->keys, v),
							root_key(survey->keys, *neighbour)};

		survey->keys[MAX(roots[0], roots[1])].bin = MIN(roots[0], roots[1]);
		env_tick(survey->env, length + 16);
	}
	env_tick(survey->env, groups->stock.n_kits / 8 + 8);
	return key->n_ways <= longest;
}

/* Also notes the most that any node of each bin can take, as its number of slots. */
static bool
survey_keys(Arena *arena, Survey *survey)
{
	GroupsStock *groups = survey->groups;
	Stock *stock = &groups->stock;
	KeyPairs index = table_by_key(&survey->scratch, survey->table, groups->side);
	int32_t n_nodes = survey->table->n_keys[!groups->side];
	int32_t *neighbours = TAKE(&survey->scratch, int32_t, n_nodes);

	memset(neighbours, -1, (size_t) n_nodes * sizeof(int32_t));
	for (int32_t v = 0; v < survey->n_keys; v++)
		if (!survey_key(survey, &index, v, neighbours))
			return false;

	/* A key points to a lower one of its bin, which has its number by then. */
	for (int32_t v = 0; v < survey->n_keys; v++)
	{
		Key *key = &survey->keys[v];

		key->bin = key->n_ways == 0 ? -1
				   : key->bin == v  ? stock->n_bins++
									: survey->keys[key->bin].bin;
		env_tick_at(survey->env, v);
	}
	stock->first_slot = TAKE_ZEROED(arena, int32_t, stock->n_bins + 2);
	for (int32_t node = 0; node < n_nodes; node++)
	{
		int32_t *most = neighbours[node] < 0
							? NULL
							: &stock->first_slot[survey->keys[neighbours[node]].bin + 1];

		if (most)
			*most = (int32_t) MAX(
				*most, MIN(groups->form->sides[!groups->side].most[node], VA_MAX_PAIRS));
		env_tick_at(survey->env, node);
	}
	return (double) stock->n_kits * stock->n_bins <=
		   SPARSEST * (double) survey->table->n_pairs;
}

static inline Key *
key_of_pick(const Survey *survey, const Pick *pick)
{
	return &survey->keys[table_key(survey->table, (Pair){pick->worker, pick->id},
								   survey->groups->side)];
}

/* A bin has slots for the most that the plan gives a kit, and one more if that may grow.
 */
static bool
count_slots(Survey *survey, const Plan *plan)
{
	Stock *stock = &survey->groups->stock;
	double n_cells = 0;

	survey->n_held =
		TAKE_ZEROED(&survey->scratch, int32_t, (size_t) stock->n_kits * stock->n_bins);
	for (const Pick *pick = plan->picks; pick < plan->picks + plan->count; pick++)
	{
		Key *key = key_of_pick(survey, pick);

		key->n_parts += (int32_t) pick->units;
		survey->n_held[(size_t) group_of(survey->groups->form, pick->id) * stock->n_bins +
					   key->bin] += (int32_t) pick->units;
		env_tick(survey->env, 8);
	}
	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		int32_t *count = &stock->first_slot[bin + 1];
		int32_t most = 0;

		for (int32_t kit = 0; kit < stock->n_kits; kit++)
			most = MAX(most, survey->n_held[(size_t) kit * stock->n_bins + bin]);
		*count = MAX(most + (*count > most), 1);
		n_cells += (double) *count * stock->n_kits;
		*count += count[-1];
		env_tick(survey->env, stock->n_kits + 4);
	}
	return n_cells * MOST_WAYS_OF_PART < INT32_MAX / 2 &&
		   n_cells <= SPARSEST * (double) survey->table->n_pairs;
}

/* A key that could serve once more has a spare part.  Each bin's blanks come last. */
static void
list_parts(Arena *arena, Survey *survey)
{
	GroupsStock *groups = survey->groups;
	Stock *stock = &groups->stock;
	int32_t *first = stock->first_part = TAKE_ZEROED(arena, int32_t, stock->n_bins + 2);

	for (int32_t bin = 0; bin < stock->n_bins; bin++)
	{
		first[bin + 1] = stock->n_kits * bin_slots(stock, bin);
		env_tick_at(survey->env, bin);
	}
	for (int32_t v = 0; v < survey->n_keys; v++)
	{
		Key *key = &survey->keys[v];

		if (key->bin >= 0 && key->n_parts < groups->form->sides[groups->side].most[v])
		{
			key->n_parts++;
			first[key->bin + 1]++;
		}
		env_tick_at(survey->env, v);
	}
	for (int32_t bin = 0; bin < stock->n_bins; bin++)
		first[bin + 1] += first[bin];

	int32_t *next = TAKE(&survey->scratch, int32_t, stock->n_bins);

	env_copy(survey->env, next, first, (size_t) stock->n_bins * sizeof(int32_t));
	groups->key_of = TAKE(arena, int32_t, stock_n_parts(stock));
	memset(groups->key_of, BLANK, (size_t) stock_n_parts(stock) * sizeof(int32_t));
	for (int32_t v = 0; v < survey->n_keys; v++)
	{
		Key *key = &survey->keys[v];

		key->next_part = key->bin < 0 ? 0 : next[key->bin];
		for (int32_t i = 0; i < key->n_parts; i++)
			groups->key_of[next[key->bin]++] = v;
		env_tick(survey->env, key->n_parts + 2);
	}
}

static void
list_rows(Arena *arena, const Survey *survey)
{
	const GroupsStock *groups = survey->groups;
	Stock *stock = &survey->groups->stock;

	stock->first_row = TAKE_ZEROED(arena, int32_t, stock_n_parts(stock) + 1);
	for (int32_t part = 0; part < stock_n_parts(stock); part++)
	{
		stock->first_row[part + 1] =
			stock->first_row[part] + (groups->key_of[part] == BLANK
										  ? 1
										  : survey->keys[groups->key_of[part]].n_ways);
		env_tick_at(survey->env, part);
	}
	stock_index(arena, stock);
	stock->values =
		TAKE_ZEROED(arena, double, (size_t) stock_n_rows(stock) * stock->n_values);
	stock->target = TAKE(arena, double, stock->n_values);
	for (int k = 0; k < stock->n_values; k++)
	{
		stock->target[k] = -term_value(&total_of(groups->form, k)->term, 0);
		for (int32_t row = 0; row < stock_n_rows(stock); row++)
		{
			int32_t part = stock->part_of[row];
			int32_t v = groups->key_of[part];

			if (v != BLANK)
				stock->values[(size_t) row * stock->n_values + k] = value_of(
					groups->form,
					survey
						->ways[survey->keys[v].first_way + row - stock->first_row[part]],
					k);
			env_tick(survey->env, 8);
		}
	}
}

static void
lay_out_plan(Arena *arena, Survey *survey, const Plan *plan)
{
	GroupsStock *groups = survey->groups;
	const Stock *stock = &groups->stock;
	size_t n_cells = (size_t) stock->n_kits * stock->n_slots;

	groups->batch = batch_create(arena, stock);
	groups->batch.count = stock->n_kits;
	groups->pairs = TAKE(arena, int32_t, n_cells);
	memset(groups->pairs, BLANK, n_cells * sizeof(int32_t));
	for (const Pick *pick = plan->picks; pick < plan->picks + plan->count; pick++)
		for (int32_t unit = 0; unit < pick->units; unit++)
		{
			Key *key = key_of_pick(survey, pick);
			size_t kit = group_of(groups->form, pick->id);
			size_t cell = kit * stock->n_slots + stock->first_slot[key->bin] +
						  --survey->n_held[kit * stock->n_bins + key->bin];

			groups->pairs[cell] = pick->id;
			groups->batch.rows[cell] =
				stock->first_row[key->next_part++] + groups->way_of[pick->id];
			env_tick(survey->env, 16);
		}
	for (int32_t slot = 0, blank = 0; slot < stock->n_slots; slot++)
	{
		int32_t bin = stock->bin_of[slot];

		blank = slot == stock->first_slot[bin] ? stock->first_part[bin + 1] : blank;
		for (size_t cell = slot; cell < n_cells; cell += stock->n_slots)
			if (groups->pairs[cell] == BLANK)
				groups->batch.rows[cell] = stock->first_row[--blank];
		env_tick(survey->env, 2 * (int64_t) stock->n_kits);
	}
}

static bool
sums_are_finite(const Form *form, int n_values)
{
	double reach = 0;

	for (int k = 0; k < n_values; k++)
	{
		const GroupTotal *total = total_of(form, k);

		reach += fabs(term_value(&total->term, 0)) +
				 total->term.weight *
					 ((total->scale.highest - total->scale.lowest) / total->term.divisor);
	}
	return isfinite(8 * reach * form->table->n_pairs * (form->most_units + 1));
}

bool
groups_stock_read(Arena *arena, GroupsStock *groups, const Plan *plan)
{
	const Form *form = groups->form;
	const Table *table = form->table;
	Survey survey = {groups,
					 form->env,
					 table,
					 {.env = form->env},
					 .n_keys = table->n_keys[groups->side]};
	Stock *stock = &groups->stock;

	*stock =
		(Stock){.n_values = form->n_group_totals / (groups_have_errors(form) ? 2 : 1),
				.is_one_sided = !groups_have_errors(form),
				.n_kits = form->instance->n_totals};
	if (stock->n_kits < 2 || plan->count == 0 || plan_units(plan) > table->n_pairs ||
		(double) survey.n_keys * stock->n_kits > SPARSEST * (double) table->n_pairs ||
		!sums_are_finite(form, stock->n_values))
		return false;
	survey.keys = TAKE(&survey.scratch, Key, survey.n_keys);
	groups->first_pair = TAKE(arena, int32_t, (size_t) survey.n_keys * stock->n_kits);
	groups->next_pair = TAKE(arena, int32_t, table->n_pairs);
	groups->worker_of = TAKE(arena, int32_t, table->n_pairs);
	groups->way_of = TAKE(arena, uint8_t, table->n_pairs);

	bool are_parts = survey_keys(arena, &survey) && count_slots(&survey, plan);

	if (are_parts)
	{
		list_parts(arena, &survey);
		list_rows(arena, &survey);
		lay_out_plan(arena, &survey, plan);
	}
	env_free(form->env, survey.ways);
	arena_free(&survey.scratch);
	return are_parts;
}
