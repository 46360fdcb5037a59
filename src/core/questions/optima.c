/*
 * optima.c
 *	  Settling what must be known before the goal can be searched for.
 */
#include "optima.h"

#include "bottleneck.h"

/*
 * Under side rows, as many rows as possible is a search of its own.  If half of the time
 * does not prove it, more rows stay allowed, so that the bound still holds.
 */
static Findings
settle_count(VaInstance *instance, Request *request)
{
	Request counting = {
		.options = &(VaOptions){0}, .counts_rows = true, .takes_most_rows = true};
	Form *form = form_build(instance, &counting);
	bool has_side_rows = form && goal_has_limits(&form->goal);

	form_free(form);
	if (!has_side_rows)
		return (Findings){.status = VA_FEASIBLE, .is_proven = true};

	Clock clock = env_halve_clock(instance->env);

	counting.takes_most_rows = request->takes_most_rows = false;

	Findings findings = ask(instance, &counting, THE_BEST, false);

	env_resume_clock(instance->env, clock);
	if (findings.count > 0)
		request->least_count = -findings.items[0].objective;
	findings_free(instance->env, &findings);
	return findings;
}

Findings
optima_find(VaInstance *instance, const VaOptions *options, int32_t wanted)
{
	Request request = {.options = options,
					   .takes_most_rows = instance->wants_most_rows,
					   .keeps_twins = wanted != THE_BEST};
	Findings count = {.status = VA_FEASIBLE, .is_proven = true};

	env_start_clock(instance->env, options->time_limit);
	env_begin_phase(instance->env, "first assignment");
	if (instance->wants_most_rows && instance->n_limits > 0)
		count = settle_count(instance, &request);
	if (count.status != VA_FEASIBLE)
		return count;

	Findings findings = options->goal == VA_GOAL_BOTTLENECK
							? bottleneck_find(instance, request, wanted)
							: ask(instance, &request, wanted, true);

	findings.count_is_open = !count.is_proven;
	if (findings.count_is_open)
		findings.stop = count.stop;
	return findings;
}
