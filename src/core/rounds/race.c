/*
 * race.c
 *	  Sharing the work among the relaxations, by the rounds that they win.
 *
 * No relaxation is best for all problems, and the size of a problem does not tell which
 * is.  So they race, each on a tree of its own.  Rounds grow geometrically, so the small
 * early ones show cheaply who should have most of the later ones.
 */
#include "core/knapsack/node.h"
#include "core/network/node.h"
#include "core/relax/relax.h"
#include "round.h"

static const Part parts[N_RACERS] = {PART_NETWORK, PART_SIMPLEX, PART_KNAPSACKS,
									 PART_PROPAGATION};

Race
race_create(Solver *solver, Core *core)
{
	Race race = {.solver = solver, .core = core, .root = {.solver = solver}};

	race_handicap(&race);
	return race;
}

void
race_free(Race *race)
{
	root_free(&race->root);
}

void
race_handicap(Race *race)
{
	const Solver *solver = race->solver;
	const Form *form = solver->form;
	double *shares = race->shares;
	bool has_sparse = solver->oracle->needs_sparse_rows;
	bool has_sums = has_sparse || form->instance->totals_column >= 0; /* that bind */
	double total = 0;

	for (int k = 0; k < form->n_costs; k++)
		has_sums |= solver->oracle->weights[k] > 0 && solver->goal->terms[k].is_limit;
	shares[RACER_NETWORK] = !has_sparse;
	shares[RACER_LINEAR] = has_sums ? 1 : LEAST_SHARE;
	shares[RACER_KNAPSACK] = has_sparse && form->pair_most <= 1 && !form->has_level;
	shares[RACER_PROPAGATION] = !has_sums || form->pair_most > 1 ? 0
								: form->has_level                ? 1
																 : PROPAGATION_SHARE;
	for (Racer racer = 0; racer < N_RACERS; racer++)
		total += shares[racer] *= part_is_on(solver->env, parts[racer]);
	if (total == 0)
		shares[RACER_PROPAGATION] = 1;
	memcpy(race->first_shares, shares, sizeof(race->shares));
}

Racer
race_leader(const Race *race)
{
	Racer leader = 0;

	for (Racer racer = 1; racer < N_RACERS; racer++)
		leader = race->shares[racer] > race->shares[leader] ? racer : leader;
	return leader;
}

/*
 * A winner that has all the work would go on winning, so now and then the rest get more.
 */
void
race_reward(Race *race, Racer winner)
{
	int64_t work = race->core->work - race->core->first_work;
	bool is_rematch = work > race->next_rematch;

	for (Racer racer = 0; racer < N_RACERS; racer++)
	{
		double *share = &race->shares[racer];

		*share = racer == winner ? 1 : MAX(*share / 2, MIN(*share, LEAST_SHARE));
		if (is_rematch)
			*share = MAX(*share, race->first_shares[racer] * REMATCH_SHARE);
	}
	if (is_rematch)
		race->next_rematch = REMATCH_GROWTH * work;
}

const Relaxation *
race_relaxation(Racer racer)
{
	return racer == RACER_LINEAR     ? &linear_relaxation
		   : racer == RACER_KNAPSACK ? &knapsack_relaxation
									 : &no_relaxation;
}

Tree *
race_plant(Race *race, Racer racer, const Plan *base, const Moves *moves,
		   const double *ceilings, bool is_complete)
{
	if (moves->count == 0)
		return NULL;
	if (racer != RACER_NETWORK)
		return root_plant_apart(&race->root, base, moves, ceilings, is_complete,
								race_relaxation(racer));

	Part outer = part_enter(race->solver->env, PART_NETWORK);
	Tree *tree = network_tree_create(race->solver, base, moves, ceilings);

	part_leave(race->solver->env, outer);
	return tree;
}
