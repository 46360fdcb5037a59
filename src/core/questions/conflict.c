/*
 * conflict.c
 *	  Few entries that cannot hold together.
 *
 * A run of entries is dropped for good if the rest is still proven to have no
 * assignment.  Otherwise its halves are tried.  So k entries among n take about 2k
 * log(n / k) searches.
 */
#include "core/base/guest.h"
#include "core/ledger/ledger.h"
#include "optima.h"

typedef struct Sieve
{
	VaInstance *instance;
	const VaOptions *options;
	VaLedger ledger;
	int32_t n_rules; /* the entries before the budgets */
	bool *is_dropped;
	bool keeps_count; /* the capacities define the totals, so only budgets vary */
	VaStatus status;  /* of the last search */
} Sieve;

/* With quantities, something must bound the flow. */
static VaSide
vary_side(const Sieve *sieve, Arena *arena, int side, const bool *is_dropped)
{
	const VaInstance *instance = sieve->instance;
	int32_t count = instance->source->n_keys[side];
	int64_t *most = TAKE(arena, int64_t, count);
	int64_t *least = TAKE(arena, int64_t, count);
	int64_t plenty =
		instance->has_quantities ? (int64_t) VA_MAX_UNITS / MAX(count, 1) : VA_NO_MOST;

	for (int32_t key = 0; key < count; key++)
	{
		most[key] = capacity_of(instance->capacity[side], key);
		least[key] = is_dropped[key]             ? 0
					 : instance->least[side]     ? instance->least[side][key]
					 : instance->must_fill[side] ? most[key]
												 : 0;
		most[key] = is_dropped[key] ? MAX(most[key], plenty) : most[key];
		env_tick(arena->env, 4);
	}
	return (VaSide){count, NULL, most, least};
}

static VaInstance *
vary(const Sieve *sieve, Arena *arena)
{
	const VaInstance *instance = sieve->instance;
	VaInput input = instance->input;
	const bool **drops = TAKE(arena, const bool *, input.n_limits);
	const bool *next = sieve->is_dropped + input.workers.count + input.jobs.count;

	for (int i = 0; i < input.n_limits; next += instance->givens[i++].count)
		drops[i] = next;
	input.totals_by = NULL;
	if (!sieve->keeps_count)
	{
		input.workers = vary_side(sieve, arena, WORKERS, sieve->is_dropped);
		input.jobs =
			vary_side(sieve, arena, JOBS, sieve->is_dropped + input.workers.count);
		input.allow_partial = false;
		input.unassigned_cost = NULL;
	}
	return instance_vary(arena->env, instance, &input, drops);
}

static void
search_rest(Guest *guest, void *context)
{
	Sieve *sieve = context;
	Arena arena = {.env = env_create(&guest->host)};
	double budgets[VA_MAX_COSTS];
	double anything = copysign(DBL_MAX, sieve->instance->scales[0].unit);
	VaOptions options = {.goal = VA_GOAL_SUM,
						 .budgets = budgets,
						 .time_limit = DBL_MAX / 2,
						 .good_enough = &anything};

	guest->inner = arena.env;
	for (int k = 0; k < sieve->instance->n_costs; k++)
		budgets[k] = NAN;
	for (int32_t e = sieve->n_rules; e < sieve->ledger.count; e++)
		if (!sieve->is_dropped[e])
			budgets[sieve->ledger.entries[e].index] =
				sieve->options->budgets[sieve->ledger.entries[e].index];

	VaInstance *rest = vary(sieve, &arena);

	/* Capacities alone need no search. */
	if (rest->n_limits == 0 && !memchr(sieve->is_dropped + sieve->n_rules, false,
									   (size_t) (sieve->ledger.count - sieve->n_rules)))
	{
		sieve->status = form_build(rest, &(Request){0}) ? VA_FEASIBLE : VA_BLOCKED;
		return;
	}
	env_start_clock(arena.env, options.time_limit);

	Findings findings =
		rest->wants_most_rows
			? optima_find(rest, &options, THE_BEST)
			: ask(rest, &(Request){.options = &options, .leaves_ties = true}, THE_BEST,
				  false);

	sieve->status = findings.status;
}

static bool
rest_conflicts(Sieve *sieve)
{
	Env *env = sieve->instance->env;

	sieve->status = VA_UNKNOWN;
	if (!env->expired)
	{
		Clock clock = env_share_clock(env, CONFLICT_SHARE);

		guest_run(env, search_rest, sieve);
		env_resume_clock(env, clock);
		env_poll(env);
	}
	return sieve->status == VA_BLOCKED || sieve->status == VA_OVER_BUDGET;
}

/* The entries are all in force.  Returns whether they could be dropped. */
static bool
try_without(Sieve *sieve, int32_t first, int32_t end)
{
	memset(sieve->is_dropped + first, true, (size_t) (end - first));
	if (rest_conflicts(sieve))
		return true;
	memset(sieve->is_dropped + first, false, (size_t) (end - first));
	return false;
}

static void sift(Sieve *sieve, int32_t first, int32_t end);

/* For a run that cannot be dropped as a whole. */
static void
sift_halves(Sieve *sieve, int32_t first, int32_t end)
{
	int32_t middle = first + (end - first) / 2;

	if (end - first == 1 || sieve->instance->env->expired)
	{
		sieve->ledger.is_minimal &= end - first == 1 && sieve->status == VA_FEASIBLE;
		return;
	}
	sift(sieve, first, middle);
	sift(sieve, middle, end);
}

static void
sift(Sieve *sieve, int32_t first, int32_t end)
{
	if (first < end && !try_without(sieve, first, end))
		sift_halves(sieve, first, end);
}

/* The cut of a blocked network often has just the keys that matter. */
static void
try_cut(Sieve *sieve, int32_t n_keys)
{
	VaConflict cut = va_conflict(sieve->instance);
	int32_t n_workers = sieve->instance->source->n_keys[WORKERS];

	memset(sieve->is_dropped, true, (size_t) n_keys);
	for (int32_t i = 0; i < cut.n_bounds; i++)
		if (cut.bounds[i].limit == VA_WORKER || cut.bounds[i].limit == VA_JOB)
			sieve->is_dropped[cut.bounds[i].index +
							  (cut.bounds[i].limit == VA_JOB ? n_workers : 0)] = false;
	if (cut.n_bounds == 0 || !rest_conflicts(sieve))
		memset(sieve->is_dropped, false, (size_t) n_keys);
}

static void
sift_keys(Sieve *sieve, int32_t n_keys)
{
	for (int32_t first = 0, end = 0; first < n_keys; first = end + 1)
	{
		const bool *gap =
			memchr(sieve->is_dropped + first, true, (size_t) (n_keys - first));

		end = gap ? (int32_t) (gap - sieve->is_dropped) : n_keys;
		sift(sieve, first, end);
		env_tick(sieve->instance->env, 4);
	}
}

/* Where the capacities define the totals, a conflict that needs a budget has only those.
 */
static void
sift_all(Sieve *sieve)
{
	const VaInstance *instance = sieve->instance;
	int32_t n_keys = instance->source->n_keys[WORKERS] + instance->source->n_keys[JOBS];
	int32_t count = sieve->ledger.count;

	if (sieve->n_rules < count && !try_without(sieve, sieve->n_rules, count))
	{
		sieve->keeps_count = instance->wants_most_rows || instance->unassigned_cost;
		if (sieve->keeps_count && sieve->status != VA_FEASIBLE)
		{
			sieve->ledger.is_minimal = false;
			return;
		}
		sift_halves(sieve, sieve->n_rules, count);
	}
	if (sieve->keeps_count)
	{
		memset(sieve->is_dropped, true, (size_t) sieve->n_rules);
		return;
	}
	try_cut(sieve, n_keys);
	for (int32_t i = instance->input.n_limits, end = sieve->n_rules; i-- > 0;
		 end -= instance->givens[i].count)
		sift(sieve, end - instance->givens[i].count, end);
	sift_keys(sieve, n_keys);
}

static void
find_conflict(void *context)
{
	Sieve *sieve = context;
	Arena arena = {.env = sieve->instance->env};
	VaLedger *ledger = &sieve->ledger;
	int32_t count = 0;

	*ledger = ledger_list(sieve->instance, sieve->options->budgets);
	ledger->is_minimal = true;
	sieve->is_dropped = TAKE_ZEROED(&arena, bool, ledger->count + 1);
	for (sieve->n_rules = ledger->count;
		 sieve->n_rules > 0 && ledger->entries[sieve->n_rules - 1].limit == VA_BUDGET;)
		sieve->n_rules--;
	sift_all(sieve);
	for (int32_t e = 0; e < ledger->count; e++)
	{
		ledger->entries[count] = ledger->entries[e];
		ledger->entries[count].state = VA_IN_CONFLICT;
		count += !sieve->is_dropped[e];
		env_tick(arena.env, 8);
	}
	ledger->count = count;
	arena_free(&arena);
}

VaLedger
va_ledger_conflict(VaInstance *instance, const VaOptions *options)
{
	Sieve sieve = {.instance = instance, .options = options};

	env_start_clock(instance->env, options->time_limit);
	env_begin_phase(instance->env, "conflict");
	return env_try(instance->env, find_conflict, &sieve) ? sieve.ledger : (VaLedger){0};
}
