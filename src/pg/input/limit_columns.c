/*
 * limit_columns.c
 *	  What the columns of a limit mean, by their names.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "attributes.h"
#include "limit.h"
#include "pg/base/phrase.h"
#include "pg/source/names.h"

static const char *const end_names[] = {[LEAST] = "at_least", [MOST] = "at_most"};

/*
 * Is it "at_least" or "X_at_least", or the same with "at_most"?  X is NULL in the first.
 */
static bool
is_bound(const char *name, End *end, const char **summed)
{
	for (*end = LEAST; *end <= MOST; (*end)++)
	{
		int start = (int) strlen(name) - (int) strlen(end_names[*end]);

		if (start >= 0 && pg_strcasecmp(name + start, end_names[*end]) == 0 &&
			(start == 0 || (start > 1 && name[start - 1] == '_')))
		{
			*summed = start == 0 ? NULL : pnstrdup(name, start - 1);
			return true;
		}
	}
	return false;
}

static void
require_new(const LimitSource *limit, int place, bool is_new)
{
	if (!is_new)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("%s has several columns named \"%s\"", limit->source->argument,
					   limit->source->columns[place].name),
				errhint("Select each once."));
}

static void
add_bound(LimitSource *limit, int place, End end, const Source *source, int source_place)
{
	Measure *measure = limit->measures;

	while (measure < limit->measures + limit->n_measures &&
		   measure->source_place != source_place)
		measure++;
	if (measure == limit->measures + limit->n_measures)
		limit->measures[limit->n_measures++] = (Measure){
			.summed = source_place < 0 ? NULL : source->columns[source_place].name,
			.source_place = source_place,
			.attribute = VA_COUNT};
	require_new(limit, place, !measure->ends[end].column);
	measure->ends[end] =
		(BoundColumn){.column = &limit->source->columns[place], .place = place};
}

static void
add_group_column(LimitSource *limit, int place, const Source *source, int source_place)
{
	for (int i = 0; i < limit->n_by; i++)
		require_new(limit, place, limit->columns[i].source_place != source_place);
	limit->columns[limit->n_by++] =
		(GroupColumn){.name = source->columns[source_place].name,
					  .place = place,
					  .source_place = source_place};
}

static void
require_a_bound(const Source *own)
{
	const char *summed;
	End end;

	for (int place = 0; place < own->n_columns; place++)
		if (is_bound(own->columns[place].name, &end, &summed))
			return;
	ereport(
		ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		errmsg("%s has no bound column", own->argument),
		errdetail("Its columns are %s.", phrase_list(names_list(own, NULL))),
		errhint(
			"Name one at_least or at_most to count rows, or X_at_least or X_at_most to "
			"sum the source's column X."));
}

LimitSource *
limit_open(int number, const char *given, const Source *source, int *uses)
{
	Source *own = source_open(psprintf("limits[%d]", number), given);
	LimitSource *limit = palloc(sizeof(LimitSource));

	*limit = (LimitSource){.source = own,
						   .columns = palloc(own->n_columns * sizeof(GroupColumn)),
						   .by = palloc(own->n_columns * sizeof(int)),
						   .measures = palloc(own->n_columns * sizeof(Measure))};
	require_a_bound(own);
	for (int place = 0; place < own->n_columns; place++)
	{
		const char *name = own->columns[place].name;
		const char *summed;
		End end;

		if (is_bound(name, &end, &summed))
		{
			int source_place =
				summed ? names_find(source, psprintf("\"%s\" of %s", name, own->argument),
									summed)
					   : -1;

			add_bound(limit, place, end, source, source_place);
			if (summed)
				uses[source_place] |= USE_SUM;
			continue;
		}
		add_group_column(limit, place, source, names_find(source, own->argument, name));
		uses[limit->columns[limit->n_by - 1].source_place] |= USE_GROUP;
	}
	return limit;
}

/* Text passes here, since a bare NULL has that type, and so has '8 hours'. */
static void
check_bound_type(const LimitSource *limit, const Measure *measure, BoundColumn *bound)
{
	NumberType *type = &bound->type;

	if (!bound->column || bound->column->type == TEXTOID)
		return;
	if (!number_type_lookup(bound->column->type, type) || type->is_array ||
		(type->kind == NUMBER_INTERVAL) != measure->is_interval ||
		(type->kind == NUMBER_MONEY && !measure->summed))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s", bound->column->name,
					   limit->source->argument, format_type_be(bound->column->type)),
				measure->is_interval
					? errhint("Give it a unit, as in 40 * interval '1 hour'.")
					: errhint("Cast it to a number."));
}

void
limit_bind(LimitSource *limit, const Source *source, Layout *layout, List **relids)
{
	const char *option = limit->source->argument;
	bool is_parallel_safe = true;

	for (int i = 0; i < limit->n_by; i++)
	{
		GroupColumn *group = &limit->columns[i];
		const SourceColumn *own = &limit->source->columns[group->place];

		limit->by[i] = attribute_of_label(layout, source, group->source_place, option);
		if (!matcher_init(&group->matcher, label_type(layout, limit->by[i]), own, false))
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("column \"%s\" has type %s in %s, but type %s in the source",
						   own->name, format_type_be(own->type), option,
						   format_type_be(source->columns[group->source_place].type)),
					errhint("Cast it in the limit's query."));
		is_parallel_safe &=
			group->matcher.from_other.is_parallel_safe && !group->matcher.parses;
	}
	for (Measure *measure = limit->measures;
		 measure < limit->measures + limit->n_measures; measure++)
	{
		if (measure->summed)
		{
			measure->attribute =
				attribute_of_sum(layout, source, measure->source_place, option);
			measure->is_interval =
				layout->attributes[measure->attribute].number_type.kind ==
				NUMBER_INTERVAL;
		}
		for (End end = LEAST; end <= MOST; end++)
			check_bound_type(limit, measure, &measure->ends[end]);
	}
	source_plan(limit->source, is_parallel_safe);
	*relids = list_concat(*relids, limit->source->plan->relationOids);
}
