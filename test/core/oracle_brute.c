/*
 * oracle_brute.c
 *	  Lists every assignment of a small problem, by trying every set of rows.
 */
#include "oracle.h"

typedef struct Walk
{
	Oracle *oracle;
	int *chosen;
	int64_t *worker_load;
	int64_t *job_load;
	int *room_from; /* at most this many rows fit from each row on */
	int needed;     /* smaller sets are passed over */
	bool listing;   /* false while looking for the largest size */
} Walk;

/* Visits the set of the first count chosen rows, and all that add rows from next on. */
static void
extend(Walk *walk, int count, int next)
{
	const Problem *problem = walk->oracle->problem;

	if (count >= walk->needed && walk->listing)
		oracle_add(walk->oracle, outcome_of(walk->oracle, walk->chosen, count));
	else if (count >= walk->needed)
		walk->needed = count + 1;

	for (int i = next; i < problem->n_rows && count + walk->room_from[i] >= walk->needed;
		 i++)
	{
		int worker = problem->rows[i].worker;
		int job = problem->rows[i].job;

		if (walk->worker_load[worker] == capacity_of(problem->worker_capacity, worker) ||
			walk->job_load[job] == capacity_of(problem->job_capacity, job))
			continue;
		walk->chosen[count] = i;
		walk->worker_load[worker]++;
		walk->job_load[job]++;
		extend(walk, count + 1, i + 1);
		walk->worker_load[worker]--;
		walk->job_load[job]--;
	}
}

void
list_by_brute_force(Oracle *oracle)
{
	const Problem *problem = oracle->problem;
	int64_t *seen = NEW(int64_t, problem->n_workers);
	Walk walk = {
		.oracle = oracle,
		.chosen = NEW(int, problem->n_rows),
		.worker_load = NEW(int64_t, problem->n_workers),
		.job_load = NEW(int64_t, problem->n_jobs),
		.room_from = NEW(int, problem->n_rows + 1),
	};

	for (int i = problem->n_rows - 1; i >= 0; i--)
	{
		int worker = problem->rows[i].worker;
		bool fits = seen[worker]++ < capacity_of(problem->worker_capacity, worker);

		walk.room_from[i] = walk.room_from[i + 1] + fits;
	}
	extend(&walk, 0, 0);
	oracle_set_size(oracle, walk.needed - 1);
	oracle->complete = true;
	if (oracle->blocked)
		return;
	walk.needed = problem->unassigned_cost != NULL ? 0 : oracle->size;
	walk.listing = true;
	extend(&walk, 0, 0);
}
