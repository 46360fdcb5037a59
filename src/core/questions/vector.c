/*
 * vector.c
 *	  One element of the vector after another.
 *
 * A stage makes its element least among the assignments that are no worse in the earlier
 * ones than the last that is held.  For a list of n, all those that are better there are
 * held already, and they are fewer than n.  So the stage's n best have all the ties that
 * can still be listed.
 *
 * A stage that has no proof in its share of the time leaves the rest to the later ones,
 * and then gets what they leave.
 */
#include "vector.h"

#include "core/model/levels.h"

typedef struct Climb
{
	VaInstance *instance;
	Request request;
	const VaOptions *options;
	int32_t wanted;
	bool reports;
	bool is_leximin;
	Arena arena;
	Levels levels; /* whose parts are the elements of "lexicographic" */
	int32_t length;
	Findings held;
	double *last; /* the vector of the last that is held */
	Table *part;  /* of the source, that has all that is as good in the proven ones; or
					 NULL */
	int32_t n_proven; /* of the elements */
} Climb;

/* Returns the objective. */
static double
find_vector(const Climb *climb, const Answer *answer, double *vector)
{
	const Levels *levels = &climb->levels;
	Term first = term_of_cost(climb->instance, climb->options, levels->costs[0]);

	if (climb->is_leximin)
		return levels_of_answer(levels, climb->instance, climb->options, answer, vector);
	for (int i = 0; i < levels->n_parts; i++)
		vector[i] = answer->totals[levels->costs[i]];
	return term_value(&first, vector[0]);
}

typedef struct Sorter
{
	const Found *items;
	const double *vectors;
	size_t length;
} Sorter;

static bool
vector_precedes(const void *context, int32_t a, int32_t b)
{
	const Sorter *sorter = context;
	const double *first = sorter->vectors + (size_t) a * sorter->length;
	const double *second = sorter->vectors + (size_t) b * sorter->length;

	env_tick(sorter->items->instance->env, (int64_t) sorter->length);
	for (size_t i = 0; i < sorter->length; i++)
		if (first[i] != second[i])
			return first[i] < second[i];
	return found_precedes(sorter->items, a, b);
}

/* Keeps the best, each once, in their order. */
static void
sort_held(Climb *climb)
{
	Findings *held = &climb->held;
	Env *env = climb->instance->env;
	Arena arena = {.env = env};
	double *vectors = TAKE(&arena, double, (size_t) held->count *(size_t) climb->length);
	int32_t *order = TAKE(&arena, int32_t, held->count);
	Numbering hashes = numbering_create(env, INFINITY);
	int32_t count = 0;

	for (int32_t i = 0; i < held->count; i++)
		held->items[order[i] = i].objective =
			MIN(find_vector(climb, &held->items[i].answer,
							vectors + (size_t) i * climb->length),
				DBL_MAX);
	sort_items(env, order, held->count, vector_precedes,
			   &(Sorter){held->items, vectors, (size_t) climb->length});
	reorder_records(env, held->items, sizeof(Found), order, held->count);
	for (int32_t i = 0; i < held->count; i++)
	{
		int32_t n_hashes = hashes.count;
		int32_t number = numbering_add(&hashes, held->items[i].hash);

		if (number == n_hashes)
			order[number] = count;
		if (count < climb->wanted &&
			(number == n_hashes ||
			 !found_is_alike(&held->items[order[number]], &held->items[i])))
			held->items[count++] = held->items[i];
		else
			env_free(env, held->items[i].answer.picks);
	}
	held->count = count;
	numbering_free(&hashes);
	arena_free(&arena);
}

/* One best is no worse than its start, but for a tolerance that must not decide. */
static void
take_findings(Climb *climb, Findings *found)
{
	Findings *held = &climb->held;
	Env *env = climb->instance->env;

	held->iterations += found->iterations;
	held->nodes += found->nodes;
	if (found->count == 0)
		return;
	if (climb->wanted == THE_BEST)
		findings_free(env, held);
	RESERVE(env, held->items, (size_t) held->count + (size_t) found->count);
	env_copy(env, held->items + held->count, found->items,
			 (size_t) found->count * sizeof(Found));
	held->count += found->count;
	env_free(env, found->items);
	if (climb->wanted != THE_BEST)
		sort_held(climb);

	Found *last = &held->items[held->count - 1];
	double objective = find_vector(climb, &last->answer, climb->last);

	last->objective = climb->wanted == THE_BEST ? objective : last->objective;
}

/*
 * Terms that tie with the last known one take a single stage: if any could be lower, so
 * could their sum.
 */
static int32_t
end_of_stage(const Climb *climb, int32_t n_known)
{
	int32_t end = n_known;

	while (climb->is_leximin && climb->wanted == THE_BEST && n_known > 0 &&
		   end < climb->length &&
		   climb->last[end] >=
			   climb->last[n_known - 1] - levels_tolerance(&climb->levels, climb->last))
		end++;
	return MAX(end, n_known + 1);
}

static void
hold_earlier_costs(const Climb *climb, int32_t n_known, double *most_totals,
				   double *weights)
{
	const Levels *levels = &climb->levels;

	for (int k = 0; k < climb->instance->n_costs; k++)
	{
		most_totals[k] = INFINITY;
		weights[k] = k == levels->costs[n_known] ? option_weight(climb->options, k) : 0;
	}
	for (int32_t i = 0; i < n_known; i++)
		most_totals[levels->costs[i]] =
			scale_allow_ties(&climb->instance->scales[levels->costs[i]], climb->last[i]);
}

static Findings
ask_stage(Climb *climb, int32_t n_known, int32_t end, Table **narrowed)
{
	VaInstance *instance = climb->instance;
	Request request = climb->request;
	VaOptions options = *climb->options;
	double most_totals[VA_MAX_COSTS];
	double weights[VA_MAX_COSTS];

	options.goal = VA_GOAL_MINMAX;
	request.options = &options;
	request.part = climb->part;
	if (n_known == climb->n_proven && end == n_known + 1 && end < climb->length &&
		options.method == VA_METHOD_EXACT)
		request.narrowed = narrowed;
	request.leaves_ties =
		end < climb->length || climb->levels.n_parts == instance->n_costs;
	if (climb->held.count > 0)
		request.start = &climb->held.items[climb->held.count - 1].answer;
	if (n_known > 0)
	{
		options.max_gap = 0;
		options.good_enough = NULL;
	}
	if (!climb->is_leximin)
	{
		hold_earlier_costs(climb, n_known, most_totals, weights);
		request.most_totals = most_totals;
		options.weights = weights;
	}
	else if (n_known > 0)
	{
		climb->levels.values = climb->last;
		climb->levels.n_known = n_known;
		climb->levels.n_summed = end;
		request.levels = &climb->levels;
	}

	Clock clock = env_share_clock(instance->env, end < climb->length ? STAGE_SHARE : 1);
	Findings found = ask(instance, &request, climb->wanted,
						 climb->reports && n_known == 0 && climb->held.count == 0);

	env_resume_clock(instance->env, clock);
	env_poll(instance->env);
	return found;
}

static void
replace_part(Climb *climb, Table *part)
{
	if (climb->part)
		table_free(climb->instance->env, climb->part);
	climb->part = part;
}

/* Goes through the stages from the first that has no proof. */
static void
climb_once(Climb *climb)
{
	Findings *held = &climb->held;

	held->stop = VA_STOP_NONE;
	for (int32_t n_known = climb->n_proven; n_known < climb->length;)
	{
		int32_t end = end_of_stage(climb, n_known);
		Table *narrowed = NULL;
		Findings found = ask_stage(climb, n_known, end, &narrowed);
		bool is_proven =
			found.is_proven || (climb->wanted == THE_BEST && found.count > 0 &&
								found.bound >= found.items[0].objective);

		if (held->count == 0)
			*held =
				(Findings){found.status, .culprit = found.culprit, .bound = found.bound,
						   .unit = found.unit, .multipliers = found.multipliers};
		if (n_known == 0)
			held->bound = MAX(held->bound, found.bound);
		if (n_known == climb->n_proven)
			held->stop = found.stop;
		take_findings(climb, &found);
		if (narrowed)
			replace_part(climb, narrowed);
		if (is_proven && n_known == 0 && held->count < MAX(climb->wanted, 1))
			end = climb->length;
		else if (held->count == 0)
			return;
		else if (end_of_stage(climb, n_known) < end)
			end = n_known;
		if (is_proven && n_known == climb->n_proven)
			climb->n_proven = end;
		n_known = end;
		if (climb->instance->env->expired && n_known < climb->length)
		{
			held->stop = held->stop != VA_STOP_NONE ? held->stop : VA_STOP_TIME_LIMIT;
			return;
		}
	}
}

Findings
vector_find(VaInstance *instance, Request request, int32_t wanted, bool reports)
{
	Climb climb = {instance,
				   request,
				   request.options,
				   wanted,
				   reports,
				   request.options->goal == VA_GOAL_LEXIMIN,
				   .arena = {.env = instance->env}};
	Findings *held = &climb.held;

	climb.levels = levels_measure(&climb.arena, instance, request.options);
	climb.length = climb.is_leximin ? climb.levels.count : climb.levels.n_parts;
	climb.last = TAKE(&climb.arena, double, climb.length);
	do
		climb_once(&climb);
	while (climb.n_proven < climb.length && held->stop == VA_STOP_TIME_LIMIT &&
		   !instance->env->expired);

	held->is_proven = climb.n_proven == climb.length;
	if (held->count > 0)
	{
		double last = held->items[held->count - 1].objective;

		held->bound = climb.n_proven > 0 ? last : MIN(held->bound, last);
		if (wanted != THE_BEST && !held->is_proven)
			held->bound = nextafter(held->bound, -INFINITY);
	}
	if (!held->is_proven && climb.n_proven > 0)
		held->open =
			(VaStage){.kind = VA_STAGE_LATER,
					  .term = climb.is_leximin ? climb.n_proven
											   : climb.levels.costs[climb.n_proven]};
	replace_part(&climb, NULL);
	arena_free(&climb.arena);
	return *held;
}
