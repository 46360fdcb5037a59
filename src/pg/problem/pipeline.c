/*
 * pipeline.c
 *	  From the rows that have been read to the core's instance, and on to its answers.
 */
#include "postgres.h"

#include <math.h>

#include "doubts.h"
#include "entries.h"
#include "messages.h"
#include "pipeline.h"

Problem *
problem_create(Layout *layout, const Options *options)
{
	Problem *problem = palloc0(sizeof(Problem));

	problem->options = *options;
	host_init(&problem->host, CurrentMemoryContext);
	reader_init(&problem->reader, &problem->host, layout, &problem->options);
	return problem;
}

static VaSide
resolve_side(Problem *problem, Side side)
{
	const KeyOrder *keys = &problem->keys[side];
	Capacities *capacities = &problem->capacities[side];

	*capacities = capacities_resolve(&problem->options.capacity[side],
									 problem->inventories[side], keys, &problem->host);
	problem->lacks_rows |= capacities->has_ranges && capacities->absent_key;
	return (VaSide){keys->count, keys->ranks, (const int64_t *) capacities->most,
					(const int64_t *) capacities->least};
}

/* To the core, open_cost is the price of passing a most of 0 on being used. */
static VaLimit
limit_of_open_cost(Problem *problem, const LimitRows *rows, int n_prices)
{
	int32 count = rows->groups.count;
	double *ends = host_alloc(&problem->host, count, 2 * sizeof(double));

	for (int32 row = 0; row < count; row++)
	{
		ends[row] = -INFINITY;
		ends[count + row] =
			isnan(rows->prices[OPEN][(size_t) row * n_prices]) ? INFINITY : 0;
	}
	return (VaLimit){&rows->groups, VA_USED, ends, ends + count,
					 .over_cost = rows->prices[OPEN]};
}

/* The core has a limit for each measure of each part of ours. */
static void
add_limits(Problem *problem, const LimitSource *limit, VaLimit *limits, int *count,
		   int n_prices)
{
	const ListCell *cell;

	foreach (cell, limit->parts)
	{
		const LimitRows *rows = lfirst(cell);

		for (int i = 0; i < limit->n_measures; i++)
		{
			const Measure *measure = &limit->measures[i];

			problem->origins[*count] = (LimitOrigin){limit, rows, measure};
			limits[(*count)++] = (VaLimit){
				&rows->groups,          measure->attribute,   rows->amounts[i][LEAST],
				rows->amounts[i][MOST], measure->is_distinct, rows->or_none,
				rows->prices[LEAST],    rows->prices[MOST]};
		}
		if (!rows->prices[OPEN])
			continue;
		problem->origins[*count] = (LimitOrigin){limit, rows, NULL};
		limits[(*count)++] = limit_of_open_cost(problem, rows, n_prices);
	}
}

static void
read_limits(Problem *problem, const KeyOrder *labels, VaInput *input)
{
	LimitContext context = {
		.host = &problem->host,
		.keys = problem->keys,
		.labels = labels,
		.contents = palloc0((input->n_attributes - VA_JOB) * sizeof(Contents *)),
		.n_prices = input->pays_first ? 1 : problem->n_costs,
		.pays_first = input->pays_first,
		.takes_any_length = problem->reader.n_unknown_widths > 0,
		.keeps_all = problem->options.explains};
	size_t most = 0;
	ListCell *cell;

	foreach (cell, problem->limits)
	{
		LimitSource *limit = lfirst(cell);

		limit_read(limit, &context);
		problem->lacks_rows |= limit->absent_group && !context.keeps_all;
		most += (size_t) list_length(limit->parts) * (limit->n_measures + 1);
	}

	VaLimit *limits = palloc(most * sizeof(VaLimit));

	problem->origins = palloc(most * sizeof(LimitOrigin));
	input->limits = limits;
	foreach (cell, problem->limits)
		add_limits(problem, lfirst(cell), limits, &input->n_limits, context.n_prices);
}

static const KeyOrder *
add_groups(Problem *problem, VaInput *input)
{
	const Layout *layout = problem->reader.layout;
	const KeyOrder *labels = labels_sort(&problem->reader.labels);
	VaAttribute *attributes = palloc(layout->n_attributes * sizeof(VaAttribute));

	for (int a = 0; a < layout->n_attributes; a++)
		attributes[a] = (VaAttribute){layout->attributes[a].is_label, labels[a].count,
									  labels[a].ranks};
	input->n_attributes = layout->n_attributes;
	input->attributes = attributes;
	input->totals_by = labels_totals_by(&problem->reader.labels, problem->keys, labels);
	read_limits(problem, labels, input);
	return labels;
}

VaInput
problem_resolve(Problem *problem)
{
	const Options *options = &problem->options;
	VaInput input = {.maximize = options->maximize,
					 .allow_partial = options->allow_partial,
					 .unassigned_cost = options->unassigned_cost.values,
					 .has_quantities = options->has_quantities,
					 .pays_first = options_pay_first(options)};

	for (Side side = WORKER; side <= JOB; side++)
		problem->keys[side] = keyset_sort(&problem->reader.keys[side]);
	warn_of_matrix(problem);
	warn_of_similar_keys(problem);
	input.workers = resolve_side(problem, WORKER);
	input.jobs = resolve_side(problem, JOB);
	capacities_check(problem->capacities, problem->keys, options);
	problem->n_costs = reader_count_costs(&problem->reader);
	notice_overlapping_groups(problem, add_groups(problem, &input));
	problem->read_end = host_seconds();
	return input;
}

void
problem_prepare(Problem *problem, VaInput input)
{
	input.pairs = reader_pairs(&problem->reader);
	problem->instance = va_instance_create(&input);
	notice_repeated_pair(problem);
	notice_cancelling_costs(problem);
	notice_absent_keys(problem);
	notice_idle_limits(problem);
	notice_single_units(problem);
	notice_single_rows(problem);
	notice_unassigned_reward(problem);
}

/* The short way has too few rows to match a start with, and needs none. */
void
problem_take_plan(Problem *problem)
{
	VaOptions options = options_for_core(&problem->options);

	if (!problem->clouds)
		plan_source_match(problem->plan, problem->keys, problem->instance, &options,
						  problem->options.has_quantities);
	notice_plan(problem);
}

static VaOptions
core_options(const Problem *problem)
{
	VaOptions options = options_for_core(&problem->options);

	if (problem->plan && problem->plan->rows.count > 0)
		options.start = &problem->plan->rows;

	/* With no rows there is no regret, and nothing to divide it by. */
	if (problem->reader.n_rows == 0 && options.goal == VA_GOAL_RELATIVE_REGRET)
		options.goal = VA_GOAL_REGRET;
	return options;
}

VaSolution
problem_solve(Problem *problem)
{
	VaOptions options = core_options(problem);

	if (problem->lacks_rows)
		return (VaSolution){.status = VA_BLOCKED};

	VaSolution solution = va_solve(problem->instance, &options);

	host_report_parts(&problem->host);
	raise_if_faulty(problem, solution.status, solution.culprit);
	notice_unequal_sides(problem, solution.status);
	notice_early_stop(problem, &solution);
	if (status_has_answer(solution.status))
	{
		notice_rounded_totals(problem, &solution.assignment);
		notice_nothing_chosen(problem, &solution);
		notice_one_pool(problem, &solution.assignment);
	}
	return solution;
}

VaRanking
problem_rank(Problem *problem, int32 count)
{
	VaOptions options = core_options(problem);

	if (problem->lacks_rows)
		return (VaRanking){.status = VA_BLOCKED};

	VaRanking ranking = va_ranked(problem->instance, &options, count);

	host_report_parts(&problem->host);
	raise_if_faulty(problem, ranking.status, ranking.culprit);
	notice_unequal_sides(problem, ranking.status);
	return ranking;
}
