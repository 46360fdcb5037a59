/*
 * mend.c
 *	  Searching the start's own pairs, and all those of the keys that a broken rule
 * touches.
 *
 * That is a small problem after a small change.  A growing share of the other keys
 * is then set free too, to find an assignment or a better one.
 */
#include "mend.h"

#include "core/ledger/ledger.h"

typedef struct Mender
{
	VaInstance *instance;
	Arena arena;
	bool *is_chosen;  /* by pair */
	bool *is_wanted;  /* by pair: a group that falls short has it */
	bool *is_free[2]; /* by side and key */
	int32_t one_in;   /* so many other keys is free; 0 for none */
} Mender;

static bool
is_near(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Mender *mender = context;

	return mender->is_chosen[pair] || mender->is_wanted[pair] ||
		   mender->is_free[WORKERS][worker] || mender->is_free[JOBS][job] ||
		   (mender->one_in > 0 &&
			(scramble_below(2 * (uint64_t) worker, mender->one_in) == 0 ||
			 scramble_below(2 * (uint64_t) job + 1, mender->one_in) == 0));
}

static void
free_groups(Mender *mender, const Given *given, const VaEntry *entries)
{
	const Table *source = mender->instance->source;
	const Grouping *grouping = &given->grouping;
	Arena arena = {.env = mender->arena.env};
	int32_t *n_broken = TAKE_ZEROED(&arena, int32_t, grouping->n_groups + 1);
	int32_t *n_short = TAKE_ZEROED(&arena, int32_t, grouping->n_groups + 1);

	for (const VaEntry *entry = entries; entry < entries + given->count; entry++)
	{
		n_broken[entry->group + 1] |= entry->state == VA_BROKEN;
		n_short[entry->group + 1] |=
			entry->state == VA_BROKEN && entry->value < entry->least;
		env_tick(arena.env, 4);
	}

	/* They now count the groups before each. */
	for (int32_t group = 0; group < grouping->n_groups; group++)
	{
		n_broken[group + 1] += n_broken[group];
		n_short[group + 1] += n_short[group];
		env_tick_at(arena.env, group);
	}
	for (Pair pair = {0, 0};
		 n_broken[grouping->n_groups] > 0 && pair.worker < source->n_keys[WORKERS];
		 pair.worker++)
		for (; pair.id < source->first[pair.worker + 1]; pair.id++)
		{
			FOR_EACH_RUN (run, grouping, grouping_class(grouping, source, pair.id))
			{
				mender->is_wanted[pair.id] |= n_short[run->end] > n_short[run->first];
				for (int side = WORKERS; mender->is_chosen[pair.id] && side <= JOBS;
					 side++)
					mender->is_free[side][table_key(source, pair, side)] |=
						n_broken[run->end] > n_broken[run->first];
				env_tick(arena.env, 4);
			}
			env_tick(arena.env, 2);
		}
	arena_free(&arena);
}

/* The partners of a key that has too many need others. */
static void
free_keys(Mender *mender, const VaAssignment *start, const VaLedger *ledger)
{
	const VaInstance *instance = mender->instance;
	const Table *source = instance->source;
	const VaEntry *keys[2] = {ledger->entries, ledger->entries + source->n_keys[WORKERS]};
	const VaEntry *next = keys[JOBS] + source->n_keys[JOBS];

	mender->is_chosen = TAKE_ZEROED(&mender->arena, bool, source->n_pairs);
	mender->is_wanted = TAKE_ZEROED(&mender->arena, bool, source->n_pairs);
	for (int side = WORKERS; side <= JOBS; side++)
	{
		mender->is_free[side] = TAKE(&mender->arena, bool, source->n_keys[side]);
		for (int32_t key = 0; key < source->n_keys[side]; key++)
		{
			mender->is_free[side][key] = keys[side][key].state == VA_BROKEN;
			env_tick_at(instance->env, key);
		}
	}
	for (int32_t i = 0; i < start->count; i++)
	{
		Pair pair = {start->choices[i].worker, start->choices[i].place};

		mender->is_chosen[pair.id] = true;
		for (int side = WORKERS; side <= JOBS; side++)
		{
			const VaEntry *other = &keys[!side][table_key(source, pair, !side)];

			mender->is_free[side][table_key(source, pair, side)] |=
				other->value > other->most;
		}
		env_tick(instance->env, 8);
	}
	for (int i = 0; i < instance->input.n_limits; next += instance->givens[i++].count)
		free_groups(mender, &instance->givens[i], next);
}

/* For the first stage, or something like it. */
static Findings
search_near(Mender *mender, const VaOptions *given, const Answer *start)
{
	VaInstance *instance = mender->instance;
	Table *part = table_part(instance->env, instance->source, is_near, mender);
	VaOptions options = {.goal =
							 given->goal == VA_GOAL_SUM || given->goal == VA_GOAL_ABSOLUTE
								 ? given->goal
								 : VA_GOAL_MINMAX,
						 .weights = given->weights,
						 .offsets = given->offsets,
						 .budgets = given->budgets,
						 .max_gap = MAX(given->max_gap, MENDING_GAP)};
	bool has_stage = instance->wants_most_rows || instance->pays_first;
	Request request = {.options = has_stage ? &(VaOptions){.budgets = given->budgets,
														   .max_gap = MENDING_GAP}
											: &options,
					   .part = part,
					   .counts_rows = instance->wants_most_rows,
					   .counts_paid = has_stage && !instance->wants_most_rows,
					   .leaves_ties = true,
					   .start = start};
	Clock clock = env_share_clock(instance->env, MENDING_SHARE);
	Findings findings = ask(instance, &request, THE_BEST, false);

	env_resume_clock(instance->env, clock);
	env_poll(instance->env);
	table_free(instance->env, part);
	return findings;
}

Findings
mend_start(VaInstance *instance, const VaOptions *options)
{
	static const int32_t shares[] = {0, 32, 8};
	Mender mender = {instance, .arena = {.env = instance->env}};
	VaLedger ledger = va_ledger(instance, options, options->start);
	Findings findings = {0};
	bool is_legal = true;

	for (int32_t e = 0; e < ledger.count; e++)
	{
		is_legal &= ledger.entries[e].state != VA_BROKEN;
		env_tick_at(instance->env, e);
	}
	if (!is_legal)
		free_keys(&mender, options->start, &ledger);
	va_ledger_free(instance, &ledger);
	for (size_t i = 0; !is_legal && i < sizeof(shares) / sizeof(*shares); i++)
	{
		mender.one_in = shares[i];

		Findings wider = search_near(
			&mender, options, findings.count > 0 ? &findings.items[0].answer : NULL);

		findings_free(instance->env, wider.count > 0 ? &findings : &wider);
		findings = wider.count > 0 ? wider : findings;
	}
	arena_free(&mender.arena);
	return findings;
}
