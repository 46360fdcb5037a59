/*
 * checks_groups.c
 *	  Properties of a problem with ranges, limits, groups, quantities and goals on top.
 *
 * Where the figures are whole, brute force knows the answer, and its optimum is the
 * witness.  Elsewhere the questions must agree with each other: with a part of the solver
 * left out, and as memory and time run out.
 */
#include <math.h>

#include "checks.h"
#include "dress.h"
#include "core/vassign_ledger.h"

static bool
has_answer(VaStatus status)
{
	REQUIRE(status != VA_CHECK_FAILED, "an answer fails the core's check");
	return status == VA_OPTIMAL || status == VA_FEASIBLE;
}

/* What the rounding of one total may be, in any answer. */
static double
rounding_of(const Dressed *dressed, int k)
{
	const Problem *problem = dressed->problem;
	double largest = problem->unassigned_cost ? fabs(problem->unassigned_cost[k]) : 0;

	for (int i = 0; i < problem->n_rows; i++)
		largest = fmax(largest, fabs(problem->rows[i].costs[k]));
	return largest * REAL_TOLERANCE * dressed->scale * 3 * problem->n_workers +
		   REAL_TOLERANCE * dressed->most_paid;
}

/* What a relative regret divides by. */
static double
size_of_best(const Dressed *dressed, VaInstance *instance, int k)
{
	double *weights = NEW(double, dressed->problem->n_costs);
	VaSolution alone;

	weights[k] = 1;
	alone = va_solve(instance, &(VaOptions){.weights = weights, .time_limit = PATIENCE});
	REQUIRE(has_answer(alone.status), "cost %d has no best total", k);
	return fabs(alone.objective);
}

static double
tolerance_of(const Dressed *dressed, VaInstance *instance, const VaSolution *best)
{
	const Problem *problem = dressed->problem;
	double tolerance = 1e-300;

	for (int k = 0; best->status == VA_OPTIMAL && k < problem->n_costs; k++)
	{
		double weight = problem->weights ? problem->weights[k] : 1;
		double error = 2 * rounding_of(dressed, k);

		if (weight > 0 && problem->goal == VA_GOAL_RELATIVE_REGRET)
			error *=
				(1 + fabs(best->objective) / weight) / size_of_best(dressed, instance, k);
		tolerance +=
			weight * error + (problem->offsets ? 1e-15 * fabs(problem->offsets[k]) : 0);
	}
	return tolerance;
}

typedef struct Trial
{
	Dressed dressed;
	VaInstance *instance;
	VaSolution best;
	double tolerance;
	bool is_known; /* to brute force */
	Optimum optimum;
} Trial;

static void
require_consistent(const Trial *trial, VaStatus status, double objective)
{
	const Problem *problem = trial->dressed.problem;
	const VaSolution *best = &trial->best;
	bool is_regret =
		problem->goal == VA_GOAL_REGRET || problem->goal == VA_GOAL_RELATIVE_REGRET;
	double excess =
		(objective - best->bound) * (problem->maximize && !is_regret ? -1 : 1);

	REQUIRE(!has_answer(best->status) ||
				(status != VA_BLOCKED && status != VA_OVER_BUDGET),
			"there is no answer after all");
	if (!has_answer(status))
		return;
	REQUIRE(best->status != VA_BLOCKED &&
				(best->status != VA_OVER_BUDGET || problem->allow_partial),
			"there is an answer after all");
	if (best->status != VA_OPTIMAL ||
		(status != VA_OPTIMAL &&
		 (problem->allow_partial || trial->dressed.input.pays_first)))
		return;
	REQUIRE(!(excess < -trial->tolerance), "%.17g beats the optimum %.17g", objective,
			best->objective);
	REQUIRE(status != VA_OPTIMAL || !(excess > trial->tolerance),
			"%.17g is another optimum than %.17g", objective, best->objective);
}

static void
ask_for_lists(const Trial *trial)
{
	const Dressed *dressed = &trial->dressed;

	if (dressed->input.has_quantities)
		return;

	VaRanking ranking = va_ranked(trial->instance, &dressed->options,
								  1 + (int32_t) (dressed->problem->seed % 7));

	if (has_answer(ranking.status))
	{
		VaRank first = va_ranking_next(&ranking);

		require_consistent(trial, first.is_proven ? VA_OPTIMAL : VA_FEASIBLE,
						   first.objective);
	}
	if (!dressed->input.totals_by && !dressed->input.pays_first &&
		(dressed->input.n_limits == 0 ||
		 (trial->is_known && dressed->problem->seed % 4 == 0)))
		(void) has_answer(va_front(trial->instance, NULL, PATIENCE).status);
}

/* An answer breaks nothing, and as a start it or half of it leads to the same. */
static void
ask_for_ledger(const Trial *trial)
{
	VaOptions options = trial->dressed.options;
	VaAssignment plan = trial->best.assignment;

	options.time_limit = PATIENCE / 8.0;
	if (trial->best.status == VA_BLOCKED || trial->best.status == VA_OVER_BUDGET)
	{
		VaLedger conflict = va_ledger_conflict(trial->instance, &options);

		REQUIRE(conflict.count > 0 || !conflict.entries, "nothing conflicts");
	}
	if (trial->best.status != VA_OPTIMAL)
		return;

	VaLedger ledger = va_ledger(trial->instance, &options, &plan);

	va_ledger_price(trial->instance, &options, &plan, &ledger);
	for (int32_t e = 0; e < ledger.count; e++)
		REQUIRE(ledger.entries[e].state != VA_BROKEN, "the answer breaks entry %d", e);
	va_ledger_free(trial->instance, &ledger);
	plan.count /= 1 + (int32_t) (trial->dressed.problem->seed % 2);
	options.start = &plan;

	VaSolution again = va_solve(trial->instance, &options);

	require_consistent(trial, again.status, again.objective);
}

static void
require_optimum(const Optimum *optimum, const VaSolution *solution)
{
	bool is_infeasible =
		solution->status == VA_BLOCKED || solution->status == VA_OVER_BUDGET;

	REQUIRE(optimum->exists ? !is_infeasible : !has_answer(solution->status),
			"status %d, but brute force finds %s answer", solution->status,
			optimum->exists ? "an" : "no");
	REQUIRE(solution->status != VA_OPTIMAL ||
				fabs(solution->objective - optimum->objective) <=
					1e-14 * fabs(optimum->objective),
			"the optimum is %.17g, not %.17g", optimum->objective, solution->objective);
}

/* Under allow_partial the number of rows comes first, and may be unproven. */
static void
require_true_bounds(const Trial *trial, const VaSolution *solution)
{
	const Dressed *dressed = &trial->dressed;
	const Optimum *optimum = &trial->optimum;
	VaGoal goal = dressed->options.goal;
	double sign = dressed->input.maximize ? -1 : 1;

	if (!trial->is_known || !optimum->exists)
		return;
	REQUIRE(solution->status != VA_UNKNOWN || !optimum->allows_no_rows ||
				!takes_witness(goal),
			"no answer, though no rows are one");
	if (!has_answer(solution->status))
		return;
	REQUIRE(!takes_witness(goal) || sign * solution->bound <= sign * optimum->objective,
			"the bound %.17g is past the optimum %.17g", solution->bound,
			optimum->objective);
	if (dressed->input.allow_partial && !dressed->input.unassigned_cost &&
		solution->assignment.count < optimum->count)
		REQUIRE(solution->status == VA_FEASIBLE && solution->gap > 0 &&
					solution->open.bound >= optimum->count,
				"%d rows pass for the most, but %d fit", solution->assignment.count,
				optimum->count);
}

/* In turn: the paper's method, little time, a part left out, and little memory. */
static void
ask_otherwise(const Trial *trial, Host *host, size_t needed)
{
	uint64_t seed = trial->dressed.problem->seed;

	if (setjmp(host->on_interrupt) != 0)
		return;
	for (int round = 0; round < 4; round++)
	{
		VaOptions options = trial->dressed.options;

		options.method = round == 0 ? VA_METHOD_PARAMETRIC : VA_METHOD_EXACT;
		options.time_limit = round == 1 ? (double) (seed % 20) : PATIENCE;
		host->hooks.disabled = round == 2 ? parts_to_leave_out(seed) : 0;
		host->limit = round == 3 ? host->bytes + needed / 10 * (5 + seed % 5) : 0;

		VaSolution other = va_solve(trial->instance, &options);

		require_consistent(trial, other.status, other.objective);
		if (round < 3)
			require_true_bounds(trial, &other);
	}
	ask_for_lists(trial);
	ask_for_ledger(trial);
}

static void
check_dressed(Dressed dressed)
{
	const Problem *problem = dressed.problem;
	Trial trial = {.dressed = dressed};
	Host *host = host_restart(problem->seed % 2);
	size_t needed;

	set_activity("groups");
	trial.is_known =
		!dressed.has_rules && dressed_brute_force(&trial.dressed, &trial.optimum);
	trial.instance = dressed_load(&trial.dressed, host);
	if (trial.is_known && trial.optimum.exists &&
		takes_witness(trial.dressed.options.goal))
		va_instance_set_witness(trial.instance, trial.optimum.choices,
								trial.optimum.count);
	host->peak = 0;
	trial.best = va_solve(trial.instance, &trial.dressed.options);
	needed = host->peak - host->bytes;
	(void) has_answer(trial.best.status);
	if (trial.is_known)
		require_optimum(&trial.optimum, &trial.best);
	trial.tolerance = trial.is_known
						  ? 1e-14 * fabs(trial.optimum.objective)
						  : tolerance_of(&trial.dressed, trial.instance, &trial.best);

	/* Where what is paid ties within a tolerance, the goal may come out anywhere. */
	if (dressed.input.pays_first && !dressed.pays_exactly)
		trial.tolerance = INFINITY;
	if (trial.best.status == VA_BLOCKED)
		REQUIRE(va_conflict(trial.instance).n_bounds > 0, "no bound is to blame");
	ask_for_lists(&trial);
	ask_for_ledger(&trial);
	ask_otherwise(&trial, host, needed);
}

void
check_groups(const Problem *problem)
{
	check_dressed(dress(problem));
}

void
check_rules(const Problem *problem)
{
	Dressed dressed = dress(problem);

	dress_in_rules(&dressed);
	check_dressed(dressed);
}
