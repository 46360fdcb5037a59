/*
 * problem.c
 *	  The pipeline that every SQL function shares: from rows to the core's answer.
 */
#include "postgres.h"

#include "utils/snapmgr.h"

#include "pg/input/detect.h"
#include "doubts.h"
#include "messages.h"
#include "problem.h"
#include "pg/source/snapshot.h"

#define ROWS_PER_LOOK 128 /* at the clock */

Problem *
problem_create(Layout *layout, const Options *options)
{
	Problem *problem = palloc0(sizeof(Problem));

	problem->options = *options;
	host_init(&problem->host, CurrentMemoryContext);
	reader_init(&problem->reader, &problem->host, layout, &problem->options);
	return problem;
}

static double
total_capacity(const VaSide *side)
{
	double total = side->capacity ? 0 : side->count;

	for (int32 key = 0; side->capacity && key < side->count; key++)
		total += (double) side->capacity[key];
	return total;
}

void
problem_prepare(Problem *problem)
{
	const Options *options = &problem->options;
	VaSide sides[2];

	for (Side side = WORKER; side <= JOB; side++)
		problem->keys[side] = keyset_sort(&problem->reader.keys[side]);
	warn_of_matrix(problem);
	warn_of_similar_keys(problem);
	for (Side side = WORKER; side <= JOB; side++)
		sides[side] = (VaSide){.count = problem->keys[side].count,
							   .rank = problem->keys[side].ranks,
							   .capacity = (const int64_t *) capacity_resolve(
								   &options->capacity[side], problem->inventories[side],
								   &problem->keys[side], &problem->host)};

	VaInput input = {.pairs = reader_pairs(&problem->reader, &problem->n_costs),
					 .workers = sides[WORKER],
					 .jobs = sides[JOB],
					 .maximize = options->maximize,
					 .allow_partial = options->allow_partial,
					 .unassigned_cost = options->unassigned_cost.values};

	for (Side side = WORKER; side <= JOB; side++)
		problem->room[side] = total_capacity(&sides[side]);
	problem->read_end = host_seconds();
	problem->instance = va_instance_create(&input);
	notice_repeated_pair(problem);
	notice_cancelling_costs(problem);
	notice_unequal_sides(problem);
}

static void
narrow_to_layout(Source *source, Layout *layout)
{
	int **places = palloc((layout->n_cost_columns + 2) * sizeof(int *));
	int count = 0;

	for (Side side = WORKER; side <= JOB; side++)
		places[count++] = &layout->keys[side].place;
	for (int i = 0; i < layout->n_cost_columns; i++)
		places[count++] = &layout->costs[i].place;
	source_narrow(source, places, count);
}

typedef struct Reading
{
	Reader *reader;
	RowStore *store; /* or NULL */
} Reading;

static void
read_row(void *state, TupleTableSlot *slot)
{
	const Reading *reading = state;
	Reader *reader = reading->reader;

	if (reader_add(reader, slot->tts_values, slot->tts_isnull) && reading->store)
		rowstore_add(reading->store, slot);

	/* The first rows may be all that a slow source has. */
	if (unlikely(reader->n_rows % ROWS_PER_LOOK == 0 || reader->n_rows < ROWS_PER_LOOK))
		host_report_rows(reader->host, reader->n_rows);
}

Problem *
problem_read(Source *source, const Options *options, RowStore *store)
{
	Layout *layout = detect_layout(source, options);
	Problem *problem = problem_create(layout, options);

	if (store)
		problem->reader.number_rows = true;
	else
		narrow_to_layout(source, layout);

	/* As one SELECT would: all the locks first, and then one snapshot. */
	source_plan(source, true);

	List *relids = list_copy(source->plan->relationOids);

	for (Side side = WORKER; side <= JOB; side++)
		problem->inventories[side] = inventory_open(&options->capacity[side], side,
													&layout->keys[side].type, &relids);
	snapshot_push_for(relids);
	host_start_reports(&problem->host);
	source_scan(source, read_row, &(Reading){&problem->reader, store});
	problem_prepare(problem);
	PopActiveSnapshot();
	return problem;
}

VaSolution
problem_solve(Problem *problem)
{
	VaOptions options = options_for_core(&problem->options);

	/* With no rows there is no regret, and nothing to divide it by. */
	if (problem_is_empty(problem) && options.goal == VA_GOAL_RELATIVE_REGRET)
		options.goal = VA_GOAL_REGRET;

	VaSolution solution = va_solve(problem->instance, &options);

	raise_if_faulty(problem, solution.status, solution.culprit);
	notice_early_stop(&solution);
	notice_rounded_totals(problem, &solution);
	return solution;
}
