/*
 * conflict.c
 *	  Finding the few bounds that a dead end depends on.
 *
 * Every conflict is a sum that is too high, be it a constraint's or a relaxation's.  Its
 * excess shows which bounds could go back to the root's without mending it.  The others
 * are replaced by their reasons, the latest first, until one is left of the last level
 * (Marques-Silva and Sakallah; Achterberg).
 */
#include "core/base/order.h"
#include "domain.h"

#define ACTIVITY_DECAY 0.95

static void
mark(Domain *domain, int32_t place)
{
	Change *change = &domain->trail[place];

	if (change->is_marked || change->level == 0)
		return;
	RESERVE(domain->env, domain->marked, domain->n_marked + 1);
	change->is_marked = true;
	domain->marked[domain->n_marked++] = place;
	domain->activity[change->literal.variable] += domain->bump;
	RESERVE(domain->env, domain->bumped, domain->n_bumped + 1);
	domain->bumped[domain->n_bumped++] = change->literal.variable;
}

Whole
conflict_add_term(Domain *domain, int32_t *n_causes, int32_t variable, double value,
				  int32_t before)
{
	int end = value < 0;
	int32_t place = domain->last_change[variable][end];
	Whole bound = domain->bounds[variable][end];

	for (; place >= before; place = domain->trail[place].previous)
		bound = domain->trail[place].old;

	Whole at_root = bound;

	for (int32_t i = place; i >= 0 && domain->trail[i].level > 0;
		 i = domain->trail[i].previous)
		at_root = domain->trail[i].old;
	if (at_root != bound)
		domain->causes[(*n_causes)++] =
			(Cause){place, value * (double) (bound - at_root)};
	return bound;
}

static bool
gain_precedes(const void *context, int32_t a, int32_t b)
{
	const Cause *causes = context;

	return causes[a].gain != causes[b].gain ? causes[a].gain < causes[b].gain
											: causes[a].change > causes[b].change;
}

void
conflict_mark_causes(Domain *domain, int32_t n_causes, double excess)
{
	Cause *causes = domain->causes;
	int32_t n_slight = 0;

	domain->has_conflict = true;
	excess *= 1 - 0x1p-30;
	for (int32_t i = 0; i < n_causes; i++)
		if (causes[i].gain < excess && !domain->trail[causes[i].change].is_marked)
			causes[n_slight++] = causes[i];
		else
			mark(domain, causes[i].change);
	if (n_slight > 1)
		sort_records(domain->env, causes, sizeof(Cause), n_slight, gain_precedes);
	for (int32_t i = 0; i < n_slight; i++)
		if ((excess -= causes[i].gain) <= 0)
			mark(domain, causes[i].change);
	env_tick(domain->env, 2 * (int64_t) n_causes);
}

static void
explain_constraint(Domain *domain, int32_t reason, const Literal *assumed, int32_t before)
{
	const Program *program = domain->program;
	const Constraint *constraint = &program->constraints[reason / 2];
	Whole sign = reason % 2 == UPPER ? 1 : -1;
	Whole excess = -sign * constraint->ends[reason % 2];
	int32_t n_causes = 0;

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
		excess += sign * entry->value *
				  (assumed && entry->index == assumed->variable
					   ? assumed->value
					   : conflict_add_term(domain, &n_causes, entry->index,
										   (double) (sign * entry->value), before));
	env_tick(domain->env, 2 * (int64_t) constraint->count);
	va_assert(excess > 0);
	conflict_mark_causes(domain, n_causes, (double) excess);
}

/* Each literal is marked where it first held. */
static void
explain_nogood(Domain *domain, Nogood *nogood, const Literal *assumed)
{
	const Literal *literals = domain->nogoods.literals + nogood->first;

	nogood->is_used = domain->has_conflict = true;
	for (const Literal *literal = literals; literal < literals + nogood->count; literal++)
	{
		int32_t place = domain->last_change[literal->variable][literal->end];

		if (assumed && literal->variable == assumed->variable &&
			literal->end == assumed->end)
			continue;
		while (place >= 0 &&
			   (literal->end == LOWER ? domain->trail[place].old >= literal->value
									  : domain->trail[place].old <= literal->value))
			place = domain->trail[place].previous;
		if (place >= 0)
			mark(domain, place);
	}
	env_tick(domain->env, 2 * (int64_t) nogood->count);
}

void
conflict_explain(Domain *domain, int32_t reason, const Literal *assumed, int32_t before)
{
	if (reason >= 0)
		explain_constraint(domain, reason, assumed, before);
	else
		explain_nogood(domain, &domain->nogoods.items[BY_NOGOOD(reason)], assumed);
}

/* Resolves the marked changes of the level, and returns whether the list stayed short. */
static bool
resolve_level(Domain *domain, int32_t level, int32_t longest)
{
	int32_t end = level < domain->level ? domain->level_start[level] : domain->n_changes;
	int32_t n_counted = 0;
	int32_t n_open = 0; /* of the level */
	int32_t n_below = 0;

	for (int32_t place = end - 1; place >= domain->level_start[level - 1]; place--)
	{
		Change *change = &domain->trail[place];

		for (; n_counted < domain->n_marked; n_counted++)
			*(domain->trail[domain->marked[n_counted]].level == level ? &n_open
																	  : &n_below) += 1;
		if (n_open <= 1 || n_below > longest)
			break;
		if (!change->is_marked)
			continue;
		if (change->reason == UNEXPLAINED)
			continue;

		Literal assumed = literal_negated(change->literal);

		n_open--;
		change->is_marked = false;
		conflict_explain(domain, change->reason, &assumed, place);
	}
	return n_below <= longest;
}

/* Leaves the changes that are still marked, the latest first, and one for each bound. */
static void
list_marked(Domain *domain)
{
	int32_t count = 0;

	for (int32_t i = 0; i < domain->n_marked; i++)
	{
		const Change *change = &domain->trail[domain->marked[i]];

		for (int32_t weaker = change->previous; change->is_marked && weaker >= 0;
			 weaker = domain->trail[weaker].previous)
			domain->trail[weaker].is_marked = false;
	}
	for (int32_t i = 0; i < domain->n_marked; i++)
	{
		Change *change = &domain->trail[domain->marked[i]];

		if (change->is_marked)
			domain->marked[count++] = -domain->marked[i];
		change->is_marked = false;
	}
	sort_items(domain->env, domain->marked, count, NULL, NULL);
	for (int32_t i = 0; i < count; i++)
		domain->marked[i] *= -1;
	domain->n_marked = count;
}

static void
decay_activity(Domain *domain)
{
	domain->bump /= ACTIVITY_DECAY;
	if (domain->bump < 1e100)
		return;
	for (int32_t j = 0; j < domain->program->n_variables; j++)
		domain->activity[j] /= domain->bump;
	domain->bump = 1;
}

Lesson
conflict_analyse(Domain *domain, int32_t longest)
{
	Lesson lesson = {.nogood = -1};

	for (int32_t i = 0; i < domain->n_marked; i++)
		lesson.level = MAX(lesson.level, domain->trail[domain->marked[i]].level);

	bool is_short = lesson.level > 0 && resolve_level(domain, lesson.level, longest);
	int32_t n_levels = 1;

	list_marked(domain);
	if (is_short && domain->n_marked > 0 && domain->n_marked <= longest)
	{
		for (int32_t i = 1; i < domain->n_marked; i++)
			n_levels += domain->trail[domain->marked[i]].level !=
						domain->trail[domain->marked[i - 1]].level;
		lesson.level = domain->trail[domain->marked[0]].level;
		lesson.unit_level =
			domain->n_marked > 1 ? domain->trail[domain->marked[1]].level : 0;
		lesson.nogood = nogoods_add(domain, n_levels);
	}
	domain->n_marked = 0;
	domain->has_conflict = false;
	decay_activity(domain);
	return lesson;
}
