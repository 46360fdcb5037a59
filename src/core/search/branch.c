/*
 * branch.c
 *	  Choosing the arc to branch on.
 *
 * The best arc raises the excess most on both sides, as estimated from what it
 * has gained before.  Trying arcs out costs more pivots here than it saves.
 */
#include "branch.h"

static inline double
distance_to(double fraction, int32_t up)
{
	return up ? 1 - fraction : fraction;
}

/* A side that is cut off has gained at least the room that there was. */
void
branch_learn(Pseudocosts *pseudocosts, const Lp *lp, const Decision *decision,
			 LpResult result)
{
	double distance = distance_to(decision->fraction, decision->up);
	double gain = MAX(lp_excess(lp) - decision->excess, 0);
	Gains *records[] = {&pseudocosts->of_arc[decision->id], &pseudocosts->of_all};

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
	const Pseudocosts *pseudocosts;
	const Lp *lp;
	double usual[2]; /* gain for each unit of distance */
	double score;
	Branch best;
} Choice;

static inline void
consider(Choice *choice, int32_t arc)
{
	const Lp *lp = choice->lp;
	const LpArc *bounds = &lp->arcs[arc];
	double gain[2];

	if (!(lp->flow[arc] > bounds->lower + LP_WHOLE &&
		  lp->flow[arc] < bounds->upper - LP_WHOLE))
		return;

	Units split = floor(lp->flow[arc]);
	double fraction = lp->flow[arc] - split;

	if (!(fabs(fraction - 0.5) < 0.5 - LP_WHOLE))
		return;

	const Gains *gains = &choice->pseudocosts->of_arc[bounds->id];

	for (int up = 0; up < 2; up++)
		gain[up] = distance_to(fraction, up) *
				   (gains->sum[up] + BRANCH_PRIOR * choice->usual[up]) /
				   (gains->distance[up] + BRANCH_PRIOR);

	double score = gain[0] * gain[1];

	if (score > choice->score)
	{
		choice->score = score;
		choice->best = (Branch){.arc = arc, .up = gain[1] < gain[0], .split = split};
	}
}

Branch
branch_choose(const Pseudocosts *pseudocosts, const Lp *lp)
{
	const Gains *all = &pseudocosts->of_all;
	Choice choice = {
		.pseudocosts = pseudocosts, .lp = lp, .score = -1, .best = {.arc = -1}};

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

/*
 * The tree's flows follow from the others.  The certificate's rounding grows with their
 * ranges, so the widest is cut to the root of its flow's distance from the far end.
 */
Branch
branch_blindly(const Lp *lp)
{
	Branch branch = {.arc = -1};
	double best = 0;

	for (int32_t arc = 0; arc < lp->counts.n_arcs; arc++)
	{
		const LpArc *bounds = &lp->arcs[arc];
		Units flow = MIN(MAX(rint(lp->flow[arc]), bounds->lower), bounds->upper);
		bool up = flow - bounds->lower > bounds->upper - flow;
		double score = bounds->upper - bounds->lower + 0.5 * up;

		if (bounds->lower == bounds->upper || score <= best || lp_is_link(lp, arc))
			continue;

		Units kept = floor(sqrt(up ? flow - bounds->lower : bounds->upper - flow)) - 1;

		best = score;
		branch = (Branch){arc, up, up ? flow - kept - 1 : flow + kept};
	}
	env_tick(lp->env, lp->counts.n_arcs);
	return branch;
}
