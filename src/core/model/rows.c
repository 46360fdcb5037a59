/*
 * rows.c
 *	  Making the rows and the goal from the costs, the options and the limits.
 *
 * The user's costs are always the first rows.  The goal has "parts": the weighted costs,
 * each also negated under "absolute", or one derived column.  Without totals_by each part
 * is a cost.  With it each is a family, and a cost that holds their sum gives the oracle
 * something to work on.  Limits that the network does not enforce are families too.  A
 *few sparse rows are better off as costs, with zeros outside their groups.
 */
#include "draft.h"
#include "goal.h"
#include "own_best.h"
#include "twins.h"

#define EVERY_PAIR (-2)
#define ANY_GROUP (-1)

/* A sum over the pairs, with its term. */
typedef struct Part
{
	Scale scale;
	Term term;
	int user_cost;    /* or -1 */
	double idle_cost; /* as the user gave it */
	int group_column;
	int32_t group; /* or EVERY_PAIR or ANY_GROUP */
} Part;

/* A sum for each of some groups. */
typedef struct Sums
{
	Part part;
	int limit; /* -1 for totals_by */
	int32_t n_groups;
	int32_t n_rows;
	const OwnBest *best;
	bool is_dense;
} Sums;

typedef struct Maker
{
	Draft *draft;
	Form *form;
	const VaInstance *instance;
	int n_costs;
	Part *costs;
	int n_sums;
	Sums *sums;
} Maker;

static Part
user_part(const Maker *maker, int k)
{
	const VaInstance *instance = maker->instance;

	return (Part){.scale = instance->scales[k],
				  .term = {.divisor = fabs(instance->scales[k].unit), .budget = INFINITY},
				  .user_cost = k,
				  .idle_cost =
					  instance->unassigned_cost ? instance->unassigned_cost[k] : 0,
				  .group = EVERY_PAIR};
}

/* The cost's own row takes the part, if it is the same sum. */
static void
add_cost(Maker *maker, Part part)
{
	Part *own = part.user_cost >= 0 ? &maker->costs[part.user_cost] : NULL;

	if (own && part.group == EVERY_PAIR && part.scale.unit == own->scale.unit)
	{
		part.term.budget = own->term.budget;
		*own = part;
		return;
	}
	RESERVE(maker->form->env, maker->costs, maker->n_costs + 1);
	maker->costs[maker->n_costs++] = part;
}

static Sums *
add_sums(Maker *maker, Part part, int limit, int32_t n_groups)
{
	RESERVE(maker->form->env, maker->sums, maker->n_sums + 1);
	maker->sums[maker->n_sums] =
		(Sums){part, limit, n_groups,
			   .best = own_best_find(&maker->draft->scratch, maker->instance,
									 maker->draft->given, &part.scale, part.group_column,
									 n_groups)};
	return &maker->sums[maker->n_sums++];
}

static void
add_goal_part(Maker *maker, Part part)
{
	const VaInstance *instance = maker->instance;
	Goal *goal = &maker->form->goal;

	if (instance->totals_column < 0 || maker->draft->request->counts_rows)
	{
		add_cost(maker, part);
		return;
	}
	part.group_column = instance->totals_column;

	Sums *sums = add_sums(maker, part, -1, instance->n_totals);

	sums->n_rows = sums->n_groups;
	for (int32_t group = 0; group < sums->n_groups; group++)
		goal->least = MAX(goal->least, term_value(&part.term, sums->best[group].total));
}

static void
add_goal(Maker *maker)
{
	const Draft *draft = maker->draft;
	const VaOptions *options = draft->request->options;
	Goal *goal = &maker->form->goal;

	if (draft->goal_column >= 0)
	{
		add_goal_part(maker, (Part){.scale = draft->goal_scale,
									.term = {.weight = 1,
											 .divisor = fabs(draft->goal_scale.unit) *
														draft->goal_divisor *
														(draft->goal_scale.shrink /
														 fabs(goal->unit)),
											 .budget = INFINITY},
									.user_cost = -1,
									.idle_cost = draft->goal_idle_cost,
									.group = EVERY_PAIR});
		return;
	}
	for (int k = 0; k < maker->instance->n_costs; k++)
	{
		Part part = user_part(maker, k);

		part.term.weight = options->weights ? options->weights[k] : 1;
		part.term.offset = options->offsets ? options->offsets[k] * goal->unit : 0;
		if (part.term.weight == 0)
			continue;
		add_goal_part(maker, part);
		if (options->goal != VA_GOAL_ABSOLUTE)
			continue;
		part.scale = scale_negated(part.scale);
		part.term.offset = -part.term.offset;
		add_goal_part(maker, part);
		goal->least = MAX(goal->least, 0);
	}
}

/* Infinite if the group has no row. */
static double
budget_of(const Maker *maker, const Sums *sums, int32_t group)
{
	VaBound bound =
		limit_bound(maker->draft, sums->limit, group, sums->part.scale.unit < 0);

	if (!maker->draft->is_side_row[sums->limit][group] || isinf(bound.amount))
		return INFINITY;
	return budget_inside(&sums->part.scale, bound.amount);
}

/* A budget that is out of the sum's reach, such as a count of at least 0, needs no row.
 */
static inline bool
has_row(const Maker *maker, const Sums *sums, int32_t group)
{
	return sums->limit < 0 || budget_of(maker, sums, group) <
								  sums->part.scale.highest * maker->instance->most_terms;
}

/* Returns false if a group's own best rows break its bound. */
static bool
add_limit(Maker *maker, int index, bool is_least)
{
	const Limit *limit = &maker->instance->limits[index];
	Part part = {.scale = is_least ? scale_negated(limit->scale) : limit->scale,
				 .term = {.divisor = 1, .is_limit = true},
				 .user_cost = -1,
				 .group_column = limit->group_column};
	Sums trial = {.part = part, .limit = index};

	for (int32_t group = 0; group < limit->n_groups; group++)
	{
		trial.n_rows += has_row(maker, &trial, group);
		env_tick(maker->form->env, 16);
	}
	if (trial.n_rows == 0)
		return true;

	Sums *sums = add_sums(maker, part, index, limit->n_groups);

	sums->n_rows = trial.n_rows;
	for (int32_t group = 0; group < limit->n_groups; group++)
	{
		VaBound bound = limit_bound(maker->draft, index, group, is_least);

		if (sums->best[group].total > budget_of(maker, sums, group))
			return draft_blame(maker->draft, &bound, 1,
							   scale_out(&part.scale, sums->best[group].total));
		env_tick(maker->form->env, 16);
	}
	return true;
}

/* Knapsacks add nothing to the linear bound on counts, errors that cancel, or quantities.
 */
static void
choose_dense_sums(Maker *maker)
{
	const Form *form = maker->form;
	double affordable = DENSE_SUM_ENTRIES / (form->table->n_pairs + 1.0);
	bool has_knapsacks = false;
	double n_rows = 0;

	for (const Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
	{
		n_rows += sums->n_rows;
		has_knapsacks |= sums->part.scale.column != VA_COUNT && sums->n_rows > 1;
	}
	has_knapsacks &=
		form_is_unit(form) && maker->draft->request->options->goal != VA_GOAL_ABSOLUTE;

	bool all = n_rows <= DENSE_SUMS ||
			   (!has_knapsacks && n_rows <= MIN(DENSE_WIDE_SUMS, affordable));
	int n_single = 0;

	for (Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
		sums->is_dense = all || (sums->n_rows == 1 && n_single++ < DENSE_SUMS);
}

static Term
term_of_group(const Maker *maker, const Sums *sums, int32_t group)
{
	Term term = sums->part.term;

	term.budget = sums->limit < 0 ? INFINITY : budget_of(maker, sums, group);
	return term;
}

static bool
groups_cover_table(Env *env, const Table *table, int column)
{
	for (int32_t pair = 0; pair < table->n_pairs; pair++)
	{
		if (column_get_int(&table->columns[column], pair) < 0)
			return false;
		env_tick_at(env, pair);
	}
	return true;
}

/* Adds the costs that sums bring, and counts the families. */
static void
add_costs_of_sums(Maker *maker)
{
	Form *form = maker->form;

	form->families = TAKE(maker->draft->arena, Family, maker->n_sums);
	for (const Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
	{
		Part part = sums->part;

		for (part.group = 0; sums->is_dense && part.group < sums->n_groups; part.group++)
			if (has_row(maker, sums, part.group))
			{
				part.term = term_of_group(maker, sums, part.group);
				add_cost(maker, part);
			}
		if (sums->is_dense)
			continue;
		if (sums->limit < 0)
		{
			part.group = ANY_GROUP;
			if (groups_cover_table(form->env, maker->draft->given, part.group_column))
				part.group = EVERY_PAIR;
			part.term.divisor *= sums->n_rows;
			part.term.mean_of = &form->families[form->n_families];
			add_cost(maker, part);
		}
		form->n_families++;
		form->n_rows += sums->n_rows;
	}
	form->n_rows += form->n_costs = maker->n_costs;
}

static inline double
part_value(const Part *part, const Table *table, int32_t pair)
{
	if (part->group != EVERY_PAIR)
	{
		int32_t group = column_get_int(&table->columns[part->group_column], pair);

		if (part->group == ANY_GROUP ? group < 0 : group != part->group)
			return 0;
	}
	return scale_read(&part->scale, table, pair);
}

static int
spell_out_part(Maker *maker, const Part *part)
{
	const Form *form = maker->form;
	Column column = {0};
	double values[COLUMN_BATCH];

	column_reserve(form->env, &column, form->table->n_pairs);
	for (int32_t start = 0; start < form->table->n_pairs; start += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, form->table->n_pairs - start);

		for (int i = 0; i < count; i++)
			values[i] = part_value(part, form->table, start + i);
		column_append(form->env, &column, start, values, count, 1);
		env_tick(form->env, 2 * (int64_t) count);
	}
	return draft_add_column(maker->draft, column);
}

static void
write_costs(Maker *maker)
{
	Form *form = maker->form;
	Arena *arena = maker->draft->arena;

	form->scales = TAKE(arena, Scale, form->n_costs);
	form->idle_cost = TAKE(arena, double, form->n_costs);
	form->idle_error = TAKE(arena, double, form->n_costs);
	form->user_cost = TAKE(arena, int, form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		const Part *part = &maker->costs[k];

		form->scales[k] = part->scale;
		if (part->group != EVERY_PAIR)
			form->scales[k].column = spell_out_part(maker, part);
		form->idle_cost[k] = scale_in(&part->scale, part->idle_cost);
		form->idle_error[k] = scale_error(&part->scale, part->idle_cost);
		form->user_cost[k] = part->user_cost;
		form->goal.terms[k] = part->term;
		form->family_of[k] = -1;
	}
}

static void
write_families(Maker *maker)
{
	Form *form = maker->form;
	Family *family = form->families;
	int32_t row = form->n_costs;

	for (const Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
	{
		if (sums->is_dense)
			continue;
		*family = (Family){sums->part.scale, sums->part.group_column,
						   TAKE(maker->draft->arena, int32_t, sums->n_groups), row,
						   sums->n_rows};
		for (int32_t group = 0; group < sums->n_groups; group++)
		{
			env_tick(form->env, 16);
			family->row_of_group[group] = has_row(maker, sums, group) ? row : -1;
			if (family->row_of_group[group] < 0)
				continue;
			form->family_of[row] = (int32_t) (family - form->families);
			form->beside[row] = sums->best[group].beside;
			form->goal.terms[row++] = term_of_group(maker, sums, group);
		}
		family++;
	}
}

static void
add_forced(Maker *maker, const Table *table, Pick pick)
{
	Form *form = maker->form;

	for (int k = 0; k < form->n_costs; k++)
		scale_add(&form->scales[k], &form->constants[k],
				  part_value(&maker->costs[k], table, pick.id), pick.units);
	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
		if (family_row(family, table, pick.id) >= 0)
			scale_add(&family->scale,
					  &form->constants[family_row(family, table, pick.id)],
					  scale_read(&family->scale, table, pick.id), pick.units);
	env_tick(form->env, 4 * ((int64_t) form->n_costs + form->n_families));
}

/* What the stages have taken out of the table. */
static void
write_constants(Maker *maker)
{
	Form *form = maker->form;

	for (const Stage *stage = form->stages; stage < form->stages + form->n_stages;
		 stage++)
	{
		for (int32_t i = 0; i < stage->n_forced; i++)
			add_forced(maker, stage[-1].table, stage->forced[i]);
		for (int k = 0; stage->twins && k < form->n_costs; k++)
			if (maker->costs[k].group == EVERY_PAIR)
				scale_add(&form->scales[k], &form->constants[k],
						  sum_value(&stage->twins->shifts[form->scales[k].column]), 1);
	}
}

static bool
are_opposite(const Form *form, int k, int l)
{
	if (fabs(form->scales[k].unit) != fabs(form->scales[l].unit) ||
		form->idle_cost[k] != -form->idle_cost[l] ||
		sum_value(&form->constants[k]) != -sum_value(&form->constants[l]))
		return false;
	if (form->scales[k].column == form->scales[l].column)
		return form->scales[k].unit != form->scales[l].unit;
	for (int32_t pair = 0; pair < form->table->n_pairs; pair++)
	{
		if (form_cost(form, pair, k) != -form_cost(form, pair, l))
			return false;
		env_tick_at(form->env, pair);
	}
	return true;
}

/* An error that is given as e and -e is no better or worse off than under "absolute". */
static void
pair_opposites(Form *form, Arena *arena)
{
	Goal *goal = &form->goal;
	int n_paired = 0;

	form->opposite = TAKE(arena, int, form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		const Term *term = &goal->terms[k];
		int l = 0;

		while (l < k && (form->opposite[l] >= 0 || !are_opposite(form, k, l)))
			l++;
		form->opposite[k] = l < k ? l : -1;
		if (l == k)
			continue;
		form->opposite[l] = k;
		n_paired += k < goal->n_tied ? 2 : 0;
		if (term->weight > 0 && term->weight == goal->terms[l].weight &&
			term->divisor == goal->terms[l].divisor &&
			term->offset == -goal->terms[l].offset)
			goal->least = MAX(goal->least, 0);
	}
	if (n_paired == goal->n_tied)
		goal->n_tied = 0;
}

/* An optimum of a sum in which every cost counts is not dominated. */
static bool
ties_matter(const Draft *draft)
{
	const VaOptions *options = draft->request->options;
	bool all_count = options->goal == VA_GOAL_SUM || draft->instance->n_costs == 1;

	for (int k = 0; options->weights && k < draft->instance->n_costs; k++)
		all_count &= options->weights[k] > 0;
	return !draft->request->counts_rows && options->goal != VA_GOAL_ABSOLUTE &&
		   (!all_count || draft->instance->totals_column >= 0);
}

static void
write_rows(Maker *maker)
{
	Form *form = maker->form;
	Arena *arena = maker->draft->arena;

	choose_dense_sums(maker);
	add_costs_of_sums(maker);
	va_assert(form->n_costs <= MOST_COSTS);
	form->goal.terms = TAKE(arena, Term, form->n_rows);
	form->family_of = TAKE(arena, int32_t, form->n_rows);
	form->beside = TAKE(arena, double, form->n_rows);
	form->constants = TAKE_ZEROED(arena, Sum, form->n_rows);
	form->workspace->sums = TAKE(arena, Sum, form->n_rows);
	write_costs(maker);
	write_families(maker);
	write_constants(maker);
	pair_opposites(form, arena);
}

bool
make_rows(Draft *draft)
{
	const VaInstance *instance = draft->instance;
	const Request *request = draft->request;
	const double *budgets = request->counts_rows ? NULL : request->options->budgets;
	Form *form = draft->form;
	Maker maker = {.draft = draft, .form = form, .instance = instance};
	bool holds = true;

	form->goal =
		(Goal){.form = form,
			   .unit = request->counts_rows ? -1
											: copysign(instance->scales[0].shrink,
													   instance->scales[0].unit),
			   .least = -INFINITY,
			   .n_tied = ties_matter(draft) ? instance->n_costs : 0};
	RESERVE(form->env, maker.costs, instance->n_costs);
	for (; maker.n_costs < instance->n_costs; maker.n_costs++)
	{
		int k = maker.n_costs;

		maker.costs[k] = user_part(&maker, k);
		if (budgets && !isnan(budgets[k]))
			maker.costs[k].term.budget = budget_inside(&instance->scales[k], budgets[k]);
	}
	add_goal(&maker);
	for (int i = 0; holds && i < instance->n_limits; i++)
		holds = add_limit(&maker, i, false) && add_limit(&maker, i, true);
	if (holds)
		write_rows(&maker);
	env_free(form->env, maker.costs);
	env_free(form->env, maker.sums);
	return holds;
}
