/*
 * gather.c
 *	  Gathering the given limits by the columns that they group by.
 *
 * A grouping takes a column as long as the table.  So all limits with the same columns
 * share one, and a thousand limits of one row cost what one of a thousand rows does.
 */
#include "gather.h"

#include "extra_list.h"

#include "core/base/order.h"

Axis
gatherer_axis(const Gatherer *gatherer, int by)
{
	const Table *table = gatherer->table;

	if (by < 0)
		return (Axis){.by = by, .n_ranks = table->n_keys[by == VA_JOB]};
	return (Axis){by, &table->columns[gatherer->instance->n_costs + by],
				  gatherer->input->attributes[by].count, NULL};
}

static Axis *
gatherer_axes(Gatherer *gatherer, const VaGroups *groups)
{
	Axis *axes = TAKE(&gatherer->arena, Axis, groups->n_by + groups->n_each);

	for (int i = 0; i < groups->n_by + groups->n_each; i++)
	{
		axes[i] = gatherer_axis(gatherer, groups->by[i]);
		axes[i].contents = groups->contents ? groups->contents[i] : NULL;
	}
	return axes;
}

static bool
are_just_listed(const VaGroups *groups)
{
	bool are_listed = groups->n_each == 0;

	for (int i = 0; groups->contents && i < groups->n_by; i++)
		are_listed &= !groups->contents[i];
	return are_listed;
}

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
	bool same = a->n_by == b->n_by && are_just_listed(a) && are_just_listed(b);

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

int
gatherer_add_limit(Gatherer *gatherer, Limit like)
{
	VaInstance *instance = gatherer->instance;

	like.bounds = TAKE(&instance->arena, GroupBounds, like.grouping.n_groups);
	for (int32_t g = 0; g < like.grouping.n_groups; g++)
	{
		like.bounds[g] = (GroupBounds){-INFINITY, INFINITY, {-1, -1}, {-1, -1}};
		env_tick_at(instance->env, g);
	}
	RESERVE(instance->env, instance->limits, instance->n_limits + 1);
	instance->limits[instance->n_limits] = like;
	return instance->n_limits++;
}

/* The limit without extras, on the groups at hand, that sums this column. */
static Limit *
find_limit(Gatherer *gatherer, int column)
{
	VaInstance *instance = gatherer->instance;
	Limit limit = gatherer->blank;
	int number = gatherer->first_own;

	while (number < instance->n_limits &&
		   (instance->limits[number].has_extras ||
			instance->limits[number].scale.column != column))
		number++;
	if (number == instance->n_limits)
	{
		limit.sums_pairs = true;
		limit.scale = column == VA_COUNT
						  ? scale_of_count
						  : *scales_measure(&gatherer->arena, gatherer->view, column, 1,
											(MoreRows){0}, instance->most_terms);
		gatherer_add_limit(gatherer, limit);
	}
	return &instance->limits[number];
}

/* Infinite if the bound needs an extra variable. */
static double
plain_bound(const Gatherer *gatherer, const VaLimit *given, int32_t row, bool is_least)
{
	double bound = given_bound(given, row, is_least);

	if (given_price(gatherer->instance, given, row, is_least) ||
		bound_needs_use(given, row, is_least))
		return is_least ? -INFINITY : INFINITY;
	return given->sum != VA_COUNT ? bound : is_least ? ceil(bound) : floor(bound);
}

static Matches
keep_matches(Gatherer *gatherer, const Matches *matches)
{
	VaInstance *instance = gatherer->instance;
	Match *kept = TAKE(&instance->arena, Match, matches->count);
	int32_t count = 0;

	for (int32_t i = 0; i < matches->count; i++)
	{
		kept[count] = matches->items[i];
		count += !gatherer->drops || !gatherer->drops[matches->limit][i];
		env_tick_at(instance->env, i);
	}
	instance->givens[matches->limit] =
		(Given){gatherer->blank.grouping, gatherer->blank.each_points,
				gatherer->each_ends, count, kept};
	return (Matches){matches->limit, count, kept};
}

static void
take_bounds(Gatherer *gatherer, const Matches *all)
{
	const Matches kept = keep_matches(gatherer, all);
	const Matches *matches = &kept;
	const VaLimit *given = &gatherer->input->limits[matches->limit];
	Limit *limit = NULL;

	for (int32_t i = 0;
		 !given->is_distinct && given->sum != VA_USED && i < matches->count; i++)
	{
		BoundSource source = {matches->limit, matches->items[i].row};
		double least = plain_bound(gatherer, given, source.index, true);
		double most = plain_bound(gatherer, given, source.index, false);

		env_tick(gatherer->instance->env, 8);
		if (isinf(least) && isinf(most))
			continue;
		if (!limit)
			limit = find_limit(gatherer, given->sum == VA_COUNT
											 ? VA_COUNT
											 : gatherer->instance->column_of[given->sum]);

		GroupBounds *own = &limit->bounds[matches->items[i].group];

		own->least_source = least > own->least ? source : own->least_source;
		own->most_source = most < own->most ? source : own->most_source;
		own->least = MAX(own->least, least);
		own->most = MIN(own->most, most);
	}
	extras_add(gatherer, matches);
}

static void
begin_groups(Gatherer *gatherer, Limit blank, Column of_pair)
{
	blank.grouping.column = gatherer->view->n_columns++;
	gatherer->view->columns[blank.grouping.column] = of_pair;
	gatherer->blank = blank;
	gatherer->first_own = gatherer->instance->n_limits;
	gatherer->use_limit = -1;
}

static void
gather_listed(Gatherer *gatherer, int first, bool *is_done)
{
	const VaInput *input = gatherer->input;
	Arena *arena = &gatherer->arena;
	int32_t *starts = TAKE(arena, int32_t, input->n_limits);
	VaGroups listed = join_lists(arena, input, first, starts);
	Groups groups = groups_find(arena, gatherer->table, gatherer_axes(gatherer, &listed),
								&listed, false);
	Match *items = TAKE(arena, Match, listed.count);

	begin_groups(
		gatherer,
		(Limit){.grouping = grouping_plain(&gatherer->instance->arena, -1, groups.count)},
		groups.of_pair);
	for (int i = first; i < input->n_limits; i++)
	{
		if (starts[i] < 0)
			continue;
		for (int32_t row = 0; row < input->limits[i].groups->count; row++)
			items[row] = (Match){row, groups.of_listed[starts[i] + row]};
		take_bounds(gatherer, &(Matches){i, input->limits[i].groups->count, items});
		is_done[i] = true;
	}
}

/* Each group with each of the rows that list it. */
static Matches
match_rows(Arena *arena, const Expansion *expansion, int32_t n_rows)
{
	int32_t *first = TAKE_ZEROED(arena, int32_t, expansion->n_listed + 1);
	int32_t *rows = TAKE(arena, int32_t, n_rows);
	Matches matches = {0};

	for (int32_t row = 0; row < n_rows; row++)
		first[expansion->listed_of_row[row] + 1]++;
	open_groups(arena->env, first, expansion->n_listed);
	for (int32_t row = 0; row < n_rows; row++)
		rows[first[expansion->listed_of_row[row] + 1]++] = row;
	for (int32_t group = 0; group < expansion->grouping.n_groups; group++)
		for (int32_t i = first[expansion->listed_of_group[group]];
			 i < first[expansion->listed_of_group[group] + 1]; i++)
		{
			if (matches.count == VA_MAX_PAIRS)
				env_refuse(arena->env);
			RESERVE(arena->env, matches.items, matches.count + 1);
			matches.items[matches.count++] = (Match){rows[i], group};
			env_tick(arena->env, 4);
		}
	arena_adopt(arena, matches.items);
	return matches;
}

/* Under a sum with a negative value, a smaller set of ranges may have the larger sum. */
static bool
sums_negatives(Gatherer *gatherer, const VaLimit *given)
{
	return !given->is_distinct && given->sum >= 0 &&
		   scales_measure(&gatherer->arena, gatherer->view,
						  gatherer->instance->column_of[given->sum], 1, (MoreRows){0}, 1)
				   ->lowest < 0;
}

/* The limits with the first one's very list follow it. */
static void
gather_expanded(Gatherer *gatherer, int first, bool *is_done)
{
	const VaInput *input = gatherer->input;
	const VaGroups *listed = input->limits[first].groups;
	bool every_set = false;
	int end = first;

	for (; end < input->n_limits && input->limits[end].groups == listed; end++)
		every_set |= sums_negatives(gatherer, &input->limits[end]);

	Expansion expansion =
		groups_expand(&gatherer->instance->arena, gatherer->table,
					  gatherer_axes(gatherer, listed), listed, every_set);
	Matches matches = match_rows(&gatherer->arena, &expansion, listed->count);

	begin_groups(gatherer,
				 (Limit){.grouping = expansion.grouping,
						 .n_each = listed->n_each,
						 .each_points = expansion.each_points},
				 expansion.of_pair);
	gatherer->each_ends = expansion.each_ends;
	for (matches.limit = first; matches.limit < end; matches.limit++)
	{
		take_bounds(gatherer, &matches);
		is_done[matches.limit] = true;
	}
}

static void
limits_gather(Gatherer *gatherer)
{
	const VaInput *input = gatherer->input;
	Arena scratch = {.env = gatherer->instance->env};
	bool *is_done = TAKE_ZEROED(&scratch, bool, input->n_limits);

	for (int first = 0; first < input->n_limits; first++)
	{
		if (!is_done[first] && are_just_listed(input->limits[first].groups))
			gather_listed(gatherer, first, is_done);
		else if (!is_done[first])
			gather_expanded(gatherer, first, is_done);
		arena_free(&gatherer->arena);
	}
	extras_close(gatherer->instance);
	arena_free(&scratch);
}

void
instance_find_groups(VaInstance *instance, const bool *const *drops)
{
	const VaInput *input = &instance->input;
	const Table *table = instance->labelled;
	Arena *arena = &instance->arena;
	Table *view = table_view(arena, table, 2 * input->n_limits + 1);
	int *column_of = instance->column_of = TAKE(arena, int, input->n_attributes);
	Gatherer gatherer = {instance, input, table,
						 view,     drops, .arena = {.env = instance->env}};

	instance->givens = TAKE(arena, Given, input->n_limits);
	instance->source = view;
	view->origin = table->origin;
	view->n_columns = instance->n_costs;
	for (int a = 0; a < input->n_attributes; a++)
		if (!input->attributes[a].is_label)
			view->columns[column_of[a] = view->n_columns++] =
				table->columns[instance->n_costs + a];

	limits_gather(&gatherer);
	if (input->totals_by)
	{
		Groups groups = groups_find(&gatherer.arena, table,
									gatherer_axes(&gatherer, input->totals_by),
									input->totals_by, true);

		instance->totals_column = view->n_columns;
		instance->n_totals = MAX(MIN(groups.count, groups.n_present + 1), 1);
		view->columns[view->n_columns++] = groups.of_pair;
	}
	arena_free(&gatherer.arena);
}
