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
answer_of(const VaInstance *instance, Pick *picks, int32_t count)
{
	double *totals = NEW(double, instance->n_costs);

	for (int k = 0; k < instance->n_costs; k++)
	{
		const Scale *scale = &instance->scales[k];

		totals[k] = 0;
		for (int32_t i = 0; i < count; i++)
			totals[k] +=
				scale_in(scale, scale_read(scale, instance->source, picks[i].id));
	}
	return (Answer){count, picks, .totals = totals};
}

/* Takes a dense square problem of whole costs. */
void
check_checker(const Problem *problem)
{
	const VaInstance *instance = problem_instance(problem);
	int32_t n = instance->source->n_keys[WORKERS];
	Pick *picks = NEW(Pick, n);
	double *totals = NEW(double, instance->n_costs);
	Answer answer;

	set_activity("tampering");
	if (n < 2 || instance->source->job != NULL)
		return;
	for (int32_t worker = 0; worker < n; worker++)
		picks[worker] = (Pick){worker, worker * n + worker, 1};
	answer = answer_of(instance, picks, n);
	REQUIRE(check_answer(instance, &answer), "a right answer fails");

	memcpy(totals, answer.totals, (size_t) instance->n_costs * sizeof(double));
	totals[instance->n_costs - 1]--;
	answer.totals = totals;
	require_rejected(instance, &answer, "a wrong total");

	answer = answer_of(instance, picks, n - 1);
	require_rejected(instance, &answer, "a pair missing");
	picks[1] = (Pick){1, n, 1};
	answer = answer_of(instance, picks, n);
	require_rejected(instance, &answer, "a job taken twice");
	picks[1] = (Pick){0, 1, 1};
	answer = answer_of(instance, picks, n);
	require_rejected(instance, &answer, "a worker taken twice");
	picks[1] = (Pick){1, 1, 1};
	answer = answer_of(instance, picks, n);
	require_rejected(instance, &answer, "another worker's pair");
}
