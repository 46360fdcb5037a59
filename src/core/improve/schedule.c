/*
 * schedule.c
 *	  Sharing the effort between the proof and the two heuristics.
 *
 * A heuristic gets up to as much work as the proof while it succeeds, and a small
 * share once it has stopped doing so.
 */
#include "schedule.h"

#define HEAD_START TUNED(3000000, 1000) /* of the proof; most end within it */
#define LONG_PROOF 30000000
#define POOL_ENTRIES 2000000
#define POOL_WIDTH 16 /* new pairs a worker */
#define FIRST_MEMORY TUNED(100, 4)
#define LONGEST_MEMORY 200000
#define SLICE TUNED(200000, 1000)

Improver
improver_create(Solver *solver)
{
	return (Improver){
		.solver = solver, .start = solver->env->work, .first_bound = solver->bound};
}

void
improver_free(Improver *improver)
{
	neighbourhoods_free(&improver->neighbourhoods, improver->solver->env);
	if (improver->wanderer)
		wanderer_free(improver->wanderer);
}

static int32_t
pool_width(const VaInstance *instance)
{
	int64_t entries =
		(int64_t) MAX(instance->table->n_keys[WORKERS], 1) * (instance->n_costs + 8);

	return (int32_t) MAX(MIN(POOL_ENTRIES / entries, POOL_WIDTH), 2);
}

static void
wander(Improver *improver)
{
	Solver *solver = improver->solver;

	if (!improver->wanderer)
	{
		Moves pool = {0};

		moves_list(&pool, solver->oracle, solver->oracle->plan,
				   MAX(oracle_room(solver->oracle, solver->ceilings), 0),
				   pool_width(solver->instance));
		improver->memory = MAX(MIN(2 * improver->memory, LONGEST_MEMORY), FIRST_MEMORY);
		improver->wanderer = wanderer_create(solver, &pool, improver->memory);
		env_free(solver->env, pool.items);
	}
	if (!wanderer_run(improver->wanderer, SLICE))
	{
		wanderer_free(improver->wanderer);
		improver->wanderer = NULL;
	}
}

static void
search_neighbourhood(Improver *improver)
{
	neighbourhood_try(&improver->neighbourhoods, improver->solver,
					  pool_width(improver->solver->instance));
}

static void
spend(Improver *improver, void (*heuristic)(Improver *), Effort *effort, int64_t until)
{
	Solver *solver = improver->solver;

	while (effort->work < until && solver->found &&
		   solver_must_stop(solver) == VA_STOP_NONE)
	{
		int64_t start = solver->env->work;
		int64_t version = solver->version;

		heuristic(improver);
		env_tick(solver->env, 100);
		effort->work += solver->env->work - start;
		if (solver->version != version)
			effort->at_success = effort->work;
	}
}

/* A proof that has closed less than half of the gap is unlikely to end. */
static int64_t
due(const Improver *improver, const Effort *effort, int64_t proving)
{
	const Solver *solver = improver->solver;
	bool is_far =
		solver->bound - improver->first_bound < solver->objective - solver->bound;

	return MIN(proving, 3 * effort->at_success +
							proving / (is_far && proving > LONG_PROOF ? 2 : 24));
}

/* Strains are measured between the bound and the incumbent. */
static bool
can_wander(const Solver *solver)
{
	return !solver->steps && isfinite(solver->objective - solver->bound);
}

void
improver_take_turn(Improver *improver, bool only_wander)
{
	const Solver *solver = improver->solver;
	int64_t proving = solver->env->work - improver->start - improver->searching.work -
					  improver->wandering.work - HEAD_START -
					  8 * (int64_t) solver->instance->table->n_pairs;

	if (can_wander(solver))
		spend(improver, wander, &improver->wandering,
			  due(improver, &improver->wandering, proving));
	if (!only_wander)
		spend(improver, search_neighbourhood, &improver->searching,
			  due(improver, &improver->searching, proving));
}

void
improver_run(Improver *improver, int64_t work)
{
	if (can_wander(improver->solver))
		spend(improver, wander, &improver->wandering,
			  improver->wandering.work + work / 2);
	spend(improver, search_neighbourhood, &improver->searching,
		  improver->searching.work + work / 2);
}
