/*
 * problem.c
 *	  The pipeline that every SQL function shares: from rows to the core's answer.
 */
#include "postgres.h"

#include "capacity.h"
#include "detect.h"
#include "messages.h"
#include "problem.h"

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

void
problem_prepare(Problem *problem)
{
	const Options *options = &problem->options;
	VaSide sides[2];

	for (Side side = WORKER; side <= JOB; side++)
		problem->keys[side] = keyset_sort(&problem->reader.keys[side]);
	warn_of_matrix(problem);
	for (Side side = WORKER; side <= JOB; side++)
		sides[side] = (VaSide){
			.count = problem->keys[side].count,
			.rank = problem->keys[side].ranks,
			.capacity = (const int64_t *) capacity_resolve(
				&options->capacity[side], side, &problem->keys[side], &problem->host)};

	VaInput input = {.pairs = reader_pairs(&problem->reader, &problem->n_costs),
					 .workers = sides[WORKER],
					 .jobs = sides[JOB],
					 .maximize = options->maximize,
					 .allow_partial = options->allow_partial,
					 .unassigned_cost = options->unassigned_cost.values};

	problem->read_end = host_seconds();
	problem->instance = va_instance_create(&input);
	notice_repeated_pair(problem);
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

typedef struct Scan
{
	Reader *reader;
	RowStore *store; /* or NULL */
} Scan;

static void
read_row(void *state, TupleTableSlot *slot)
{
	const Scan *scan = state;
	Reader *reader = scan->reader;

	if (reader_add(reader, slot->tts_values, slot->tts_isnull) && scan->store)
		rowstore_add(scan->store, slot);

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
	host_start_reports(&problem->host);
	source_scan(source, read_row, &(Scan){&problem->reader, store});
	problem_prepare(problem);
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
	return solution;
}
