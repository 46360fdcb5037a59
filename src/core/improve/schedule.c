/*
 * schedule.c
 *	  The table of heuristics, and their shares of the effort.
 *
 * Together they get as much work as the proof until there is an answer, and for a while
 * after each success; otherwise a small share.  Among them, recent success earns more.
 */
#include "schedule.h"

typedef struct Heuristic
{
	bool (*suits)(const Heuristics *heuristics);
	void (*run)(Heuristics *heuristics); /* for a short while */
	bool is_urgent;                      /* it does not wait for the proof's head start */
	double weights[3]; /* without a plan, beside a short proof and beside a long one */
	int lead; /* times the work of a proof that is far from done, whatever it gains */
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

	return solver->oracle->needs_sparse_rows || !solver->collector->incumbent;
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

static bool
annealing_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;

	return solver->oracle->needs_sparse_rows && solver->form->instance->n_limits > 0 &&
		   !solver->collector->steps;
}

static void
run_annealing(Heuristics *heuristics)
{
	Solver *solver = heuristics->solver;

	if (!heuristics->anneal)
	{
		const Plan *base = solver->collector->incumbent ? solver->collector->incumbent
														: solver->oracle->plan;
		double n_picks = MAX(base->count, solver->oracle->plan->count) + 100;

		heuristics->cooling = MIN(MAX(2 * heuristics->cooling, FIRST_COOLING), 1e6);

		double n_pairs =
			MIN(COOLING_POOL * n_picks * sqrt(heuristics->cooling / FIRST_COOLING),
				POOL_ENTRIES);
		Moves pool = list_pool(
			solver, base,
			(int32_t) (2 * n_pairs / MAX(solver->form->sides[WORKERS].count, 1)) + 2);

		moves_keep_cheapest(&pool, solver->form, (int32_t) n_pairs);
		heuristics->anneal =
			anneal_create(solver, base, &pool, heuristics->cooling * n_picks);
		env_free(solver->env, pool.items);
	}
	if (!anneal_run(heuristics->anneal, HEURISTIC_SLICE))
	{
		anneal_free(heuristics->anneal);
		heuristics->anneal = NULL;
	}
}

/* It measures the costs between the bound and the incumbent, and sees no other rows. */
static bool
local_search_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;
	double gap = solver->collector->objective - solver->bound;

	return gap > 0 && gap < INFINITY && !solver->oracle->needs_sparse_rows;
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

static bool
mixing_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;

	return solver->form->n_group_totals > 0 && !heuristics->lacks_kits &&
		   solver->collector->incumbent && !solver->collector->steps;
}

/* No relaxation helps where errors cancel, and none is in time for a large table. */
static bool
leading_mixing_suits(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;

	return mixing_suits(heuristics) &&
		   (groups_have_errors(solver->form) ||
			(solver->form->table->n_pairs > ROOT_PAIRS &&
			 relative_gap(solver->collector->objective, solver->bound) > MIXING_GAP));
}

static void
run_mixing(Heuristics *heuristics)
{
	if (!heuristics->mixer)
		heuristics->mixer = groups_mixer_create(heuristics->solver);
	heuristics->lacks_kits = !heuristics->mixer;
	if (heuristics->mixer && !groups_mixer_run(heuristics->mixer))
	{
		groups_mixer_free(heuristics->mixer);
		heuristics->mixer = NULL;
	}
}

static bool
subtrees_suit(const Heuristics *heuristics)
{
	return heuristics->has_final_prices && heuristics->race->shares[RACER_LINEAR] > 0 &&
		   (heuristics->race->root.work > 0 ||
			(heuristics->solver->form->instance->n_limits > 0 &&
			 (heuristics->race->shares[RACER_LINEAR] > LEAST_SHARE ||
			  !heuristics->solver->collector->incumbent)));
}

static void
run_dive(Heuristics *heuristics)
{
	subtrees_dive(&heuristics->subtrees, &heuristics->race->root);
}

/* Where the pairs are too many for the root, its first dives often beat all else. */
static bool
first_dives_suit(const Heuristics *heuristics)
{
	const Subtrees *subtrees = &heuristics->subtrees;

	return subtrees_suit(heuristics) && !heuristics->awaits_root &&
		   heuristics->race->root.work > 0 && !heuristics->race->root.is_complete &&
		   subtrees->n_dives - (subtrees->dive != NULL) < LEADING_DIVES;
}

static bool
learning_suits(const Heuristics *heuristics)
{
	return subtrees_suit(heuristics) && heuristics->solver->form->pair_most <= 1;
}

static void
run_learning(Heuristics *heuristics)
{
	subtrees_learn(&heuristics->subtrees, &heuristics->race->root);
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
	{leading_mixing_suits, run_mixing, true, {1, 1, 1}, MIXING_LEAD, PART_MIXING},
	{mixing_suits, run_mixing, true, {1, 3, 3}, 0, PART_MIXING},
	{first_dives_suit, run_dive, true, {1, 1, 1}, DIVE_LEAD, PART_DIVING},
	{subtrees_suit, run_dive, true, {1, 1, 1}, 0, PART_DIVING},
	{learning_suits, run_learning, true, {2, 0.5, 0.25}, 0, PART_LEARNING},
	{repair_suits, run_repair, true, {0.4, 1, 3}, 0, PART_CHAINS},
	{annealing_suits, run_annealing, true, {3, 3, 3}, 0, PART_ANNEALING},
	{subtrees_have_incumbent, run_subtree, true, {1, 1, 1}, 0, PART_NEIGHBOURHOODS},
	{middle_suits, run_middle, true, {1, 1, 1}, MIDDLE_LEAD, PART_MIDDLE},
	{local_search_suits, run_local_search, false, {1, 1, 1}, 0, PART_LATE_ACCEPTANCE},
	{neighbourhoods_suit, run_neighbourhood, false, {1, 1, 1}, 0, PART_CHEAP_CYCLES}};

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
	if (heuristics->anneal)
		anneal_free(heuristics->anneal);
	if (heuristics->middle)
		middle_free(heuristics->middle);
	if (heuristics->mixer)
		groups_mixer_free(heuristics->mixer);
}

/* A proof that has closed less than half of the gap is unlikely to end. */
static inline bool
is_far(const Heuristics *heuristics)
{
	const Solver *solver = heuristics->solver;

	return solver->bound - heuristics->first_bound <
		   solver->collector->objective - solver->bound;
}

/* Such a heuristic has a share of its own, beside the allowance. */
static inline bool
leads(const Heuristics *heuristics, int which)
{
	return table[which].lead > 0 && is_far(heuristics);
}

/* The work that all of them together may have had by now. */
static double
allowance(const Heuristics *heuristics, int64_t proving)
{
	const Solver *solver = heuristics->solver;
	double share =
		is_far(heuristics) && proving > LONG_PROOF ? HOPELESS_SHARE : IDLE_SHARE;

	/* The root's solution often leads straight to a better plan than theirs. */
	if (heuristics->awaits_root && proving < PATIENT_ROOT)
		return AWAITING_SHARE * (double) proving;
	if (!solver->collector->incumbent)
		return (double) proving;
	return MIN(share * (double) proving +
				   SUCCESS_CREDIT * (double) heuristics->at_success,
			   (proving > LONG_PROOF ? MOST_SHARE : 1) * (double) proving);
}

/*
 * The one with the least work for its weight, which is high soon after a success; or -1.
 */
static int
next_heuristic(const Heuristics *heuristics, int64_t proving, bool is_allowed)
{
	const Solver *solver = heuristics->solver;
	double least = INFINITY;
	int stage = !solver->collector->incumbent ? 0 : proving < LONG_PROOF ? 1 : 2;
	int next = -1;

	for (int which = 0; which < N_HEURISTICS; which++)
	{
		const Effort *effort = &heuristics->efforts[which];
		double work = (double) effort->work + HEURISTIC_SLICE;
		double recency = (double) effort->at_success / work;
		double due =
			work / (1 + SUCCESS_WEIGHT * recency * recency) / table[which].weights[stage];

		if (!part_is_on(solver->env, table[which].part) ||
			!table[which].suits(heuristics) ||
			(!table[which].is_urgent &&
			 proving < HEAD_START + 8 * (int64_t) solver->form->table->n_pairs))
			continue;
		if (leads(heuristics, which) && effort->work < table[which].lead * proving)
			return which;
		if (!leads(heuristics, which) && is_allowed && due < least)
		{
			least = due;
			next = which;
		}
	}
	return next;
}

/* A plan that is only a crumb better does not count, until such gains add up. */
static bool
is_success(const Solver *solver, Effort *effort, double before)
{
	const Collector *collector = solver->collector;

	if (collector->steps || before == INFINITY)
		return true;
	effort->gain += before - collector->objective;
	return effort->gain > 0 &&
		   effort->gain >= LEAST_GAIN * MIN(before - solver->bound, fabs(before));
}

void
heuristics_take_turn(Heuristics *heuristics, int64_t bonus)
{
	Solver *solver = heuristics->solver;
	Env *env = solver->env;
	int64_t granted = heuristics->work + bonus;
	int64_t proving =
		env->work - heuristics->start + (heuristics->start - solver->first_work) / 4;

	for (int which = 0; which < N_HEURISTICS; which++)
		proving -= heuristics->efforts[which].work;
	while (!solver->proven && solver_must_stop(solver) == VA_STOP_NONE)
	{
		bool is_allowed =
			heuristics->work < granted ||
			(double) (heuristics->work + FIRST_TURN) < allowance(heuristics, proving);
		int which = next_heuristic(heuristics, proving, is_allowed);

		if (which < 0)
			return;

		Effort *effort = &heuristics->efforts[which];
		int64_t start = env->work;
		double objective = solver->collector->objective;
		int64_t version = solver->collector->version;
		bool is_leading = leads(heuristics, which);
		Part outer = part_enter(env, table[which].part);

		table[which].run(heuristics);
		part_leave(env, outer);
		env_tick(env, 100);
		effort->work += env->work - start;
		heuristics->work += is_leading ? 0 : env->work - start;
		if (solver->collector->version != version &&
			is_success(solver, effort, objective))
		{
			effort->gain = 0;
			effort->at_success = effort->work;
			heuristics->at_success = heuristics->work;
		}
	}
}
