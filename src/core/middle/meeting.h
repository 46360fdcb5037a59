/*
 * meeting.h
 *	  Finding a way for each of two halves, so that together they are under the ceilings.
 */
#ifndef VA_MEETING_H
#define VA_MEETING_H

#include "core/collect/solver.h"
#include "grid.h"

typedef struct Meeting
{
	Solver *solver;
	Axes axes;
	Grid grid;

	/* The caller sets these. */
	Half halves[2];
	Plan *rest;          /* the picks that stay */
	bool share_partners; /* the halves have the same list, and must keep its mosts
							together */

	/* The box that the halves' totals must add up into. */
	Sum fixed[MOST_AXES];
	double low[MOST_AXES];
	double high[MOST_AXES];
	double widths[MOST_AXES]; /* for which the grid is indexed */
	int64_t version;          /* the collector's */

	Plan *plan;
	int64_t last_work;
	bool takes_all; /* it goes on to the next part of the first half's ways */
	int64_t n_ways[2];
} Meeting;

/* The costs that have a ceiling; of an error with two signs, one. */
extern Axes meeting_axes(const Solver *solver);

/*
 * Lists as many ways of the first half as the grid has room for, and looks each way of
 * the second up in it.  Offers the solver what fits.  Returns whether it has tried all
 * within this work.
 */
extern bool meeting_run(Meeting *meeting, int64_t work);

#endif /* VA_MEETING_H */
