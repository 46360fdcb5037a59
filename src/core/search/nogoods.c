/*
 * nogoods.c
 *	  Keeping what the conflicts have taught, and applying it.
 *
 * A nogood is looked at only when one of its two watched literals comes to hold.  The
 * store has a fixed size.  When it is full, those go that span many levels and have not
 * been used since the last time (Audemard and Simon).
 */
#include "domain.h"

#define FEW_LEVELS 3 /* a nogood of no more stays even if it is not used */

static inline int32_t *
watchers_of(const Nogoods *nogoods, Literal literal)
{
	return &nogoods->watchers[literal.variable][literal.end];
}

static void
watch(Nogoods *nogoods, int32_t number)
{
	Nogood *nogood = &nogoods->items[number];

	for (int i = 0; i < MIN(nogood->count, 2); i++)
	{
		int32_t *head = watchers_of(nogoods, nogoods->literals[nogood->first + i]);

		nogood->next[i] = *head;
		*head = number;
	}
}

static void
thin_out(Domain *domain)
{
	Nogoods *nogoods = &domain->nogoods;
	Arena arena = {.env = domain->env};
	int32_t *numbers = TAKE_ZEROED(&arena, int32_t, nogoods->count);
	int32_t count = nogoods->count;
	int32_t room = NOGOOD_LITERALS / 2;

	for (const Change *change = domain->trail; change < domain->trail + domain->n_changes;
		 change++)
		if (change->reason < UNEXPLAINED)
			numbers[BY_NOGOOD(change->reason)] = change->level > 0;
	for (int32_t i = count - 1; i >= 0; i--)
	{
		const Nogood *nogood = &nogoods->items[i];

		if (nogood->is_used || nogood->n_levels <= FEW_LEVELS)
			numbers[i] |= (room -= nogood->count + NOGOOD_LITERALS / MOST_NOGOODS) > 0;
	}
	number_marked(numbers, count);
	memset(nogoods->watchers, -1,
		   (size_t) domain->program->n_variables * sizeof(*nogoods->watchers));
	nogoods->count = nogoods->n_literals = 0;
	for (int32_t i = 0; i < count; i++)
	{
		Nogood nogood = nogoods->items[i];

		if (numbers[i] < 0)
			continue;
		memmove(nogoods->literals + nogoods->n_literals, nogoods->literals + nogood.first,
				(size_t) nogood.count * sizeof(Literal));
		nogood.first = nogoods->n_literals;
		nogood.is_used = false;
		nogoods->n_literals += nogood.count;
		nogoods->items[nogoods->count] = nogood;
		watch(nogoods, nogoods->count++);
		env_tick(domain->env, nogood.count + 8);
	}
	for (Change *change = domain->trail; change < domain->trail + domain->n_changes;
		 change++)
		if (change->reason < UNEXPLAINED)
			change->reason = change->level > 0
								 ? BY_NOGOOD(numbers[BY_NOGOOD(change->reason)])
								 : UNEXPLAINED;
	env_tick(domain->env, count + domain->n_changes + domain->program->n_variables);
	arena_free(&arena);
}

int32_t
nogoods_add(Domain *domain, int32_t n_levels)
{
	Nogoods *nogoods = &domain->nogoods;

	if (nogoods->count >= MOST_NOGOODS || nogoods->n_literals >= NOGOOD_LITERALS)
		thin_out(domain);
	RESERVE(domain->env, nogoods->items, nogoods->count + 1);
	RESERVE(domain->env, nogoods->literals, nogoods->n_literals + domain->n_marked);
	nogoods->items[nogoods->count] = (Nogood){
		.first = nogoods->n_literals, .count = domain->n_marked, .n_levels = n_levels};
	for (int32_t i = 0; i < domain->n_marked; i++)
		nogoods->literals[nogoods->n_literals++] =
			domain->trail[domain->marked[i]].literal;
	watch(nogoods, nogoods->count);
	env_tick(domain->env, domain->n_marked + 16);
	return nogoods->count++;
}

/* Moves the watch to a literal that does not hold, if there is one. */
static bool
find_other_watch(Domain *domain, int32_t number, int which, int32_t *link)
{
	Nogood *nogood = &domain->nogoods.items[number];
	Literal *literals = domain->nogoods.literals + nogood->first;
	int32_t i = 2;

	while (i < nogood->count && domain_implies(domain, literals[i]))
		i++;
	env_tick(domain->env, i);
	if (i >= nogood->count)
		return false;

	Literal watched = literals[i];

	literals[i] = literals[which];
	literals[which] = watched;
	*link = nogood->next[which];
	nogood->next[which] = *watchers_of(&domain->nogoods, watched);
	*watchers_of(&domain->nogoods, watched) = number;
	return true;
}

bool
nogoods_propagate(Domain *domain, Literal changed, bool explains)
{
	Nogoods *nogoods = &domain->nogoods;

	for (int32_t *link = watchers_of(nogoods, changed); *link >= 0;)
	{
		int32_t number = *link;
		Nogood *nogood = &nogoods->items[number];
		const Literal *literals = nogoods->literals + nogood->first;
		int which =
			literals[0].variable != changed.variable || literals[0].end != changed.end;
		Literal other = literals[nogood->count > 1 ? !which : 0];

		env_tick(domain->env, 4);
		if (domain_implies(domain, literals[which]) && !domain_excludes(domain, other))
		{
			if (find_other_watch(domain, number, which, link))
				continue;
			if (domain_implies(domain, other))
			{
				if (explains)
					conflict_explain(domain, BY_NOGOOD(number), NULL, domain->n_changes);
				return false;
			}
			domain_change(domain, literal_negated(other), BY_NOGOOD(number));
		}
		link = &nogood->next[which];
	}
	return true;
}
