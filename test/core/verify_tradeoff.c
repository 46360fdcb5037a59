/*
 * verify_tradeoff.c
 *	  Are the curve and the front of two costs the true ones?
 *
 * The true front is the oracle's outcomes that none dominates, and the pieces
 * of F(t) are the corners of its convex hull.  Where all of them are exact the
 * core must match point for point; otherwise it must come within the slack.
 */
#include <math.h>
#include <stdlib.h>

#include "verify.h"

/* A blend of larger totals is rounded, which can hide a corner that barely is one. */
#define EXACT_HULL 1e12

typedef struct Truth
{
	Outcome *points; /* by rising first total, as the oracle signs it */
	int n_points;
	Outcome *corners; /* in the same order, which is by falling t */
	int n_corners;
	bool exact;
	bool overflows;
} Truth;

static int
compare_outcomes(const void *left, const void *right)
{
	const Wide *a = ((const Outcome *) left)->totals;
	const Wide *b = ((const Outcome *) right)->totals;
	int k = a[0] == b[0];

	return (a[k] > b[k]) - (a[k] < b[k]);
}

/* Positive if the middle point lies above the line through the other two. */
static Wide
height(const Wide *left, const Wide *middle, const Wide *right)
{
	return (middle[1] - left[1]) * (right[0] - left[0]) -
		   (right[1] - left[1]) * (middle[0] - left[0]);
}

static Truth
find_truth(const Oracle *oracle)
{
	Outcome *points = NEW(Outcome, oracle->n_outcomes);
	Outcome *corners = NEW(Outcome, oracle->n_outcomes);
	Truth truth = {.points = points, .corners = corners, .exact = true};

	for (int i = 0; i < oracle->n_outcomes; i++)
		points[i] = oracle->outcomes[i];
	qsort(points, (size_t) oracle->n_outcomes, sizeof(Outcome), compare_outcomes);
	for (int i = 0; i < oracle->n_outcomes; i++)
	{
		Outcome point = points[i];

		if (i > 0 && point.totals[1] >= points[truth.n_points - 1].totals[1])
			continue;
		points[truth.n_points++] = point;
		while (truth.n_corners >= 2 &&
			   height(corners[truth.n_corners - 2].totals,
					  corners[truth.n_corners - 1].totals, point.totals) >= 0)
			truth.n_corners--;
		corners[truth.n_corners++] = point;
		truth.exact &= point.exact && point.sizes[0] + point.sizes[1] < EXACT_HULL;
		truth.overflows |= out_of_range(oracle, &point);
	}
	return truth;
}

int
front_size(const Oracle *oracle)
{
	return find_truth(oracle).n_points;
}

/* False if there is rightly no result to look at. */
static bool
verify_status(const Oracle *oracle, const Loaded *loaded, const Truth *truth,
			  VaStatus status, bool may_be_partial)
{
	verify_blocked(oracle, loaded, status);
	if (oracle->blocked || (status == VA_OVERFLOW && truth->overflows))
		return false;
	REQUIRE(status == VA_OPTIMAL || (status == VA_FEASIBLE && may_be_partial),
			"status %d", status);
	return true;
}

static Wide
line_at(const Wide *totals, Wide t)
{
	return t * totals[0] + (1 - t) * totals[1];
}

/* The value comes from figures of the given size, in steps. */
static void
verify_on_curve(const Oracle *oracle, const Truth *truth, double t, Wide value, Wide size)
{
	const Outcome *best = truth->corners;
	Wide lowest;

	for (int i = 1; i < truth->n_corners; i++)
		if (line_at(truth->corners[i].totals, t) < line_at(best->totals, t))
			best = &truth->corners[i];
	lowest = line_at(best->totals, t);
	size += best->sizes[0] + best->sizes[1];
	REQUIRE(wide_abs(oracle->sign * oracle->scale * value - lowest) <=
				(truth->exact ? 1e-13 : 2e-9) * size + (truth->exact ? 0 : blur(oracle)) +
					1e-300,
			"F(%.17g) is %.17g, not %.17g", t, user_total(oracle, lowest),
			(double) value);
}

static Wide
piece_size(const Oracle *oracle, const VaBreakpoint *point)
{
	return oracle->scale * (wide_abs(point->totals[0]) + wide_abs(point->totals[1]));
}

static void
verify_pieces(const Oracle *oracle, const Truth *truth, const VaCurve *curve)
{
	REQUIRE(curve->count == truth->n_corners + 1, "%d breakpoints, not %d", curve->count,
			truth->n_corners + 1);
	for (int i = 0; i < truth->n_corners; i++)
	{
		const Outcome *corner = &truth->corners[truth->n_corners - 1 - i];

		for (int k = 0; k < 2; k++)
			REQUIRE(wide_abs(oracle->sign * oracle->scale * curve->points[i].totals[k] -
							 corner->totals[k]) <=
						(oracle->scale == 1 ? 0 : 1e-13 * corner->sizes[k]),
					"total %d of piece %d is %.17g, not %.17g", k, i,
					curve->points[i].totals[k], user_total(oracle, corner->totals[k]));
	}
}

void
verify_curve(const Oracle *oracle, const Loaded *loaded, const VaCurve *curve)
{
	Truth truth = find_truth(oracle);
	const VaBreakpoint *last;

	if (!verify_status(oracle, loaded, &truth, curve->status, false))
		return;
	REQUIRE(curve->count >= 2, "%d breakpoints", curve->count);
	last = &curve->points[curve->count - 1];
	REQUIRE(curve->points[0].t == 0 && last->t == 1, "t does not run from 0 to 1");
	REQUIRE(last[0].totals[0] == last[-1].totals[0] &&
				last[0].totals[1] == last[-1].totals[1],
			"the totals at t = 1 are not those of the last piece");
	if (truth.exact)
		verify_pieces(oracle, &truth, curve);
	for (const VaBreakpoint *point = curve->points; point <= last; point++)
	{
		const Wide totals[] = {point->totals[0], point->totals[1]};
		double end = point < last ? point[1].t : 1;
		Wide size = piece_size(oracle, point);

		REQUIRE(point->t <= end, "t falls after %.17g", point->t);
		verify_on_curve(oracle, &truth, point->t, point->value,
						size + piece_size(oracle, point - (point > curve->points)));
		verify_on_curve(oracle, &truth, point->t, line_at(totals, point->t), size);
		verify_on_curve(oracle, &truth, end, line_at(totals, end), size);
	}
}

/* A point in the middle of an edge of the hull is supported too. */
static bool
is_supported(const Truth *truth, const Wide *totals)
{
	for (int i = 1; i < truth->n_corners; i++)
		if (totals[0] <= truth->corners[i].totals[0])
			return height(truth->corners[i - 1].totals, totals,
						  truth->corners[i].totals) <= 0;
	return true;
}

static void
verify_covered(const Oracle *oracle, const Outcome *point, const Outcome *found,
			   int count)
{
	for (int i = 0; i < count; i++)
	{
		Wide slack = outcome_slack(oracle, point) + outcome_slack(oracle, &found[i]);

		if (found[i].totals[0] <= point->totals[0] + slack &&
			found[i].totals[1] <= point->totals[1] + slack)
			return;
	}
	fail("the point (%.17g, %.17g) is missing", user_total(oracle, point->totals[0]),
		 user_total(oracle, point->totals[1]));
}

static void
verify_on_front(const Oracle *oracle, const Truth *truth, const Outcome *found,
				bool supported)
{
	double first = user_total(oracle, found->totals[0]);
	double second = user_total(oracle, found->totals[1]);

	for (const Outcome *rival = truth->points; rival < truth->points + truth->n_points;
		 rival++)
		REQUIRE(!dominates(oracle, rival, found,
						   outcome_slack(oracle, found) + outcome_slack(oracle, rival)),
				"the point (%.17g, %.17g) is dominated", first, second);
	REQUIRE(!truth->exact || supported == is_supported(truth, found->totals),
			"the point (%.17g, %.17g) is wrongly called %s", first, second,
			supported ? "supported" : "unsupported");
}

void
verify_front(const Oracle *oracle, const Loaded *loaded, const VaFront *front,
			 bool may_be_partial)
{
	Truth truth = find_truth(oracle);
	bool is_complete = front->status == VA_OPTIMAL;
	Outcome *found;

	if (!verify_status(oracle, loaded, &truth, front->status, may_be_partial))
		return;
	REQUIRE(front->count > 0, "no points");
	found = NEW(Outcome, front->count);
	for (int i = 0; i < front->count; i++)
	{
		const VaFrontPoint *point = &front->points[i];
		const double *totals = point->assignment.totals;

		found[i] = verify_assignment(oracle, loaded, &point->assignment, NULL);
		REQUIRE(i == 0 || (point[-1].assignment.totals[0] < totals[0] &&
						   point[-1].assignment.totals[1] > totals[1]),
				"the point (%.17g, %.17g) is no trade-off with the one before", totals[0],
				totals[1]);
		if (is_complete)
			verify_on_front(oracle, &truth, &found[i], point->supported);
	}
	for (int i = 0; is_complete && i < truth.n_points; i++)
		verify_covered(oracle, &truth.points[i], found, front->count);
}
