/*
 * domain.c
 *	  Changing bounds, taking them back, and drawing the constraints' conclusions.
 */
#include "domain.h"

#define LEAST_NARROWING 16 /* a wide range must lose one part in so many */

static inline void
queue_if_tight(Domain *domain, int32_t constraint, int end)
{
	Activity *activity = &domain->activities[constraint];

	if (activity->slack[end] < activity->swing && !activity->is_queued[end])
	{
		activity->is_queued[end] = true;
		domain->queue[domain->n_queued++] = 2 * constraint + end;
	}
}

static Activity
first_activity(const Program *program, const Constraint *constraint)
{
	Activity activity = {.slack = {-constraint->ends[LOWER], constraint->ends[UPPER]}};

	if (constraint->mass >= LARGEST_MASS)
		return (Activity){.slack = {UNBOUNDED, UNBOUNDED}};
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		const Whole *ends = program->variables[entry->index].ends;

		activity.slack[UPPER] -= entry->value * ends[entry->value < 0];
		activity.slack[LOWER] += entry->value * ends[entry->value > 0];
		activity.swing =
			MAX(activity.swing, whole_abs(entry->value) * (ends[UPPER] - ends[LOWER]));
	}
	env_tick(program->env, 2 * (int64_t) constraint->count + 4);
	return activity;
}

Domain
domain_create(Program *program)
{
	Arena *arena = &program->arena;
	size_t n_bounds = 2 * (size_t) program->n_variables;
	Domain domain = {
		.program = program,
		.env = program->env,
		.bounds = arena_take(arena, n_bounds * sizeof(Whole)),
		.last_change = arena_take(arena, n_bounds * sizeof(int32_t)),
		.activities = TAKE(arena, Activity, program->first_cut),
		.queue = TAKE(arena, int32_t, 2 * (size_t) program->first_cut),
		.nogoods = {.watchers = arena_take(arena, n_bounds * sizeof(int32_t))},
		.causes = TAKE(arena, Cause, program->n_variables + 1),
		.activity = TAKE_ZEROED(arena, double, program->n_variables),
		.bump = 1};

	for (int32_t j = 0; j < program->n_variables; j++)
		for (int end = LOWER; end <= UPPER; end++)
		{
			domain.bounds[j][end] = program->variables[j].ends[end];
			domain.last_change[j][end] = domain.nogoods.watchers[j][end] = -1;
			env_tick(domain.env, 1);
		}
	for (int32_t c = 0; c < program->first_cut; c++)
	{
		domain.activities[c] = first_activity(program, &program->constraints[c]);
		queue_if_tight(&domain, c, LOWER);
		queue_if_tight(&domain, c, UPPER);
	}
	return domain;
}

void
domain_free(Domain *domain)
{
	ENV_FREE_ALL(domain->env, domain->trail, domain->level_start, domain->marked,
				 domain->bumped, domain->nogoods.items, domain->nogoods.literals);
}

void
domain_change(Domain *domain, Literal literal, int32_t reason)
{
	const Program *program = domain->program;
	int32_t j = literal.variable;
	Whole old = domain->bounds[j][literal.end];

	va_assert(!domain_implies(domain, literal) && !domain_excludes(domain, literal));
	if (domain->n_changes % 64 == 0)
		RESERVE(domain->env, domain->trail, domain->n_changes + 64);
	domain->trail[domain->n_changes] = (Change){
		literal, old, domain->last_change[j][literal.end], reason, domain->level, false};
	domain->last_change[j][literal.end] = domain->n_changes++;
	domain->bounds[j][literal.end] = literal.value;
	for (const Entry *use = program->uses + program->first_use[j];
		 use < program->uses + program->first_use[j + 1]; use++)
	{
		Whole change = use->value * (literal.value - old);

		domain->activities[use->index].slack[change > 0] -= whole_abs(change);
		queue_if_tight(domain, use->index, change > 0);
	}
	env_tick(domain->env, 2 * (program->first_use[j + 1] - program->first_use[j]) + 4);
}

void
domain_open_level(Domain *domain)
{
	RESERVE(domain->env, domain->level_start, domain->level + 1);
	domain->level_start[domain->level++] = domain->n_kept = domain->n_changes;
	domain->n_bumped = 0;
}

void
domain_decide(Domain *domain, Literal literal)
{
	domain_open_level(domain);
	domain_change(domain, literal, UNEXPLAINED);
}

bool
domain_narrow(Domain *domain, Literal literal)
{
	if (domain_excludes(domain, literal))
		return false;
	if (!domain_implies(domain, literal))
		domain_change(domain, literal, UNEXPLAINED);
	return true;
}

/* What is still tight stays in the queue: a ceiling may have fallen since it was seen. */
void
domain_backtrack(Domain *domain, int32_t level)
{
	const Program *program = domain->program;

	va_assert(domain->n_marked == 0);
	while (level < domain->level && domain->n_changes > domain->level_start[level])
	{
		const Change *change = &domain->trail[--domain->n_changes];
		int32_t j = change->literal.variable;

		for (const Entry *use = program->uses + program->first_use[j];
			 use < program->uses + program->first_use[j + 1]; use++)
		{
			Whole undone = use->value * (change->literal.value - change->old);

			domain->activities[use->index].slack[undone > 0] += whole_abs(undone);
		}
		domain->bounds[j][change->literal.end] = change->old;
		domain->last_change[j][change->literal.end] = change->previous;
		env_tick(domain->env, program->first_use[j + 1] - program->first_use[j] + 2);
	}
	domain->level = level;
	domain->n_kept = MIN(domain->n_kept, domain->n_changes);
	domain->n_propagated = MIN(domain->n_propagated, domain->n_changes);
}

void
domain_set_most(Domain *domain, int32_t c, Whole most)
{
	Constraint *constraint = &domain->program->constraints[c];
	Whole *slack = &domain->activities[c].slack[UPPER];

	if (constraint->mass < LARGEST_MASS)
		*slack = *slack - constraint->ends[UPPER] + most;
	constraint->ends[UPPER] = most;
	queue_if_tight(domain, c, UPPER);
}

static void
propagate_constraint(Domain *domain, int32_t reason, Whole slack)
{
	const Program *program = domain->program;
	const Constraint *constraint = &program->constraints[reason / 2];

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		const Whole *bounds = domain->bounds[entry->index];
		Whole range = bounds[UPPER] - bounds[LOWER];
		Whole size = whole_abs(entry->value);

		if (size * range <= slack)
			continue;

		Whole left = size > slack ? 0 : slack / size;
		int end = (entry->value > 0) == (reason % 2 == UPPER);

		if (range - left >= range / LEAST_NARROWING)
			domain_change(
				domain,
				(Literal){entry->index, end,
						  end == UPPER ? bounds[LOWER] + left : bounds[UPPER] - left},
				reason);
	}
	env_tick(domain->env, constraint->count / 2 + 4);
}

bool
domain_propagate(Domain *domain, bool explains)
{
	for (int32_t next = 0;;)
	{
		while (domain->nogoods.count > 0 && domain->n_propagated < domain->n_changes)
			if (!nogoods_propagate(domain, domain->trail[domain->n_propagated++].literal,
								   explains))
				return false;
		domain->n_propagated = domain->n_changes;
		if (domain->n_queued == 0)
			return true;

		/* Going round the queue gives each its turn, and so the shorter explanations. */
		next = next < domain->n_queued ? next : 0;

		int32_t reason = domain->queue[next];
		Activity *activity = &domain->activities[reason / 2];
		Whole slack = activity->slack[reason % 2];

		if (slack < 0)
		{
			if (explains)
				conflict_explain(domain, reason, NULL, domain->n_changes);
			return false;
		}
		domain->queue[next++] = domain->queue[--domain->n_queued];
		activity->is_queued[reason % 2] = false;
		if (slack < activity->swing)
			propagate_constraint(domain, reason, slack);
	}
}
