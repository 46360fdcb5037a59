/*
 * collector.h
 *	  Whoever gets the assignments that a search finds, and says which it still wants.
 *
 * The best assignment, the n best and a front differ only here.  Embed a Collector, to
 * give its hooks a context.
 */
#ifndef VA_COLLECTOR_H
#define VA_COLLECTOR_H

#include "core/model/goal.h"

typedef struct Collector Collector;

struct Collector
{
	const Goal *goal;

	/*
	 * What it wants: totals within these ceilings, by row.  If there are steps, the
	 * goal's tied costs must also be under them by a whole step in all.
	 */
	double *ceilings;
	const double *steps;
	double objective; /* the value to beat; infinite while any will do */
	int64_t version;  /* counts the changes of all that */
	int32_t n_listed; /* the length of its list, if it is a ranking */

	const Plan *incumbent; /* a good assignment for heuristics to start from; or NULL */

	/* Might it take totals of the costs that are about these, or a little more? */
	bool (*wants)(const Collector *collector, const double *totals);

	/* Gets any assignment, maybe more than once.  Returns whether it keeps it. */
	bool (*take)(Collector *collector, const Plan *plan);
};

/* One that wants all that is within the goal's budgets, and has no hooks yet. */
static inline Collector
collector_open(Arena *arena, const Goal *goal)
{
	Collector collector = {.goal = goal,
						   .ceilings = TAKE(arena, double, goal->form->n_rows),
						   .objective = INFINITY};

	goal_ceilings(goal, INFINITY, NULL, collector.ceilings);
	return collector;
}

#endif /* VA_COLLECTOR_H */
