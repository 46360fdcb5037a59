/*
 * fixing.c
 *	  Fixing variables by what changing them would add to the violation.
 *
 * Where a node has room for one more unit, choosing a pair there also takes the node's
 * other pairs out of the solution.  If those are in other knapsacks, the rises add up
 * (Posta, Ferland and Michelon).
 */
#include "relaxation.h"

/* Of a node's pairs in the solution, the one that is dearest to give up. */
static int32_t *
find_holders(const Relaxation *relaxation, Arena *arena)
{
	int32_t *holders = TAKE(arena, int32_t, relaxation->n_priced);
	int32_t first_node = node_constraint(relaxation->program->form, 0);

	memset(holders, -1, (size_t) relaxation->n_priced * sizeof(int32_t));
	for (int32_t i = 0; i < relaxation->n_free; i++)
		for (int32_t use = relaxation->first_use[i];
			 relaxation->values[i] > 0 && use < relaxation->first_use[i + 1]; use++)
		{
			int32_t place = relaxation->uses[use].index;

			if (relaxation->priced[place].constraint >= first_node &&
				relaxation->priced[place].most == 1 &&
				(holders[place] < 0 ||
				 relaxation->rises[i] > relaxation->rises[holders[place]]))
				holders[place] = i;
		}
	return holders;
}

static double
rise_of_displaced(const Relaxation *relaxation, const int32_t *holders, int32_t i)
{
	double rise = 0;

	for (int32_t use = relaxation->first_use[i]; use < relaxation->first_use[i + 1];
		 use++)
	{
		int32_t holder = holders[relaxation->uses[use].index];

		if (holder >= 0 && holder != i &&
			(relaxation->free[i].knapsack < 0 ||
			 relaxation->free[i].knapsack != relaxation->free[holder].knapsack))
			rise = MAX(rise, relaxation->rises[holder]);
	}
	return rise;
}

/* Returns false if there is no solution. */
bool
fix_by_rises(Relaxation *relaxation, Domains *domains)
{
	double room = -relaxation->violation * (1 + 8 * DBL_EPSILON);

	if (room == INFINITY)
		return true;

	/* The rises hold within the room that is given, and a wider table may be coarser. */
	for (double given = -1; room > given;)
	{
		given = room * 1.01;
		room = -relaxation_solve(relaxation, given) * (1 + 8 * DBL_EPSILON);
		if (room < 0)
			return false;
	}

	Arena arena = {.env = relaxation->env};
	const int32_t *holders = find_holders(relaxation, &arena);
	bool holds = true;

	for (int32_t i = 0; holds && i < relaxation->n_free; i++)
	{
		const Free *free = &relaxation->free[i];
		Units lower = relaxation->program->variables[free->variable].lower;
		Units value = lower + relaxation->values[i];
		double rise = relaxation->rises[i];
		Units leeway = rise * free->range > room ? floor(room / rise) : INFINITY;
		bool stays_out =
			rise_of_displaced(relaxation, holders, i) + (value > lower ? 0 : rise) > room;

		holds = !stays_out || value - leeway <= lower;
		if (holds)
			domains_narrow(domains, free->variable, value - leeway,
						   stays_out ? lower : value + leeway);
	}
	env_tick(relaxation->env, 4 * (int64_t) relaxation->n_free);
	arena_free(&arena);
	return holds;
}
