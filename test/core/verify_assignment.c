/*
 * verify_assignment.c
 *	  Is an assignment legal, and does a blocker really block?
 */
#include "verify.h"

static void
verify_order(const Problem *problem, const Row *before, const Row *after)
{
	int k = 0;

	if (before->worker != after->worker || before->job != after->job)
	{
		REQUIRE(before->worker < after->worker ||
					(before->worker == after->worker && before->job < after->job),
				"the choices are out of order");
		return;
	}
	while (k < problem->n_costs - 1 && before->costs[k] == after->costs[k])
		k++;
	REQUIRE(before->costs[k] <= after->costs[k] || problem->maximize,
			"the rows of one pair are out of order");
}

/* Returns the problem's index of each chosen row. */
static const int *
verify_choices(const Problem *problem, const Loaded *loaded,
			   const VaAssignment *assignment)
{
	int *rows = NEW(int, assignment->count);
	bool *chosen = NEW(bool, problem->n_rows);
	int64_t *worker_load = NEW(int64_t, problem->n_workers);
	int64_t *job_load = NEW(int64_t, problem->n_jobs);

	for (int i = 0; i < assignment->count; i++)
	{
		VaChoice choice = assignment->choices[i];
		const Row *row;

		REQUIRE(choice.row >= 0 && choice.row < problem->n_rows, "no row %d", choice.row);
		rows[i] = loaded->row_added[choice.row];
		row = &problem->rows[rows[i]];
		REQUIRE(row->worker == choice.worker && row->job == choice.job,
				"row %d is not the pair (%d, %d)", choice.row, choice.worker, choice.job);
		REQUIRE(!chosen[rows[i]], "row %d is chosen twice", choice.row);
		chosen[rows[i]] = true;
		REQUIRE(worker_load[row->worker]++ <
					capacity_of(problem->worker_capacity, row->worker),
				"worker %d is over capacity", row->worker);
		REQUIRE(job_load[row->job]++ < capacity_of(problem->job_capacity, row->job),
				"job %d is over capacity", row->job);
		if (i > 0)
			verify_order(problem, &problem->rows[rows[i - 1]], row);
	}
	return rows;
}

/* costs, unless NULL, are what the core says that the chosen rows cost. */
Outcome
verify_assignment(const Oracle *oracle, const Loaded *loaded,
				  const VaAssignment *assignment, const double *costs)
{
	const Problem *problem = oracle->problem;
	const int *rows;
	Outcome outcome;

	REQUIRE(assignment->count == oracle->size ||
				(problem->unassigned_cost != NULL && assignment->count >= 0 &&
				 assignment->count < oracle->size),
			"%d rows are chosen, and %d fit", assignment->count, oracle->size);
	rows = verify_choices(problem, loaded, assignment);
	outcome = outcome_of(oracle, rows, assignment->count);

	for (int k = 0; k < problem->n_costs; k++)
	{
		Wide error =
			oracle->sign * oracle->scale * assignment->totals[k] - outcome.totals[k];
		bool is_whole = outcome.exact && oracle->scale == 1;

		REQUIRE(wide_abs(error) <= (is_whole ? 0 : 1e-13 * outcome.sizes[k]),
				"total %d is given as %.17g, but is %.17g", k, assignment->totals[k],
				user_total(oracle, outcome.totals[k]));
	}
	for (int i = 0; costs != NULL && i < assignment->count; i++)
		for (int k = 0; k < problem->n_costs; k++, costs++)
			REQUIRE(*costs == problem->rows[rows[i]].costs[k],
					"cost %d of choice %d is given as %.17g", k, i, *costs);
	return outcome;
}

static const bool *
as_set(const int32_t *keys, int count, int n_keys)
{
	bool *is_member = NEW(bool, n_keys);

	for (int i = 0; i < count; i++)
	{
		REQUIRE(keys[i] >= 0 && keys[i] < n_keys && !is_member[keys[i]],
				"the blocker names key %d wrongly", keys[i]);
		is_member[keys[i]] = true;
	}
	return is_member;
}

static void
verify_blocker(const Oracle *oracle, const VaBlocker *blocker)
{
	const Problem *problem = oracle->problem;
	int side = blocker->keys_are_workers ? 0 : 1;
	const int counts[] = {problem->n_workers, problem->n_jobs};
	const int64_t *capacities[] = {problem->worker_capacity, problem->job_capacity};
	const Wide units[] = {oracle->worker_units, oracle->job_units};
	const bool *is_key = as_set(blocker->keys, blocker->n_keys, counts[side]);
	const bool *is_partner =
		as_set(blocker->partners, blocker->n_partners, counts[!side]);
	bool *is_reached = NEW(bool, counts[!side]);
	bool *allowed = NEW(bool, problem->n_rows);
	Wide needed = 0;
	int available;

	REQUIRE(wide_min(units[side], INT64_MAX) <= units[!side],
			"the blocker's side need not be filled");
	for (int i = 0; i < blocker->n_keys; i++)
	{
		REQUIRE(i == 0 || blocker->keys[i - 1] < blocker->keys[i], "keys do not rise");
		needed += capacity_of(capacities[side], blocker->keys[i]);
	}
	for (int i = 0; i < problem->n_rows; i++)
	{
		const int ends[] = {problem->rows[i].worker, problem->rows[i].job};

		allowed[i] = is_key[ends[side]];
		is_reached[ends[!side]] |= allowed[i];
		REQUIRE(!allowed[i] || is_partner[ends[!side]] ||
					capacity_of(capacities[side], ends[side]) == 0 ||
					capacity_of(capacities[!side], ends[!side]) == 0,
				"the blocker leaves out partner %d", ends[!side]);
	}
	for (int i = 0; i < blocker->n_partners; i++)
		REQUIRE(is_reached[blocker->partners[i]], "no key can take partner %d",
				blocker->partners[i]);

	available = most_rows(oracle, allowed);
	REQUIRE(blocker->needed == wide_min(needed, INT64_MAX) &&
				blocker->available == available && available < needed,
			"the blocker needs %lld and gets %lld, but really %.0f and %d",
			(long long) blocker->needed, (long long) blocker->available, (double) needed,
			available);
}

void
verify_blocked(const Oracle *oracle, const Loaded *loaded, VaStatus status)
{
	REQUIRE((status == VA_BLOCKED) == oracle->blocked, "status %d, but the problem is %s",
			status, oracle->blocked ? "blocked" : "not blocked");
	if (oracle->blocked)
	{
		VaBlocker blocker = va_blocker(loaded->instance, false, false);

		verify_blocker(oracle, &blocker);
	}
}
