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
branch_learn(Pseudocosts *pseudocosts, const Network *network, const Decision *decision,
			 NetworkResult result)
{
	double distance = distance_to(decision->fraction, decision->up);
	double gain = MAX(network_excess(network) - decision->excess, 0);
	Gains *records[] = {&pseudocosts->of_arc[decision->id], &pseudocosts->of_all};

	if (result == NETWORK_CUT_OFF)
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
	const Network *network;
	double usual[2]; /* gain for each unit of distance */
	double score;
	Branch best;
} Choice;

static inline void
consider(Choice *choice, int32_t arc)
{
	const Network *network = choice->network;
	const NetworkArc *bounds = &network->arcs[arc];
	double gain[2];

	if (!(network->flow[arc] > bounds->lower + LP_WHOLE &&
		  network->flow[arc] < bounds->upper - LP_WHOLE))
		return;

	Units split = floor(network->flow[arc]);
	double fraction = network->flow[arc] - split;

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
branch_choose(const Pseudocosts *pseudocosts, const Network *network)
{
	const Gains *all = &pseudocosts->of_all;
	Choice choice = {
		.pseudocosts = pseudocosts, .network = network, .score = -1, .best = {.arc = -1}};

	for (int up = 0; up < 2; up++)
		choice.usual[up] = all->sum[up] > 0 ? all->sum[up] / all->distance[up] : 1;
	for (int32_t i = 1; i < network->counts.n_nodes; i++)
		consider(&choice, network->nodes[network->order[i]].link);
	for (int slot = 1; slot < network->n_rows; slot++)
		if (network->slots[slot] >= 0)
			consider(&choice, network->slots[slot]);
	env_tick(network->env, network->counts.n_nodes);
	return choice.best;
}

/*
 * The tree's flows follow from the others.  The certificate's rounding grows with their
 * ranges, so the widest is cut to the root of its flow's distance from the far end.
 */
Branch
branch_blindly(const Network *network)
{
	Branch branch = {.arc = -1};
	double best = 0;

	for (int32_t arc = 0; arc < network->counts.n_arcs; arc++)
	{
		const NetworkArc *bounds = &network->arcs[arc];
		Units flow = MIN(MAX(rint(network->flow[arc]), bounds->lower), bounds->upper);
		bool up = flow - bounds->lower > bounds->upper - flow;
		double score = bounds->upper - bounds->lower + 0.5 * up;

		if (bounds->lower == bounds->upper || score <= best ||
			network_is_link(network, arc))
			continue;

		Units kept = floor(sqrt(up ? flow - bounds->lower : bounds->upper - flow)) - 1;

		best = score;
		branch = (Branch){arc, up, up ? flow - kept - 1 : flow + kept};
	}
	env_tick(network->env, network->counts.n_arcs);
	return branch;
}
