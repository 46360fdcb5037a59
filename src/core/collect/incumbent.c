/*
 * incumbent.c
 *	  Keeping the best assignment so far.
 */
#include "incumbent.h"

static bool
dominates(const Best *best, const Plan *plan, double objective)
{
	bool better = false;

	for (int k = 0; k < best->collector.goal->n_tied; k++)
	{
		if (plan->totals[k] > best->plan->totals[k])
			return false;
		better |= plan->totals[k] < best->plan->totals[k];
	}
	return better && objective <= best->collector.objective;
}

static void
keep(Best *best, const Plan *plan, double objective)
{
	Collector *collector = &best->collector;

	plan_copy(collector->goal->form, best->plan, plan);
	collector->incumbent = best->plan;
	collector->objective = objective;
	collector->version++;
}

static bool
take_better(Collector *collector, const Plan *plan)
{
	Best *best = (Best *) collector;
	double objective = goal_value(collector->goal, plan->totals);

	if (!goal_within_budgets(collector->goal, plan->totals) ||
		(collector->incumbent && objective >= collector->objective &&
		 !dominates(best, plan, objective)))
		return false;
	keep(best, plan, objective);

	/*
	 * The totals of a plan that overflows say nothing of the rounding of one that does
	 * not.
	 */
	goal_ceilings(collector->goal, MIN(objective, DBL_MAX),
				  isinf(objective) ? NULL : plan, collector->ceilings);
	return true;
}

Best *
best_create(Arena *arena, const Goal *goal)
{
	Best *best = TAKE(arena, Best, 1);

	*best = (Best){collector_open(arena, goal), plan_create(arena, goal->form)};
	best->collector.take = take_better;
	return best;
}

static void
follow_best(TieBreaker *breaker)
{
	Collector *collector = &breaker->collector;

	collector->objective = breaker->best->collector.objective;
	collector->version++;
	memcpy(collector->ceilings, breaker->best->plan->totals,
		   (size_t) collector->goal->n_tied * sizeof(double));
}

static bool
gains_a_step(const Collector *collector, const double *totals)
{
	double gain = 0;

	for (int k = 0; k < collector->goal->n_tied; k++)
		gain += (collector->ceilings[k] - totals[k]) / collector->steps[k];
	return gain >= 0.5;
}

static bool
take_dominating(Collector *collector, const Plan *plan)
{
	TieBreaker *breaker = (TieBreaker *) collector;
	double objective = goal_value(collector->goal, plan->totals);

	if (!goal_within_budgets(collector->goal, plan->totals) ||
		!dominates(breaker->best, plan, objective))
		return false;
	keep(breaker->best, plan, objective);
	follow_best(breaker);
	return true;
}

TieBreaker *
tie_breaker_create(Arena *arena, Best *best)
{
	const Goal *goal = best->collector.goal;
	TieBreaker *breaker = TAKE(arena, TieBreaker, 1);
	Collector *collector = &breaker->collector;

	*breaker = (TieBreaker){collector_open(arena, goal), best,
							TAKE(arena, double, goal->n_tied)};
	collector->steps = breaker->steps;
	collector->incumbent = best->plan;
	collector->wants = gains_a_step;
	collector->take = take_dominating;
	for (int k = 0; k < goal->n_tied; k++)
		breaker->steps[k] = INFINITY;
	goal_ceilings_up_to(goal, best->collector.objective, collector->ceilings);
	follow_best(breaker);
	return breaker;
}

/* Steps shrink when a stand-in is given up. */
bool
tie_breaker_aim(TieBreaker *breaker)
{
	const Goal *goal = breaker->collector.goal;
	bool shrunk = false;

	for (int k = 0; k < goal->n_tied; k++)
	{
		double step = plan_step(goal->form, breaker->best->plan, k);

		shrunk |= step < breaker->steps[k] / 2 ||
				  (step < breaker->steps[k] && step == goal->form->scales[k].grid);
		breaker->steps[k] = step;
	}
	return shrunk;
}
