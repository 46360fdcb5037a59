/*
 * doubts_limits.c
 *	  Messages about limits that can be met, but may not mean what the user thinks.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "doubts.h"
#include "pg/input/overlap.h"

/* Returns whether it has sent the notice. */
static bool
notice_void_column(const LimitSource *limit, const char *label)
{
	const ListCell *cell;
	uint32 used = 0;

	foreach (cell, limit->parts)
		used |= ((const LimitRows *) lfirst(cell))->each;
	for (int i = 0; i < limit->n_each; i++)
		if ((used >> i & 1) && limit->each[i].is_void)
		{
			ereport(
				NOTICE,
				errmsg("%s has no effect for each \"%s\"", limit->rule,
					   limit->each[i].name),
				errdetail("That column is NULL or empty in every row of %s.", label),
				limit->each[i].contents && limit->each[i].contents->range_type
					? errhint(
						  "A range leaves out its upper end, unless it is made with '[]'.")
					: 0);
			return true;
		}
	return false;
}

/*
 * A limit may list more groups than a problem has.  But it hardly lists none of them, or
 * one that is nearly there, or an unknown one while it leaves a known one out.
 */
void
notice_idle_limits(const Problem *problem)
{
	const char *label = problem->reader.layout->label;
	const ListCell *cell;

	foreach (cell, problem->limits)
	{
		const LimitSource *limit = lfirst(cell);
		const Stray *stray = &limit->stray;
		const char *option = stray->column ? stray->rule : limit->rule;

		if (stray->similar)
			ereport(
				WARNING,
				limit->pays_for_absent ? errmsg("%s finds no row for %s \"%s\"", option,
												stray->column, stray->value)
									   : errmsg("%s has no effect for %s \"%s\"", option,
												stray->column, stray->value),
				errdetail(
					"That differs only in letter case or outer blanks from \"%s\" in %s.",
					stray->similar, label),
				errhint("If they are one, select lower(trim(%s)) in both.",
						quote_identifier(stray->column)));
		else if (limit->absent_group || !problem_has_pairs(problem) ||
				 notice_void_column(limit, label))
			continue;
		else if (limit->pays_for_absent)
			ereport(NOTICE,
					errmsg("%s pays for a group that has no row in %s", option, label),
					errhint("The first value that is missing is \"%s\".", stray->value));
		else if (limit->has_rows && !limit->has_present)
			ereport(
				NOTICE, errmsg("%s has no effect", option),
				errdetail("None of its values of %s is in %s.",
						  limit_group_names(limit, 0), label),
				limit_name_is_fixed(stray->column)
					? errhint(
						  "\"%s\" means the source's column.  For its other meaning, rename that one.",
						  stray->column)
					: errhint("The first that is missing is \"%s\".", stray->value));
		else if (stray->unlisted)
			ereport(NOTICE,
					errmsg("%s has no effect for %s \"%s\"", option, stray->column,
						   stray->value),
					errdetail("That is not in %s, which has \"%s\" without a row in %s.",
							  label, stray->unlisted, option),
					errhint("Check the spelling.  A group that is not listed is free."));
	}
}

static void
notice_overlap(const Problem *problem, const KeyOrder *labels, const char *option, int by)
{
	const Layout *layout = problem->reader.layout;
	const KeyOrder *values = by < 0 ? &problem->keys[by == VA_JOB] : &labels[by];
	const char *name =
		by < 0 ? layout->keys[by == VA_JOB].name : layout->attributes[by].name;
	int32 ranks[2];

	if (overlap_find(values, ranks))
		ereport(NOTICE, errmsg("%s groups by \"%s\", whose ranges overlap", option, name),
				errdetail("Only equal values are one group, so %s and %s are two.",
						  keyorder_label(values, ranks[0]),
						  keyorder_label(values, ranks[1])),
				errhint("To keep rows that overlap apart, use a limit with true AS %s.",
						quote_identifier(psprintf("each_%s", name))));
}

/* Each column is looked at once, for the first option that groups by it. */
void
notice_overlapping_groups(const Problem *problem, const KeyOrder *labels)
{
	const Labels *totals = &problem->reader.labels;
	List *seen = NIL;

	for (int i = 0; i <= list_length(problem->limits); i++)
	{
		const LimitSource *limit =
			i < list_length(problem->limits) ? list_nth(problem->limits, i) : NULL;

		for (int j = 0; j < (limit ? limit->n_by : totals->n_by); j++)
		{
			int by = limit ? limit->columns[j].by : totals->by[j];

			if (list_member_int(seen, by) || (limit && limit->columns[j].looks_inside))
				continue;
			seen = lappend_int(seen, by);
			notice_overlap(problem, labels, limit ? limit->rule : "totals_by", by);
		}
	}
}

/* Has it a most, and none that a single row could break or that is a least too? */
static bool
mosts_allow_any_row(const Problem *problem, const LimitSource *limit,
					const LimitRows *rows)
{
	bool has_most = false;

	for (int i = 0; i < limit->n_measures; i++)
	{
		const Measure *measure = &limit->measures[i];
		double largest = measure->column && !measure->is_distinct
							 ? va_instance_highest(problem->instance, measure->attribute)
							 : 1;

		for (int32 row = 0; row < rows->groups.count; row++)
		{
			if (rows->amounts[i][MOST][row] < largest ||
				rows->amounts[i][MOST][row] == rows->amounts[i][LEAST][row])
				return false;
			has_most |= isfinite(rows->amounts[i][MOST][row]);
		}
	}
	return has_most;
}

/* Returns whether it has sent the notice. */
static bool
notice_single_row(const Problem *problem, const LimitSource *limit, const LimitRows *rows)
{
	for (int i = 0; i < rows->groups.n_by + rows->groups.n_each; i++)
	{
		Side side = rows->groups.by[i] == VA_JOB ? JOB : WORKER;

		if (rows->groups.by[i] >= 0 || rows->groups.contents[i] ||
			problem->options.capacity[side].is_given ||
			!mosts_allow_any_row(problem, limit, rows))
			continue;
		ereport(NOTICE,
				errmsg("the most of %s cannot bind, since each %s has one row at most",
					   limit_rule(limit, rows, 0), side_name(side)),
				errdetail("%s_capacity is not given, so it is 1.", side_name(side)),
				errhint("For any number of rows, pass %s_capacity => '0..'.",
						side_name(side)));
		return true;
	}
	return false;
}

void
notice_single_rows(const Problem *problem)
{
	for (int i = 0; !problem->options.has_quantities && i < list_length(problem->limits);
		 i++)
	{
		const LimitSource *limit = list_nth(problem->limits, i);

		for (int j = 0; j < list_length(limit->parts); j++)
			if (notice_single_row(problem, limit, list_nth(limit->parts, j)))
				return;
	}
}
