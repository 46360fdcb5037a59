/*
 * hull.c
 *	  The parametric recursion, carried on until every corner is found.
 *
 * The ends are the lexicographic optima.  Between two known corners, the weights
 * that make them tie either give a new one or show that they are neighbours.
 * Each sweep splits every open edge once, from left to right, so that a time
 * limit leaves corners all along the hull and successive weights stay close.
 */
#include "hull.h"

typedef struct Corner
{
	Plan *plan;
	bool is_closed; /* the edge to the next corner is on the hull */
} Corner;

typedef struct Corners
{
	Corner *items;
	int32_t count;
} Corners;

void
hull_weights(const Plan *left, const Plan *right, double weights[2])
{
	weights[0] = left->totals[1] - right->totals[1];
	weights[1] = right->totals[0] - left->totals[0];

	int exponent = ilogb(MAX(weights[0], weights[1])) + 1;

	weights[0] = ldexp(weights[0], -exponent);
	weights[1] = ldexp(weights[1], -exponent);
}

/* Kahan's way with the two products gives the sign of their sum exactly. */
int
hull_side(const Form *form, const Plan *left, const Plan *right, const Plan *point)
{
	double weights[2];
	double tolerance = 0;

	hull_weights(left, right, weights);

	/* From the nearer corner, since the other may hold a stand-in. */
	double across[2] = {point->totals[0] - left->totals[0],
						point->totals[0] - right->totals[0]};
	const Plan *near = fabs(across[0]) <= fabs(across[1]) ? left : right;
	double first = weights[0] * across[near == right];
	double height = fma(weights[1], point->totals[1] - near->totals[1], first) +
					fma(weights[0], across[near == right], -first);

	for (int k = 0; k < 2; k++)
	{
		double magnitude = MAX(point->magnitudes[k], near->magnitudes[k]);

		if (!scale_is_exact(&form->scales[k], magnitude))
			tolerance += 1e-14 * weights[k] * magnitude;
	}
	return (height > tolerance) - (height < -tolerance);
}

static Plan *
keep_plan(Arena *arena, const Form *form, const Plan *plan, bool keep_pairs)
{
	Plan source = *plan;

	source.count = keep_pairs ? plan->count : 0;

	Plan *kept =
		plan_place(arena_take(arena, plan_size(form, source.count)), form, source.count);

	plan_copy(form, kept, &source);
	return kept;
}

/* The ends are found whatever the time, so that there is something to return. */
static Plan *
find_end(Arena *arena, Engine *engine, int k, bool keep_pairs)
{
	Arena scratch = {.env = arena->env};
	bool is_proven;
	Plan *end = keep_plan(arena, engine->oracle->form,
						  strategy_best_of_cost(&scratch, engine, k, true, &is_proven),
						  keep_pairs);

	arena_free(&scratch);
	return end;
}

/* It may tie with a corner, if a tiny weight has let a dominated point pass for one. */
static inline bool
is_between(const Plan *left, const Plan *right, const Plan *point)
{
	return left->totals[0] <= point->totals[0] && point->totals[0] < right->totals[0] &&
		   left->totals[1] > point->totals[1] && point->totals[1] >= right->totals[1];
}

/* Of two corners that tie in a total, only the better stays, and its edges are open. */
static inline void
append(Env *env, Corners *corners, Corner corner)
{
	if (corners->count > 0)
	{
		Corner *last = &corners->items[corners->count - 1];

		if (last->plan->totals[1] == corner.plan->totals[1])
			return;
		if (last->plan->totals[0] == corner.plan->totals[0] && --corners->count > 0)
			last[-1].is_closed = false;
	}
	RESERVE(env, corners->items, corners->count + 1);
	corners->items[corners->count++] = corner;
}

/* Returns whether it found a new corner. */
static bool
sweep(Arena *arena, Oracle *oracle, Corners *corners, bool keep_pairs)
{
	Env *env = arena->env;
	Corners old = *corners;

	bool found = false;

	*corners = (Corners){0};
	for (int32_t i = 0; i < old.count; i++)
	{
		append(env, corners, old.items[i]);
		env_tick(env, 4);
		if (old.items[i].is_closed || env->expired)
			continue;

		const Plan *left = corners->items[corners->count - 1].plan;
		const Plan *right = old.items[i + 1].plan;
		double weights[2];

		hull_weights(left, right, weights);
		oracle_solve(oracle, weights);
		if (!oracle->was_stopped && is_between(left, right, oracle->plan) &&
			hull_side(oracle->form, left, right, oracle->plan) < 0)
		{
			append(env, corners,
				   (Corner){keep_plan(arena, oracle->form, oracle->plan, keep_pairs),
							false});
			found = true;
		}
		else
			corners->items[corners->count - 1].is_closed = !oracle->was_stopped;
	}
	env_free(env, old.items);
	corners->items[corners->count - 1].is_closed = true;
	return found;
}

Hull
hull_find(Arena *arena, Engine *engine, bool keep_pairs)
{
	Oracle *oracle = engine->oracle;
	Env *env = arena->env;
	Plan *first = find_end(arena, engine, 0, keep_pairs);
	Plan *last = find_end(arena, engine, 1, keep_pairs);
	bool has_trade_off =
		first->totals[0] < last->totals[0] && last->totals[1] < first->totals[1];
	Corners corners = {0};

	if (has_trade_off)
		append(env, &corners, (Corner){first, false});
	append(env, &corners,
		   (Corner){first->totals[1] <= last->totals[1] ? first : last, true});
	oracle->wants_exact = true;
	while (sweep(arena, oracle, &corners, keep_pairs))
		;
	oracle->wants_exact = false;

	/* A point found in the middle of an edge is no corner. */
	Hull hull = {.corners = TAKE(arena, Plan *, corners.count), .complete = true};

	for (int32_t i = 0; i < corners.count; i++)
	{
		Plan *plan = corners.items[i].plan;

		while (hull.count > 1 && hull_side(oracle->form, hull.corners[hull.count - 2],
										   plan, hull.corners[hull.count - 1]) >= 0)
			hull.count--;
		hull.corners[hull.count++] = plan;
		hull.complete &= corners.items[i].is_closed;
		env_tick(env, 32);
	}
	env_free(env, corners.items);
	return hull;
}
