/*
 * checks.c
 *	  Properties that compare the core's answers with an oracle's.
 */
#include <math.h>

#include "checks.h"
#include "verify.h"

#define MOST_OUTCOMES 150 /* for a front of many costs, which can hold them all */

double
patience(const Problem *problem)
{
	return problem->reference == BY_FLOW && problem->n_costs > 1 ? 200000 : INFINITY;
}

/* Where costs cancel, every one of thousands of assignments can be on the front. */
bool
has_quick_front(const Oracle *oracle)
{
	return oracle->problem->reference != BY_BRUTE_FORCE || front_size(oracle) <= 150;
}

uint32_t
parts_to_leave_out(uint64_t seed)
{
	Random random = {.state = ~seed};
	int n_parts = 0;

	while (va_part_name(n_parts))
		n_parts++;
	return one_in(&random, 2)
			   ? UINT32_C(1) << draw_int(&random, 1, n_parts - 1)
			   : (uint32_t) draw(&random, 0, (INT64_C(1) << n_parts) - 1) & ~UINT32_C(1);
}

/* Loads the problem in the way that its seed picks. */
static Loaded
load(const Problem *problem)
{
	Random random = {.state = problem->seed};
	Host *host = host_restart(!one_in(&random, 4));

	set_activity("loading");
	return problem_load(problem, host, one_in(&random, 2) ? &random : NULL, true);
}

/* A long call keeps to bounded memory only if each stage gives back what it took. */
static VaSolution
solve(const Problem *problem, const Loaded *loaded, const VaOptions *options)
{
	size_t before = loaded->host->bytes;
	VaSolution solution = va_solve(loaded->instance, options);
	size_t n_items = has_answer(solution.status) ? solution.assignment.count + 2 : 2;
	size_t result = n_items * (sizeof(VaChoice) + problem->n_costs * sizeof(double));

	REQUIRE(
		loaded->host->bytes <= before + result + 256 || solution.status == VA_OVERFLOW,
		"%zu bytes are kept for a result of %zu", loaded->host->bytes - before, result);
	return solution;
}

/* The core then asserts that no step of its search loses this optimum. */
static void
set_witness(const Oracle *oracle, const Loaded *loaded)
{
	const Problem *problem = oracle->problem;
	const Outcome *best = NULL;

	if (problem->reference != BY_BRUTE_FORCE || !takes_witness(problem->goal))
		return;
	for (const Outcome *outcome = oracle->outcomes;
		 outcome < oracle->outcomes + oracle->n_outcomes; outcome++)
	{
		if (!outcome->exact)
			return;
		if (within_budgets(oracle, outcome, 0) &&
			(!best || outcome_value(oracle, outcome, problem->goal) <
						  outcome_value(oracle, best, problem->goal)))
			best = outcome;
	}
	if (!best)
		return;

	VaChoice *choices = NEW(VaChoice, best->count);

	for (int32_t added = 0; added < problem->n_rows; added++)
		for (int i = 0; i < best->count; i++)
			if (best->rows[i] == loaded->row_added[added])
				choices[i] =
					(VaChoice){problem->rows[best->rows[i]].worker,
							   problem->rows[best->rows[i]].job, added, .quantity = 1};
	va_instance_set_witness(loaded->instance, choices, best->count);
}

/* Both methods give what they promise, one after the other on one instance. */
void
check_methods(const Problem *problem)
{
	Oracle *oracle = oracle_for(problem);
	Loaded loaded = load(problem);
	VaOptions options = problem_options(problem, VA_METHOD_PARAMETRIC);
	VaSolution solution;

	set_activity("parametric");
	solution = solve(problem, &loaded, &options);
	verify_solution(oracle, &loaded, &options, &solution);
	verify_multipliers(oracle, &solution);

	set_activity("exact");
	options.method = VA_METHOD_EXACT;
	options.time_limit = patience(problem);
	loaded.host->clock = 0;
	set_witness(oracle, &loaded);
	solution = solve(problem, &loaded, &options);
	verify_solution(oracle, &loaded, &options, &solution);
	if (problem->reference != BY_BRUTE_FORCE)
		return;

	set_activity("exact, with parts left out");
	loaded.host->hooks.disabled = parts_to_leave_out(problem->seed);
	solution = solve(problem, &loaded, &options);
	verify_solution(oracle, &loaded, &options, &solution);
}

/* Every order of magnitude is as likely, so that each phase gets its share. */
static double
draw_time_limit(Random *random)
{
	return draw_int(random, 0, 1 << draw_int(random, 0, 13));
}

/* Wherever a limit ends the search, the answer, the bound and the reports hold. */
void
check_limits(const Problem *problem)
{
	static const double gaps[] = {1e-6, 0.01, 0.05, 0.3, 1, 5};
	Oracle *oracle = oracle_for(problem);
	Random random = {.state = problem->seed};

	for (int round = 0; round < 6; round++)
	{
		Loaded loaded = load(problem);
		VaOptions options =
			problem_options(problem, round == 0 ? VA_METHOD_PARAMETRIC : VA_METHOD_EXACT);
		VaSolution solution;

		set_activity(round < 4 ? "time_limit" : "max_gap");
		options.time_limit = round < 4 ? draw_time_limit(&random) : patience(problem);
		options.max_gap = round < 3 ? 0 : PICK(&random, gaps);
		loaded.host->hooks.report_interval = 0.5;
		loaded.host->clock = 0;
		solution = solve(problem, &loaded, &options);
		verify_solution(oracle, &loaded, &options, &solution);
	}
}

static void
solve_within(Oracle *oracle, double share)
{
	Loaded loaded = load(oracle->problem);
	VaOptions options = problem_options(oracle->problem, VA_METHOD_EXACT);
	VaSolution solution;

	loaded.host->peak = 0;
	(void) va_solve(loaded.instance, &options);
	loaded.host->limit =
		loaded.host->bytes +
		(size_t) (share * (double) (loaded.host->peak - loaded.host->bytes));
	if (setjmp(loaded.host->on_interrupt) != 0)
		return;
	solution = solve(oracle->problem, &loaded, &options);
	if (solution.status != VA_NO_MEMORY)
		verify_solution(oracle, &loaded, &options, &solution);
	if (oracle->problem->n_costs == 2 && has_quick_front(oracle))
	{
		VaFront front = va_front(loaded.instance, NULL, INFINITY);

		if (front.status != VA_NO_MEMORY)
			verify_front(oracle, &loaded, &front, true);
	}
}

/* Wherever the memory runs out, what is returned holds, and the rest is given back. */
void
check_memory(const Problem *problem)
{
	Oracle *oracle = oracle_for(problem);

	set_activity("a memory limit");
	for (int tenths = 3; tenths < 10; tenths++)
		solve_within(oracle, tenths / 10.0);
}

/* The curve and the front are the true ones, and a front that is cut short is legal. */
void
check_tradeoff(const Problem *problem)
{
	const Oracle *oracle = oracle_for(problem);
	Loaded loaded = load(problem);
	Random random = {.state = problem->seed};
	VaCurve curve;
	VaFront front;

	set_activity("curve");
	curve = va_curve(loaded.instance, INFINITY);
	verify_curve(oracle, &loaded, &curve);

	set_activity("front");
	if (has_quick_front(oracle))
	{
		front = va_front(loaded.instance, NULL, INFINITY);
		verify_front(oracle, &loaded, &front, false);
	}

	set_activity("front with a time limit");
	loaded.host->hooks.report_interval = 0.5;
	front = va_front(loaded.instance, NULL, draw_time_limit(&random));
	verify_front(oracle, &loaded, &front, true);
}

/* The front of any number of costs is the true one. */
void
check_front(const Problem *problem)
{
	const Oracle *oracle = oracle_for(problem);
	Loaded loaded = load(problem);
	VaFront front;

	if (oracle->n_outcomes > MOST_OUTCOMES)
		return;
	set_activity("front of many costs");
	loaded.host->hooks.disabled =
		problem->seed % 3 == 0 ? parts_to_leave_out(problem->seed) : 0;
	front = va_front(loaded.instance, NULL, INFINITY);
	verify_wide_front(oracle, &loaded, &front);
}

/* Each outcome of the first oracle is matched or dominated by one of the second. */
static void
require_covered(const Oracle *first, const Oracle *second)
{
	for (const Outcome *a = first->outcomes; a < first->outcomes + first->n_outcomes; a++)
	{
		int i = 0;

		while (i < second->n_outcomes && !dominates(first, &second->outcomes[i], a, -1))
			i++;
		REQUIRE(i < second->n_outcomes, "one oracle misses an outcome of the other");
	}
}

/* The oracles for large problems agree with brute force.  It takes whole costs. */
void
check_oracles(const Problem *problem)
{
	const Oracle *brute = oracle_for(problem);
	Problem copy = *problem;
	const Oracle *other;

	set_activity("flow");
	copy.reference = BY_FLOW;
	other = oracle_for(&copy);
	REQUIRE(other->size == brute->size, "%d rows fit, not %d", brute->size, other->size);
	for (int k = 0; k < problem->n_costs && !brute->blocked; k++)
		REQUIRE(wide_abs(other->best[k].totals[k] - brute->best[k].totals[k]) <=
					total_slack(&brute->best[k], k),
				"the best totals of cost %d differ", k);

	if (problem->n_costs != 2 || problem->unassigned_cost != NULL ||
		problem->worker_capacity != NULL || problem->job_capacity != NULL ||
		brute->size != problem->n_workers || brute->size != problem->n_jobs)
		return;
	set_activity("band");
	copy.reference = BY_BAND;
	copy.band = problem->n_jobs;
	other = oracle_for(&copy);
	require_covered(brute, other);
	require_covered(other, brute);
}
