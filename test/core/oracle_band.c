/*
 * oracle_band.c
 *	  Lists the non-dominated outcomes of a square problem with two whole costs.
 *
 * It goes through the workers in order, keeping for each set of taken jobs the
 * partial assignments that no other dominates.  Worker i takes only jobs within
 * the band of i, so a set needs only the jobs of that window.  A band as wide
 * as the problem makes this the usual dynamic program over subsets; a narrow
 * one reaches any number of workers.
 */
#include <stdlib.h>

#include "oracle.h"

typedef struct Partial
{
	int64_t totals[2];
	uint32_t taken; /* job j is bit j % window */
	int row;
	const struct Partial *before;
} Partial;

typedef struct Layer
{
	Partial *partials;
	size_t count;
} Layer;

static int
compare_partials(const void *left, const void *right)
{
	const Partial *a = left;
	const Partial *b = right;
	int k = a->totals[0] == b->totals[0];

	if (a->taken != b->taken)
		return a->taken < b->taken ? -1 : 1;
	return (a->totals[k] > b->totals[k]) - (a->totals[k] < b->totals[k]);
}

static void
drop_dominated(Layer *layer)
{
	Partial *partials = layer->partials;
	size_t kept = 0;

	qsort(partials, layer->count, sizeof(Partial), compare_partials);
	for (size_t i = 0; i < layer->count; i++)
		if (kept == 0 || partials[i].taken != partials[kept - 1].taken ||
			partials[i].totals[1] < partials[kept - 1].totals[1])
			partials[kept++] = partials[i];
	layer->count = kept;
}

/* Gives each partial assignment each of these rows, which are one worker's. */
static Layer
next_layer(const Oracle *oracle, Layer layer, const int *rows, int n_rows, int worker)
{
	const Problem *problem = oracle->problem;
	int band = problem->band;
	int window = 2 * band < problem->n_jobs ? 2 * band + 1 : problem->n_jobs;

	/* No later worker can take this job, so it must be taken now. */
	uint32_t leaving = worker >= band ? 1U << (worker - band) % window : 0;
	Layer next = {NEW(Partial, layer.count * n_rows), 0};

	for (int r = 0; r < n_rows; r++)
	{
		uint32_t job = 1U << problem->rows[rows[r]].job % window;
		int64_t first = (int64_t) row_costs(oracle, rows[r])[0];
		int64_t second = (int64_t) row_costs(oracle, rows[r])[1];

		for (const Partial *p = layer.partials; p < layer.partials + layer.count; p++)
			if ((p->taken & job) == 0 && ((p->taken | job) & leaving) == leaving)
				next.partials[next.count++] =
					(Partial){{p->totals[0] + first, p->totals[1] + second},
							  (p->taken | job) & ~leaving,
							  rows[r],
							  p};
	}
	drop_dominated(&next);
	return next;
}

void
list_by_band(Oracle *oracle)
{
	const Problem *problem = oracle->problem;
	Layer layer = {NEW(Partial, 1), 1};
	int *rows = NEW(int, problem->n_rows);
	int next_row = 0;

	for (int worker = 0; worker < problem->n_workers; worker++)
	{
		int count = 0;

		for (; next_row < problem->n_rows && problem->rows[next_row].worker == worker;
			 next_row++)
			if (abs(problem->rows[next_row].job - worker) <= problem->band)
				rows[count++] = next_row;
		layer = next_layer(oracle, layer, rows, count, worker);
	}
	REQUIRE(layer.count > 0, "the band holds no assignment");

	oracle_set_size(oracle, problem->n_workers);
	oracle->complete = true;
	for (size_t i = 0; i < layer.count; i++)
	{
		int count = 0;

		for (const Partial *p = &layer.partials[i]; p->before != NULL; p = p->before)
			rows[count++] = p->row;
		oracle_add(oracle, outcome_of(oracle, rows, count));
	}
}
