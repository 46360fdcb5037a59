/*
 * rows.c
 *	  Choosing the rows and the goal, from the costs, the options and the limits.
 *
 * The user's costs are always the first rows.  The goal has "parts": the weighted costs,
 * each also negated under "absolute", or one derived column.  Without totals_by each part
 * is a cost.  With it each is a family, and a cost that holds their sum gives the oracle
 * something to work on.  Limits that the network does not enforce are families too.
 * A few sparse rows are better off as costs, with zeros outside their groups.
 */
#include "rows.h"

Piece
user_part(const Maker *maker, int k)
{
	const VaInstance *instance = maker->instance;
	const Extras *extras = &instance->extras;

	return (Piece){
		.scale = instance->scales[k],
		.term = {.divisor = scale_divisor(&instance->scales[k]), .budget = INFINITY},
		.user_cost = k,
		.idle_cost = instance->unassigned_cost ? instance->unassigned_cost[k] : 0,
		.group = EVERY_PAIR,
		.prices = extras->has_prices && !instance->pays_first ? extras->prices + k : NULL,
		.price_stride = extras->n_prices};
}

/* The cost's own row takes the part, if it is the same sum. */
void
add_cost(Maker *maker, Piece part)
{
	Piece *own = part.user_cost >= 0 ? &maker->costs[part.user_cost] : NULL;

	if (own && part.group == EVERY_PAIR && part.scale.unit == own->scale.unit)
	{
		part.term.budget = own->term.budget;
		*own = part;
		return;
	}
	RESERVE(maker->form->env, maker->costs, maker->n_costs + 1);
	maker->costs[maker->n_costs++] = part;
}

const Sums *
add_sums(Maker *maker, Sums sums)
{
	for (int32_t group = 0; group < sums.grouping.n_groups; group++)
	{
		sums.n_rows += has_row(&sums, group);
		env_tick_at(maker->form->env, group);
	}
	if (sums.n_rows == 0)
		return NULL;
	sums.part.group_column = sums.grouping.column;
	if (!sums.stays_sparse)
		sums.best =
			own_best_find(&maker->draft->scratch, maker->instance, maker->draft->given,
						  &sums.part.scale, sums.grouping.column, sums.grouping.n_groups);
	RESERVE(maker->form->env, maker->sums, maker->n_sums + 1);
	maker->sums[maker->n_sums] = sums;
	return &maker->sums[maker->n_sums++];
}

static void
add_goal_part(Maker *maker, Piece part)
{
	const VaInstance *instance = maker->instance;
	Form *form = maker->form;
	Goal *goal = &form->goal;

	if (instance->totals_column < 0 || maker->draft->request->counts_rows)
	{
		add_cost(maker, part);
		return;
	}

	const Sums *sums =
		add_sums(maker, (Sums){.part = part,
							   .grouping = grouping_plain(&maker->draft->scratch,
														  instance->totals_column,
														  instance->n_totals)});
	double largest = own_best_forced(instance, maker->draft->given, &part.scale,
									 instance->totals_column, sums->best);

	for (int32_t group = 0; group < instance->n_totals; group++)
		largest = MAX(largest, sums->best[group].total);
	goal->least = MAX(goal->least, term_value(&part.term, largest));
	if (!form->group_totals)
		form->group_totals = TAKE(maker->draft->arena, GroupTotal, 2 * instance->n_costs);
	form->group_totals[form->n_group_totals++] = (GroupTotal){part.scale, part.term};
}

static void
add_goal(Maker *maker)
{
	const Draft *draft = maker->draft;
	const VaOptions *options = draft->request->options;
	Goal *goal = &maker->form->goal;

	if (draft->goal_column >= 0)
	{
		add_goal_part(maker, (Piece){.scale = draft->goal_scale,
									 .term = {.weight = 1,
											  .divisor = fabs(draft->goal_scale.unit) *
														 draft->goal_divisor *
														 (draft->goal_scale.shrink /
														  fabs(goal->unit)),
											  .budget = INFINITY},
									 .user_cost = -1,
									 .idle_cost = draft->goal_idle_cost,
									 .group = EVERY_PAIR,
									 .prices = draft->goal_prices,
									 .price_stride = 1});
		return;
	}
	for (int k = 0; k < maker->instance->n_costs; k++)
	{
		Piece part = user_part(maker, k);

		part.term = term_of_cost(maker->instance, options, k);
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

/* What is paid outside the totals is the goal of a stage, and then has a budget. */
static void
add_paid(Maker *maker)
{
	const Request *request = maker->draft->request;

	add_cost(maker, (Piece){.scale = maker->instance->paid_scale,
							.term = {.weight = request->counts_paid,
									 .divisor = 1,
									 .budget = request->most_paid ? *request->most_paid
																  : INFINITY,
									 .is_limit = request->most_paid != NULL},
							.user_cost = -1,
							.group = NO_PAIR,
							.prices = maker->instance->extras.prices,
							.price_stride = 1,
							.rows = &maker->form->paid_row});
}

/* A budget that the sum cannot break, such as a count of at least 0, needs no row. */
static double *
list_budgets(const Maker *maker, int index, bool is_least, const Scale *scale)
{
	const Limit *limit = &maker->instance->limits[index];
	double *budgets = TAKE(&maker->draft->scratch, double, limit->grouping.n_groups);

	for (int32_t group = 0; group < limit->grouping.n_groups; group++)
	{
		double bound = is_least ? limit->bounds[group].least : limit->bounds[group].most;

		budgets[group] = maker->draft->is_side_row[index][group] && isfinite(bound)
							 ? budget_inside(scale, bound)
							 : INFINITY;
		if (!limit->has_extras &&
			budgets[group] >= scale->highest * maker->instance->most_terms)
			budgets[group] = INFINITY;
		env_tick(maker->form->env, 16);
	}
	return budgets;
}

/* Returns false if a group's own best rows break its bound. */
static bool
add_limit(Maker *maker, int index, bool is_least)
{
	const Limit *limit = &maker->instance->limits[index];
	Sums own = {.part = {.scale = is_least ? scale_negated(limit->scale) : limit->scale,
						 .term = {.divisor = 1, .is_limit = true},
						 .user_cost = -1},
				.grouping = limit->grouping,
				.stays_sparse = limit->has_extras || !limit->grouping.is_plain};

	own.grouping.column = limit->sums_pairs ? own.grouping.column : -1;
	own.budgets = list_budgets(maker, index, is_least, &own.part.scale);
	if (limit->has_extras)
		own.part.rows = TAKE(&maker->draft->scratch, int32_t, own.grouping.n_groups);

	const Sums *sums = add_sums(maker, own);

	maker->rows_of_limit[index][is_least] = sums ? own.part.rows : NULL;
	for (int32_t group = 0; sums && sums->best && group < own.grouping.n_groups; group++)
	{
		VaBound bound = limit_bound(maker->draft, index, group, is_least);

		if (sums->best[group].total > own.budgets[group])
			return draft_blame(maker->draft, &bound, 1,
							   scale_out(&own.part.scale, sums->best[group].total));
		env_tick(maker->form->env, 16);
	}
	return true;
}

/*
 * A few sums become costs, which the flow's bound and the cycles then see.  So do some
 * more where nothing else would serve them: the parametric method has no search, and no
 * relaxation bounds errors that cancel.
 */
static void
choose_dense_sums(Maker *maker)
{
	const Form *form = maker->form;
	const VaOptions *options = maker->draft->request->options;
	double affordable = DENSE_SUM_ENTRIES / (form->table->n_pairs + 1.0);
	bool has_knapsacks = false;
	double n_rows = 0;

	for (const Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
	{
		n_rows += sums->n_rows;
		has_knapsacks |= sums->part.scale.column != VA_COUNT && sums->n_rows > 1;
	}

	bool takes_more =
		options->goal == VA_GOAL_ABSOLUTE || (options->method == VA_METHOD_PARAMETRIC &&
											  !(has_knapsacks && form_is_unit(form)));
	bool all = n_rows <= DENSE_SUMS ||
			   (takes_more && n_rows <= MIN(DENSE_WIDE_SUMS, affordable));
	int n_single = 0;

	for (Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
		sums->is_dense = !sums->stays_sparse &&
						 (all || (sums->n_rows == 1 && n_single++ < DENSE_SUMS));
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
		Piece part = sums->part;

		for (part.group = 0; sums->is_dense && part.group < sums->grouping.n_groups;
			 part.group++)
			if (has_row(sums, part.group))
			{
				part.term = term_of_group(sums, part.group);
				add_cost(maker, part);
			}
		if (sums->is_dense)
			continue;
		if (!sums->budgets)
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

/* An optimum of a sum in which every cost counts is not dominated. */
static bool
ties_matter(const Draft *draft)
{
	const VaOptions *options = draft->request->options;
	bool all_count = options->goal == VA_GOAL_SUM || draft->instance->n_costs == 1;

	for (int k = 0; options->weights && k < draft->instance->n_costs; k++)
		all_count &= options->weights[k] > 0;
	return !draft->request->counts_rows && !draft->request->counts_paid &&
		   !draft->request->leaves_ties && options->goal != VA_GOAL_ABSOLUTE &&
		   (!all_count || draft->instance->totals_column >= 0);
}

/* If each pair takes up so much of a family's budgets, they bound the number of pairs. */
static Units
most_rows_by(const Form *form, const Family *family)
{
	Sum room = {0};
	double least = INFINITY;

	for (int32_t row = family->first_row; row < family->first_row + family->n_rows; row++)
	{
		if (extra_reach(form, row) > 0)
			return INFINITY;
		sum_add(&room, form->goal.terms[row].budget);
		env_tick_at(form->env, row);
	}
	for (int32_t pair = 0; pair < form->table->n_pairs && least > 0; pair++)
	{
		int32_t n_rows = 0;

		FOR_EACH_RUN (run, &family->rows, family_class(family, form->table, pair))
			n_rows += run->end - run->first;
		least = MIN(least, n_rows * family_value(family, form->table, pair));
		env_tick(form->env, 4);
	}
	return least > 0 && least < INFINITY &&
				   scale_is_exact(&family->scale, room.magnitude + least)
			   ? floor(sum_value(&room) / least)
			   : INFINITY;
}

bool
make_rows(Draft *draft)
{
	const VaInstance *instance = draft->instance;
	const Request *request = draft->request;
	const double *budgets = request->counts_rows ? NULL : request->options->budgets;
	Form *form = draft->form;
	Maker maker = {.draft = draft,
				   .form = form,
				   .instance = instance,
				   .rows_of_limit = arena_take_zeroed(&draft->scratch,
													  instance->n_limits *
														  sizeof(*maker.rows_of_limit))};
	bool holds = true;

	form->goal = (Goal){.form = form,
						.unit = request->counts_rows ? -1
								: request->counts_paid || request->levels
									? 1
									: scale_goal_unit(&instance->scales[0]),
						.least = request->counts_paid ? 0 : -INFINITY,
						.n_tied = ties_matter(draft) ? instance->n_costs : 0};
	RESERVE(form->env, maker.sums, 1);
	RESERVE(form->env, maker.costs, instance->n_costs);
	for (; maker.n_costs < instance->n_costs; maker.n_costs++)
	{
		int k = maker.n_costs;

		maker.costs[k] = user_part(&maker, k);
		if (budgets && !isnan(budgets[k]))
			maker.costs[k].term.budget = budget_inside(&instance->scales[k], budgets[k]);
		if (request->most_totals)
			maker.costs[k].term.budget =
				MIN(maker.costs[k].term.budget, request->most_totals[k]);
	}
	if (request->levels)
		add_level_rows(&maker);
	else if (!request->counts_paid)
		add_goal(&maker);
	if (request->counts_paid || request->most_paid)
		add_paid(&maker);
	for (int i = 0; holds && i < instance->n_limits; i++)
		if (!request->counts_rows || !instance->limits[i].is_soft)
			holds = add_limit(&maker, i, false) && add_limit(&maker, i, true);
	if (holds)
	{
		choose_dense_sums(&maker);
		add_costs_of_sums(&maker);
		write_rows(&maker);
	}
	for (int f = 0; holds && request->counts_rows && !request->takes_most_rows &&
					f < form->n_families;
		 f++)
		form->goal.least = MAX(form->goal.least, -most_rows_by(form, &form->families[f]));
	env_free(form->env, maker.costs);
	env_free(form->env, maker.sums);
	return holds;
}
