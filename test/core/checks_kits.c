/*
 * checks_kits.c
 *	  Kits against brute force.  The stock is drawn from the problem's seed alone.
 */
#include <math.h>
#include <string.h>

#include "checks.h"
#include "kit_problem.h"
#include "verify.h"

#define CLOSE 1e-9

typedef struct Built
{
	VaKits kits;
	int *rows;
} Built;

static Built
build(const KitProblem *problem, Host *host, const int32_t *order, double time_limit)
{
	VaPairs *pairs = va_pairs_create(&host->hooks, problem->n_values, true);
	VaKitOptions options = problem->options;

	for (int i = 0; i < problem->n_rows; i++)
	{
		const KitRow *row = &problem->rows[order ? order[i] : i];
		double values[MAX_KIT_VALUES];

		for (int k = 0; k < problem->n_values; k++)
			values[k] = (double) row->steps[k] / problem->steps_per_unit;
		va_pairs_add(pairs, 1, &row->bin, &row->key, values);
	}
	options.time_limit = time_limit;

	Built built = {va_kits(pairs, &(VaSide){.count = problem->n_bins},
						   &(VaSide){.count = problem->n_keys}, &options),
				   NULL};

	built.rows = NEW(int, built.kits.parts.count + 1);
	for (int i = 0; i < built.kits.parts.count; i++)
		built.rows[i] = order ? order[built.kits.parts.choices[i].row]
							  : built.kits.parts.choices[i].row;
	return built;
}

static void
verify_kit(const KitProblem *problem, const Built *built, int kit, bool *is_used)
{
	int n_slots = problem->n_bins * problem->options.size;
	const int *rows = built->rows + (size_t) kit * n_slots;
	double sums[MAX_KIT_VALUES] = {0};

	REQUIRE(kit == 0 || rows[0] > rows[-n_slots], "kit %d is out of order", kit);
	for (int slot = 0; slot < n_slots; slot++)
	{
		const KitRow *row = &problem->rows[rows[slot]];
		bool *used = &is_used[row->bin * problem->n_keys + row->key];

		REQUIRE(row->bin == slot / problem->options.size,
				"kit %d has a part of the wrong bin", kit);
		REQUIRE(slot == 0 || rows[slot] > rows[slot - 1], "kit %d is not sorted", kit);
		REQUIRE(!*used, "a part is used twice");
		*used = true;
		for (int k = 0; k < problem->n_values; k++)
			sums[k] += (double) row->steps[k];
	}
	for (int k = 0; k < problem->n_values; k++)
		REQUIRE(fabs(built->kits.sums[kit * problem->n_values + k] -
					 sums[k] / problem->steps_per_unit) <=
					(problem->steps_per_unit == 3 ? CLOSE : 0),
				"sum %d of kit %d is wrong", k, kit);
	REQUIRE(fabs(built->kits.errors[kit] - kit_error(problem, rows)) <= CLOSE,
			"the error of kit %d is wrong", kit);
}

/* The optimum may be NaN.  Returns the objective, with less for better. */
static double
verify(const KitProblem *problem, const Built *built, double optimum)
{
	const VaKits *kits = &built->kits;
	double sign = problem->options.goal == VA_KITS_YIELD ? -1 : 1;
	double objective = kit_objective(problem, built->rows, kits->count);
	bool *is_used = NEW(bool, (size_t) problem->n_bins * problem->n_keys);

	REQUIRE(has_answer(kits->status) || (kits->status == VA_UNKNOWN && sign < 0),
			"status %d", kits->status);
	REQUIRE(kits->count == problem->n_kits || (sign < 0 && kits->count < problem->n_kits),
			"%d kits", kits->count);
	for (int kit = 0; kit < kits->count; kit++)
		verify_kit(problem, built, kit, is_used);
	REQUIRE(fabs(sign * kits->objective - objective) <= CLOSE, "objective %g for %g",
			kits->objective, objective);
	REQUIRE((kits->status == VA_OPTIMAL) == (kits->bound == kits->objective),
			"the status and the bound disagree");
	REQUIRE(!(sign * kits->bound > fmin(optimum, objective) + 1e-6),
			"bound %g, but the optimum is %g", kits->bound, optimum);
	return objective;
}

static void
require_same(const KitProblem *problem, const Built *a, const Built *b)
{
	for (int i = 0; i < a->kits.parts.count; i++)
		REQUIRE(memcmp(&problem->rows[a->rows[i]], &problem->rows[b->rows[i]],
					   sizeof(KitRow)) == 0,
				"row %d differs", i);
}

/* A cancel or a lack of memory may end the call anywhere. */
static void
disturb(const KitProblem *problem, Random *random, const Host *before, double optimum)
{
	int64_t call = draw(random, 1, before->n_calls);
	size_t limit = (size_t) draw(random, 1, (int64_t) before->peak);
	Host *host = host_restart(true);

	host->interrupt_at = one_in(random, 4) ? call : 0;
	host->limit = limit;
	if (setjmp(host->on_interrupt) != 0)
		return;

	Built built = build(problem, host, NULL, INFINITY);

	if (built.kits.status != VA_NO_MEMORY)
		verify(problem, &built, optimum);
}

static int
mixing_part(void)
{
	int part = 0;

	while (strcmp(va_part_name(part), "mixing") != 0)
		part++;
	return part;
}

void
check_kits(const Problem *given)
{
	Random random = {.state = given->seed};
	const KitProblem *problem = kit_problem_draw(&random, false);
	Host *host = host_restart(true);

	set_activity("kits");

	Built built = build(problem, host, NULL, INFINITY);
	Host plain = *host;

	REQUIRE((built.kits.status == VA_BLOCKED) == problem->is_short, "status %d",
			built.kits.status);
	if (problem->is_short)
		return;

	double optimum = kit_optimum(problem);

	verify(problem, &built, optimum);
	REQUIRE(built.kits.status == VA_OPTIMAL, "there is no proof");

	set_activity("kits from shuffled rows, with the portable kernels");

	Built again = build(problem, host_restart(false),
						draw_permutation(&random, problem->n_rows), INFINITY);

	require_same(problem, &built, &again);

	set_activity("kits without the mixer");
	host = host_restart(true);
	host->hooks.disabled = 1U << mixing_part();
	again = build(problem, host, NULL, 20000);
	verify(problem, &again, optimum);

	set_activity("kits within a time limit");
	again = build(problem, host_restart(true), NULL, (double) draw(&random, 0, 300));
	verify(problem, &again, optimum);

	set_activity("kits that are disturbed");
	disturb(problem, &random, &plain, optimum);
}

/* Without an optimum to compare with, each run's bound must hold for the other's batch.
 */
void
check_many_kits(const Problem *given)
{
	Random random = {.state = given->seed};
	const KitProblem *problem = kit_problem_draw(&random, true);

	set_activity("many kits");
	if (problem->is_short)
		return;

	Built built = build(problem, host_restart(true), NULL, 100000);
	double objective = verify(problem, &built, NAN);

	built = build(problem, host_restart(true), NULL, 10000);
	REQUIRE(verify(problem, &built, objective) >= objective - CLOSE,
			"more time gave a worse batch");
}
