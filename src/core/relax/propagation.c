/*
 * propagation.c
 *	  A search that needs no relaxation: propagation, nogoods and restarts.
 *
 * It decides on the variable that has been in most conflicts of late, and gives it the
 * value that it had last, or at first in the linear relaxation.  Where the constraints
 * are hard to meet and the costs say little, its nodes are a hundred times cheaper.
 */
#include "core/base/order.h"
#include "relax.h"

#define RESTART_CONFLICTS 64 /* times a term of Luby's sequence */

typedef struct Guide
{
	Queue order;     /* of the variables, by their activity when they were put in */
	double *entered; /* by variable: that activity; or -1 if it is not in */
	Whole *phases;
	int32_t n_seen; /* of the changes on the trail */
	int32_t *seen;  /* their variables */
	double bump;
	int64_t n_conflicts; /* since the last restart */
	uint64_t luby[2];
} Guide;

/* Wide extras and carries follow from the pairs, and would be tried value by value. */
static inline bool
is_decided_on(const Program *program, int32_t j)
{
	Pair pair = program->variables[j].pair;

	return pair.id == EXTRA ? program->solver->form->extras[pair.worker].kind == EXTRA_USE
							: pair.id != CARRY;
}

static void
enter(Tree *tree, Guide *guide, int32_t j)
{
	double activity = tree->domain.activity[j];

	if (guide->entered[j] == activity || !is_decided_on(tree->program, j))
		return;
	guide->entered[j] = activity;
	queue_push(tree->env, &guide->order, -activity, j);
	env_tick(tree->env, 8);
}

static void
enter_all(Tree *tree, Guide *guide)
{
	guide->order.size = 0;
	for (int32_t j = 0; j < tree->program->n_variables; j++)
	{
		guide->entered[j] = -1;
		enter(tree, guide, j);
	}
}

static void
create(Tree *tree)
{
	Program *program = tree->program;
	Guide *guide = tree->state = TAKE(&program->arena, Guide, 1);

	*guide = (Guide){.entered = TAKE(&program->arena, double, program->n_variables),
					 .phases = TAKE(&program->arena, Whole, program->n_variables),
					 .luby = {1, 1}};
	for (int32_t j = 0; j < program->n_variables; j++)
	{
		const Variable *variable = &program->variables[j];
		double guess = MAX(MIN(variable->guess, (double) variable->ends[UPPER]),
						   (double) variable->ends[LOWER]);

		guide->phases[j] = (Whole) ceil(guess - 0.01);
		tree->domain.activity[j] = 1e-3 * MIN(guess - (double) variable->ends[LOWER], 1);
	}
	enter_all(tree, guide);
}

static void
release(Tree *tree)
{
	Guide *guide = tree->state;

	ENV_FREE_ALL(tree->env, guide->order.entries, guide->seen);
}

static void
follow_trail(Tree *tree, Guide *guide)
{
	const Domain *domain = &tree->domain;

	RESERVE(tree->env, guide->seen, domain->n_changes + 1);
	for (; guide->n_seen < domain->n_changes; guide->n_seen++)
	{
		int32_t j = guide->seen[guide->n_seen] =
			domain->trail[guide->n_seen].literal.variable;

		guide->phases[j] = MAX(MIN(guide->phases[j], domain->bounds[j][UPPER]),
							   domain->bounds[j][LOWER]);
	}
}

static void
resume(Tree *tree)
{
	Guide *guide = tree->state;
	const Domain *domain = &tree->domain;

	guide->n_conflicts++;
	while (guide->n_seen > domain->n_kept)
		enter(tree, guide, guide->seen[--guide->n_seen]);
	for (int32_t i = 0; i < domain->n_bumped; i++)
		enter(tree, guide, domain->bumped[i]);
	if (domain->bump < guide->bump || guide->order.size > 4 * tree->program->n_variables)
		enter_all(tree, guide);
	guide->bump = domain->bump;
}

/* The next term of Luby's sequence, by Knuth's reluctant doubling. */
static bool
restart_is_due(Guide *guide)
{
	uint64_t *luby = guide->luby;

	if (guide->n_conflicts < RESTART_CONFLICTS * (int64_t) luby[1])
		return false;
	guide->n_conflicts = 0;
	if ((luby[0] & -luby[0]) == luby[1])
	{
		luby[0]++;
		luby[1] = 1;
	}
	else
		luby[1] *= 2;
	return true;
}

static Verdict
visit(Tree *tree, Literal *split)
{
	Guide *guide = tree->state;
	const Domain *domain = &tree->domain;

	follow_trail(tree, guide);
	if (restart_is_due(guide) && domain->level > 0)
		return NODE_RESTART;
	while (guide->order.size > 0)
	{
		QueueEntry top = guide->order.entries[0];
		int32_t j = top.item;
		const Whole *bounds = domain->bounds[j];
		bool is_current = guide->entered[j] == -top.key;

		if (is_current && bounds[LOWER] < bounds[UPPER])
		{
			Whole phase = MIN(guide->phases[j], bounds[UPPER]);

			*split = phase > bounds[LOWER] ? (Literal){j, LOWER, phase}
										   : (Literal){j, UPPER, bounds[LOWER]};
			return NODE_SPLIT;
		}
		if (is_current)
			guide->entered[j] = -1;
		queue_pop(&guide->order);
		env_tick(tree->env, 12);
	}
	return tree_split_blindly(tree, split);
}

const Relaxation no_relaxation = {PART_PROPAGATION, true, create, visit,
								  resume,           NULL, release};
