/*
 * optima.c
 *	  Settling what must be known before the goal can be searched for.
 *
 * Under side rows, as many rows as possible is a search of its own.  While that has no
 * proof, the goal is searched for among the assignments with at least as many rows as its
 * best, so that the bound holds for the true optimum too.  The two take turns until the
 * count is proven or the time is over.
 */
#include "optima.h"

#include "bottleneck.h"
#include "core/base/tuning.h"
#include "core/model/build.h"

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
ask_for_goal(VaInstance *instance, const Request *request, int32_t wanted, bool reports)
{
	return request->options->goal == VA_GOAL_BOTTLENECK
			   ? bottleneck_find(instance, *request, wanted)
			   : ask(instance, request, wanted, reports);
}

static Findings
ask_for_count(VaInstance *instance, const Answer *start)
{
	Clock clock = env_share_clock(instance->env, COUNTING_SHARE);
	Findings count =
		ask(instance,
			&(Request){.options = &(VaOptions){0}, .counts_rows = true, .start = start},
			THE_BEST, false);

	env_resume_clock(instance->env, clock);
	return count;
}

static Findings
count_first(VaInstance *instance, Request request, int32_t wanted)
{
	Env *env = instance->env;
	Findings findings = {0};
	Units most_rows = INFINITY;
	VaStop stop;

	request.takes_most_rows = false;
	do
	{
		Findings count = ask_for_count(
			instance, findings.count > 0 ? &findings.items[0].answer : NULL);

		if (count.count == 0 && findings.count == 0)
			return count;
		stop = count.stop;
		if (count.count == 0)
			break;

		Units found = answer_units(&count.items[0].answer);

		most_rows = MIN(most_rows, count.is_proven ? found : floor(-count.bound));
		if (findings.count == 0 || found > request.least_count)
		{
			findings_free(env, &findings);
			request.least_count = found;
			request.start = &count.items[0].answer;
			findings = ask_for_goal(instance, &request, wanted, found == most_rows);
		}
		findings_free(env, &count);
		env_poll(env);
	} while (request.least_count < most_rows && findings.count > 0 &&
			 stop == VA_STOP_TIME_LIMIT && !env->expired);

	if (findings.count > 0 &&
		(wanted == THE_BEST ? answer_units(&findings.items[0].answer)
							: request.least_count) < most_rows)
	{
		findings.most_rows = most_rows;
		findings.stop = stop;
	}
	return findings;
}

Findings
optima_find(VaInstance *instance, const VaOptions *options, int32_t wanted)
{
	Request request = {.options = options,
					   .takes_most_rows = instance->wants_most_rows,
					   .keeps_twins = wanted != THE_BEST};

	env_start_clock(instance->env, options->time_limit);
	env_begin_phase(instance->env, "first assignment");
	return count_needs_search(instance) ? count_first(instance, request, wanted)
										: ask_for_goal(instance, &request, wanted, true);
}
