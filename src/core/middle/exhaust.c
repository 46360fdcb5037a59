/*
 * exhaust.c
 *	  Meeting in the middle over a whole small problem.
 *
 * One side's loads must be fixed; its units are the slots, and are cut in two.  If the
 * other side has no room to spare, each split of its units between the halves is a
 * meeting of its own, with short lists.  Otherwise there is one, in which both halves may
 * take any partner.
 */
#include "middle.h"

/* At most so many ways, for a half with this many units of partners. */
static double
count_ways(const Half *half, double n_units)
{
	double count = 1;

	for (int slot = 0, run = 1; slot < half->n_slots; slot++)
	{
		run = slot > 0 && half->keys[slot] == half->keys[slot - 1] ? run + 1 : 1;
		count *= MIN(n_units - slot, half->n_partners + run - 1) / run;
	}
	return count;
}

static bool
list_slots(Meeting *meeting, const Nodes *nodes)
{
	int32_t keys[2 * HALF_SLOTS];
	int count = 0;

	for (int32_t v = 0; v < nodes->count; v++)
	{
		if (nodes->least[v] != nodes->most[v] || count + nodes->most[v] > 2 * HALF_SLOTS)
			return false;
		for (int i = 0; i < nodes->most[v]; i++)
			keys[count++] = v;
	}
	meeting->halves[0].n_slots = count / 2;
	meeting->halves[1].n_slots = count - count / 2;
	memcpy(meeting->halves[0].keys, keys, (size_t) (count / 2) * sizeof(int32_t));
	memcpy(meeting->halves[1].keys, keys + count / 2,
		   (size_t) (count - count / 2) * sizeof(int32_t));
	return count >= 2;
}

/* Moves one of a partner's units to the first half, or back. */
static void
hand_over(Meeting *meeting, int partner, int change)
{
	Partner *first = &meeting->halves[0].partners[partner];
	Partner *second = &meeting->halves[1].partners[partner];

	first->least = first->most += change;
	second->least = second->most -= change;
}

/* The first half takes so many more units, from the first partners that have them. */
static void
take_first_units(Meeting *meeting, int count)
{
	for (int partner = 0; count > 0; partner++)
	{
		int taken = MIN(count, meeting->halves[1].partners[partner].most);

		hand_over(meeting, partner, taken);
		count -= taken;
	}
}

/* The splits go in colexicographic order.  Returns false after the last. */
static bool
next_split(Meeting *meeting)
{
	int freed = 0;

	for (int partner = 0; partner < meeting->halves[0].n_partners; partner++)
	{
		int held = meeting->halves[0].partners[partner].most;

		if (freed > 0 && meeting->halves[1].partners[partner].most > 0)
		{
			hand_over(meeting, partner, 1);
			take_first_units(meeting, freed - 1);
			return true;
		}
		hand_over(meeting, partner, -held);
		freed += held;
	}
	return false;
}

bool
exhaust_begin(Meeting *meeting)
{
	const Form *form = meeting->solver->form;
	Half *halves = meeting->halves;
	const Nodes *partners = &form->sides[!halves[0].side];
	double n_units = 0;

	if (!form_is_flat(form) || partners->count > HALF_CHOICES ||
		!list_slots(meeting, &form->sides[halves[0].side]))
		return false;
	for (int32_t v = 0; v < partners->count; v++)
		n_units += partners->most[v];
	meeting->takes_all = true;
	meeting->share_partners = n_units > halves[0].n_slots + halves[1].n_slots;
	meeting->rest->count = 0;
	for (int h = 0; h < 2; h++)
	{
		halves[h].n_partners = partners->count;
		for (int32_t v = 0; v < partners->count; v++)
			halves[h].partners[v] = (Partner){
				v, 0,
				h == 1 || meeting->share_partners ? (int32_t) partners->most[v] : 0};
		if (!half_prepare(&halves[h], form, &meeting->axes))
			return false;
	}

	double listed =
		count_ways(&halves[0], meeting->share_partners ? n_units : halves[0].n_slots);
	double n_ways = count_ways(&halves[1], n_units);

	if (meeting->share_partners ? n_ways * ceil(listed / MOST_WAYS) > SHARED_WAYS
								: n_ways > SPLIT_WAYS)
		return false;
	for (int32_t v = 0; !meeting->share_partners && v < partners->count; v++)
		hand_over(meeting, v, 0);
	if (!meeting->share_partners)
		take_first_units(meeting, halves[0].n_slots);
	grid_reserve(&meeting->grid, (int32_t) MIN(listed, MOST_WAYS));
	return true;
}

bool
exhaust_step(Meeting *meeting)
{
	Solver *solver = meeting->solver;

	if (!meeting_run(meeting,
					 MEETING_WORK * (int64_t) (meeting->share_partners ? SHARED_WAYS / 2
																	   : MOST_WAYS)))
		return false;
	if (!meeting->share_partners && next_split(meeting))
		return true;
	solver_rule_out(solver, solver->collector->ceilings);
	return false;
}
