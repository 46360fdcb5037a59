/*
 * checks_checker.c
 *	  The core's own check of an answer must reject one that has been tampered with.
 *
 * No call can make the solver give a wrong answer, so this goes behind its interface.
 */
#include "core/model/answer.h"

#include "harness.h"

/* From problem.c, whose header has names that the core has too. */
extern VaInstance *problem_instance(const Problem *problem);
extern void check_checker(const Problem *problem);

static void
require_rejected(const VaInstance *instance, const Answer *answer, const char *fault)
{
	REQUIRE(!check_answer(instance, answer), "an answer with %s passes", fault);
}

/* The totals are made to agree with the pairs, so that only the pairs are at fault. */
static Answer
answer_of(const VaInstance *instance, const Pair *pairs, int32_t count)
{
	Plan *plan = plan_place(scratch(1, plan_size(instance, count)), instance);

	plan->count = count;
	memcpy(plan->pairs, pairs, (size_t) count * sizeof(Pair));
	plan_evaluate(instance, plan);
	return (Answer){count, plan->pairs, plan->totals};
}

/* Takes a dense square problem of whole costs. */
void
check_checker(const Problem *problem)
{
	const VaInstance *instance = problem_instance(problem);
	int32_t n = instance->source->n_keys[WORKERS];
	Pair *pairs = NEW(Pair, n);
	double *totals = NEW(double, instance->n_costs);
	Answer answer;

	set_activity("tampering");
	if (n < 2 || instance->source->job != NULL)
		return;
	for (int32_t worker = 0; worker < n; worker++)
		pairs[worker] = (Pair){worker, worker * n + worker};
	answer = answer_of(instance, pairs, n);
	REQUIRE(check_answer(instance, &answer), "a right answer fails");

	memcpy(totals, answer.totals, (size_t) instance->n_costs * sizeof(double));
	totals[instance->n_costs - 1]--;
	answer.totals = totals;
	require_rejected(instance, &answer, "a wrong total");

	answer = answer_of(instance, pairs, n - 1);
	require_rejected(instance, &answer, "a pair missing");
	pairs[1] = (Pair){1, n};
	answer = answer_of(instance, pairs, n);
	require_rejected(instance, &answer, "a job taken twice");
	pairs[1] = (Pair){0, 1};
	answer = answer_of(instance, pairs, n);
	require_rejected(instance, &answer, "a worker taken twice");
	pairs[1] = (Pair){1, 1};
	answer = answer_of(instance, pairs, n);
	require_rejected(instance, &answer, "another worker's pair");
}
