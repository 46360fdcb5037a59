/*
 * limit_words.c
 *	  A limit's groups and measures in messages.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "utils/builtins.h"

#include "limit.h"

char *
limit_join(List *words)
{
	StringInfoData text;

	initStringInfo(&text);
	for (int i = 0; i < list_length(words); i++)
		appendStringInfo(&text, "%s%s", i > 0 ? ", " : "", (char *) list_nth(words, i));
	return list_length(words) > 1 ? psprintf("(%s)", text.data) : text.data;
}

char *
limit_group_names(const LimitSource *limit, uint32 each)
{
	List *words = NIL;

	for (const GroupColumn *column = limit->columns;
		 column < limit->columns + limit->n_by; column++)
		words = lappend(
			words, pstrdup(quote_identifier(
					   column->looks_inside ? limit->source->columns[column->place].name
											: column->name)));
	for (int i = 0; i < limit->n_each; i++)
		if (each >> i & 1)
			words = lappend(words, pstrdup(quote_identifier(limit->each[i].name)));
	return limit_join(words);
}

char *
limit_group_values(const LimitSource *limit, const LimitRows *rows, int32 row,
				   const int32 *each)
{
	List *words = NIL;

	for (size_t i = 0, place = (size_t) row * limit->n_by; i < (size_t) limit->n_by;
		 i++, place++)
		words = lappend(
			words, rows->values  ? pstrdup(rows->values[place])
				   : rows->given ? value_to_label(limit->columns[i].matcher.column->type,
												  rows->given[place])
				   : rows->ranks[place] == limit->columns[i].values->count
					   ? pstrdup("a value that the source lacks")
					   : keyorder_label(limit->columns[i].values, rows->ranks[place]));
	for (int i = 0; i < limit->n_each; i++)
		if (rows->each >> i & 1)
			words = lappend(words, limit->each[i].contents
									   ? contents_label(limit->each[i].contents, *each++)
									   : keyorder_label(limit->each[i].values, *each++));
	return limit_join(words);
}

char *
limit_measure_name(const Measure *measure)
{
	if (!measure->column)
		return pstrdup("the count");
	return psprintf("the %s of \"%s\"", measure->is_distinct ? "distinct values" : "sum",
					measure->column);
}
