/*
 * bottleneck.c
 *	  Searching for the threshold, as quickselect searches for a value.
 *
 * Each probe takes a threshold from a sample of the values still in question, and asks
 * whether the pairs within it have as many assignments as are wanted.  For one, and
 * without side rows, the network alone says so, and the time limit does not apply.  The
 * last search then orders the assignments at the least such threshold by their totals.
 */
#include "bottleneck.h"

typedef struct Bottleneck
{
	VaInstance *instance;
	Request request;
	int32_t wanted;
	bool needs_search;
	bool may_be_empty;
	Units size; /* of the network's flow, at most */

	double low;  /* the highest threshold known to have too few */
	double high; /* the lowest known to have enough */
	Table *part; /* of the source, within that; or NULL for all */
	double threshold;
	Findings held; /* by the search that showed it */
} Bottleneck;

static double
pair_value(const Bottleneck *search, const Table *table, int32_t pair)
{
	const VaInstance *instance = search->instance;
	const double *weights = search->request.options->weights;
	double value = -DBL_MAX; /* stands for all that overflow downwards */

	for (int k = 0; k < instance->n_costs; k++)
		if (!weights || weights[k] > 0)
		{
			const Scale *scale = &instance->scales[k];
			double cost =
				scale_in(scale, scale_read(scale, table, pair)) / scale_divisor(scale);

			value = MAX(value, (weights ? weights[k] : 1) * cost);
		}
	return value;
}

static inline const Table *
present_table(const Bottleneck *search)
{
	return search->part ? search->part : search->instance->source;
}

static bool
is_within(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Bottleneck *search = context;

	(void) worker;
	(void) job;
	return pair_value(search, present_table(search), pair) <= search->threshold;
}

/* Its origins are in the source. */
static Table *
cut_part(Bottleneck *search, double threshold)
{
	search->threshold = threshold;

	Table *part =
		table_part(search->instance->env, present_table(search), is_within, search);

	for (int32_t pair = 0; search->part && pair < part->n_pairs; pair++)
		part->origin[pair] = search->part->origin[part->origin[pair]];
	return part;
}

/* A value between the two, or NaN.  It aims low while the table has pairs to spare. */
static double
choose_threshold(const Bottleneck *search)
{
	Env *env = search->instance->env;
	const Table *table = present_table(search);
	double sample[THRESHOLD_SAMPLES];
	int32_t count = 0;

	if (search->may_be_empty && search->low < 0 && search->high > 0)
		return 0;
	for (int32_t i = 0; i < THRESHOLD_SAMPLES && i < table->n_pairs / 8; i++)
	{
		sample[count] =
			pair_value(search, table, scramble_below((uint64_t) i, table->n_pairs));
		count += sample[count] > search->low && sample[count] < search->high;
	}
	for (int32_t pair = 0, n_seen = count == 0 ? 0 : -1;
		 n_seen >= 0 && pair < table->n_pairs; pair++)
	{
		double value = pair_value(search, table, pair);

		env_tick(env, search->instance->n_costs);
		if (!(value > search->low && value < search->high))
			continue;

		int32_t place = ++n_seen <= THRESHOLD_SAMPLES
							? count++
							: scramble_below((uint64_t) pair, n_seen);

		if (place < THRESHOLD_SAMPLES)
			sample[place] = value;
	}
	if (count == 0)
		return NAN;

	bool is_dense = search->low == -INFINITY && table->n_pairs / 64.0 > search->size;

	return select_value(env, sample, count, count / (is_dense ? 8 : 2));
}

/* No row at all has the value 0, so a lower threshold needs one. */
static Request
request_within(const Bottleneck *search, const Table *part, double threshold)
{
	Request request = search->request;

	request.part = part;
	if (search->may_be_empty && threshold < 0)
		request.least_count = 1;
	return request;
}

/*
 * A search that takes any assignments.  Its status is VA_FEASIBLE only if there are
 * enough.
 */
static Findings
probe(const Bottleneck *search, const Table *part, double threshold)
{
	Request request = request_within(search, part, threshold);
	double anything = copysign(DBL_MAX, search->instance->scales[0].unit);
	VaOptions options = {.weights = request.options->weights, .good_enough = &anything};

	request.options = search->needs_search ? &options : NULL;
	if (!search->needs_search)
	{
		Form *form = form_build(search->instance, &request);

		form_free(form);
		return (Findings){.status = form ? VA_FEASIBLE : VA_BLOCKED, .is_proven = true};
	}

	Findings findings = ask(search->instance, &request, search->wanted, false);

	if (findings.count > 0 && findings.count < search->wanted)
		findings.status = findings.is_proven ? VA_OVER_BUDGET : VA_UNKNOWN;
	return findings;
}

/* Returns what has ended it before the least threshold was known. */
static VaStop
narrow_down(Bottleneck *search)
{
	Env *env = search->instance->env;
	const double *good_enough = search->request.options->good_enough;
	const Scale *scale = &search->instance->scales[0];

	for (double threshold; !isnan(threshold = choose_threshold(search));)
	{
		if (good_enough && search->high <= *good_enough * scale_goal_unit(scale))
			return VA_STOP_GOOD_ENOUGH;

		Table *part = cut_part(search, threshold);
		Findings findings = probe(search, part, threshold);

		if (findings.status == VA_FEASIBLE)
		{
			Table *old_part = search->part;
			Findings old = search->held;

			search->high = threshold;
			search->part = part;
			search->held = findings;
			part = old_part;
			findings = old;
			findings.status = VA_FEASIBLE;
		}
		else if (findings.is_proven)
			search->low = threshold;
		if (part)
			table_free(env, part);
		findings_free(env, &findings);
		if (findings.status != VA_FEASIBLE && !findings.is_proven)
			return findings.stop;
	}
	return VA_STOP_NONE;
}

static bool
value_precedes(const void *context, int32_t a, int32_t b)
{
	const Found *items = context;

	return items[a].objective < items[b].objective;
}

/* Gives each its worst pair's value, and orders them by that before all else. */
static void
revalue(const Bottleneck *search, Findings *findings)
{
	for (Found *found = findings->items;
		 found && found < findings->items + findings->count; found++)
	{
		double worst = found->answer.count > 0 ? -INFINITY : 0;

		for (int32_t i = 0; i < found->answer.count; i++)
			worst = MAX(worst, pair_value(search, search->instance->source,
										  found->answer.picks[i].id));
		found->objective = worst > -DBL_MAX ? worst : -INFINITY;
		env_tick(search->instance->env,
				 (int64_t) found->answer.count * search->instance->n_costs);
	}
	sort_records(search->instance->env, findings->items, sizeof(Found), findings->count,
				 value_precedes);
}

static Findings
ask_within(Bottleneck *search, const Table *part, double threshold)
{
	Request request = request_within(search, part, threshold);
	VaOptions options = *request.options;

	options.good_enough = NULL;
	request.options = &options;
	if (search->wanted != THE_BEST)
		options.max_gap = 0;

	Findings findings = ask(search->instance, &request, search->wanted, false);

	revalue(search, &findings);
	return findings;
}

/*
 * The few assignments under the threshold may have high totals, but they all come first.
 */
static void
put_lower_ones_first(Bottleneck *search, Findings *findings)
{
	Env *env = search->instance->env;
	Table *part = cut_part(search, search->low);
	Findings lower = ask_within(search, part, search->low);

	table_free(env, part);
	findings->is_proven &= lower.is_proven;
	findings->stop = findings->stop != VA_STOP_NONE ? findings->stop : lower.stop;
	RESERVE(env, lower.items, lower.count + findings->count);
	for (Found *found = findings->items;
		 found && found < findings->items + findings->count; found++)
		if (found->objective > search->low && lower.count < search->wanted)
			lower.items[lower.count++] = *found;
		else
			env_free(env, found->answer.picks);
	env_free(env, findings->items);
	findings->items = lower.items;
	findings->count = lower.count;
	if (!lower.is_proven)
		search->low = -INFINITY;
}

/* The least value of any assignment that the probes have not ruled out. */
static double
find_bound(const Bottleneck *search)
{
	const Table *table = present_table(search);
	double bound = search->may_be_empty && search->low < 0 ? 0 : search->high;

	for (int32_t pair = 0; pair < table->n_pairs; pair++)
	{
		double value = pair_value(search, table, pair);

		bound = value > search->low ? MIN(bound, value) : bound;
		env_tick(search->instance->env, search->instance->n_costs);
	}
	return bound > -DBL_MAX ? bound : -INFINITY;
}

static Findings
conclude(Bottleneck *search, VaStop stop)
{
	Env *env = search->instance->env;
	Clock clock = {env->deadline, env->expired};

	if (stop == VA_STOP_GOOD_ENOUGH)
		env_start_clock(env, 0);

	Findings findings = ask_within(search, search->part, search->high);

	env_resume_clock(env, clock);
	if (findings.count < search->held.count)
	{
		findings_free(env, &findings);
		search->held.stop = findings.stop;
		search->held.is_proven = false;
		findings = search->held;
		search->held = (Findings){0};
		revalue(search, &findings);
	}
	if (search->wanted > 1 && search->low > -INFINITY && findings.count > 0)
		put_lower_ones_first(search, &findings);
	findings.stop = stop != VA_STOP_NONE ? stop : findings.stop;
	findings.is_proven &= stop == VA_STOP_NONE;
	findings.bound = find_bound(search);
	return findings;
}

/* The probes take any assignment, so a legal start must set the first threshold. */
static void
begin_at_start(Bottleneck *search, const Form *form)
{
	Arena arena = {.env = form->env};
	const Answer *start = search->request.start;
	Plan *plan = plan_create(&arena, form);
	Findings findings = {.count = 1, .items = &(Found){.answer = *start}};

	if (plan_of_answer(form, start, plan) &&
		goal_within_budgets(&form->goal, plan->totals))
	{
		revalue(search, &findings);
		search->part =
			cut_part(search, search->high = MAX(findings.items->objective, -DBL_MAX));
	}
	arena_free(&arena);
}

/* Returns false if there is no assignment. */
static bool
survey(Bottleneck *search)
{
	Request request = search->request;
	VaOptions options = {0};

	request.keeps_twins = true;
	request.options = search->instance->n_limits > 0 ? &options : NULL;

	Form *form = form_build(search->instance, &request);

	if (!form)
		return false;
	search->needs_search =
		search->wanted > 1 || (request.options && goal_has_limits(&form->goal));
	search->request.least_count = form->least_count;
	search->size = MIN(form->most_units, hub_node(form));
	search->may_be_empty = form->n_seeds == 0 && form->least_count == 0;
	if (search->needs_search && search->wanted <= 1 && request.start)
		begin_at_start(search, form);
	form_free(form);
	return true;
}

Findings
bottleneck_find(VaInstance *instance, Request request, int32_t wanted)
{
	Bottleneck search = {instance, request, wanted, .low = -INFINITY, .high = INFINITY};

	if (!survey(&search))
		return (Findings){.status = VA_BLOCKED};
	env_begin_phase(instance->env, "bottleneck");
	if (search.needs_search)
		search.held = probe(&search, search.part, search.high);

	Findings findings = search.held;

	if (!search.needs_search || findings.count > 0)
		findings = conclude(&search, search.needs_search && findings.status != VA_FEASIBLE
										 ? findings.stop
										 : narrow_down(&search));
	findings_free(instance->env, &search.held);
	if (search.part)
		table_free(instance->env, search.part);
	return findings;
}
