/*
 * ledger.c
 *	  Each rule's figure and state, for any plan.
 */
#include "ledger.h"

#include "core/base/order.h"

typedef struct Auditor
{
	VaInstance *instance;
	Env *env;
	Arena arena;
	Answer plan;
	Sum *totals; /* by cost, inside */
} Auditor;

static void
add_entry(const VaInstance *instance, VaLedger *ledger, VaEntry entry)
{
	if (ledger->count == VA_MAX_PAIRS)
		env_refuse(instance->env);
	entry.value = entry.price = NAN;
	RESERVE(instance->env, ledger->entries, ledger->count + 1);
	ledger->entries[ledger->count++] = entry;
	env_tick(instance->env, 16);
}

static void
list_limit(const VaInstance *instance, VaLedger *ledger, int number)
{
	const VaLimit *limit = &instance->input.limits[number];
	const Given *given = &instance->givens[number];
	size_t n_each = (size_t) limit->groups->n_each;

	for (int32_t i = 0; i < given->count; i++)
	{
		Match match = given->matches[i];
		VaEntry entry = {number, match.row, match.group, .least = limit->least[match.row],
						 .most = limit->most[match.row]};

		if (n_each > 0)
		{
			entry.each = given->each_points + match.group * n_each;
			entry.each_ends = given->each_ends + match.group * n_each;
		}
		add_entry(instance, ledger, entry);
	}
}

VaLedger
ledger_list(const VaInstance *instance, const double *budgets)
{
	VaLedger ledger = {0};
	bool maximize = instance->input.maximize;

	RESERVE(instance->env, ledger.entries, 1);
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t key = 0; key < instance->source->n_keys[side]; key++)
			add_entry(instance, &ledger,
					  (VaEntry){side == JOBS ? VA_JOB : VA_WORKER, key, key,
								.least = instance_least(instance, side, key),
								.most = instance_most(instance, side, key)});
	for (int i = 0; i < instance->input.n_limits; i++)
		list_limit(instance, &ledger, i);
	for (int k = 0; budgets && k < instance->n_costs; k++)
		if (!isnan(budgets[k]))
			add_entry(instance, &ledger,
					  (VaEntry){VA_BUDGET, k, k,
								.least = maximize ? budgets[k] : -INFINITY,
								.most = maximize ? INFINITY : budgets[k]});
	return ledger;
}

static void
charge(Auditor *auditor, VaEntry *entry, const double *price, double amount)
{
	VaInstance *instance = auditor->instance;

	if (!entry->penalty)
		entry->penalty = TAKE_ZEROED(&instance->arena, double, instance->extras.n_prices);
	entry->state = MAX(entry->state, VA_PAID);
	for (int k = 0; k < instance->extras.n_prices; k++)
	{
		double paid = decimal_product(price[k], amount);

		entry->penalty[k] = decimal_sum(entry->penalty[k], paid);
		if (!instance->input.pays_first)
			sum_add(&auditor->totals[k], fabs(scale_in(&instance->scales[k], paid)));
	}
	env_tick(auditor->env, 64 * (int64_t) instance->extras.n_prices);
}

/* A count is tight where one more, or one fewer, would break a bound. */
static void
judge(Auditor *auditor, VaEntry *entry, bool is_count, double rounding)
{
	for (int is_least = 0; is_least < 2; is_least++)
	{
		double bound = is_least ? entry->least : entry->most;
		double excess = is_least ? bound - entry->value : entry->value - bound;
		const double *price = entry_price(auditor->instance, entry, is_least);

		if (isinf(bound) || (is_count && is_least && bound <= 0))
			continue;
		if (excess > rounding && price)
			charge(auditor, entry, price, fabs(decimal_sum(entry->value, -bound)));
		else if (excess > rounding)
			entry->state = VA_BROKEN;
		else if (is_count && !price ? excess > -1 : excess >= -rounding)
			entry->state = MAX(entry->state, VA_TIGHT);
	}
	env_tick(auditor->env, 16);
}

static void
judge_sum(Auditor *auditor, VaEntry *entry, const Scale *scale, const Sum *sum)
{
	double rounding = scale_is_exact(scale, sum->magnitude)
						  ? 0
						  : (auditor->plan.count + 4.0) * DBL_EPSILON * sum->magnitude;

	entry->value = scale_out(scale, sum_value(sum));
	judge(auditor, entry, false, fabs(scale_out(scale, rounding)));
}

static VaEntry *
audit_keys(Auditor *auditor, VaEntry *entries, int side)
{
	const Table *source = auditor->instance->source;

	for (int32_t key = 0; key < source->n_keys[side]; key++)
	{
		entries[key].value = 0;
		env_tick_at(auditor->env, key);
	}
	for (int32_t i = 0; i < auditor->plan.count; i++)
	{
		Pick pick = auditor->plan.picks[i];

		entries[table_key(source, (Pair){pick.worker, pick.id}, side)].value +=
			pick.units;
		env_tick(auditor->env, 4);
	}
	for (int32_t key = 0; key < source->n_keys[side]; key++)
		judge(auditor, &entries[key], true, 0);
	return entries + source->n_keys[side];
}

static Sum *
add_up(Auditor *auditor, Arena *arena, const Grouping *grouping, const Scale *scale)
{
	const Table *source = auditor->instance->source;
	Sum *sums = TAKE_ZEROED(arena, Sum, grouping->n_groups);

	for (int32_t i = 0; i < auditor->plan.count; i++)
	{
		Pick pick = auditor->plan.picks[i];

		FOR_EACH_GROUP (group, grouping, grouping_class(grouping, source, pick.id))
		{
			scale_add(scale, &sums[group], scale_read(scale, source, pick.id),
					  pick.units);
			env_tick(auditor->env, 4);
		}
		env_tick(auditor->env, 4);
	}
	return sums;
}

static bool
rank_precedes(const void *context, int32_t a, int32_t b)
{
	return ((const int32_t *) context)[a] < ((const int32_t *) context)[b];
}

static int32_t *
count_distinct(Auditor *auditor, Arena *arena, const Grouping *grouping, int by)
{
	const VaInstance *instance = auditor->instance;
	const Answer *plan = &auditor->plan;
	Axis axis = {by,
				 .column = &instance->labelled->columns[instance->n_costs + MAX(by, 0)]};
	int32_t *ranks = TAKE(arena, int32_t, plan->count);
	int32_t *order = TAKE(arena, int32_t, plan->count);
	int32_t *counts = TAKE_ZEROED(arena, int32_t, grouping->n_groups);
	int32_t *seen = TAKE_ZEROED(arena, int32_t, grouping->n_groups); /* ranks below it */

	for (int32_t i = 0; i < plan->count; i++)
	{
		ranks[order[i] = i] = axis_rank(&axis, instance->source,
										(Pair){plan->picks[i].worker, plan->picks[i].id});
		env_tick(auditor->env, 4);
	}
	sort_items(auditor->env, order, plan->count, rank_precedes, ranks);
	for (int32_t i = 0; i < plan->count; i++)
	{
		FOR_EACH_GROUP (
			group, grouping,
			grouping_class(grouping, instance->source, plan->picks[order[i]].id))
		{
			counts[group] += ranks[order[i]] >= seen[group];
			seen[group] = ranks[order[i]] + 1;
			env_tick(auditor->env, 2);
		}
		env_tick(auditor->env, 4);
	}
	return counts;
}

static VaEntry *
audit_limit(Auditor *auditor, VaEntry *entries, int number)
{
	const VaInstance *instance = auditor->instance;
	const VaLimit *limit = &instance->input.limits[number];
	const Given *given = &instance->givens[number];
	Arena arena = {.env = auditor->env};
	const Sum *loads = add_up(auditor, &arena, &given->grouping, &scale_of_count);
	const int32_t *counts =
		limit->is_distinct ? count_distinct(auditor, &arena, &given->grouping, limit->sum)
						   : NULL;
	const Scale *scale =
		counts || limit->sum < 0
			? NULL
			: scales_measure(&arena, instance->source, instance->column_of[limit->sum], 1,
							 (MoreRows){0}, instance->most_terms);
	const Sum *sums = scale ? add_up(auditor, &arena, &given->grouping, scale) : NULL;

	for (VaEntry *entry = entries; entry < entries + given->count; entry++)
	{
		Units load = sum_value(&loads[entry->group]);

		entry->value = counts                  ? counts[entry->group]
					   : limit->sum == VA_USED ? load > 0
											   : load;
		if (load == 0 && (limit->sum == VA_USED || entry_allows_none(instance, entry)))
			env_tick(auditor->env, 4);
		else if (sums)
			judge_sum(auditor, entry, scale, &sums[entry->group]);
		else
			judge(auditor, entry, true, 0);
	}
	arena_free(&arena);
	return entries + given->count;
}

static void
audit_budget(Auditor *auditor, VaEntry *entry)
{
	const VaInstance *instance = auditor->instance;
	const Scale *scale = &instance->scales[entry->index];
	Sum *total = &auditor->totals[entry->index];

	if (instance->unassigned_cost)
		scale_add(scale, total, instance->unassigned_cost[entry->index],
				  MAX(instance->worker_units - answer_units(&auditor->plan), 0));
	answer_add_cost(instance, &auditor->plan, entry->index, total);
	judge_sum(auditor, entry, scale, total);
}

VaLedger
va_ledger(VaInstance *instance, const VaOptions *options, const VaAssignment *plan)
{
	VaLedger ledger = ledger_list(instance, options->budgets);
	Auditor auditor = {instance, instance->env, .arena = {.env = instance->env}};
	VaEntry *next = ledger.entries;

	auditor.plan = answer_of_choices(&auditor.arena, plan);
	auditor.totals = TAKE_ZEROED(&auditor.arena, Sum, instance->n_costs);
	for (int side = WORKERS; side <= JOBS; side++)
		next = audit_keys(&auditor, next, side);
	for (int i = 0; i < instance->input.n_limits; i++)
		next = audit_limit(&auditor, next, i);
	for (; next < ledger.entries + ledger.count; next++)
		audit_budget(&auditor, next);
	arena_free(&auditor.arena);
	return ledger;
}

void
va_ledger_free(VaInstance *instance, VaLedger *ledger)
{
	env_free(instance->env, ledger->entries);
	*ledger = (VaLedger){0};
}
