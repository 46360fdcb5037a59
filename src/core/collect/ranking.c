/*
 * ranking.c
 *	  Keeping the n best assignments, each once.
 *
 * The last rank may tie with others.  To choose among them in a fixed order, it goes on
 * asking for ties, until so many have come that there may be no end to them.
 */
#include "ranking.h"

#define SPARE_FOR_A_PICK 256 /* bytes, for its choice and the text of its keys */

/* The first row of the source that has this one's keys and costs. */
static int32_t
first_alike(const VaInstance *instance, Pick pick)
{
	const Table *source = instance->source;
	int32_t id = pick.id;

	for (bool same = source->job != NULL; same && id > source->first[pick.worker];
		 id -= same)
	{
		same = source->job[id - 1] == source->job[id];
		for (int k = 0; same && k < instance->n_costs; k++)
			same = column_get(&source->columns[k], id - 1) ==
				   column_get(&source->columns[k], id);
	}
	return id;
}

static uint64_t
hash_answer(const VaInstance *instance, const Answer *answer)
{
	uint64_t hash = 0;

	for (const Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
		hash +=
			scramble((uint64_t) first_alike(instance, *pick)) * (uint64_t) pick->units;
	env_tick(instance->env, 2 * (int64_t) answer->count);
	return hash;
}

/* Only quantities, which have no repeated rows that matter, have units above 1. */
static int
compare_rows(const Found *a, const Found *b)
{
	for (int32_t i = 0; i < a->answer.count && i < b->answer.count; i++)
	{
		Pick first = a->answer.picks[i];
		Pick second = b->answer.picks[i];
		int32_t order =
			first_alike(a->instance, first) - first_alike(a->instance, second);

		if (order != 0 || first.units != second.units)
			return order != 0 ? order : first.units < second.units ? -1 : 1;
		env_tick(a->instance->env, 2);
	}
	return a->answer.count - b->answer.count;
}

bool
found_is_alike(const Found *a, const Found *b)
{
	return a->hash == b->hash && compare_rows(a, b) == 0;
}

bool
found_precedes(const void *context, int32_t a, int32_t b)
{
	const Found *first = (const Found *) context + a;
	const Found *second = (const Found *) context + b;

	if (first->objective != second->objective)
		return first->objective < second->objective;
	for (int k = 0; k < first->instance->n_costs; k++)
		if (first->answer.totals[k] != second->answer.totals[k])
			return first->answer.totals[k] < second->answer.totals[k];
	return compare_rows(first, second) < 0;
}

/* Ordering a long list's ties can take longer than finding them did. */
static bool
precedes_in_haste(const void *context, int32_t a, int32_t b)
{
	const Found *items = context;

	return items[a].objective < items[b].objective;
}

static int32_t *
find_slot(const Ranking *ranking, const Found *found)
{
	for (size_t place = scramble(found->hash);; place++)
	{
		int32_t *slot = &ranking->slots[place & (ranking->n_slots - 1)];

		if (*slot == 0 || found_is_alike(&ranking->items[*slot - 1], found))
			return slot;
	}
}

static void
count_objective(Ranking *ranking, double objective)
{
	Queue *worst = &ranking->worst;

	if (worst->size < ranking->wanted)
		queue_push(ranking->collector.goal->form->env, worst, -objective, 0);
	else if (-objective > worst->entries[0].key)
		heap_replace_top(worst->entries, worst->size, (QueueEntry){-objective, 0});
}

static inline double
last_objective(const Ranking *ranking)
{
	return ranking->worst.size < ranking->wanted ? INFINITY
												 : -ranking->worst.entries[0].key;
}

/*
 * Drops what can no longer be listed, and indexes the rest with room for as many again.
 */
static void
tidy_up(Ranking *ranking)
{
	Env *env = ranking->collector.goal->form->env;
	int32_t n_kept = 0;

	ranking->worst.size = 0;
	for (int32_t i = 0; i < ranking->count; i++)
		count_objective(ranking, ranking->items[i].objective);
	for (int32_t i = 0; i < ranking->count; i++)
	{
		if (ranking->items[i].objective <= last_objective(ranking))
			ranking->items[n_kept++] = ranking->items[i];
		else
			env_free(env, ranking->items[i].answer.picks);
		env_tick(env, 32);
	}
	ranking->count = n_kept;
	while (ranking->n_slots < 4 * (size_t) n_kept + 16)
		ranking->n_slots *= 2;
	RESERVE(env, ranking->slots, ranking->n_slots);
	memset(ranking->slots, 0, ranking->n_slots * sizeof(int32_t));
	for (int32_t i = 0; i < n_kept; i++)
		*find_slot(ranking, &ranking->items[i]) = i + 1;
}

static void
lower_ceilings(Ranking *ranking, const Plan *like, double old_last)
{
	Collector *collector = &ranking->collector;
	double last = last_objective(ranking);

	collector->version++;
	if (last == INFINITY)
		return;
	ranking->n_ties = last == old_last ? ranking->n_ties + 1 : 0;
	if (ranking->n_ties < RANKED_TIES && last < collector->objective)
	{
		collector->objective = nextafter(last, INFINITY);
		goal_ceilings_up_to(collector->goal, last, collector->ceilings);
	}
	else
	{
		collector->objective = last;
		goal_ceilings(collector->goal, last, like, collector->ceilings);
	}
}

/* Rows that look the same can be in different groups, so a repeat may be better. */
static bool
enter(Ranking *ranking, Found found)
{
	Env *env = found.instance->env;

	if (2 * (size_t) ranking->count >= ranking->n_slots)
		tidy_up(ranking);
	RESERVE(env, ranking->items, ranking->count + 1);
	RESERVE(env, ranking->spare,
			2 * ((size_t) ranking->count + 1) * sizeof(Found) +
				(size_t) found.answer.count * SPARE_FOR_A_PICK);

	int32_t *slot = find_slot(ranking, &found);
	Found *same = *slot != 0 ? &ranking->items[*slot - 1] : NULL;

	if (same && same->objective <= found.objective)
	{
		env_free(env, found.answer.picks);
		return false;
	}
	env_keep(env, found.answer.picks);
	if (same)
	{
		env_free(env, same->answer.picks);
		*same = found;
		tidy_up(ranking);
		return true;
	}
	ranking->items[ranking->count++] = found;
	*slot = ranking->count;
	count_objective(ranking, found.objective);
	return true;
}

static bool
take(Collector *collector, const Plan *plan)
{
	Ranking *ranking = (Ranking *) collector;
	const Form *form = collector->goal->form;
	double objective = MIN(goal_value(collector->goal, plan->totals), DBL_MAX);
	double old_last = last_objective(ranking);

	if (!goal_within_budgets(collector->goal, plan->totals) ||
		objective >= collector->objective)
		return false;

	Answer answer = answer_of_plan(form, plan);

	if (!enter(ranking, (Found){form->instance, answer, objective,
								hash_answer(form->instance, &answer)}))
		return false;
	if (!collector->incumbent || objective < ranking->best_objective)
	{
		plan_copy(form, ranking->best, plan);
		ranking->best_objective = objective;
		collector->incumbent = ranking->best;
	}
	lower_ceilings(ranking, plan, old_last);
	return true;
}

Ranking *
ranking_create(Arena *arena, const Goal *goal, int32_t wanted)
{
	Ranking *ranking = TAKE(arena, Ranking, 1);

	*ranking = (Ranking){.collector = collector_open(arena, goal),
						 .wanted = wanted,
						 .n_slots = 1,
						 .best = plan_create(arena, goal->form)};
	ranking->collector.take = take;
	ranking->collector.n_listed = wanted;
	RESERVE(arena->env, ranking->items, 1);
	RESERVE(arena->env, ranking->spare, 1);
	RESERVE(arena->env, ranking->worst.entries, 1);
	tidy_up(ranking);
	return ranking;
}

void
ranking_close(Ranking *ranking)
{
	Env *env = ranking->collector.goal->form->env;

	env_free(env, ranking->spare);
	env_free(env, ranking->slots);
	env_free(env, ranking->worst.entries);
	sort_records(env, ranking->items, sizeof(Found), ranking->count,
				 env->expired ? precedes_in_haste : found_precedes);
	while (ranking->count > ranking->wanted)
		env_free(env, ranking->items[--ranking->count].answer.picks);
}
