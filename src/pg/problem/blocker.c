/*
 * blocker.c
 *	  Keys that share too few partners, in words.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "explain.h"
#include "pg/base/phrase.h"

/* "s ann and bo", to follow the word for their side. */
static char *
name_keys(const KeyOrder *keys, const int32 *ranks, int32 count)
{
	int32 n_named = count <= MOST_NAMED ? count : MOST_NAMED - 1;
	List *words = NIL;

	for (int32 i = 0; i < n_named; i++)
		words = lappend(words, keyorder_label(keys, ranks[i]));
	if (n_named < count)
		words = lappend(words, psprintf("%d more", count - n_named));
	return psprintf("%s %s", count == 1 ? "" : "s", phrase_list(words));
}

static char *
describe_blocker(const Problem *problem, VaBlocker blocker)
{
	Side side = blocker.keys_are_workers ? WORKER : JOB;
	Side other = other_side(side);
	StringInfoData text;

	initStringInfo(&text);
	appendStringInfo(&text, "%s%s ", side == WORKER ? "Worker" : "Job",
					 name_keys(&problem->keys[side], blocker.keys, blocker.n_keys));
	if (blocker.n_partners == 0)
		appendStringInfo(
			&text, "%s no allowed pair%s.", blocker.n_keys == 1 ? "has" : "have",
			problem->options.capacity[other].source ? " whose other key has capacity"
													: "");
	else
		appendStringInfo(
			&text, "can only %s %s%s.", side == WORKER ? "take" : "go to",
			side_name(other),
			name_keys(&problem->keys[other], blocker.partners, blocker.n_partners));

	/* Without capacities the names say it all. */
	if (blocker.needed != blocker.n_keys || blocker.available != blocker.n_partners)
		appendStringInfo(&text, "  That fills at most %lld of a capacity of %lld.",
						 (long long) blocker.available, (long long) blocker.needed);
	if (blocker.lacks_rows)
		appendStringInfoString(&text, "  A row is chosen once at most.");
	if (problem_has_capacities(problem) &&
		problem->capacities[side].room < problem->capacities[other].room)
		appendStringInfo(&text,
						 "  The %ss must be used in full, since they have less capacity "
						 "than the %ss: %.0f against %.0f.",
						 side_name(side), side_name(other),
						 problem->capacities[side].room, problem->capacities[other].room);
	return text.data;
}

/* Where both sides must be full, the user means to fill the one without a capacity. */
char *
explain_blocker(const Problem *problem, bool *lacks_rows)
{
	const Capacity *capacity = problem->options.capacity;
	VaBlocker blocker =
		va_blocker(problem->instance, capacity[JOB].is_given, capacity[WORKER].is_given);

	*lacks_rows = blocker.lacks_rows;
	return describe_blocker(problem, blocker);
}
