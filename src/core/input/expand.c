/*
 * expand.c
 *	  Groups by what arrays and ranges contain, and one group for each value.
 *
 * One axis, the "last", is swept; it is a range if there is one.  The points of all the
 * others make a "prefix".  Under each prefix a class covers some stretches of the last
 * axis.  The sweep numbers the groups in their order there, so a stretch is a run of
 * them.
 */
#include "core/base/numbering.h"
#include "core/base/order.h"
#include "groups.h"

typedef struct Stretch
{
	int32_t prefix;
	VaRun run; /* of points, and after the sweep of groups */
} Stretch;

/* The combinations of points up to one axis. */
typedef struct Level
{
	Numbering numbering;
	bool *is_start; /* of some range, where only those points matter; or NULL */
} Level;

typedef struct Expander
{
	Env *env;
	Arena scratch;
	const Axis *axes;
	const VaGroups *listed;
	int n_axes;
	int last;
	bool every_set;
	Level *levels;

	/* If the last axis is listed, its points are the listed rows, in this order. */
	uint64_t *listed_keys;
	int32_t n_listed;

	int32_t *ranks;  /* of the class at hand, by axis */
	int32_t *points; /* of the prefix at hand, by axis */
	int32_t n_prefixes;
	int32_t *prefixes; /* for each: its listed number, and then its points */
	int32_t n_stretches;
	Stretch *stretches;
	Expansion result;
} Expander;

static inline int32_t
n_points_of(const Axis *axis)
{
	return axis->contents ? axis->contents->n_points : axis->n_ranks + 1;
}

static inline uint64_t
combine(const Axis *axis, int32_t so_far, int32_t point)
{
	return (uint64_t) so_far * (uint64_t) n_points_of(axis) + (uint64_t) point;
}

static inline bool
last_is_listed(const Expander *expander)
{
	return expander->last < expander->listed->n_by;
}

static int
choose_last(const Axis *axes, int n_axes)
{
	int last = n_axes - 1;
	int best = 0;

	for (int i = 0; i < n_axes; i++)
	{
		int merit = axes[i].contents ? 1 + axes[i].contents->are_ranges : 0;

		last = merit >= best ? i : last;
		best = MAX(best, merit);
	}
	return last;
}

static void
open_levels(Expander *expander)
{
	for (int i = 0; i < expander->n_axes; i++)
	{
		const Axis *axis = &expander->axes[i];
		Level *level = &expander->levels[i];

		*level = (Level){numbering_create(expander->env, INFINITY), NULL};
		if (i < expander->listed->n_by || !axis->contents ||
			!axis->contents->are_ranges || expander->every_set)
			continue;
		level->is_start = TAKE_ZEROED(&expander->scratch, bool, n_points_of(axis));
		for (int32_t r = 0; r < axis->contents->first[axis->n_ranks]; r++)
		{
			level->is_start[axis->contents->runs[r].first] = true;
			env_tick_at(expander->env, r);
		}
	}
}

static bool
key_precedes(const void *context, int32_t a, int32_t b)
{
	const uint64_t *keys = context;

	return keys[a] < keys[b];
}

/* The first listed row whose key is not below this one. */
static int32_t
find_listed(const Expander *expander, uint64_t key)
{
	int32_t low = 0;

	for (int32_t high = expander->n_listed; low < high;)
	{
		int32_t middle = low + (high - low) / 2;

		if (expander->listed_keys[middle] < key)
			low = middle + 1;
		else
			high = middle;
	}
	env_tick(expander->env, 16);
	return low;
}

static void
number_listed_rows(Expander *expander, int32_t *listed_of_row)
{
	const VaGroups *listed = expander->listed;
	uint64_t *keys = TAKE(&expander->scratch, uint64_t, listed->count);

	for (int32_t row = 0; row < listed->count; row++)
	{
		const int32_t *ranks = listed->ranks + (size_t) row * (size_t) listed->n_by;
		int32_t so_far = 0;

		for (int i = 0; i < listed->n_by; i++)
			if (i != expander->last)
				so_far = numbering_add(&expander->levels[i].numbering,
									   combine(&expander->axes[i], so_far, ranks[i]));
		keys[row] = last_is_listed(expander) ? combine(&expander->axes[expander->last],
													   so_far, ranks[expander->last])
											 : (uint64_t) so_far;
		env_tick(expander->env, 8 * (int64_t) listed->n_by + 8);
	}
	expander->listed_keys = TAKE(&expander->scratch, uint64_t, listed->count);
	env_copy(expander->env, expander->listed_keys, keys,
			 (size_t) listed->count * sizeof(uint64_t));
	sort_records(expander->env, expander->listed_keys, sizeof(uint64_t), listed->count,
				 key_precedes);
	for (int32_t row = 0; row < listed->count; row++)
		if (row == 0 ||
			expander->listed_keys[row] != expander->listed_keys[expander->n_listed - 1])
			expander->listed_keys[expander->n_listed++] = expander->listed_keys[row];
	for (int32_t row = 0; row < listed->count; row++)
		listed_of_row[row] = find_listed(expander, keys[row]);
}

/* The runs of points that the class at hand has on an axis.  Returns how many. */
static int32_t
runs_on(const Expander *expander, int i, VaRun *own, const VaRun **runs)
{
	const VaContents *contents = expander->axes[i].contents;
	int32_t rank = expander->ranks[i];

	*own = (VaRun){rank, rank + 1};
	*runs = contents ? contents->runs + contents->first[rank] : own;
	return contents ? contents->first[rank + 1] - contents->first[rank] : 1;
}

static void
add_stretches(Expander *expander, int32_t prefix, int32_t stem)
{
	const Axis *axis = &expander->axes[expander->last];
	size_t width = (size_t) expander->n_axes + 1;
	const VaRun *runs;
	VaRun own;
	int32_t n_runs = runs_on(expander, expander->last, &own, &runs);

	if (n_runs > VA_MAX_PAIRS / 2 - expander->n_stretches || prefix >= VA_MAX_PAIRS)
		env_refuse(expander->env);
	expander->n_prefixes = MAX(expander->n_prefixes, prefix + 1);
	RESERVE(expander->env, expander->prefixes, (size_t) expander->n_prefixes * width);
	expander->prefixes[prefix * width] = stem;
	memcpy(&expander->prefixes[prefix * width + 1], expander->points,
		   (width - 1) * sizeof(int32_t));
	RESERVE(expander->env, expander->stretches, expander->n_stretches + n_runs);
	for (int32_t r = 0; r < n_runs; r++)
	{
		VaRun run = runs[r];

		if (last_is_listed(expander))
			run = (VaRun){find_listed(expander, combine(axis, stem, run.first)),
						  find_listed(expander, combine(axis, stem, run.end))};
		expander->stretches[expander->n_stretches] = (Stretch){prefix, run};
		expander->n_stretches += run.first < run.end;
		env_tick(expander->env, 4);
	}
}

/* Goes through the class's points from this axis on.  The stem is of the listed axes. */
static void
expand_class(Expander *expander, int i, int32_t prefix, int32_t stem)
{
	i += i == expander->last;
	if (i == expander->n_axes)
	{
		add_stretches(expander, prefix, stem);
		return;
	}

	Level *level = &expander->levels[i];
	bool is_listed = i < expander->listed->n_by;
	const VaRun *runs;
	VaRun own;

	for (int32_t n_runs = runs_on(expander, i, &own, &runs); n_runs-- > 0; runs++)
		for (int32_t point = runs->first; point < runs->end; point++)
		{
			uint64_t key = combine(&expander->axes[i], prefix, point);
			int32_t next = is_listed ? numbering_find(&level->numbering, key)
						   : !level->is_start || level->is_start[point]
							   ? numbering_add(&level->numbering, key)
							   : -1;

			env_tick(expander->env, 8);
			expander->points[i] = point;
			if (next >= 0)
				expand_class(expander, i + 1, next, is_listed ? next : stem);
		}
}

/* Classes are numbered as the table first has them.  Returns where each one's start. */
static int32_t *
expand_classes(Expander *expander, Arena *arena, const Table *table,
			   const Groups *classes)
{
	int32_t *first = TAKE_ZEROED(arena, int32_t, classes->count + 2) + 1;
	int32_t class = 0;

	for (Pair pair = {0, 0}; class < classes->count; pair.id++)
	{
		while (table->first[pair.worker + 1] <= pair.id)
			pair.worker++;
		env_tick_at(expander->env, pair.id);
		if (column_get_int(&classes->of_pair, pair.id) != class)
			continue;
		for (int i = 0; i < expander->n_axes; i++)
			expander->ranks[i] = axis_rank(&expander->axes[i], table, pair);
		if (expander->n_listed > 0)
			expand_class(expander, 0, 0, 0);
		first[++class] = expander->n_stretches;
	}
	return first;
}

/* An event is twice a stretch's number, plus 1 for its start. */
static inline int32_t *
event_point(const Expander *expander, int32_t event)
{
	VaRun *run = &expander->stretches[event / 2].run;

	return event % 2 ? &run->first : &run->end;
}

static inline int32_t
event_key(const Expander *expander, int32_t event, bool by_prefix)
{
	return by_prefix ? expander->stretches[event / 2].prefix
					 : 2 * *event_point(expander, event) + event % 2;
}

/* A counting sort.  A NULL order stands for that of the events' numbers. */
static int32_t *
sort_events(Expander *expander, const int32_t *order, bool by_prefix, int32_t n_keys)
{
	int32_t *first = TAKE_ZEROED(&expander->scratch, int32_t, n_keys + 1);
	int32_t *sorted = TAKE(&expander->scratch, int32_t, 2 * expander->n_stretches);

	for (int32_t event = 0; event < 2 * expander->n_stretches; event++)
	{
		first[event_key(expander, event, by_prefix) + 1]++;
		env_tick_at(expander->env, event);
	}
	open_groups(expander->env, first, n_keys);
	for (int32_t i = 0; i < 2 * expander->n_stretches; i++)
	{
		int32_t event = order ? order[i] : i;

		sorted[first[event_key(expander, event, by_prefix) + 1]++] = event;
		env_tick_at(expander->env, i);
	}
	return sorted;
}

/* The prefix is NULL for a listed row that no pair matches. */
static void
add_group(Expander *expander, const int32_t *prefix, int32_t point, int32_t end)
{
	Expansion *result = &expander->result;
	int n_by = expander->listed->n_by;
	size_t n_each = (size_t) expander->listed->n_each;
	size_t group = (size_t) result->grouping.n_groups++;

	if (group == VA_MAX_PAIRS)
		env_refuse(expander->env);
	RESERVE(expander->env, result->listed_of_group, group + 1);
	RESERVE(expander->env, result->each_points, (group + 1) * n_each);
	RESERVE(expander->env, result->each_ends, (group + 1) * n_each);
	result->listed_of_group[group] =
		!prefix || last_is_listed(expander) ? point : prefix[0];
	for (int i = n_by; prefix && i < expander->n_axes; i++)
	{
		size_t place = group * n_each + (size_t) (i - n_by);

		result->each_points[place] = i == expander->last ? point : prefix[i + 1];
		result->each_ends[place] = i == expander->last ? end : prefix[i + 1] + 1;
	}
	env_tick(expander->env, 8);
}

/* A set of ranges that meet is a largest one just if a start is followed by an end. */
static void
sweep(Expander *expander)
{
	const Axis *axis = &expander->axes[expander->last];
	bool by_sets =
		!last_is_listed(expander) && axis->contents && axis->contents->are_ranges;
	int32_t n_points = last_is_listed(expander) ? expander->n_listed : n_points_of(axis);
	const int32_t *events =
		sort_events(expander, sort_events(expander, NULL, false, 2 * n_points + 2), true,
					expander->n_prefixes);
	int32_t depth = 0;
	int32_t from = 0;

	for (int32_t i = 0; i < 2 * expander->n_stretches; i++)
	{
		size_t prefix = (size_t) expander->stretches[events[i] / 2].prefix;
		int32_t *point = event_point(expander, events[i]);
		int32_t end = depth == 0 ? from : by_sets ? MIN(*point, from + 1) : *point;

		if (by_sets && !expander->every_set && end > from &&
			(events[i - 1] % 2 == 0 || events[i] % 2 == 1))
			end = from;
		for (; from < end; from++)
			add_group(expander, &expander->prefixes[prefix * (expander->n_axes + 1)],
					  from, *point);
		from = *point;
		*point = expander->result.grouping.n_groups;
		depth += events[i] % 2 ? 1 : -1;
		env_tick(expander->env, 4);
	}
}

static void
add_unmatched_rows(Expander *expander)
{
	bool *is_matched = TAKE_ZEROED(&expander->scratch, bool, expander->n_listed);

	for (int32_t group = 0; group < expander->result.grouping.n_groups; group++)
		is_matched[expander->result.listed_of_group[group]] = true;
	for (int32_t listed = 0; listed < expander->n_listed; listed++)
		if (!is_matched[listed])
			add_group(expander, NULL, listed, listed + 1);
}

static bool
groups_are_apart(const Expander *expander, const int32_t *first, int32_t n_classes)
{
	for (int32_t class = 0; class < n_classes; class ++)
	{
		int32_t n_runs = first[class + 1] - first[class];

		if (n_runs > 1 ||
			(n_runs == 1 && expander->stretches[first[class]].run.end >
								expander->stretches[first[class]].run.first + 1))
			return false;
		env_tick_at(expander->env, class);
	}
	return true;
}

static Column
name_groups(const Expander *expander, const int32_t *first, const Column *classes,
			int32_t n_pairs)
{
	Column column = {0};
	int32_t groups[COLUMN_BATCH];

	column_reserve(expander->env, &column, n_pairs);
	for (int32_t start = 0; start < n_pairs; start += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, n_pairs - start);

		for (int i = 0; i < count; i++)
		{
			int32_t class = column_get_int(classes, start + i);

			groups[i] = first[class] < first[class + 1]
							? expander->stretches[first[class]].run.first
							: -1;
		}
		column_append_ints(expander->env, &column, start, groups, count);
		env_tick(expander->env, 2 * (int64_t) count);
	}
	return column;
}

static void
keep_grouping(Expander *expander, Arena *arena, const int32_t *first, Groups *classes,
			  int32_t n_pairs)
{
	Expansion *result = &expander->result;

	if (groups_are_apart(expander, first, classes->count))
	{
		result->grouping = grouping_plain(arena, -1, result->grouping.n_groups);
		result->of_pair = name_groups(expander, first, &classes->of_pair, n_pairs);
		column_free(expander->env, &classes->of_pair);
		return;
	}

	VaRun *runs = TAKE(arena, VaRun, expander->n_stretches);

	for (int32_t i = 0; i < expander->n_stretches; i++)
	{
		runs[i] = expander->stretches[i].run;
		env_tick_at(expander->env, i);
	}
	result->grouping =
		(Grouping){-1, result->grouping.n_groups, classes->count, first, runs, false};
	result->of_pair = classes->of_pair;
}

Expansion
groups_expand(Arena *arena, const Table *table, const Axis *axes, const VaGroups *listed,
			  bool every_set)
{
	int n_axes = listed->n_by + listed->n_each;
	Expander expander = {.env = arena->env,
						 .scratch = {.env = arena->env},
						 .axes = axes,
						 .listed = listed,
						 .n_axes = n_axes,
						 .last = choose_last(axes, n_axes),
						 .every_set = every_set};
	Groups classes =
		groups_find(&expander.scratch, table, axes, &(VaGroups){.n_by = n_axes}, true);

	expander.levels = TAKE(&expander.scratch, Level, n_axes);
	expander.ranks = TAKE(&expander.scratch, int32_t, n_axes);
	expander.points = TAKE_ZEROED(&expander.scratch, int32_t, n_axes);
	expander.result.listed_of_row = TAKE(arena, int32_t, listed->count);
	open_levels(&expander);
	number_listed_rows(&expander, expander.result.listed_of_row);
	expander.result.n_listed = expander.n_listed;

	const int32_t *first = expand_classes(&expander, arena, table, &classes);

	sweep(&expander);
	if (listed->n_each == 0)
		add_unmatched_rows(&expander);
	keep_grouping(&expander, arena, first, &classes, table->n_pairs);
	arena_adopt(arena, expander.result.listed_of_group);
	arena_adopt(arena, expander.result.each_points);
	arena_adopt(arena, expander.result.each_ends);
	for (int i = 0; i < n_axes; i++)
		numbering_free(&expander.levels[i].numbering);
	ENV_FREE_ALL(expander.env, expander.prefixes, expander.stretches);
	arena_free(&expander.scratch);
	return expander.result;
}
