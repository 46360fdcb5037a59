/*
 * entries.c
 *	  Rules and groups in a message, a few of each.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"

#include "entries.h"
#include "explain.h"
#include "pg/base/phrase.h"

/* A list of which only the first few get words. */
typedef struct Few
{
	List *words;
	int64 count;
} Few;

/* The entries of one measure of one rule. */
typedef struct Bundle
{
	const VaEntry *first;
	Few groups;
} Bundle;

/* Counts one more, and says whether it needs a word. */
static inline bool
few_count(Few *few)
{
	return few->count++ < MOST_NAMED;
}

static char *
few_phrase(const Few *few)
{
	if (few->count <= MOST_NAMED)
		return phrase_list(few->words);
	return phrase_list(
		lappend(list_truncate(list_copy(few->words), MOST_NAMED - 1),
				psprintf("%lld more", (long long) few->count - (MOST_NAMED - 1))));
}

const char *
entry_rule(const Problem *problem, const VaEntry *entry)
{
	if (entry->limit < 0)
		return entry->limit == VA_WORKER ? "worker_capacity"
			   : entry->limit == VA_JOB  ? "job_capacity"
										 : "budgets";

	const LimitOrigin *origin = &problem->origins[entry->limit];

	return limit_rule(origin->limit, origin->rows, entry->index);
}

static char *
name_group(const Problem *problem, const VaEntry *entry)
{
	bool maximize = problem->options.maximize;

	if (entry->limit == VA_BUDGET)
		return psprintf("\"%s\" %s %s", reader_cost_name(&problem->reader, entry->index),
						maximize ? ">=" : "<=",
						float8out_internal(maximize ? entry->least : entry->most));
	if (entry->limit < 0)
		return keyorder_label(&problem->keys[entry->limit == VA_JOB], entry->index);

	const LimitOrigin *origin = &problem->origins[entry->limit];

	return limit_group_values(origin->limit, origin->rows, entry->index, entry->each);
}

static char *
name_bundle(const Problem *problem, const Bundle *bundle)
{
	const VaEntry *entry = bundle->first;
	const char *rule = entry_rule(problem, entry);
	const char *groups = few_phrase(&bundle->groups);

	if (entry->limit == VA_BUDGET)
		return psprintf("%s (%s)", rule, groups);
	if (entry->limit < 0)
		return psprintf(
			"%s (%s = %s)", rule,
			quote_identifier(problem->reader.layout->keys[entry->limit == VA_JOB].name),
			groups);

	const LimitOrigin *origin = &problem->origins[entry->limit];
	const char *measure =
		origin->measure ? limit_measure_name(origin->measure) : "open_cost";

	if (origin->limit->n_by == 0 && origin->rows->each == 0)
		return psprintf("%s (%s)", rule, measure);
	return psprintf("%s (%s by %s = %s)", rule, measure,
					limit_group_names(origin->limit, origin->rows->each), groups);
}

char *
entries_phrase(const Problem *problem, const VaLedger *ledger, VaState state)
{
	Bundle bundles[MOST_NAMED];
	int count = 0;
	bool has_more = false;
	List *words = NIL;

	for (int32 e = 0; e < ledger->count; e++)
	{
		const VaEntry *entry = &ledger->entries[e];
		int i = 0;

		CHECK_FOR_INTERRUPTS();
		if (entry->state != state)
			continue;
		while (i < count && (bundles[i].first->limit != entry->limit ||
							 strcmp(entry_rule(problem, bundles[i].first),
									entry_rule(problem, entry)) != 0))
			i++;
		has_more |= i == MOST_NAMED;
		if (i == count && i < MOST_NAMED)
			bundles[count++] = (Bundle){.first = entry};
		if (i < count && few_count(&bundles[i].groups))
			bundles[i].groups.words =
				lappend(bundles[i].groups.words, name_group(problem, entry));
	}
	for (int i = 0; i < count; i++)
		words = lappend(words, name_bundle(problem, &bundles[i]));
	return count == 0 ? NULL
					  : phrase_list(has_more ? lappend(words, pstrdup("others")) : words);
}

static char *
name_surplus(const Surplus *surplus)
{
	char *pair = psprintf("(%s, %s)",
						  value_to_label(surplus->types[WORKER], surplus->keys[WORKER]),
						  value_to_label(surplus->types[JOB], surplus->keys[JOB]));

	if (surplus->is_unknown[WORKER] || surplus->is_unknown[JOB])
		return psprintf("%s with an unknown %s", pair,
						side_name(surplus->is_unknown[WORKER] ? WORKER : JOB));
	return surplus->allowed == 0
			   ? pair
			   : psprintf("%s %lld times", pair, (long long) surplus->given);
}

static void
notice_surpluses(const PlanSource *plan)
{
	Few pairs = {.count = list_length(plan->surpluses)};

	for (int i = 0; i < Min(pairs.count, MOST_NAMED); i++)
		pairs.words = lappend(pairs.words, name_surplus(list_nth(plan->surpluses, i)));
	if (pairs.count > 0)
		ereport(NOTICE,
				errmsg("%s has pairs that the source does not allow, or not so often",
					   plan->source->argument),
				errdetail("It has %s.", few_phrase(&pairs)));
}

void
notice_plan(Problem *problem)
{
	const PlanSource *plan = problem->plan;
	VaOptions options = options_for_core(&problem->options);

	notice_surpluses(plan);
	if (problem->options.plan || plan->rows.count == 0)
		return;

	VaLedger ledger = va_ledger(problem->instance, &options, &plan->rows);
	const char *broken = entries_phrase(problem, &ledger, VA_BROKEN);

	va_ledger_free(problem->instance, &ledger);
	if (broken)
		ereport(NOTICE, errmsg("start is not a legal plan, so the search repairs it"),
				errdetail("It breaks %s.", broken),
				errhint("Pass it to vassign_explain as plan for the figures."));
}
