/*
 * optima.c
 *	  Settling what must be known before the goal can be searched for.
 *
 * Under side rows, as many rows as possible is a search of its own, and so is paying as
 * little as possible outside the totals.  While such a stage has no proof, the rest is
 * searched for among the assignments that are at least as good in it as its best, so that
 * the bound holds for the true optimum too.  The two take turns until the stage is proven
 * or the time is over.
 */
#include "optima.h"

#include "bottleneck.h"
#include "core/base/tuning.h"
#include "core/model/build.h"
#include "mend.h"
#include "vector.h"

typedef struct Question
{
	VaInstance *instance;
	Request request;
	int32_t wanted;
	bool reports;
} Question;

static Findings settle_first(Question question, VaStageKind stage);

static bool
count_needs_search(VaInstance *instance)
{
	if (!instance->wants_most_rows || instance->n_limits == 0)
		return false;

	Form *form = form_build(instance, &(Request){.options = &(VaOptions){0},
												 .counts_rows = true,
												 .takes_most_rows = true});
	bool has_side_rows = form && goal_has_limits(&form->goal);

	form_free(form);
	return has_side_rows;
}

static Findings
ask_after(Question question, VaStageKind stage)
{
	VaGoal goal = question.request.options->goal;

	if (stage == VA_STAGE_ROWS && question.instance->pays_first)
		return settle_first(question, VA_STAGE_PAID);
	if (goal == VA_GOAL_BOTTLENECK)
		return bottleneck_find(question.instance, question.request, question.wanted);
	if (goal == VA_GOAL_LEXICOGRAPHIC || goal == VA_GOAL_LEXIMIN)
		return vector_find(question.instance, question.request, question.wanted,
						   question.reports);
	return ask(question.instance, &question.request, question.wanted, question.reports);
}

/* Budgets do not bear on the number of rows. */
static Findings
ask_for_stage(const Question *question, VaStageKind stage, const Answer *start)
{
	Env *env = question->instance->env;
	VaOptions options = {.budgets = question->request.options->budgets};
	Request request = {.options = &options,
					   .counts_rows = stage == VA_STAGE_ROWS,
					   .counts_paid = stage == VA_STAGE_PAID,
					   .least_count = question->request.least_count,
					   .takes_most_rows = question->request.takes_most_rows,
					   .start = start};
	Clock clock = env_share_clock(env, STAGE_SHARE);
	Findings findings = ask(question->instance, &request, THE_BEST, false);

	env_resume_clock(env, clock);
	return findings;
}

/* Less is better. */
static double
value_in(VaStageKind stage, const Answer *answer)
{
	return stage == VA_STAGE_ROWS ? -answer_units(answer) : answer->paid;
}

static Findings
ask_given(Question question, VaStageKind stage, const Answer *best, bool is_proven)
{
	double most_paid = scale_allow_ties(&question.instance->paid_scale, best->paid);

	if (stage == VA_STAGE_ROWS)
		question.request.least_count = answer_units(best);
	else
		question.request.most_paid = &most_paid;
	question.request.start = best;
	question.reports &= is_proven;
	return ask_after(question, stage);
}

static VaStage
describe_open(const VaInstance *instance, VaStageKind stage, double value, double bound)
{
	if (stage == VA_STAGE_ROWS)
		return (VaStage){stage, .value = -value, .bound = -bound};
	return (VaStage){stage, .value = scale_out(&instance->paid_scale, value),
					 .bound = scale_out(&instance->paid_scale, bound)};
}

static Findings
settle_first(Question question, VaStageKind stage)
{
	Env *env = question.instance->env;
	Findings findings = {0};
	double best = INFINITY;
	double bound = -INFINITY;
	VaStop stop;

	do
	{
		Findings first = ask_for_stage(&question, stage,
									   findings.count > 0 ? &findings.items[0].answer
														  : question.request.start);

		stop = first.stop;
		if (first.count == 0 && findings.count == 0)
			return first;
		if (first.count == 0)
			break;

		double found = value_in(stage, &first.items[0].answer);

		bound = MAX(bound, first.is_proven          ? found
						   : stage == VA_STAGE_ROWS ? ceil(first.bound)
													: first.bound);
		if (findings.count == 0 || found < best)
		{
			findings_free(env, &findings);
			best = found;
			findings = ask_given(question, stage, &first.items[0].answer, found <= bound);
		}
		findings_free(env, &first);
		env_poll(env);
	} while (best > bound && findings.count > 0 && stop == VA_STOP_TIME_LIMIT &&
			 !env->expired);

	if (findings.count > 0 && question.wanted == THE_BEST)
		best = MIN(best, value_in(stage, &findings.items[0].answer));
	if (findings.count > 0 && best > bound)
	{
		findings.open = describe_open(question.instance, stage, best, bound);
		findings.stop = stop;
	}
	return findings;
}

static Findings
ask_all_stages(Question question)
{
	if (count_needs_search(question.instance))
		return settle_first(question, VA_STAGE_ROWS);
	question.request.takes_most_rows = question.instance->wants_most_rows;
	return ask_after(question, VA_STAGE_ROWS);
}

Findings
optima_find(VaInstance *instance, const VaOptions *options, int32_t wanted)
{
	Question question = {
		instance, {.options = options, .keeps_twins = wanted != THE_BEST}, wanted, true};

	env_start_clock(instance->env, options->time_limit);
	env_begin_phase(instance->env, "first assignment");
	if (!options->start)
		return ask_all_stages(question);

	Arena arena = {.env = instance->env};
	Answer start = answer_of_choices(&arena, options->start);
	Findings mended = mend_start(instance, options);

	question.request.start = mended.count > 0 ? &mended.items[0].answer : &start;

	Findings findings = ask_all_stages(question);

	findings_free(instance->env, &mended);
	arena_free(&arena);
	return findings;
}
