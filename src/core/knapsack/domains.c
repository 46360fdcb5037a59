/*
 * domains.c
 *	  Bound propagation.
 *
 * Sums are made afresh each time, so no rounding builds up, and nothing but the bounds
 * has to be taken back.
 */
#include "domains.h"

static inline void
enqueue(Domains *domains, int32_t constraint)
{
	int32_t count = domains->program->n_constraints;
	int32_t place = domains->head + domains->n_waiting;

	if (domains->is_waiting[constraint])
		return;
	domains->is_waiting[constraint] = true;
	domains->waiting[place < count ? place : place - count] = constraint;
	domains->n_waiting++;
}

static inline int32_t
dequeue(Domains *domains)
{
	int32_t constraint = domains->waiting[domains->head];

	domains->head =
		domains->head + 1 < domains->program->n_constraints ? domains->head + 1 : 0;
	domains->n_waiting--;
	domains->is_waiting[constraint] = false;
	return constraint;
}

Domains
domains_create(Program *program)
{
	Domains domains = {.program = program,
					   .waiting = TAKE(&program->arena, int32_t, program->n_constraints),
					   .is_waiting =
						   TAKE_ZEROED(&program->arena, bool, program->n_constraints)};

	for (int32_t constraint = 0; constraint < program->n_constraints; constraint++)
		enqueue(&domains, constraint);
	return domains;
}

void
domains_free(Domains *domains)
{
	env_free(domains->program->form->env, domains->trail);
}

void
domains_narrow(Domains *domains, int32_t variable, Units lower, Units upper)
{
	const Program *program = domains->program;
	Variable *bounds = &program->variables[variable];

	if (lower <= bounds->lower && upper >= bounds->upper)
		return;
	RESERVE(program->form->env, domains->trail, domains->n_changes + 1);
	domains->trail[domains->n_changes++] =
		(Change){variable, {bounds->lower, bounds->upper}};
	bounds->lower = MAX(bounds->lower, lower);
	bounds->upper = MIN(bounds->upper, upper);
	for (int32_t use = program->first_use[variable];
		 use < program->first_use[variable + 1]; use++)
		enqueue(domains, program->uses[use].index);
	env_tick(program->form->env, 8);
}

void
domains_undo(Domains *domains, int32_t n_changes)
{
	while (domains->n_waiting > 0)
		dequeue(domains);
	while (domains->n_changes > n_changes)
	{
		const Change *change = &domains->trail[--domains->n_changes];

		domains->program->variables[change->variable].lower = change->before.lower;
		domains->program->variables[change->variable].upper = change->before.upper;
	}
}

Activity
domains_activity(const Program *program, int32_t constraint)
{
	const Entry *first = program->entries + program->first_entry[constraint];
	const Entry *end = program->entries + program->first_entry[constraint + 1];
	double grid = program->constraints[constraint].grid;
	double magnitudes[2] = {0, 0};
	Activity activity = {0};

	for (const Entry *entry = first; entry < end; entry++)
	{
		double at_lower = entry->value * program->variables[entry->index].lower;
		double at_upper = entry->value * program->variables[entry->index].upper;
		double least = MIN(at_lower, at_upper);
		double most = MAX(at_lower, at_upper);

		activity.least += least;
		activity.most += most;
		activity.widest = MAX(activity.widest, most - least);
		magnitudes[0] += fabs(least);
		magnitudes[1] += fabs(most);
	}

	/* A value in steps has itself been summed from the costs. */
	double unit = (double) (end - first + program->form->n_costs + 4) * DBL_EPSILON;
	double exact = grid > 0 ? MIN(grid, 1) * EXACT_LIMIT / 4 : 0;

	activity.rounding = magnitudes[0] < exact ? 0 : unit * magnitudes[0];
	activity.rounding_most = magnitudes[1] < exact ? 0 : unit * magnitudes[1];
	env_tick(program->form->env, (end - first) + 4);
	return activity;
}

/* No variable can take the sum further than this from its least (1), or its most (-1). */
static void
narrow_by_slack(Domains *domains, int32_t constraint, double slack, int sign)
{
	const Program *program = domains->program;

	for (int32_t i = program->first_entry[constraint];
		 i < program->first_entry[constraint + 1]; i++)
	{
		const Variable *variable = &program->variables[program->entries[i].index];
		double value = sign * program->entries[i].value;

		if (fabs(value) * (variable->upper - variable->lower) <= slack)
			continue;

		Units leeway = floor(slack / fabs(value) * (1 + 4 * DBL_EPSILON));

		domains_narrow(domains, program->entries[i].index,
					   value < 0 ? variable->upper - leeway : -INFINITY,
					   value > 0 ? variable->lower + leeway : INFINITY);
	}
}

static bool
propagate(Domains *domains, int32_t index)
{
	const Constraint *constraint = &domains->program->constraints[index];

	if (constraint->most == INFINITY)
		return true;

	Activity activity = domains_activity(domains->program, index);
	double above = constraint->most - activity.least + activity.rounding;
	double below = activity.most - constraint->least + activity.rounding_most;

	if (above < 0 || below < 0)
		return false;

	/* If that changes anything, the constraint waits again for its other end. */
	int32_t n_changes = domains->n_changes;

	if (activity.widest > above)
		narrow_by_slack(domains, index, above, 1);
	if (activity.widest > below && domains->n_changes == n_changes)
		narrow_by_slack(domains, index, below, -1);
	return true;
}

/* Wide ranges can shrink by a unit at a time, so it gives up after a while. */
bool
domains_propagate(Domains *domains)
{
	int64_t n_left = PROPAGATION_PASSES * (int64_t) domains->program->n_constraints;

	while (domains->n_waiting > 0 && n_left-- > 0)
		if (!propagate(domains, dequeue(domains)))
			return false;
	return true;
}
