/*
 * checks_repeat.c
 *	  Properties that compare one run of the core with another.
 *
 * There is one host, so a run is remembered by a digest of its results.
 */
#include <math.h>
#include <string.h>

#include "checks.h"
#include "verify.h"

/*
 * Where trying each hook call would take more than this in all, they are spread evenly.
 */
#define MAX_CALLS 250000

typedef struct Digest
{
	uint64_t parametric;
	uint64_t exact; /* 0 if the time limit may have ended the search */
	uint64_t tradeoff;
} Digest;

static void
mix(uint64_t *digest, double value)
{
	uint64_t bits = 0;

	if (value != 0) /* the two zeros are one cost */
		memcpy(&bits, &value, sizeof(bits));
	*digest = (*digest ^ bits ^ *digest >> 29) * 0x9E3779B97F4A7C15U + 1;
}

static void
mix_assignment(uint64_t *digest, const VaAssignment *assignment, int n_costs)
{
	for (int i = 0; i < assignment->count; i++)
	{
		mix(digest, assignment->choices[i].worker);
		mix(digest, assignment->choices[i].job);
	}
	for (int k = 0; k < n_costs; k++)
		mix(digest, assignment->totals[k]);
}

static uint64_t
digest_solution(const Problem *problem, const Loaded *loaded, VaMethod method)
{
	VaOptions options = problem_options(problem, method);
	VaSolution solution;
	uint64_t digest = 1;

	if (method == VA_METHOD_EXACT)
		options.time_limit = patience(problem);
	loaded->host->clock = 0;
	solution = va_solve(loaded->instance, &options);
	REQUIRE(solution.status != VA_CHECK_FAILED, "the core's own check failed");
	if (loaded->host->clock >= options.time_limit)
		return 0;
	mix(&digest, solution.status);
	if (solution.status == VA_BLOCKED)
		mix(&digest, va_blocker(loaded->instance, false, false).n_keys);
	if (!has_answer(solution.status))
		return digest;
	mix(&digest, solution.objective);
	mix_assignment(&digest, &solution.assignment, problem->n_costs);
	for (int i = 0; i < solution.assignment.count * problem->n_costs; i++)
		mix(&digest, solution.costs[i]);
	return digest;
}

static uint64_t
digest_tradeoff(const Problem *problem, const Loaded *loaded)
{
	VaCurve curve = va_curve(loaded->instance, INFINITY);
	uint64_t digest = 1;

	for (int i = 0; curve.status == VA_OPTIMAL && i < curve.count; i++)
		mix(&digest, curve.points[i].value);
	if (problem->reference == BY_BRUTE_FORCE && has_quick_front(oracle_for(problem)))
	{
		VaFront front = va_front(loaded->instance, NULL, INFINITY);

		for (int i = 0; front.status == VA_OPTIMAL && i < front.count; i++)
			mix_assignment(&digest, &front.points[i].assignment, 2);
	}
	return digest;
}

/* The calls can be made in two orders, since none may depend on those before it. */
static Digest
run(const Problem *problem, const Loaded *loaded, bool exact_first)
{
	Digest digest = {0};

	if (exact_first)
		digest.exact = digest_solution(problem, loaded, VA_METHOD_EXACT);
	digest.parametric = digest_solution(problem, loaded, VA_METHOD_PARAMETRIC);
	if (problem->n_costs == 2)
		digest.tradeoff = digest_tradeoff(problem, loaded);
	if (!exact_first)
		digest.exact = digest_solution(problem, loaded, VA_METHOD_EXACT);
	return digest;
}

static Digest
run_plainly(const Problem *problem, Host *host)
{
	Loaded loaded = problem_load(problem, host, NULL, true);

	return run(problem, &loaded, true);
}

static void
require_same(Digest a, Digest b)
{
	REQUIRE(a.parametric == b.parametric, "the parametric answer differs");
	REQUIRE(a.exact == b.exact || a.exact == 0 || b.exact == 0,
			"the exact answer differs");
	REQUIRE(a.tradeoff == b.tradeoff, "the curve or the front differs");
}

/* The same pairs come back however the problem is presented. */
void
check_invariance(const Problem *problem)
{
	Random random = {.state = problem->seed};
	Digest expected;
	Loaded loaded;

	set_activity("rows in order");
	expected = run_plainly(problem, host_restart(true));

	set_activity("portable kernels");
	require_same(expected, run_plainly(problem, host_restart(false)));

	set_activity("shuffled rows and ids");
	loaded = problem_load(problem, host_restart(true), &random, one_in(&random, 2));
	require_same(expected, run(problem, &loaded, true));

	set_activity("a used instance");
	require_same(expected, run(problem, &loaded, false));
}

static Host *
reporting_host(void)
{
	Host *host = host_restart(true);

	host->hooks.report_interval = 0.5;
	return host;
}

static void
interrupt(const Problem *problem, int64_t call)
{
	Host *host = reporting_host();

	host->interrupt_at = call;
	if (setjmp(host->on_interrupt) != 0)
		return;
	(void) run_plainly(problem, host);
	fail("hook call %lld was not made again", (long long) call);
}

/*
 * Any hook call may be the last: a failed allocation or a cancel.  The host then
 * frees its blocks, LeakSanitizer sees to the rest, and the next run must be right.
 */
void
check_interrupts(const Problem *problem)
{
	Host *host = reporting_host();
	Digest expected;
	int64_t n_calls;
	int64_t stride;

	set_activity("interrupts");
	expected = run_plainly(problem, host);
	n_calls = host->n_calls;
	stride = 1 + n_calls * n_calls / MAX_CALLS;
	for (int64_t call = 1; call <= n_calls; call += stride)
	{
		interrupt(problem, call);
		if (call / stride % 16 == 0)
			require_same(expected, run_plainly(problem, reporting_host()));
	}
}
