/*
 * checks_points.c
 *	  Sifting two clouds, against solving the table of all their pairs.
 */
#include <math.h>

#include "checks.h"
#include "verify.h"
#include "core/vassign_points.h"

#define MAX_AXES 20

typedef struct Scene
{
	VaPoints points;
	VaInput input;
	int32_t *ids[2];
} Scene;

static void
draw_cloud(Random *random, VaPoints *points, int side, int32_t count, bool is_whole)
{
	int n_labels = points->n_equal + points->n_unequal;
	double *axes = NEW(double, (size_t) count * points->n_axes);
	double *terms = NEW(double, count);
	double *ceilings = NEW(double, count);
	int32_t *labels = NEW(int32_t, (size_t) count * n_labels + 1);
	bool has_terms = one_in(random, 3);
	int shift = one_in(random, 3) ? 40 : 0;
	int width = one_in(random, 4) ? 3 : 40;

	for (int32_t i = 0; i < count * points->n_axes; i++)
		axes[i] = 1 + shift +
				  (is_whole ? draw_int(random, 0, width) : width * draw_fraction(random));
	for (int32_t i = 0; i < count * n_labels; i++)
		labels[i] = draw_int(random, 0, 2);
	for (int32_t i = 0; i < count; i++)
	{
		terms[i] = !has_terms           ? 0
				   : one_in(random, 30) ? INFINITY
										: draw_int(random, -20, 20);
		points->largest_term = fmax(points->largest_term, 20 * has_terms);
		ceilings[i] = INFINITY;
	}
	points->sides[side] = (VaCloud){count, axes, terms, ceilings, labels};
}

static double
distance_of(const VaPoints *points, int32_t w, int32_t j)
{
	double space[2 * MAX_AXES + 2];

	return va_distance(
		points->metric, points->sides[0].axes + (size_t) w * points->n_axes,
		points->sides[1].axes + (size_t) j * points->n_axes, points->n_axes, space);
}

static VaPoints
draw_points(Random *random)
{
	static const int axis_counts[] = {1, 2, 2, 2, 3, 5, MAX_AXES};
	VaPoints points = {.metric = (VaMetric) draw_int(random, 0, VA_GREAT_CIRCLE),
					   .factor = one_in(random, 3) ? 0.3 : 1,
					   .n_equal = one_in(random, 4),
					   .n_unequal = one_in(random, 4) ? draw_int(random, 1, 2) : 0,
					   .has_ceilings = one_in(random, 3)};
	int32_t count = draw_int(random, 1, one_in(random, 4) ? 220 : 25);
	bool is_whole = one_in(random, 2);

	points.n_axes = points.metric == VA_GREAT_CIRCLE ? 2 : PICK(random, axis_counts);
	draw_cloud(random, &points, 0, count, is_whole);
	draw_cloud(random, &points, 1,
			   one_in(random, 2) ? count : draw_int(random, 1, 2 * count), is_whole);

	/* Each ceiling is the distance of some pair, which is then just allowed. */
	for (int32_t w = 0; points.has_ceilings && w < count; w++)
		((double *) points.sides[0].ceilings)[w] =
			distance_of(&points, w, draw_int(random, 0, points.sides[1].count - 1));
	return points;
}

static bool
is_pair(const VaPoints *points, int32_t w, int32_t j)
{
	int n_labels = points->n_equal + points->n_unequal;

	for (int k = 0; k < n_labels; k++)
		if ((points->sides[0].labels[w * n_labels + k] ==
			 points->sides[1].labels[j * n_labels + k]) != (k < points->n_equal))
			return false;
	return distance_of(points, w, j) <= points->sides[0].ceilings[w];
}

static VaSide
draw_side(Random *random, int32_t count, int largest)
{
	int64_t *most = NEW(int64_t, count + 1);
	int64_t *least = NEW(int64_t, count + 1);

	for (int32_t key = 0; key < count; key++)
	{
		most[key] = draw(random, 0, largest);
		least[key] = one_in(random, 4) ? most[key] / 2 : 0;
	}
	if (one_in(random, 2))
		return (VaSide){.count = count};
	return (VaSide){count, NULL, most, one_in(random, 2) ? least : NULL};
}

/* Returns whether the pair is allowed. */
static bool
add_pair(const Scene *scene, VaPairs *pairs, int32_t w, int32_t j)
{
	const VaPoints *points = &scene->points;
	double cost = points->factor * distance_of(points, w, j) +
				  (points->sides[0].terms[w] + points->sides[1].terms[j]);

	if (!is_pair(points, w, j) || cost == INFINITY)
		return false;
	va_pairs_add(pairs, 1, &scene->ids[0][w], &scene->ids[1][j], &cost);
	return true;
}

static VaSolution
solve_pairs(const Scene *scene, VaPairs *pairs)
{
	VaInput input = scene->input;

	input.pairs = pairs;
	return va_solve(va_instance_create(&input), &(VaOptions){.time_limit = INFINITY});
}

static void
number_keys(Random *random, Scene *scene, VaClouds *clouds)
{
	const VaPoints *points = &scene->points;
	bool *is_paired[2] = {NEW(bool, points->sides[0].count),
						  NEW(bool, points->sides[1].count)};
	int32_t counts[2] = {0, 0};

	va_clouds_find_paired(clouds, is_paired);
	for (int side = 0; side < 2; side++)
	{
		scene->ids[side] = NEW(int32_t, points->sides[side].count);
		for (int32_t i = 0; i < points->sides[side].count; i++)
		{
			bool has_pair = false;

			for (int32_t other = 0; other < points->sides[!side].count && !has_pair;
				 other++)
				has_pair = is_pair(points, side ? other : i, side ? i : other);
			REQUIRE(is_paired[side][i] == has_pair, "point %d of side %d", i, side);
			scene->ids[side][i] = has_pair ? counts[side]++ : -1;
		}
	}
	scene->input = (VaInput){.has_quantities = one_in(random, 4),
							 .allow_partial = one_in(random, 2)};
	scene->input.workers =
		draw_side(random, counts[0], scene->input.has_quantities ? 500 : 3);
	scene->input.jobs =
		draw_side(random, counts[1], scene->input.has_quantities ? 500 : 4);
}

static int64_t
count_units(const VaAssignment *assignment)
{
	int64_t units = 0;

	for (int32_t i = 0; i < assignment->count; i++)
		units += assignment->choices[i].quantity;
	return units;
}

void
check_points(const Problem *given)
{
	Random random = {.state = given->seed};
	Scene scene = {.points = draw_points(&random)};
	Host *host = host_restart(one_in(&random, 2));
	VaClouds *clouds = va_clouds_create(&host->hooks, &scene.points);
	VaPairs *all = va_pairs_create(&host->hooks, 1, false);
	VaPairs *few = va_pairs_create(&host->hooks, 1, false);
	double idle_cost = distance_of(&scene.points, 0, 0);
	int64_t n_pairs = 0;

	set_activity("points");
	number_keys(&random, &scene, clouds);
	scene.input.unassigned_cost = one_in(&random, 4) ? &idle_cost : NULL;
	for (int32_t w = 0; w < scene.points.sides[0].count; w++)
		for (int32_t j = 0; j < scene.points.sides[1].count; j++)
			n_pairs += add_pair(&scene, all, w, j);
	REQUIRE(va_clouds_count_pairs(clouds) == n_pairs, "there are %lld pairs",
			(long long) n_pairs);

	VaSolution wanted = solve_pairs(&scene, all);
	VaSifted sifted = va_clouds_sift(
		clouds, &(VaSifting){&scene.input, .ids = {scene.ids[0], scene.ids[1]}});

	if (sifted.outcome == VA_SIFTED_IN_DOUBT)
	{
		REQUIRE(fabs(wanted.objective) < 1e-3 * idle_cost + 1e-3,
				"an objective of %g is in doubt", wanted.objective);
		return;
	}
	REQUIRE((sifted.outcome == VA_SIFTED) == has_answer(wanted.status), "outcome %d",
			sifted.outcome);
	if (sifted.outcome != VA_SIFTED)
		return;
	for (int32_t i = 0; i < sifted.count; i++)
		REQUIRE(add_pair(&scene, few, sifted.pairs[i][0], sifted.pairs[i][1]),
				"a pair is not allowed");

	VaSolution got = solve_pairs(&scene, few);

	REQUIRE(got.status == VA_OPTIMAL && fabs(got.objective - wanted.objective) <=
											1e-9 * (fabs(wanted.objective) + 1),
			"status %d, and %.17g for %.17g", got.status, got.objective,
			wanted.objective);
	REQUIRE(!scene.input.allow_partial || scene.input.unassigned_cost ||
				count_units(&got.assignment) == count_units(&wanted.assignment),
			"the number of units differs");
}
