/*
 * walk.h
 *	  A walk from flow to flow that may break rows on its way, at a penalty.
 *
 * It lowers the goal's rows, as the oracle weighs them, plus a penalty on each row
 * above its ceiling.  The extras follow the pairs at every step, so what they cost is
 * paid in full.
 */
#ifndef VA_WALK_H
#define VA_WALK_H

#include "core/collect/solver.h"
#include "residual.h"

#define LONGEST_CYCLE (CHAIN_STEPS + 16)

/* What a move adds to each of some rows. */
typedef struct Effect
{
	VaRun rows;
	double change;
} Effect;

typedef struct RowState
{
	double excess;  /* of the row's total over its aim, without its own extras */
	double penalty; /* for each unit of that */
	int32_t extra;  /* the first that takes the excess up; or -1 */
	bool is_listed; /* among the broken rows */
} RowState;

typedef struct Walk
{
	Solver *solver;
	const Form *form;
	Env *env;
	Arena arena;
	Residual residual;
	Plan *base;
	Plan *plan;      /* as of the last stock */
	double *aim;     /* by row */
	int64_t version; /* the collector's, at the last stock */

	double *costs;         /* by move */
	double *extra_costs;   /* by extra */
	double value;          /* what the steps so far have cost, without penalties */
	int32_t *first_effect; /* by move */
	Effect *effects;
	RowState *rows;

	/* The steps that lower each row, if they are open. */
	int32_t *first_relief;
	int32_t *reliefs;

	int32_t n_broken;
	int32_t *broken; /* every row that is, and until they are listed some that were */

	/* By node of the residual. */
	int32_t *up; /* the step to its parent, or -1 */
	int32_t *depth;
	int32_t hub;
	uint64_t n_draws;
} Walk;

/* Some steps that are to make a cycle. */
typedef struct Circuit
{
	Units units;
	int32_t length;
	int32_t steps[LONGEST_CYCLE];
} Circuit;

/* With prices, a move's cost is reduced by those of its nodes.  A cycle's is the same. */
extern Walk *walk_create(Solver *solver, const Plan *base, const Moves *moves,
						 bool with_prices);
extern void walk_free(Walk *walk);

/* At first a typical step's change of a row costs as much as a typical step does. */
extern double walk_reset_penalties(Walk *walk);

/* Makes the present plan, and returns whether the collector took it as a better one. */
extern bool walk_offer(Walk *walk);

/* Measures the rows of the last plan that was made, against what is wanted below the
 * target. */
extern void walk_aim(Walk *walk, double target);
extern void walk_make_plan(Walk *walk);
extern void walk_list_broken(Walk *walk);
extern void walk_raise_penalties(Walk *walk, double factor); /* of the listed rows */

/* Mostly a step that relieves a broken row; -1 if the draw finds none that is open. */
extern int32_t walk_draw_step(Walk *walk, int relieving_quarters, Units *units);

extern double walk_follow_extras(Walk *walk, int32_t row, double before);

static inline void
walk_note_broken(Walk *walk, int32_t row)
{
	if (walk->rows[row].is_listed)
		return;
	walk->rows[row].is_listed = true;
	walk->broken[walk->n_broken++] = row;
}

/* Returns what the change costs. */
static inline double
walk_change_row(Walk *walk, int32_t row, double change)
{
	RowState *state = &walk->rows[row];
	double before = state->excess;

	state->excess += change;
	if (MAX(before, state->excess) <= 0)
		return 0;
	if (state->extra >= 0)
		return walk_follow_extras(walk, row, before);
	walk_note_broken(walk, row);
	return state->penalty * (MAX(state->excess, 0) - MAX(before, 0));
}

/* Adds the step to the rows, but does not take it.  Returns what that costs. */
static inline double
walk_apply(Walk *walk, int32_t step, Units units)
{
	double times = step % 2 ? -units : units;
	double cost = times * walk->costs[step / 2];

	walk->value += cost;
	for (const Effect *effect = walk->effects + walk->first_effect[step / 2];
		 effect < walk->effects + walk->first_effect[step / 2 + 1]; effect++)
	{
		for (int32_t row = effect->rows.first; row < effect->rows.end; row++)
			cost += walk_change_row(walk, row, times * effect->change);
		walk->env->work += (effect->rows.end - effect->rows.first) / 2;
	}
	return cost;
}

static inline bool
circuit_can_take(const Walk *walk, const Circuit *cycle, int32_t step)
{
	for (int32_t i = 0; i < cycle->length; i++)
		if (cycle->steps[i] / 2 == step / 2)
			return false;
	return residual_room(&walk->residual, step) >= cycle->units;
}

/* Appends the links between two nodes.  Returns whether all are open. */
static inline bool
circuit_add_links(const Walk *walk, Circuit *cycle, int32_t from, int32_t to)
{
	while (from != to)
	{
		bool climbs = walk->depth[from] >= walk->depth[to];
		int32_t up = walk->up[climbs ? from : to];

		if (up < 0 || cycle->length == LONGEST_CYCLE - 1 ||
			!circuit_can_take(walk, cycle, up ^ !climbs))
			return false;
		cycle->steps[cycle->length++] = up ^ !climbs;
		*(climbs ? &from : &to) = residual_end(&walk->residual, up);
	}
	return true;
}

#endif /* VA_WALK_H */
