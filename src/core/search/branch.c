/*
 * branch.c
 *	  Choosing the arc to branch on.
 *
 * The best arc raises the excess most on both sides, as estimated from what it
 * has gained before.  Trying arcs out costs more pivots here than it saves.
 */
#include "lp_tree.h"

#define PRIOR 0.3 /* the distance for which an arc is presumed to gain the usual */

static inline double
distance_to(double fraction, int32_t up)
{
	return up ? 1 - fraction : fraction;
}

/* A side that is cut off has gained at least the room that there was. */
void
branch_learn(Search *search, const Decision *decision, LpResult result)
{
	double distance = distance_to(decision->fraction, decision->up);
	double gain = MAX(lp_excess(&search->core.lp) - decision->excess, 0);
	Gains *records[] = {&search->gains[decision->id], &search->all_gains};

	if (result == LP_CUT_OFF)
		gain = MAX(gain, -decision->excess);
	if (!(distance > LP_WHOLE && distance < 1 && isfinite(gain)))
		return;
	for (int i = 0; i < 2; i++)
	{
		records[i]->sum[decision->up] += gain;
		records[i]->distance[decision->up] += distance;
	}
}

typedef struct Choice
{
	const Search *search;
	double usual[2]; /* gain for each unit of distance */
	double score;
	Branch best;
} Choice;

static inline void
consider(Choice *choice, int32_t arc)
{
	const Lp *lp = &choice->search->core.lp;
	double fraction = lp->flow[arc] - lp->arcs[arc].lower;
	double gain[2];

	if (!(fabs(fraction - 0.5) < 0.5 - LP_WHOLE) || !lp_is_binary(lp, arc))
		return;

	const Gains *gains = &choice->search->gains[lp->arcs[arc].id];

	for (int up = 0; up < 2; up++)
		gain[up] = distance_to(fraction, up) *
				   (gains->sum[up] + PRIOR * choice->usual[up]) /
				   (gains->distance[up] + PRIOR);

	double score = gain[0] * gain[1];

	if (score > choice->score)
	{
		choice->score = score;
		choice->best = (Branch){.arc = arc, .up = gain[1] < gain[0]};
	}
}

Branch
branch_choose(const Search *search)
{
	const Lp *lp = &search->core.lp;
	const Gains *all = &search->all_gains;
	Choice choice = {.search = search, .score = -1, .best = {.arc = -1}};

	for (int up = 0; up < 2; up++)
		choice.usual[up] = all->sum[up] > 0 ? all->sum[up] / all->distance[up] : 1;
	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		consider(&choice, lp->nodes[lp->order[i]].link);
	for (int slot = 1; slot < lp->n_rows; slot++)
		if (lp->slots[slot] >= 0)
			consider(&choice, lp->slots[slot]);
	env_tick(lp->env, lp->counts.n_nodes);
	return choice.best;
}
