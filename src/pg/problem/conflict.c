/*
 * conflict.c
 *	  Bounds that cannot hold together, as one sentence: what is needed, but what is
 *	  allowed.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/value.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/timestamp.h"

#include "explain.h"
#include "pg/base/phrase.h"

#define MOST_CLAUSES 4 /* on each side of the "but" */

/* The bounds of one end of one option or measure, added up. */
typedef struct Clause
{
	int limit; /* as in a VaBound */
	bool is_least;
	const LimitSource *owner; /* NULL for keys */
	const char *rule;
	uint32 each;
	const Measure *measure;
	double amount;
	int32 count;
	List *names;
} Clause;

static char *
amount_text(const Measure *measure, double amount)
{
	if (!measure || !measure->is_interval || !(fabs(amount) < 1e12))
		return fabs(amount) < 1e19 && amount == floor(amount)
				   ? psprintf("%.0f", amount + 0.0)
				   : float8out_internal(amount);

	Interval interval = {.time = (int64) rint(amount * USECS_PER_SEC)};

	return value_to_label(INTERVALOID, IntervalPGetDatum(&interval));
}

/* "3 rows", or "a sum of 40 in "hours"". */
static char *
quantity_text(const Problem *problem, const Measure *measure, double amount)
{
	if (measure && measure->column)
		return psprintf(measure->is_distinct ? "a count of %s distinct in \"%s\""
											 : "a sum of %s in \"%s\"",
						amount_text(measure, amount), measure->column);
	return psprintf("%s %s%s", amount_text(measure, amount),
					problem->options.has_quantities ? "unit" : "row",
					amount == 1 ? "" : "s");
}

static char *
clause_text(const Problem *problem, const Clause *clause)
{
	List *names = list_copy(clause->names);
	const char *quantity = quantity_text(problem, clause->measure, clause->amount);
	bool is_one = clause->count == 1;

	if (clause->count > MOST_NAMED)
		names = lappend(list_truncate(names, MOST_NAMED - 1),
						psprintf("%d more", clause->count - (MOST_NAMED - 1)));
	if (!clause->owner)
		return psprintf("%s%s %s %s %s",
						side_name(clause->limit == VA_JOB ? JOB : WORKER),
						is_one ? "" : "s", phrase_list(names),
						clause->is_least ? (is_one ? "needs" : "need")
										 : (is_one ? "has room for" : "have room for"),
						quantity);
	return psprintf(
		"%s %s %s%s", clause->rule, clause->is_least ? "needs" : "allows", quantity,
		clause->owner->n_by == 0 && clause->each == 0
			? ""
			: psprintf(" with %s = %s", limit_group_names(clause->owner, clause->each),
					   phrase_list(names)));
}

static Clause *
find_clause(const Problem *problem, List **clauses, const VaBound *bound)
{
	const LimitOrigin *origin =
		bound->limit >= 0 ? &problem->origins[bound->limit] : NULL;
	const char *rule =
		origin ? limit_rule(origin->limit, origin->rows, bound->index) : "";
	Clause *last = NULL;
	ListCell *cell;

	foreach (cell, *clauses)
	{
		Clause *known = lfirst(cell);

		if (known->limit != bound->limit || known->is_least != bound->is_least)
			continue;
		if (strcmp(known->rule, rule) == 0)
			return known;
		last = known;
	}

	/* So many are not all shown. */
	if (last && list_length(*clauses) > 4 * MOST_CLAUSES)
		return last;

	Clause *clause = palloc(sizeof(Clause));

	*clause = (Clause){.limit = bound->limit, .is_least = bound->is_least, .rule = rule};
	if (origin)
	{
		clause->owner = origin->limit;
		clause->each = origin->rows->each;
		clause->measure = origin->measure;
	}
	*clauses = lappend(*clauses, clause);
	return clause;
}

static List *
gather_clauses(const Problem *problem, const VaConflict *conflict)
{
	List *clauses = NIL;

	for (const VaBound *bound = conflict->bounds;
		 bound < conflict->bounds + conflict->n_bounds; bound++)
	{
		Clause *clause = find_clause(problem, &clauses, bound);

		CHECK_FOR_INTERRUPTS();
		clause->amount += bound->amount;
		if (clause->count++ < MOST_NAMED)
			clause->names = lappend(
				clause->names,
				clause->owner ? limit_group_values(clause->owner,
												   problem->origins[bound->limit].rows,
												   bound->index, bound->each)
							  : keyorder_label(&problem->keys[bound->limit == VA_JOB],
											   bound->index));
	}
	return clauses;
}

/* The first least, or negative most, on something that the source does not have. */
static Clause *
absent_clause(const Problem *problem)
{
	Clause *clause = palloc(sizeof(Clause));
	ListCell *cell;

	for (Side side = WORKER; side <= JOB; side++)
	{
		const Capacities *capacities = &problem->capacities[side];

		if (!capacities->has_ranges || !capacities->absent_key)
			continue;
		*clause = (Clause){.limit = side == WORKER ? VA_WORKER : VA_JOB,
						   .is_least = true,
						   .amount = (double) capacities->absent_amount,
						   .count = 1,
						   .names = list_make1(pstrdup(capacities->absent_key))};
		return clause;
	}
	foreach (cell, problem->limits)
	{
		const LimitSource *limit = lfirst(cell);

		if (!limit->absent_group)
			continue;
		*clause = (Clause){.is_least = limit->absent_end == LEAST,
						   .owner = limit,
						   .rule = limit->absent_rule,
						   .measure = limit->absent_measure,
						   .amount = limit->absent_amount,
						   .count = 1,
						   .names = list_make1(pstrdup(limit->absent_group))};
		break;
	}
	return clause;
}

static List *
clause_texts(const Problem *problem, const List *clauses, bool is_least)
{
	List *texts = NIL;
	const ListCell *cell;

	foreach (cell, clauses)
		if (((const Clause *) lfirst(cell))->is_least == is_least)
			texts = lappend(texts, clause_text(problem, lfirst(cell)));
	if (list_length(texts) > MOST_CLAUSES)
		texts = lappend(
			list_truncate(texts, MOST_CLAUSES - 1),
			pstrdup(is_least ? "other limits need more" : "other limits allow some"));
	return texts;
}

/* What stands against bounds that are all of one end. */
static char *
reach_text(const Problem *problem, const Clause *clause, double nearest)
{
	if (!clause->is_least)
		return psprintf("it cannot be below %s", amount_text(clause->measure, nearest));
	if (clause->measure && clause->measure->column)
		return psprintf("it cannot be above %s", amount_text(clause->measure, nearest));
	return nearest == 0 ? pstrdup("no row can serve that")
						: psprintf("only %s can serve that",
								   quantity_text(problem, NULL, nearest));
}

static char *
sentence(const Problem *problem, const List *clauses, const VaConflict *conflict)
{
	List *needs = clause_texts(problem, clauses, true);
	List *rooms = clause_texts(problem, clauses, false);
	const char *against;

	if (problem->lacks_rows)
		against = "the source has no such row";
	else if (needs == NIL || rooms == NIL)
		against = reach_text(problem, linitial(clauses), conflict->nearest);
	else
		against =
			psprintf("%s, and %s", phrase_list(rooms),
					 conflict->by_rows == 0
						 ? "nothing else can serve that"
						 : psprintf("besides them only %s can serve that",
									quantity_text(problem, NULL, conflict->by_rows)));

	char *text =
		psprintf("%s, but %s.", phrase_list(needs != NIL ? needs : rooms), against);

	if (strncmp(text, "limits", strlen("limits")) != 0)
		text[0] = (char) pg_ascii_toupper((unsigned char) text[0]);
	return text;
}

Explanation
explain_conflict(const Problem *problem)
{
	VaConflict conflict =
		problem->lacks_rows ? (VaConflict){0} : va_conflict(problem->instance);
	List *clauses = problem->lacks_rows ? list_make1(absent_clause(problem))
										: gather_clauses(problem, &conflict);
	Explanation explanation = {.detail = "The capacities and limits cannot all hold."};
	List *named = NIL;
	ListCell *cell;

	if (clauses != NIL)
		explanation.detail = sentence(problem, clauses, &conflict);
	foreach (cell, clauses)
	{
		const Clause *clause = lfirst(cell);
		char *option = clause->owner
						   ? pstrdup(clause->rule)
						   : psprintf("%s_capacity",
									  side_name(clause->limit == VA_JOB ? JOB : WORKER));

		explanation.has_limits |= clause->owner != NULL;
		if (list_member(named, makeString(option)) || list_length(named) == MOST_NAMED)
			continue;
		named = lappend(named, makeString(option));
		explanation.options = lappend(explanation.options, option);
	}
	return explanation;
}
