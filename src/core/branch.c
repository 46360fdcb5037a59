/*
 * branch.c
 *	  Choosing the pair to branch on.
 *
 * The best pair raises the excess most on both sides.  That is estimated from
 * what each move has gained before, and tried out for those with no history.
 */
#include "search.h"

#define FRACTIONAL 1e-7
#define RELIABLE 1    /* observations on each side, after which the estimate is trusted */
#define MOST_TRIALS 4 /* at one node */
#define TRIAL_PIVOTS 20

static inline double
distance_to(double before, int32_t flow)
{
	return flow ? 1 - before : before;
}

/* A branch that is cut off has gained more than the room that there was. */
static double
observe(Search *search, const Decision *decision, LpResult result)
{
	double distance = distance_to(decision->before, decision->flow);
	double gain = MAX(lp_excess(&search->core.lp) - decision->excess, 0);

	if (result == LP_CUT_OFF)
		gain = MAX(gain, -decision->excess);
	if (distance > FRACTIONAL && distance < 1 && isfinite(gain))
	{
		Gains *all[] = {&search->gains[decision->move], &search->all_gains};

		for (int i = 0; i < 2; i++)
		{
			all[i]->sum[decision->flow] += gain;
			all[i]->count[decision->flow] += distance;
		}
	}
	return gain;
}

void
branch_learn(Search *search, const Decision *decision, LpResult result)
{
	observe(search, decision, result);
}

static double
estimate(const Search *search, int32_t arc, int32_t flow)
{
	const Lp *lp = &search->core.lp;
	const Gains *gains = &search->gains[lp->arcs[arc].move];

	if (gains->count[flow] == 0)
		gains = &search->all_gains;
	return distance_to(lp->flow[arc], flow) *
		   (gains->count[flow] > 0 ? gains->sum[flow] / gains->count[flow] : 1);
}

static inline double
score(const Lp *lp, const double gain[2])
{
	double least = 1e-4 * fabs(lp_excess(lp)) + 1e-12;

	return MAX(gain[0], least) * MAX(gain[1], least);
}

static inline void
consider(Search *search, int32_t arc, int32_t *count)
{
	const Lp *lp = &search->core.lp;

	if (arc < 0 || lp->flow[arc] < FRACTIONAL || lp->flow[arc] > 1 - FRACTIONAL ||
		lp->arcs[arc].lower == lp->arcs[arc].upper ||
		lp->arcs[arc].move >= search->core.n_pair_moves)
		return;

	double gain[2] = {estimate(search, arc, 0), estimate(search, arc, 1)};

	heap_insert(search->candidates, (*count)++, (QueueEntry){-score(lp, gain), arc});
}

/* Returns the flow that is cut off, or -1. */
static int32_t
try_both(Search *search, char *snapshot, int32_t arc, double gain[2])
{
	Lp *lp = &search->core.lp;
	Decision trial = {
		.move = lp->arcs[arc].move, .before = lp->flow[arc], .excess = lp_excess(lp)};

	for (int turn = 0; turn < 2; turn++)
	{
		trial.flow = turn ^ (trial.before < 0.5);
		lp_fix(lp, arc, trial.flow);

		LpResult result = simplex_solve(lp, TRIAL_PIVOTS);

		gain[trial.flow] = observe(search, &trial, result);
		lp_load(lp, snapshot);
		if (result == LP_CUT_OFF)
			return trial.flow;
	}
	return -1;
}

Branch
branch_choose(Search *search, char *snapshot)
{
	const Lp *lp = &search->core.lp;
	Queue queue = {.entries = search->candidates};
	Branch best = {.arc = -1};
	double best_score = -1;

	for (int32_t i = 1; i < lp->counts.n_nodes; i++)
		consider(search, lp->nodes[lp->order[i]].link, &queue.size);
	for (int slot = 1; slot < lp->n_rows; slot++)
		consider(search, lp->slots[slot], &queue.size);
	env_tick(lp->env, lp->counts.n_nodes + 8 * (int64_t) queue.size);
	for (int n_trials = 0; queue.size > 0 && n_trials < MOST_TRIALS; n_trials++)
	{
		int32_t arc = queue_pop(&queue).item;
		const Gains *gains = &search->gains[lp->arcs[arc].move];
		double gain[2] = {estimate(search, arc, 0), estimate(search, arc, 1)};

		if (MIN(gains->count[0], gains->count[1]) < RELIABLE * 0.01)
		{
			int32_t cut_off = try_both(search, snapshot, arc, gain);

			if (cut_off >= 0)
				return (Branch){.arc = arc, .flow = !cut_off, .is_forced = true};
		}
		if (score(lp, gain) > best_score || best.arc < 0)
		{
			best_score = score(lp, gain);
			best = (Branch){.arc = arc, .flow = gain[1] < gain[0]};
		}
	}
	return best;
}
