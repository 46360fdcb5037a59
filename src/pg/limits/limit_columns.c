/*
 * limit_columns.c
 *	  Checking the types of a limit's columns, and of the source's that it uses.
 *
 * Text passes for a bound, a price or a flag, since a bare NULL has that type, and so has
 * '8 hours'.  Its values are checked as they are read.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/input/attributes.h"
#include "limit.h"

static void
raise_wrong_type(const LimitSource *limit, const SourceColumn *column, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of %s has type %s", column->name, limit->rule,
				   format_type_be(column->type)),
			errhint("%s", hint));
}

static void
check_bound_type(const LimitSource *limit, const Measure *measure, NumberColumn *bound)
{
	NumberType *type = &bound->type;

	if (!bound->column || bound->column->type == TEXTOID)
		return;
	if (!number_type_lookup(bound->column->type, type) || type->is_array ||
		(type->kind == NUMBER_INTERVAL) != measure->is_interval ||
		(type->kind == NUMBER_MONEY && (!measure->column || measure->is_distinct)))
		raise_wrong_type(limit, bound->column,
						 measure->is_interval
							 ? "Give it a unit, as in 40 * interval '1 hour'."
							 : "Cast it to a number.");
}

static void
check_flag_type(const LimitSource *limit, int place, const char *hint)
{
	const SourceColumn *column = &limit->source->columns[place];

	if (column->type != TEXTOID && getBaseType(column->type) != BOOLOID)
		raise_wrong_type(limit, column, hint);
}

/* Returns whether a parallel plan is safe for it. */
static bool
bind_group_column(const LimitSource *limit, GroupColumn *group, const Source *source,
				  Layout *layout)
{
	const SourceColumn *own = &limit->source->columns[group->place];
	Oid theirs = source->columns[group->source_place].type;
	Oid inner;

	if (group->looks_inside && container_of(theirs, &inner) == CONTAINER_NONE)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg(
				"column \"%s\" of %s needs an array or a range, but \"%s\" has type %s",
				own->name, limit->rule, group->name, format_type_be(theirs)),
			errhint("To list its values, name the column \"%s\".", group->name));
	group->by = attribute_of_label(layout, source, group->source_place, limit->rule);

	KeyType type = *label_type(layout, group->by);

	if (group->looks_inside)
		contents_type_init(&type, label_type(layout, group->by));
	if (!matcher_init(&group->matcher, &type, own, false))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			group->looks_inside
				? errmsg("column \"%s\" has type %s in %s, but \"%s\" holds type %s",
						 own->name, format_type_be(own->type), limit->rule, group->name,
						 format_type_be(type.oid))
				: errmsg("column \"%s\" has type %s in %s, but type %s in the source",
						 own->name, format_type_be(own->type), limit->rule,
						 format_type_be(theirs)),
			!group->looks_inside && container_of(theirs, &inner) != CONTAINER_NONE
				? errhint(
					  "For the rows whose \"%s\" contains the value, name the column \"%s_has\".",
					  group->name, group->name)
			: group->looks_inside && container_of(own->type, &inner) != CONTAINER_NONE
				? errhint("Give each element or point a row of its own.")
			: getBaseType(own->type) == BOOLOID && !group->looks_inside
				? errhint("For a group for each value, name the column \"each_%s\".",
						  group->name)
				: errhint("Cast it in the limit's query."));
	return group->matcher.from_other.is_parallel_safe && !group->matcher.parses &&
		   (!group->looks_inside || group->matcher.from_problem.is_parallel_safe);
}

static void
bind_measure(const LimitSource *limit, Measure *measure, const Source *source,
			 Layout *layout)
{
	Oid inner;

	if (measure->is_distinct)
	{
		Oid type = source->columns[measure->source_place].type;

		if (container_of(type, &inner) != CONTAINER_NONE)
			ereport(
				ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s cannot count the distinct values of column \"%s\" of type %s",
					   limit->rule, measure->column, format_type_be(type)),
				errhint(
					"To count whole arrays or ranges, cast the column to text in the source."));
		measure->attribute =
			attribute_of_label(layout, source, measure->source_place, limit->rule);
	}
	else if (measure->column)
	{
		measure->attribute =
			attribute_of_sum(layout, source, measure->source_place, limit->rule);
		measure->is_interval =
			layout->attributes[measure->attribute].number_type.kind == NUMBER_INTERVAL;
	}
	for (End end = LEAST; end <= MOST; end++)
		check_bound_type(limit, measure, &measure->ends[end]);
}

void
limit_bind(LimitSource *limit, const Source *source, Layout *layout, List **relids)
{
	bool is_parallel_safe = true;

	for (int i = 0; i < limit->n_by; i++)
		is_parallel_safe &= bind_group_column(limit, &limit->columns[i], source, layout);
	for (GroupColumn *each = limit->each; each < limit->each + limit->n_each; each++)
	{
		check_flag_type(
			limit, each->place,
			psprintf("Select true AS %s.  To list values, name the column \"%s%s\".",
					 quote_identifier(limit->source->columns[each->place].name),
					 each->name, each->looks_inside ? "_has" : ""));
		each->by = attribute_of_label(layout, source, each->source_place, limit->rule);
	}
	for (int i = 0; i < limit->n_measures; i++)
		bind_measure(limit, &limit->measures[i], source, layout);
	for (NumberColumn *price = limit->prices; price < limit->prices + N_PRICES; price++)
		if (price->column && price->column->type != TEXTOID &&
			!number_type_lookup(price->column->type, &price->type))
			raise_wrong_type(limit, price->column,
							 "Cast it to a number, or to an array of numbers.");
	if (limit->or_none_place >= 0)
		check_flag_type(limit, limit->or_none_place, "Select true AS or_none.");
	source_plan(limit->source, is_parallel_safe);
	*relids = list_concat(*relids, limit->source->plan->relationOids);
}
