/*
 * export.c
 *	  The problem as it was stated, as an integer program for another solver.
 *
 * It is written from the instance, so it owes nothing to the form or its reductions.
 */
#include <math.h>

#include "core/base/order.h"
#include "core/input/instance.h"

/* The pairs of each group. */
typedef struct Members
{
	int32_t *first;
	int32_t *pairs;
} Members;

typedef struct Exporter
{
	const VaInstance *instance;
	const Table *source;
	const VaOptions *options;
	const VaWriter *writer;
	double *weights; /* by cost, of the total at hand */
} Exporter;

static Members
list_members(Arena *arena, const Table *source, int column, int32_t n_groups)
{
	Members members = {TAKE_ZEROED(arena, int32_t, n_groups + 2),
					   TAKE(arena, int32_t, source->n_pairs)};

	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t pair = 0; pair < source->n_pairs; pair++)
		{
			int32_t group =
				column < 0 ? 0 : column_get_int(&source->columns[column], pair);

			if (group >= 0 && pass == 0)
				members.first[group + 1]++;
			else if (group >= 0)
				members.pairs[members.first[group + 1]++] = pair;
			env_tick_at(arena->env, pair);
		}
		if (pass == 0)
			open_groups(arena->env, members.first, n_groups);
	}
	return members;
}

static void
add_term(const Exporter *exporter, double value, int32_t variable)
{
	if (value != 0)
		exporter->writer->add_term(exporter->writer->context, value, variable);
	env_tick(exporter->instance->env, 32);
}

static void
end_row(const Exporter *exporter, VaSense sense, double amount)
{
	exporter->writer->end_row(exporter->writer->context, sense, amount);
}

static void
add_total(const Exporter *exporter, const Members *members, int32_t group)
{
	const VaInstance *instance = exporter->instance;
	double idle = 0;

	for (int32_t i = members->first[group]; i < members->first[group + 1]; i++)
	{
		double value = 0;

		for (int k = 0; k < instance->n_costs; k++)
			value += exporter->weights[k] *
					 column_get(&exporter->source->columns[k], members->pairs[i]);
		add_term(exporter, value, table_origin(exporter->source, members->pairs[i]));
		env_tick(instance->env, instance->n_costs);
	}
	for (int k = 0; instance->unassigned_cost && k < instance->n_costs; k++)
		idle += exporter->weights[k] * instance->unassigned_cost[k];
	add_term(exporter, idle, VA_IDLE);
}

static double
weight_of(const VaOptions *options, int k)
{
	return options->weights ? options->weights[k] : 1;
}

/* Makes the total at hand that of one cost, or with -1 the weighted sum of all. */
static void
choose_total(const Exporter *exporter, int cost, double factor)
{
	for (int k = 0; k < exporter->instance->n_costs; k++)
		exporter->weights[k] = cost < 0    ? weight_of(exporter->options, k)
							   : k == cost ? factor
										   : 0;
}

/* A goal of one term is the objective itself.  Otherwise each term bounds the worst. */
static void
write_goal(const Exporter *exporter, Arena *arena)
{
	const VaInstance *instance = exporter->instance;
	const VaOptions *options = exporter->options;
	int32_t n_groups = instance->totals_column < 0 ? 1 : instance->n_totals;
	Members members =
		list_members(arena, exporter->source, instance->totals_column, n_groups);
	bool is_sum = options->goal == VA_GOAL_SUM;
	int n_signs = options->goal == VA_GOAL_ABSOLUTE ? 2 : 1;
	int n_costs = 0;

	for (int k = 0; k < instance->n_costs; k++)
		n_costs += weight_of(options, k) > 0;

	bool is_one_term = n_groups == 1 && n_signs == 1 && (is_sum || n_costs == 1);

	if (!is_one_term)
	{
		add_term(exporter, 1, VA_WORST);
		end_row(exporter, VA_OBJECTIVE, 0);
	}
	for (int32_t group = 0; group < n_groups; group++)
		for (int k = 0; k < (is_sum ? 1 : instance->n_costs); k++)
			for (int i = 0; i < n_signs && (is_sum || weight_of(options, k) > 0); i++)
			{
				double sign = i == 0 ? 1 : -1;
				double offset = options->offsets ? sign * options->offsets[k] : 0;

				choose_total(exporter, is_sum ? -1 : k, sign * weight_of(options, k));
				add_total(exporter, &members, group);
				add_term(exporter, is_one_term ? offset : -1,
						 is_one_term ? VA_ONE : VA_WORST);
				end_row(exporter,
						is_one_term                    ? VA_OBJECTIVE
						: instance->scales[0].unit < 0 ? VA_AT_LEAST
													   : VA_AT_MOST,
						-offset);
			}
}

/* Returns whether a row with these ends is written on this side, and its sense there. */
static bool
has_side(double least, double most, bool is_most, VaSense *sense)
{
	*sense = least == most ? VA_EQUAL : is_most ? VA_AT_MOST : VA_AT_LEAST;
	return is_most ? most < INFINITY : least > -INFINITY && least != most;
}

static void
write_capacities(const Exporter *exporter, Arena *arena, int side)
{
	KeyPairs index = table_by_key(arena, exporter->source, side);
	VaSense sense;

	for (int32_t key = 0; key < exporter->source->n_keys[side]; key++)
		for (int is_most = 0; is_most < 2; is_most++)
		{
			double least = instance_least(exporter->instance, side, key);
			double most = instance_most(exporter->instance, side, key);

			if (!has_side(least > 0 ? least : -INFINITY, most, is_most, &sense))
				continue;
			for (int32_t i = 0; i < key_degree(&index, key); i++)
				add_term(exporter, 1,
						 table_origin(exporter->source, key_pair(&index, key, i).id));
			end_row(exporter, sense, is_most ? most : least);
		}
}

static void
write_limit(const Exporter *exporter, const Limit *limit)
{
	const Table *source = exporter->source;
	Arena arena = {.env = exporter->instance->env};
	Members members = list_members(&arena, source, limit->group_column, limit->n_groups);
	VaSense sense;

	for (int32_t group = 0; group < limit->n_groups; group++)
		for (int is_most = 0; is_most < 2; is_most++)
		{
			const GroupBounds *bounds = &limit->bounds[group];

			if (!has_side(bounds->least, bounds->most, is_most, &sense))
				continue;
			for (int32_t i = members.first[group]; i < members.first[group + 1]; i++)
				add_term(exporter, scale_read(&limit->scale, source, members.pairs[i]),
						 table_origin(source, members.pairs[i]));
			end_row(exporter, sense, is_most ? bounds->most : bounds->least);
		}
	arena_free(&arena);
}

static void
write_budgets(const Exporter *exporter, Arena *arena)
{
	const VaInstance *instance = exporter->instance;
	Members all = list_members(arena, exporter->source, -1, 1);

	for (int k = 0; k < instance->n_costs; k++)
		if (!isnan(exporter->options->budgets[k]))
		{
			choose_total(exporter, k, 1);
			add_total(exporter, &all, 0);
			end_row(exporter, instance->scales[0].unit < 0 ? VA_AT_LEAST : VA_AT_MOST,
					exporter->options->budgets[k]);
		}
}

void
va_export(VaInstance *instance, const VaOptions *options, const VaWriter *writer)
{
	Arena arena = {.env = instance->env};
	Exporter exporter = {instance, instance->source, options, writer,
						 TAKE(&arena, double, instance->n_costs)};

	va_assert(instance->number_rows && !instance->wants_most_rows);
	env_begin_phase(instance->env, "export");
	write_goal(&exporter, &arena);
	write_capacities(&exporter, &arena, WORKERS);
	write_capacities(&exporter, &arena, JOBS);
	for (int i = 0; i < instance->n_limits; i++)
		write_limit(&exporter, &instance->limits[i]);
	if (options->budgets)
		write_budgets(&exporter, &arena);
	if (instance->unassigned_cost)
	{
		for (int32_t row = 0; row < instance->source->n_pairs; row++)
			add_term(&exporter, 1, row);
		add_term(&exporter, 1, VA_IDLE);
		end_row(&exporter, VA_EQUAL, instance->worker_units);
	}
	arena_free(&arena);
}
