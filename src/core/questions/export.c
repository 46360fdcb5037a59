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
	size_t *first;
	int32_t *pairs;
} Members;

/* The terms that extras have in the limits' rows, in the order of those rows. */
typedef struct ExtraTerms
{
	ExtraTerm *next;
	ExtraTerm *end;
} ExtraTerms;

typedef struct Exporter
{
	const VaInstance *instance;
	const Table *source;
	const VaOptions *options;
	const VaWriter *writer;
	double *weights; /* by cost, of the total at hand */
} Exporter;

static Members
list_members(Arena *arena, const Table *source, const Grouping *grouping, bool takes_all)
{
	Members members = {TAKE_ZEROED(arena, size_t, grouping->n_groups + 2), NULL};

	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t pair = 0; pair < source->n_pairs; pair++)
		{
			FOR_EACH_GROUP (group, grouping,
							takes_all ? 0 : grouping_class(grouping, source, pair))
			{
				if (pass == 0)
					members.first[group + 2]++;
				else
					members.pairs[members.first[group + 1]++] = pair;
				env_tick(arena->env, 1);
			}
			env_tick_at(arena->env, pair);
		}
		for (int32_t group = 0; pass == 0 && group < grouping->n_groups; group++)
			members.first[group + 2] += members.first[group + 1];
		if (pass == 0)
			members.pairs = TAKE(arena, int32_t, members.first[grouping->n_groups + 1]);
	}
	return members;
}

/* By the groups in a column, or with -1 all as one. */
static Members
list_by_column(Arena *arena, const Table *source, int column, int32_t n_groups)
{
	Grouping grouping = grouping_plain(arena, column, n_groups);

	return list_members(arena, source, &grouping, column < 0);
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

/* In the file, a miss is in the units of its measure. */
static double
size_of_unit(const VaInstance *instance, int32_t e)
{
	const Extra *extra = &instance->extras.items[e];

	return extra->kind == EXTRA_USE
			   ? 1
			   : scale_out(&instance->limits[extra->row.limit].scale, extra->step);
}

static void
add_total(const Exporter *exporter, const Members *members, int32_t group)
{
	const VaInstance *instance = exporter->instance;
	double idle = 0;

	for (size_t i = members->first[group]; i < members->first[group + 1]; i++)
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
	for (int32_t e = 0; instance->extras.has_prices && e < instance->extras.count; e++)
	{
		double price = 0;

		for (int k = 0; k < instance->n_costs; k++)
			price += exporter->weights[k] *
					 instance->extras.prices[(size_t) e * instance->n_costs + k];
		add_term(exporter, price / size_of_unit(instance, e), VA_FIRST_EXTRA - e);
		env_tick(instance->env, instance->n_costs);
	}
}

/* Makes the total at hand that of one cost, or with -1 the weighted sum of all. */
static void
choose_total(const Exporter *exporter, int cost, double factor)
{
	for (int k = 0; k < exporter->instance->n_costs; k++)
		exporter->weights[k] = cost < 0    ? option_weight(exporter->options, k)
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
		list_by_column(arena, exporter->source, instance->totals_column, n_groups);
	bool is_sum = options->goal == VA_GOAL_SUM;
	int n_signs = options->goal == VA_GOAL_ABSOLUTE ? 2 : 1;
	int n_costs = 0;

	for (int k = 0; k < instance->n_costs; k++)
		n_costs += option_weight(options, k) > 0;

	bool is_one_term = n_groups == 1 && n_signs == 1 && (is_sum || n_costs == 1);

	if (!is_one_term)
	{
		add_term(exporter, 1, VA_WORST);
		end_row(exporter, VA_OBJECTIVE, 0);
	}
	for (int32_t group = 0; group < n_groups; group++)
		for (int k = 0; k < (is_sum ? 1 : instance->n_costs); k++)
			for (int i = 0; i < n_signs && (is_sum || option_weight(options, k) > 0); i++)
			{
				double sign = i == 0 ? 1 : -1;
				double offset = options->offsets ? sign * options->offsets[k] : 0;

				choose_total(exporter, is_sum ? -1 : k, sign * option_weight(options, k));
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

static bool
term_precedes(const void *context, int32_t a, int32_t b)
{
	LimitRow first = ((const ExtraTerm *) context)[a].row;
	LimitRow second = ((const ExtraTerm *) context)[b].row;

	return first.limit != second.limit   ? first.limit < second.limit
		   : first.group != second.group ? first.group < second.group
										 : first.is_least > second.is_least;
}

static ExtraTerms
list_extra_terms(Arena *arena, const Extras *extras)
{
	int32_t count = extras->n_terms + extras->count;
	ExtraTerm *terms = TAKE(arena, ExtraTerm, count + 1);

	env_copy(arena->env, terms, extras->terms,
			 (size_t) extras->n_terms * sizeof(ExtraTerm));
	for (int32_t e = 0; e < extras->count; e++)
		terms[extras->n_terms + e] =
			(ExtraTerm){e, extras->items[e].row, -extras->items[e].step};
	sort_records(arena->env, terms, sizeof(ExtraTerm), count, term_precedes);
	return (ExtraTerms){terms, terms + count};
}

/* A use is 1 if any one pair is chosen, and only then. */
static void
write_links(const Exporter *exporter, const Members *members, int32_t e)
{
	const Extra *extra = &exporter->instance->extras.items[e];
	const int32_t *begin = members->pairs + members->first[extra->row.group];
	const int32_t *end = members->pairs + members->first[extra->row.group + 1];

	for (const int32_t *pair = begin; pair < end; pair++)
		add_term(exporter, 1, table_origin(exporter->source, *pair));
	add_term(exporter, -1, VA_FIRST_EXTRA - e);
	end_row(exporter, VA_AT_LEAST, 0);
	for (const int32_t *pair = begin; pair < end && extra->step > 1; pair++)
	{
		Pair own = {table_find_worker(exporter->source, *pair, 0), *pair};

		add_term(exporter, 1, table_origin(exporter->source, *pair));
		add_term(exporter, -instance_pair_room(exporter->instance, own),
				 VA_FIRST_EXTRA - e);
		end_row(exporter, VA_AT_MOST, 0);
	}
}

/* Of a row's misses, all but the last end where the next bound starts. */
static void
write_own_extras(const Exporter *exporter, const Members *members, const ExtraTerm *begin,
				 const ExtraTerm *end)
{
	for (const ExtraTerm *term = begin; term < end; term++)
	{
		const Extra *extra = &exporter->instance->extras.items[term->extra];

		if (extra->kind == EXTRA_USE && extra->row.limit == term->row.limit)
			write_links(exporter, members, term->extra);
		if (extra->kind == EXTRA_USE || term + 1 == end)
			continue;
		add_term(exporter, 1, VA_FIRST_EXTRA - term->extra);
		end_row(
			exporter, VA_AT_MOST,
			decimal_product(extra->most, size_of_unit(exporter->instance, term->extra)));
	}
}

static void
write_row(const Exporter *exporter, const Members *members, LimitRow row,
		  ExtraTerms *terms)
{
	const Limit *limit = &exporter->instance->limits[row.limit];
	const GroupBounds *bounds = &limit->bounds[row.group];
	const ExtraTerm *begin = terms->next;
	double own = row.is_least ? bounds->least : bounds->most;
	VaSense sense = row.is_least ? VA_AT_LEAST : VA_AT_MOST;

	if (limit->has_extras ? isinf(own)
						  : !has_side(bounds->least, bounds->most, !row.is_least, &sense))
		return;
	for (size_t i = members->first[row.group];
		 limit->sums_pairs && i < members->first[row.group + 1]; i++)
		add_term(exporter, scale_read(&limit->scale, exporter->source, members->pairs[i]),
				 table_origin(exporter->source, members->pairs[i]));
	for (;
		 terms->next < terms->end && terms->next->row.limit == row.limit &&
		 terms->next->row.group == row.group && terms->next->row.is_least == row.is_least;
		 terms->next++)
		add_term(exporter,
				 (row.is_least ? -1 : 1) * scale_out(&limit->scale, terms->next->value) /
					 size_of_unit(exporter->instance, terms->next->extra),
				 VA_FIRST_EXTRA - terms->next->extra);
	end_row(exporter, sense, own);
	write_own_extras(exporter, members, begin, terms->next);
}

static void
write_limits(const Exporter *exporter, Arena *arena)
{
	const VaInstance *instance = exporter->instance;
	ExtraTerms terms = list_extra_terms(arena, &instance->extras);

	for (int i = 0; i < instance->n_limits; i++)
	{
		const Grouping *grouping = &instance->limits[i].grouping;
		Arena scratch = {.env = instance->env};
		Members members = list_members(&scratch, exporter->source, grouping, false);

		for (int32_t group = 0; group < grouping->n_groups; group++)
		{
			write_row(exporter, &members, (LimitRow){i, group, true}, &terms);
			write_row(exporter, &members, (LimitRow){i, group, false}, &terms);
			env_tick(instance->env, 8);
		}
		arena_free(&scratch);
	}
}

static void
write_budgets(const Exporter *exporter, Arena *arena)
{
	const VaInstance *instance = exporter->instance;
	Members all = list_by_column(arena, exporter->source, -1, 1);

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

	va_assert(instance->number_rows && !instance->wants_most_rows &&
			  !instance->pays_first);
	env_begin_phase(instance->env, "export");
	write_goal(&exporter, &arena);
	write_capacities(&exporter, &arena, WORKERS);
	write_capacities(&exporter, &arena, JOBS);
	write_limits(&exporter, &arena);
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

int32_t
va_extra_count(const VaInstance *instance)
{
	return instance->extras.count;
}

bool
va_extra_is_binary(const VaInstance *instance, int32_t extra)
{
	return instance->extras.items[extra].kind == EXTRA_USE;
}
