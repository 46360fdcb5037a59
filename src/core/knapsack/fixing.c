/*
 * fixing.c
 *	  Fixing variables by what changing them would add to the violation.
 *
 * Where a count has room for one more unit, choosing a pair there also takes the count's
 * other pairs out of the solution.  If those are in other knapsacks, the rises add up
 * (Posta, Ferland and Michelon).
 */
#include "lagrangian.h"

/* Of a count's pairs in the solution, the one that is dearest to give up. */
static int32_t *
find_holders(const Lagrangian *lagrangian, Arena *arena)
{
	int32_t *holders = TAKE(arena, int32_t, lagrangian->n_priced);

	memset(holders, -1, (size_t) lagrangian->n_priced * sizeof(int32_t));
	for (int32_t i = 0; i < lagrangian->n_free; i++)
		for (int32_t use = lagrangian->first_use[i];
			 lagrangian->values[i] > 0 && use < lagrangian->first_use[i + 1]; use++)
		{
			int32_t place = lagrangian->uses[use].index;

			if (lagrangian->priced[place].is_count &&
				lagrangian->priced[place].most == 1 &&
				(holders[place] < 0 ||
				 lagrangian->rises[i] > lagrangian->rises[holders[place]]))
				holders[place] = i;
		}
	return holders;
}

static double
rise_of_displaced(const Lagrangian *lagrangian, const int32_t *holders, int32_t i)
{
	double rise = 0;

	for (int32_t use = lagrangian->first_use[i]; use < lagrangian->first_use[i + 1];
		 use++)
	{
		int32_t holder = holders[lagrangian->uses[use].index];

		if (holder >= 0 && holder != i &&
			(lagrangian->free[i].knapsack < 0 ||
			 lagrangian->free[i].knapsack != lagrangian->free[holder].knapsack))
			rise = MAX(rise, lagrangian->rises[holder]);
	}
	return rise;
}

/* Returns false if there is no solution. */
bool
fix_by_rises(Lagrangian *lagrangian)
{
	double room = -lagrangian->violation * (1 + 8 * DBL_EPSILON);

	if (room == INFINITY)
		return true;

	/* The rises hold within the room that is given, and a wider table may be coarser. */
	for (double given = -1; room > given;)
	{
		given = room * 1.01;
		room = -lagrangian_solve(lagrangian, given) * (1 + 8 * DBL_EPSILON);
		if (room < 0)
			return false;
	}

	Arena arena = {.env = lagrangian->env};
	const int32_t *holders = find_holders(lagrangian, &arena);
	bool holds = true;

	for (int32_t i = 0; holds && i < lagrangian->n_free; i++)
	{
		const Free *free = &lagrangian->free[i];
		Units lower = (Units) lagrangian->domain->bounds[free->variable][LOWER];
		Units value = lower + lagrangian->values[i];
		double rise = lagrangian->rises[i];
		Units leeway = rise * free->range > room ? floor(room / rise) : free->range;
		bool stays_out =
			rise_of_displaced(lagrangian, holders, i) + (value > lower ? 0 : rise) > room;

		holds = domain_narrow(lagrangian->domain, (Literal){free->variable, LOWER,
															(Whole) (value - leeway)}) &&
				domain_narrow(lagrangian->domain,
							  (Literal){free->variable, UPPER,
										(Whole) (stays_out ? lower : value + leeway)});
	}
	env_tick(lagrangian->env, 4 * (int64_t) lagrangian->n_free);
	arena_free(&arena);
	return holds;
}
