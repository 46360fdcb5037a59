/*
 * repair.c
 *	  Adaptive penalties, after Yagiura, Ibaraki and Glover.
 *
 * It lowers the oracle's weighted cost plus a penalty on each row above its ceiling. When
 * chains stop gaining, the broken rows' penalties rise; if none is broken, all fall.  So
 * the search swings about the edge of what is allowed, where the good assignments are.
 */
#include "repair.h"

#include "chains.h"

struct Repair
{
	Walk *walk;

	/*
	 * It aims this share of the gap below the incumbent, so as not to creep down by
	 * crumbs.
	 */
	double ambition;
	int32_t n_failures; /* to reach it, since the last success */
	int32_t n_rises;    /* of the penalties, since it last took aim */
	int32_t n_idle;     /* starts since the penalties changed, or a chain gained */
	int64_t start;      /* work */
	int64_t last_success;
};

static void
take_aim(Repair *repair)
{
	const Solver *solver = repair->walk->solver;

	repair->n_rises = 0;
	walk_aim(repair->walk,
			 solver->collector->objective -
				 repair->ambition * (solver->collector->objective - solver->bound));
}

static void
offer(Repair *repair)
{
	if (walk_offer(repair->walk))
	{
		repair->last_success = repair->walk->env->work;
		repair->n_failures = 0;
	}
	take_aim(repair);
}

static void
adapt_penalties(Repair *repair)
{
	Walk *walk = repair->walk;
	const Collector *collector = walk->solver->collector;

	walk_list_broken(walk);
	if (walk->n_broken > 0 && repair->n_rises++ > REPAIR_RISES && collector->incumbent)
	{
		repair->ambition /= 2;
		repair->n_failures++;
		offer(repair);
	}
	else if (walk->n_broken == 0)
	{
		repair->ambition = MIN(2 * repair->ambition + DBL_EPSILON, 0.5);
		offer(repair);
		for (int32_t row = 0; row < walk->form->n_rows; row++)
			walk->rows[row].penalty =
				MAX(walk->rows[row].penalty * PENALTY_FALL, DBL_MIN);
	}
	walk_raise_penalties(walk, collector->incumbent ? PENALTY_RISE : FIRST_PENALTY_RISE);
}

bool
repair_run(Repair *repair, int64_t work)
{
	Walk *walk = repair->walk;
	Solver *solver = walk->solver;
	Env *env = solver->env;

	if (walk->residual.n_nodes == 0)
		return false;
	if (walk->version != solver->collector->version)
	{
		walk_make_plan(walk);
		take_aim(repair);
	}
	for (int64_t start = env->work; env->work - start < work &&
									solver_must_stop(solver) == VA_STOP_NONE &&
									!solver->proven;)
	{
		Units units = 1;
		int32_t step = walk_draw_step(walk, 3, &units);
		bool gains = step >= 0 && chains_improve(walk, step, units);

		env_tick(env, 8);
		repair->n_idle = gains ? 0 : repair->n_idle + 1;
		walk_list_broken(walk);
		if (repair->n_idle >= REPAIR_IDLE)
		{
			adapt_penalties(repair);
			repair->n_idle = 0;
		}
	}

	int64_t patience =
		MIN(REPAIR_PATIENCE * (int64_t) walk->residual.moves.count, MOST_REPAIR_PATIENCE);

	return (solver->collector->incumbent && repair->n_failures < REPAIR_FAILURES) ||
		   env->work - repair->last_success <
			   patience + (repair->last_success - repair->start);
}

Repair *
repair_create(Solver *solver, const Plan *base, const Moves *moves)
{
	Walk *walk = walk_create(solver, base, moves, true);
	Repair *repair = TAKE(&walk->arena, Repair, 1);

	*repair = (Repair){.walk = walk,
					   .ambition = 0.5,
					   .start = solver->env->work,
					   .last_success = solver->env->work};
	walk_reset_penalties(walk);
	take_aim(repair);
	return repair;
}

void
repair_free(Repair *repair)
{
	walk_free(repair->walk);
}
