/*
 * schedule.c
 *	  The table of heuristics, and their shares of the effort.
 *
 * A heuristic gets up to as much work as the proof while it succeeds, and a small
 * share once it has stopped doing so.
 */
#include "schedule.h"

typedef struct Heuristic
{
	bool (*suits)(const Heuristics *heuristics);
	void (*run)(Heuristics *heuristics); /* for a short while */
	bool is_urgent;                      /* it does not wait for the proof's head start */
	/*
	 * If not NULL: times the proof's work that it gets while that is far from done, or 0.
	 */
	int (*lead)(const Solver *solver, int64_t proving);
	Part part;
} Heuristic;

static int32_t
pool_width(const Form *form)
{
	int64_t entries = (int64_t) MAX(form->sides[WORKERS].count, 1) * (form->n_costs + 8);

	return (int32_t) MAX(MIN(POOL_ENTRIES / entries, POOL_WIDTH), 2);
}

static Moves
list_pool(const Solver *solver, const Plan *base, int32_t width)
{
	const double *ceilings = solver->collector->ceilings;
	Moves pool = {0};

	moves_list(&pool, solver->oracle,
			   (Selection){base, MAX(oracle_room(solver->oracle, ceilings), 0), ceilings,
						   width});
	return pool;
}

static bool
repair_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;

	return solver->oracle->weighs_sparse_rows || !solver->collector->incumbent;
}

static void
run_repair(Heuristics *heuristics)
{
	Solver *solver = heuristics->solver;
	const Form *form = solver->form;

	if (!heuristics->repair)
	{
		const Plan *base = solver->collector->incumbent && heuristics->repair_pool > 0
							   ? solver->collector->incumbent
							   : solver->oracle->plan;
		Moves pool = list_pool(solver, base, 2 * pool_width(form));

		heuristics->repair_pool =
			heuristics->repair_pool > 0 && heuristics->repair_pool < LARGEST_REPAIR_POOL
				? 2 * heuristics->repair_pool
				: 1;
		moves_keep_cheapest(
			&pool, form,
			(int32_t) MIN(heuristics->repair_pool * (base->count + REPAIR_POOL),
						  VA_MAX_PAIRS));
		heuristics->repair = repair_create(solver, base, &pool);
		env_free(solver->env, pool.items);
	}
	if (!repair_run(heuristics->repair, HEURISTIC_SLICE))
	{
		repair_free(heuristics->repair);
		heuristics->repair = NULL;
	}
}

/* It measures the costs between the bound and the incumbent, and sees no other rows. */
static bool
local_search_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;
	double gap = solver->collector->objective - solver->bound;

	return gap > 0 && gap < INFINITY && !solver->oracle->weighs_sparse_rows;
}

static void
run_local_search(Heuristics *heuristics)
{
	Solver *solver = heuristics->solver;

	if (!heuristics->local_search)
	{
		Moves pool = list_pool(solver, solver->oracle->plan, pool_width(solver->form));

		heuristics->history =
			MAX(MIN(2 * heuristics->history, LONGEST_HISTORY), FIRST_HISTORY);
		heuristics->local_search =
			local_search_create(solver, &pool, heuristics->history);
		env_free(solver->env, pool.items);
	}
	if (!local_search_run(heuristics->local_search, HEURISTIC_SLICE))
	{
		local_search_free(heuristics->local_search);
		heuristics->local_search = NULL;
	}
}

static bool
neighbourhoods_suit(const Heuristics *heuristics)
{
	return heuristics->has_final_prices && heuristics->solver->collector->incumbent;
}

static void
run_neighbourhood(Heuristics *heuristics)
{
	neighbourhood_try(&heuristics->neighbourhoods, heuristics->race,
					  pool_width(heuristics->solver->form));
}

/* Elsewhere a few slots, placed at random, cost more than the whole gap. */
static bool
middle_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;
	bool has_errors = false;

	for (int k = 0; k < solver->form->n_costs; k++)
		has_errors |= solver->form->opposite[k] >= 0 &&
					  solver->goal->terms[k].weight > 0 &&
					  solver->goal->terms[solver->form->opposite[k]].weight > 0 &&
					  !solver->goal->terms[k].mean_of;
	return has_errors && solver->collector->objective < INFINITY &&
		   solver->collector->incumbent;
}

static void
run_middle(Heuristics *heuristics)
{
	if (!heuristics->middle)
		heuristics->middle = middle_create(heuristics->solver);
	middle_run(heuristics->middle);
}

/* With a poor incumbent the cores are too large to search. */
static int
poor_gap_lead(const Solver *solver, int64_t proving)
{
	return proving > HEAD_START &&
				   relative_gap(solver->collector->objective, solver->bound) > POOR_GAP &&
				   solver->collector->incumbent
			   ? REPAIR_LEAD
			   : 0;
}

static int
middle_lead(const Solver *solver, int64_t proving)
{
	(void) solver;
	(void) proving;
	return MIDDLE_LEAD;
}

/* Knapsacks either prove soon, or leave the search for good assignments to this. */
static int
neighbourhood_lead(const Solver *solver, int64_t proving)
{
	return solver->oracle->weighs_sparse_rows && proving > LONG_PROOF &&
				   proving < LAST_LEAD
			   ? NEIGHBOURHOOD_LEAD
			   : 0;
}

static bool
subtrees_suit(const Heuristics *heuristics)
{
	return heuristics->has_final_prices && heuristics->race->shares[RACER_LINEAR] > 0 &&
		   (heuristics->race->root.work > 0 ||
			heuristics->solver->form->instance->n_limits > 0);
}

static void
run_dive(Heuristics *heuristics)
{
	subtrees_dive(&heuristics->subtrees, &heuristics->race->root);
}

static bool
subtrees_have_incumbent(const Heuristics *heuristics)
{
	return subtrees_suit(heuristics) && heuristics->solver->collector->incumbent;
}

static void
run_subtree(Heuristics *heuristics)
{
	subtrees_improve(&heuristics->subtrees, &heuristics->race->root);
}

static const Heuristic table[N_HEURISTICS] = {
	{repair_suits, run_repair, true, poor_gap_lead, PART_CHAINS},
	{subtrees_suit, run_dive, true, NULL, PART_DIVING},
	{subtrees_have_incumbent, run_subtree, true, NULL, PART_NEIGHBOURHOODS},
	{middle_suits, run_middle, true, middle_lead, PART_MIDDLE},
	{local_search_suits, run_local_search, false, poor_gap_lead, PART_LATE_ACCEPTANCE},
	{neighbourhoods_suit, run_neighbourhood, false, neighbourhood_lead,
	 PART_CHEAP_CYCLES}};

Heuristics
heuristics_create(Race *race, bool has_final_prices)
{
	Solver *solver = race->solver;

	return (Heuristics){.race = race,
						.solver = solver,
						.start = solver->env->work,
						.first_bound = solver->bound,
						.has_final_prices = has_final_prices};
}

void
heuristics_free(Heuristics *heuristics)
{
	neighbourhoods_free(&heuristics->neighbourhoods, heuristics->solver->env);
	subtrees_free(&heuristics->subtrees);
	if (heuristics->local_search)
		local_search_free(heuristics->local_search);
	if (heuristics->repair)
		repair_free(heuristics->repair);
	if (heuristics->middle)
		middle_free(heuristics->middle);
}

/* A proof that has closed less than half of the gap is unlikely to end. */
static int64_t
due(const Heuristics *heuristics, int which, int64_t proving)
{
	const Solver *solver = heuristics->solver;
	bool is_far = solver->bound - heuristics->first_bound <
				  solver->collector->objective - solver->bound;

	/* The bound was work on the proof too. */
	proving += table[which].is_urgent ? (heuristics->start - solver->first_work) / 4 : 0;

	int lead = table[which].lead && is_far ? table[which].lead(solver, proving) : 0;

	if (lead > 0)
		return MIN(lead * proving,
				   table[which].lead == middle_lead
					   ? INT64_MAX
					   : proving + LEAD_CREDIT * (heuristics->efforts[which].at_success +
												  HEAD_START));
	if (!table[which].is_urgent)
		proving -= HEAD_START + 8 * (int64_t) solver->form->table->n_pairs;
	else if (!solver->collector->incumbent)
		return proving;
	return MIN(proving, SUCCESS_CREDIT * heuristics->efforts[which].at_success +
							proving / (is_far && proving > LONG_PROOF ? HOPELESS_SHARE
																	  : IDLE_SHARE));
}

void
heuristics_take_turn(Heuristics *heuristics, int64_t bonus)
{
	Solver *solver = heuristics->solver;
	int64_t proving = solver->env->work - heuristics->start;

	for (int which = 0; which < N_HEURISTICS; which++)
		proving -= heuristics->efforts[which].work;
	for (int which = 0; which < N_HEURISTICS; which++)
	{
		Effort *effort = &heuristics->efforts[which];
		int64_t granted = effort->work + bonus / 2;

		while (effort->work < MAX(due(heuristics, which, proving), granted) &&
			   !solver->proven && part_is_on(solver->env, table[which].part) &&
			   table[which].suits(heuristics) && solver_must_stop(solver) == VA_STOP_NONE)
		{
			int64_t start = solver->env->work;
			int64_t version = solver->collector->version;

			Part outer = part_enter(solver->env, table[which].part);

			table[which].run(heuristics);
			part_leave(solver->env, outer);
			env_tick(solver->env, 100);
			effort->work += solver->env->work - start;
			if (solver->collector->version != version)
				effort->at_success = effort->work;
		}
	}
}
