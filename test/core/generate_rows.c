/*
 * generate_rows.c
 *	  The keys, capacities and allowed pairs of a random problem.
 */
#include <stdlib.h>

#include "generate.h"

/* Brute force may have to try every subset of this many rows. */
#define MAX_ROWS_WITH_CAPACITIES 13

typedef struct Pattern
{
	int percent;   /* the chance that a pair is allowed */
	bool diagonal; /* these pairs always are, which makes blocking rare */
	bool repeats;
	int max_rows; /* 0 for no limit */
} Pattern;

static void
add_rows(Random *random, Problem *problem, Pattern pattern)
{
	int limit = pattern.max_rows;

	if (limit == 0)
		limit = 2 * problem->n_workers * problem->n_jobs;
	problem->rows = NEW(Row, limit);
	for (int worker = 0; worker < problem->n_workers; worker++)
		for (int job = 0; job < problem->n_jobs; job++)
		{
			bool on_diagonal = worker % problem->n_jobs == job % problem->n_workers;

			if (!(pattern.diagonal && on_diagonal) && pattern.percent < 100 &&
				draw_int(random, 0, 99) >= pattern.percent)
				continue;
			while (problem->n_rows < limit)
			{
				problem->rows[problem->n_rows++] = (Row){worker, job, NULL};
				if (!pattern.repeats || !one_in(random, 5))
					break;
			}
		}
}

static const int64_t *
draw_capacities(Random *random, int count, int usual)
{
	static const int64_t huge[] = {1000, INT64_C(1) << 31, INT64_C(1) << 40, INT64_MAX};
	int64_t *capacities = NEW(int64_t, count);
	bool all_alike = one_in(random, 4);
	bool some_huge = one_in(random, 5);

	for (int i = 0; i < count; i++)
		if (all_alike && i > 0)
			capacities[i] = capacities[0];
		else if (some_huge && one_in(random, 3))
			capacities[i] = PICK(random, huge);
		else
			capacities[i] = one_in(random, 8) ? 0 : draw(random, 1, usual);
	return capacities;
}

static void
add_capacities(Random *random, Problem *problem, int usual_for_jobs)
{
	int sides = draw_int(random, 1, 3);

	if (sides & 1)
		problem->job_capacity = draw_capacities(random, problem->n_jobs, usual_for_jobs);
	if (sides & 2)
		problem->worker_capacity = draw_capacities(random, problem->n_workers, 3);
}

static Pattern
small_pattern(Random *random, Problem *problem, Shape shape)
{
	int most = problem->n_costs > 8 ? 4 : 6;
	int least = one_in(random, 16) ? 0 : 2;

	if (shape == SHAPE_CAPACITIES)
		most = 4;
	else if (shape == SHAPE_SPARSE)
		most += 2;
	problem->n_workers = draw_int(random, least, most);
	problem->n_jobs = problem->n_workers;
	if (shape == SHAPE_RECTANGULAR || (shape != SHAPE_SQUARE && one_in(random, 2)))
		problem->n_jobs = draw_int(random, least, most);

	if (shape == SHAPE_SPARSE)
		return (Pattern){draw_int(random, 15, 50), !one_in(random, 3), one_in(random, 2),
						 30};
	if (shape != SHAPE_CAPACITIES)
		return (Pattern){.percent = 100};
	add_capacities(random, problem, 3);
	return (Pattern){draw_int(random, 50, 110), false, one_in(random, 2),
					 MAX_ROWS_WITH_CAPACITIES};
}

static Pattern
large_pattern(Random *random, Problem *problem)
{
	int most = one_in(random, 8) ? 300 : 90;
	Pattern pattern = {.percent = 100};

	problem->reference = BY_FLOW;
	problem->n_workers = draw_int(random, 40, most);
	problem->n_jobs = one_in(random, 2) ? draw_int(random, 20, most) : problem->n_workers;
	if (one_in(random, 4))
	{
		problem->n_jobs = draw_int(random, 3, 40);
		add_capacities(random, problem, 2 * problem->n_workers / problem->n_jobs + 1);
	}
	if (one_in(random, 2))
	{
		pattern.percent =
			one_in(random, 2) ? draw_int(random, 20, 99) : draw_int(random, 2, 20);
		pattern.diagonal = !one_in(random, 4);
	}
	pattern.repeats = one_in(random, 5);
	return pattern;
}

static Pattern
crowd_pattern(Random *random, Problem *problem)
{
	bool workers_crowd = one_in(random, 2);
	int n_few = one_in(random, 2) ? draw_int(random, 2, 6) : draw_int(random, 7, 40);
	int n_many = draw_int(random, 200, n_few < 7 ? 400 : 250);
	int usual = draw_int(random, 1, 3) * n_many / n_few;
	const int64_t *large = draw_capacities(random, n_few, usual);
	const int64_t *small = NULL;

	if (one_in(random, 3))
	{
		int64_t *capacities = NEW(int64_t, n_many);
		int most = one_in(random, 3) ? 6 : 2;

		for (int i = 0; i < n_many; i++)
			capacities[i] = draw(random, 0, most);
		small = capacities;
	}
	problem->reference = BY_FLOW;
	problem->n_workers = workers_crowd ? n_many : n_few;
	problem->n_jobs = workers_crowd ? n_few : n_many;
	problem->worker_capacity = workers_crowd ? small : large;
	problem->job_capacity = workers_crowd ? large : small;

	int percent = draw_int(random, 40, 160);

	return (Pattern){percent, true, one_in(random, 5), 0};
}

/* Half of these keep their rows outside the band, which generate() makes dear. */
static void
add_banded_rows(Random *random, Problem *problem)
{
	int kept = 0;

	problem->n_workers = problem->n_jobs = draw_int(random, 20, 70);
	problem->band = draw_int(random, 1, 3);
	add_rows(random, problem, (Pattern){draw_int(random, 70, 130), true, false, 0});
	if (one_in(random, 2))
		return;
	for (int i = 0; i < problem->n_rows; i++)
		if (abs(problem->rows[i].worker - problem->rows[i].job) <= problem->band)
			problem->rows[kept++] = problem->rows[i];
	problem->n_rows = kept;
}

void
generate_rows(Random *random, Problem *problem, Shape shape)
{
	if (shape == SHAPE_ANY_SMALL)
		shape = (Shape) draw_int(random, SHAPE_SQUARE, SHAPE_CAPACITIES);
	if (shape == SHAPE_MEDIUM || shape == SHAPE_BANDED)
		problem->reference = BY_BAND;

	if (shape == SHAPE_MEDIUM)
	{
		problem->n_workers = problem->n_jobs = problem->band = draw_int(random, 9, 13);
		add_rows(random, problem, (Pattern){.percent = 100});
	}
	else if (shape == SHAPE_SEVEN)
	{
		problem->n_workers = problem->n_jobs = 7;
		add_rows(random, problem, (Pattern){.percent = 100});
	}
	else if (shape == SHAPE_BANDED)
		add_banded_rows(random, problem);
	else if (shape == SHAPE_CROWD)
		add_rows(random, problem, crowd_pattern(random, problem));
	else if (shape == SHAPE_LARGE)
		add_rows(random, problem, large_pattern(random, problem));
	else
		add_rows(random, problem, small_pattern(random, problem, shape));
}
