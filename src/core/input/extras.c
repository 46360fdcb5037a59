/*
 * extras.c
 *	  Bounds that need extra variables: on distinct values, "or none", and with a price.
 *
 * All the soft bounds at one end of a group make one row.  Its misses are the stretches
 * between those bounds, each at the sum of the prices that it passes.
 */
#include "core/base/order.h"
#include "extra_list.h"
#include "gather.h"

/* One end of a matched row. */
typedef struct Clause
{
	int32_t group;
	bool is_least;
	double bound;
	const double *price; /* NULL if it is hard */
	BoundSource source;
} Clause;

/* The clauses of one given limit that are alike in having a price and needing a use. */
typedef struct Rule
{
	Gatherer *gatherer;
	VaInstance *instance;
	const VaLimit *given;
	bool is_soft;
	bool needs_use;
	int32_t n_clauses;
	Clause *clauses;
	int limit;
	double *reach[2]; /* by group: the highest sum of its most's row, and its least's */
} Rule;

/* The groups of a count of distinct values, split by those values. */
typedef struct Cells
{
	int limit;      /* that defines their uses */
	int32_t *first; /* by group */
	int32_t *cells;
	int32_t *uses; /* by cell */
	Units *rooms;
} Cells;

static inline bool
counts_uses(const VaLimit *given)
{
	return given->is_distinct || given->sum == VA_USED;
}

/* By group: no sum in this scale is larger. */
static double *
find_reach(Gatherer *gatherer, const Grouping *grouping, const Scale *scale)
{
	const VaInstance *instance = gatherer->instance;
	const Table *source = instance->source;
	double *reach = TAKE_ZEROED(&gatherer->arena, double, grouping->n_groups);

	for (Pair pair = {0, 0}; pair.worker < source->n_keys[WORKERS]; pair.worker++)
		for (; pair.id < source->first[pair.worker + 1]; pair.id++)
		{
			double value = scale_in(scale, scale_read(scale, source, pair.id));
			double most = MAX(value, 0) * instance_pair_room(instance, pair);

			FOR_EACH_GROUP (group, grouping, grouping_class(grouping, source, pair.id))
			{
				reach[group] += most;
				env_tick(instance->env, 1);
			}
			env_tick(instance->env, 8);
		}
	for (int32_t group = 0; group < grouping->n_groups; group++)
	{
		reach[group] = MIN(reach[group], scale->highest * instance->most_terms);
		reach[group] *= scale_is_exact(scale, reach[group]) ? 1 : 1 + 0x1p-20;
		env_tick_at(instance->env, group);
	}
	return reach;
}

/* The most units of each group.  One that lies within a key has no more than the key. */
static Units *
find_rooms(Gatherer *gatherer, const Grouping *grouping)
{
	const VaInstance *instance = gatherer->instance;
	const Table *source = instance->source;
	Units *rooms = find_reach(gatherer, grouping, &scale_of_count);
	int32_t *only_key = TAKE(&gatherer->arena, int32_t, grouping->n_groups);

	for (int side = WORKERS; side <= JOBS; side++)
	{
		grouping_find_owners(instance->env, grouping, source, side, only_key);
		for (int32_t group = 0; group < grouping->n_groups; group++)
		{
			if (only_key[group] >= 0)
				rooms[group] =
					MIN(rooms[group], instance_most(instance, side, only_key[group]));
			rooms[group] = MIN(rooms[group], VA_MAX_UNITS);
			env_tick_at(instance->env, group);
		}
	}
	return rooms;
}

static int
add_use_limit(Gatherer *gatherer, Grouping grouping, int32_t **uses, Units **rooms)
{
	*rooms = find_rooms(gatherer, &grouping);
	*uses = TAKE(&gatherer->arena, int32_t, grouping.n_groups);
	memset(*uses, -1, (size_t) grouping.n_groups * sizeof(int32_t));
	return gatherer_add_limit(gatherer, (Limit){.grouping = grouping,
												.scale = scale_of_count,
												.sums_pairs = true,
												.has_extras = true,
												.is_soft = true});
}

/* -1 for a group that can have no pair. */
static int32_t
use_of(const Rule *rule, int limit, int32_t group, int32_t *uses, const Units *rooms)
{
	Limit *own = &rule->instance->limits[limit];

	own->is_soft &= rule->is_soft;
	if (uses[group] < 0 && rooms[group] > 0)
	{
		own->bounds[group].most = 0;
		uses[group] = extras_append(
			rule->instance,
			(Extra){EXTRA_USE, {limit, group, false}, rooms[group], 1, true});
	}
	return uses[group];
}

static int32_t
use_of_group(const Rule *rule, int32_t group)
{
	Gatherer *gatherer = rule->gatherer;

	if (gatherer->use_limit < 0)
		gatherer->use_limit = add_use_limit(gatherer, gatherer->blank.grouping,
											&gatherer->uses, &gatherer->rooms);
	return use_of(rule, gatherer->use_limit, group, gatherer->uses, gatherer->rooms);
}

/* A cell is a point of the groups, as if they were an array, under each value. */
static Cells
split_into_cells(Gatherer *gatherer, int by)
{
	const Grouping *groups = &gatherer->blank.grouping;
	VaContents contents = {groups->n_groups, groups->first, groups->runs, false};
	Axis axes[2] = {
		gatherer_axis(gatherer, by),
		{0, &gatherer->view->columns[groups->column], groups->n_classes, &contents}};
	Expansion found = groups_expand(
		&gatherer->instance->arena, gatherer->table, axes,
		&(VaGroups){.count = 1, .ranks = groups->first, .n_each = 2}, false);
	int32_t count = found.grouping.n_groups;
	Cells cells = {.first = TAKE_ZEROED(&gatherer->arena, int32_t, groups->n_groups + 1),
				   .cells = TAKE(&gatherer->arena, int32_t, count)};

	found.grouping.column = gatherer->view->n_columns++;
	gatherer->view->columns[found.grouping.column] = found.of_pair;
	cells.limit = add_use_limit(gatherer, found.grouping, &cells.uses, &cells.rooms);
	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t cell = 0; cell < count; cell++)
		{
			int32_t *place = &cells.first[found.each_points[2 * (size_t) cell + 1] + 1];

			if (pass == 1)
				cells.cells[*place] = cell;
			(*place)++;
			env_tick_at(gatherer->instance->env, cell);
		}
		if (pass == 0)
			open_groups(gatherer->instance->env, cells.first, groups->n_groups);
	}
	return cells;
}

/* Without cells, a group is its own only one. */
static inline int32_t
n_cells_of(const Cells *cells, int32_t group)
{
	return cells ? cells->first[group + 1] - cells->first[group] : 1;
}

static int32_t
use_of_cell(const Rule *rule, const Cells *cells, int32_t group, int32_t i)
{
	return cells ? use_of(rule, cells->limit, cells->cells[cells->first[group] + i],
						  cells->uses, cells->rooms)
				 : use_of_group(rule, group);
}

/* Returns whether the clause needs a row.  A price from the first use on is theirs. */
static bool
needs_row(const Rule *rule, const Cells *cells, const Clause *clause)
{
	if (clause->price && price_is_zero(clause->price, rule->instance->extras.n_prices))
		return false;
	if (!counts_uses(rule->given))
		return true;
	if (clause->is_least)
		return clause->bound > 0;
	if (clause->bound != 0 || !clause->price)
		return clause->bound < n_cells_of(cells, clause->group);
	for (int32_t i = 0; i < n_cells_of(cells, clause->group); i++)
	{
		int32_t use = use_of_cell(rule, cells, clause->group, i);

		if (use >= 0)
			extras_raise_price(rule->instance, use, clause->price, 1);
	}
	return false;
}

/* By group and end, and then the tightest first; their order as given must not matter. */
static bool
clause_precedes(const void *context, int32_t a, int32_t b)
{
	const Rule *rule = context;
	const Clause *first = &rule->clauses[a];
	const Clause *second = &rule->clauses[b];

	if (first->group != second->group)
		return first->group < second->group;
	if (first->is_least != second->is_least)
		return second->is_least;
	if (first->bound != second->bound)
		return first->is_least == (first->bound > second->bound);
	for (int k = 0; first->price && k < rule->instance->extras.n_prices; k++)
		if (first->price[k] != second->price[k])
			return first->price[k] < second->price[k];
	return false;
}

static void
list_clauses(Rule *rule, const Matches *matches)
{
	Env *env = rule->instance->env;
	const VaLimit *given = rule->given;
	bool counts = given->sum == VA_COUNT || counts_uses(given);

	for (const Match *match = matches->items; match < matches->items + matches->count;
		 match++)
		for (int is_least = 0; is_least < 2; is_least++)
		{
			Clause clause = {match->group,
							 is_least,
							 given_bound(given, match->row, is_least),
							 given_price(rule->instance, given, match->row, is_least),
							 {matches->limit, match->row}};

			env_tick(env, 8);
			if (isinf(clause.bound) || (clause.price != NULL) != rule->is_soft ||
				bound_needs_use(given, match->row, is_least) != rule->needs_use)
				continue;
			if (counts && !clause.price)
				clause.bound = is_least ? ceil(clause.bound) : floor(clause.bound);
			RESERVE(env, rule->clauses, rule->n_clauses + 1);
			rule->clauses[rule->n_clauses++] = clause;
		}

	int32_t *order = TAKE(&rule->gatherer->arena, int32_t, rule->n_clauses);

	for (int32_t i = 0; i < rule->n_clauses; i++)
		order[i] = i;
	sort_items(env, order, rule->n_clauses, clause_precedes, rule);
	reorder_records(env, rule->clauses, sizeof(Clause), order, rule->n_clauses);
}

/* Its grid has the bounds too, so that what they are missed by is whole. */
static Scale
measure_scale(const Rule *rule)
{
	Gatherer *gatherer = rule->gatherer;
	double *bounds = TAKE(&gatherer->arena, double, rule->n_clauses);
	int column = rule->given->sum == VA_COUNT || counts_uses(rule->given)
					 ? VA_COUNT
					 : rule->instance->column_of[rule->given->sum];

	for (int32_t i = 0; i < rule->n_clauses; i++)
		bounds[i] = rule->clauses[i].bound;

	const Scale *own =
		scales_measure(&gatherer->arena, gatherer->view, column, 1, (MoreRows){0}, 1);
	Scale scale = *scales_measure(&gatherer->arena, gatherer->view, column, 1,
								  (MoreRows){bounds, rule->n_clauses, false},
								  rule->instance->most_terms);

	scale.lowest = scale_in(&scale, scale_out(own, own->lowest));
	scale.highest = scale_in(&scale, scale_out(own, own->highest));
	return scale;
}

/* The clauses are those of one row, and the row can be at most "reach" without misses. */
static void
add_misses(const Rule *rule, const Scale *scale, const Clause *clauses, int32_t count,
		   double reach)
{
	VaInstance *instance = rule->instance;
	LimitRow row = {rule->limit, clauses->group, clauses->is_least};
	double span =
		MAX(MAX(scale->highest, -scale->lowest), fabs(scale_in(scale, clauses->bound)));
	bool is_whole = scale_is_exact(scale, span + reach);
	double step = is_whole ? scale->grid : ldexp(1, ilogb(MAX(span, DBL_MIN)));
	size_t n_prices = (size_t) instance->extras.n_prices;
	int32_t miss = -1;

	for (int32_t i = 0; i < count && scale_in(scale, clauses[i].bound) < reach; i++)
	{
		double from = scale_in(scale, clauses[i].bound);
		int32_t next = i + 1;

		if (i == 0 || clauses[i].bound != clauses[i - 1].bound)
		{
			while (next < count && clauses[next].bound == clauses[i].bound)
				next++;

			double to = next < count ? scale_in(scale, clauses[next].bound) : INFINITY;
			double width = to < reach
							   ? to - from
							   : (reach - from) + (is_whole ? 0 : 0x1p-40 * fabs(from));

			miss = extras_append(instance,
								 (Extra){EXTRA_MISS, row, step, width / step, is_whole});
			if (i > 0)
				memcpy(instance->extras.prices + miss * n_prices,
					   instance->extras.prices + (miss - 1) * n_prices,
					   n_prices * sizeof(double));
		}
		extras_raise_price(instance, miss, clauses[i].price,
						   fabs(scale_out(scale, step)));
	}
}

static void
add_row(const Rule *rule, const Cells *cells, const Clause *clauses, int32_t count)
{
	VaInstance *instance = rule->instance;
	int32_t group = clauses->group;
	LimitRow row = {rule->limit, group, clauses->is_least};
	Scale scale = instance->limits[rule->limit].scale;
	int32_t use = rule->needs_use ? use_of_group(rule, group) : -1;
	double reach = counts_uses(rule->given) ? 0 : rule->reach[row.is_least][group];

	scale = row.is_least ? scale_negated(scale) : scale;
	if (rule->needs_use && use < 0)
		return;
	if (rule->is_soft && !counts_uses(rule->given) &&
		scale_in(&scale, clauses->bound) >= reach)
		return;
	if (rule->needs_use)
		extras_append_term(instance,
						   (ExtraTerm){use, row, -scale_in(&scale, clauses->bound)});
	for (int32_t i = 0; counts_uses(rule->given) && i < n_cells_of(cells, group); i++)
		if ((use = use_of_cell(rule, cells, group, i)) >= 0)
		{
			extras_append_term(instance, (ExtraTerm){use, row, scale_in(&scale, 1)});
			reach += MAX(scale_in(&scale, 1), 0);
		}

	GroupBounds *bounds = &instance->limits[rule->limit].bounds[group];

	*(row.is_least ? &bounds->least : &bounds->most) =
		rule->needs_use ? 0 : clauses->bound;
	*(row.is_least ? &bounds->least_source : &bounds->most_source) = clauses->source;
	if (rule->is_soft)
		add_misses(rule, &scale, clauses, count, reach);
}

static void
add_rule(Rule *rule, const Cells *cells)
{
	Gatherer *gatherer = rule->gatherer;
	Limit limit = gatherer->blank;
	int32_t count = 0;

	for (int32_t i = 0; i < rule->n_clauses; i++)
		if (needs_row(rule, cells, &rule->clauses[i]))
			rule->clauses[count++] = rule->clauses[i];
	if ((rule->n_clauses = count) == 0)
		return;
	limit.scale = measure_scale(rule);
	limit.sums_pairs = !counts_uses(rule->given);
	limit.has_extras = true;
	limit.is_soft = rule->is_soft;
	limit.is_convex = rule->is_soft && !rule->needs_use && rule->given->sum == VA_COUNT;
	rule->limit = gatherer_add_limit(gatherer, limit);
	for (int is_least = 0; limit.sums_pairs && is_least < 2; is_least++)
	{
		Scale scale = is_least ? scale_negated(limit.scale) : limit.scale;

		rule->reach[is_least] = find_reach(gatherer, &limit.grouping, &scale);
	}
	for (int32_t start = 0, end = 0; start < count; start = end)
	{
		while (end < count && rule->clauses[end].group == rule->clauses[start].group &&
			   rule->clauses[end].is_least == rule->clauses[start].is_least)
			end++;
		add_row(rule, cells, rule->clauses + start, end - start);
	}
}

void
extras_add(Gatherer *gatherer, const Matches *matches)
{
	const VaLimit *given = &gatherer->input->limits[matches->limit];
	bool is_distinct = given->is_distinct;
	Cells cells = is_distinct ? split_into_cells(gatherer, given->sum) : (Cells){0};

	for (int kind = counts_uses(given) ? 0 : 1; kind < 4; kind++)
	{
		Rule rule = {gatherer, gatherer->instance, given, .is_soft = kind / 2,
					 .needs_use = kind % 2};

		if ((rule.is_soft && !given->under_cost && !given->over_cost) ||
			(rule.needs_use && !given->or_none))
			continue;
		list_clauses(&rule, matches);
		add_rule(&rule, is_distinct ? &cells : NULL);
		env_free(gatherer->instance->env, rule.clauses);
	}
}
