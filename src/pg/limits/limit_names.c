/*
 * limit_names.c
 *	  What the columns of a limit mean, by their names.
 *
 * A bound comes first, then a column of the source, and only then the other forms.  So no
 * name that is the source's is ever taken for a rule.
 */
#include "postgres.h"

#include "utils/varlena.h"

#include "limit.h"
#include "pg/base/phrase.h"
#include "pg/source/names.h"

#define FURTHEST_SLIP 3 /* letters, and at most half of a name */

static const char *const end_names[] = {[LEAST] = "at_least", [MOST] = "at_most"};
static const char *const price_names[] = {
	[LEAST] = "under_cost", [MOST] = "over_cost", [OPEN] = "open_cost"};

/* What is left of the name between these two, or NULL if it does not have them. */
static char *
between(const char *name, const char *prefix, const char *suffix)
{
	int length = (int) strlen(name) - (int) strlen(prefix) - (int) strlen(suffix);

	if (length <= 0 || pg_strncasecmp(name, prefix, strlen(prefix)) != 0 ||
		pg_strcasecmp(name + strlen(name) - strlen(suffix), suffix) != 0)
		return NULL;
	return pnstrdup(name + strlen(prefix), length);
}

/* The same, if that names a column of the source. */
static char *
column_between(const Source *source, const char *name, const char *prefix,
			   const char *suffix)
{
	char *inner = between(name, prefix, suffix);

	return inner && names_exist(source, inner) ? inner : NULL;
}

/*
 * Is it "at_least" or "X_at_least", or the same with "at_most"?  X is NULL in the first.
 */
static bool
is_bound(const char *name, End *end, const char **measured)
{
	for (*end = LEAST; *end <= MOST; (*end)++)
	{
		*measured = between(name, "", psprintf("_%s", end_names[*end]));
		if (*measured || pg_strcasecmp(name, end_names[*end]) == 0)
			return true;
	}
	return false;
}

static List *
list_right_forms(const Source *source)
{
	List *forms = list_make4("at_least", "at_most", "or_none", "rule");

	for (int which = 0; which < N_PRICES; which++)
		forms = lappend(forms, pstrdup(price_names[which]));
	for (const SourceColumn *column = source->columns;
		 column < source->columns + source->n_columns; column++)
	{
		Oid inner;

		forms = lappend(lappend(forms, pstrdup(column->name)),
						psprintf("each_%s", column->name));
		if (container_of(column->type, &inner) != CONTAINER_NONE)
			forms = lappend(forms, psprintf("%s_has", column->name));
		for (End end = LEAST; end <= MOST && !OidIsValid(inner); end++)
			forms =
				lappend(lappend(forms, psprintf("%s_%s", column->name, end_names[end])),
						psprintf("distinct_%s_%s", column->name, end_names[end]));
	}
	return forms;
}

/* NULL if no right form is near. */
static const char *
nearest_form(const Source *source, const char *name)
{
	int least = Min(FURTHEST_SLIP, (int) strlen(name) / 2) + 1;
	const char *nearest = NULL;
	ListCell *cell;

	foreach (cell, list_right_forms(source))
	{
		const char *form = lfirst(cell);
		int distance = varstr_levenshtein(name, (int) strlen(name), form,
										  (int) strlen(form), 1, 1, 1, true);

		nearest = distance < least ? form : nearest;
		least = Min(least, distance);
	}
	return nearest;
}

static void
raise_unknown(const LimitSource *limit, const Source *source, const char *name,
			  const char *missing)
{
	const char *nearest = nearest_form(source, name);

	ereport(
		ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		missing ? errmsg("column \"%s\" named in \"%s\" of %s does not exist", missing,
						 name, limit->rule)
				: errmsg("column \"%s\" named in %s does not exist", name, limit->rule),
		errdetail("The columns of %s are %s.", source->label,
				  phrase_list(names_list(source, NULL))),
		nearest
			? errhint("Perhaps you meant \"%s\".", nearest)
			: errhint(
				  "For a column X of those, a limit may have X, each_X, X_has, X_at_least, "
				  "X_at_most, distinct_X_at_least and distinct_X_at_most.  It may also have "
				  "at_least, at_most, or_none, under_cost, over_cost, open_cost and rule."));
}

static void
require_new(const LimitSource *limit, int place, bool is_new)
{
	if (!is_new)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("%s has several columns named \"%s\"", limit->rule,
					   limit->source->columns[place].name),
				errhint("Select each once."));
}

static void
take_number(const LimitSource *limit, int place, NumberColumn *column)
{
	require_new(limit, place, !column->column);
	*column = (NumberColumn){.column = &limit->source->columns[place], .place = place};
}

static void
add_bound(LimitSource *limit, int place, End end, const char *measured,
		  const Source *source, int *uses)
{
	const char *name = limit->source->columns[place].name;
	bool is_distinct =
		measured && !names_exist(source, measured) && between(measured, "distinct_", "");
	Measure *measure = limit->measures;

	measured = is_distinct ? between(measured, "distinct_", "") : measured;
	if (measured && !names_exist(source, measured))
		raise_unknown(limit, source, name, measured);

	int source_place =
		measured
			? names_find(source, psprintf("\"%s\" of %s", name, limit->rule), measured)
			: -1;

	while (measure < limit->measures + limit->n_measures &&
		   (measure->source_place != source_place || measure->is_distinct != is_distinct))
		measure++;
	if (measure == limit->measures + limit->n_measures)
		limit->measures[limit->n_measures++] =
			(Measure){.column = measured ? source->columns[source_place].name : NULL,
					  .is_distinct = is_distinct,
					  .source_place = source_place,
					  .attribute = VA_COUNT};
	take_number(limit, place, &measure->ends[end]);
	if (measured)
		uses[source_place] |= is_distinct ? USE_GROUP : USE_SUM;
}

static void
add_group_column(LimitSource *limit, GroupColumn column, bool is_each,
				 const Source *source, int *uses)
{
	GroupColumn *columns = is_each ? limit->each : limit->columns;
	int *count = is_each ? &limit->n_each : &limit->n_by;
	Oid inner;

	column.source_place = names_find(source, limit->rule, column.name);
	column.name = source->columns[column.source_place].name;
	if (is_each)
		column.looks_inside = container_of(source->columns[column.source_place].type,
										   &inner) != CONTAINER_NONE;
	for (int i = 0; i < *count; i++)
		require_new(limit, column.place,
					columns[i].source_place != column.source_place ||
						columns[i].looks_inside != column.looks_inside);
	if (is_each && *count == MOST_EACH_COLUMNS)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("%s has more than %d each_ columns", limit->rule, MOST_EACH_COLUMNS),
			errhint("Join several into one column of the source, as in ROW(a, b)."));
	columns[(*count)++] = column;
	uses[column.source_place] |= USE_GROUP;
}

/* Which price it names, or -1. */
static int
price_named(const char *name)
{
	for (int which = 0; which < N_PRICES; which++)
		if (pg_strcasecmp(name, price_names[which]) == 0)
			return which;
	return -1;
}

bool
limit_name_is_fixed(const char *name)
{
	return price_named(name) >= 0 || pg_strcasecmp(name, "rule") == 0 ||
		   pg_strcasecmp(name, "or_none") == 0;
}

/* Returns false if the name is none of the fixed ones. */
static bool
take_fixed_name(LimitSource *limit, int place)
{
	const char *name = limit->source->columns[place].name;
	int *own = pg_strcasecmp(name, "rule") == 0      ? &limit->rule_place
			   : pg_strcasecmp(name, "or_none") == 0 ? &limit->or_none_place
													 : NULL;
	int price = price_named(name);

	if (price >= 0)
	{
		take_number(limit, place, &limit->prices[price]);
		return true;
	}
	if (!own)
		return false;
	require_new(limit, place, *own < 0);
	*own = place;
	return true;
}

static void
take_column(LimitSource *limit, int place, const Source *source, int *uses)
{
	const char *name = limit->source->columns[place].name;
	const char *inner;
	End end;

	if (is_bound(name, &end, &inner))
		add_bound(limit, place, end, inner, source, uses);
	else if (names_exist(source, name))
		add_group_column(limit, (GroupColumn){.name = name, .place = place}, false,
						 source, uses);
	else if ((inner = column_between(source, name, "each_", "")) != NULL)
		add_group_column(limit, (GroupColumn){.name = inner, .place = place}, true,
						 source, uses);
	else if ((inner = column_between(source, name, "", "_has")) != NULL)
		add_group_column(
			limit, (GroupColumn){.name = inner, .place = place, .looks_inside = true},
			false, source, uses);
	else if (!take_fixed_name(limit, place))
	{
		inner = between(name, "each_", "");
		raise_unknown(limit, source, name, inner ? inner : between(name, "", "_has"));
	}
}

/* A column that is nearly a right form is the better thing to report. */
static void
require_a_bound(const LimitSource *limit, const Source *source)
{
	const Source *own = limit->source;
	const char *slip = NULL;
	const char *measured;
	End end;

	for (const SourceColumn *column = own->columns;
		 column < own->columns + own->n_columns; column++)
	{
		bool is_own = !names_exist(source, column->name);
		bool is_rent = price_named(column->name) == OPEN;

		if (is_bound(column->name, &end, &measured) || (is_own && is_rent))
			return;
		if (is_rent)
			slip = psprintf(
				"\"%s\" means the source's column.  For a price, rename that one.",
				column->name);

		const char *nearest = is_own ? nearest_form(source, column->name) : NULL;

		if (nearest &&
			(is_bound(nearest, &end, &measured) || price_named(nearest) == OPEN))
			slip =
				psprintf("Perhaps you meant \"%s\" for \"%s\".", nearest, column->name);
	}
	ereport(
		ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		errmsg("%s has no bound column", limit->rule),
		errdetail("Its columns are %s.", phrase_list(names_list(own, NULL))),
		slip
			? errhint("%s", slip)
			: errhint(
				  "Name one at_least or at_most to count rows, or X_at_least or X_at_most to "
				  "sum the source's column X.  There are also distinct_X_at_most and open_cost."));
}

/* A rule that is a constant can name the limit before any row is read. */
static const char *
find_name(const LimitSource *limit, const Source *source)
{
	ListCell *cell;

	foreach (cell, limit->source->query->targetList)
	{
		const TargetEntry *target = lfirst_node(TargetEntry, cell);
		const Const *value = (const Const *) target->expr;

		if (!target->resjunk && pg_strcasecmp(target->resname, "rule") == 0 &&
			IsA(value, Const) && !value->constisnull &&
			!names_exist(source, target->resname))
			return limit_name_rule(value->consttype, value->constvalue);
	}
	return limit->source->argument;
}

static bool
is_bound_or_price(const char *name, int place pg_attribute_unused())
{
	static const char *const endings[] = {"at_least", "at_most", "under_cost",
										  "over_cost", "open_cost"};

	for (size_t i = 0; name && i < lengthof(endings); i++)
		if (strlen(name) >= strlen(endings[i]) &&
			pg_strcasecmp(name + strlen(name) - strlen(endings[i]), endings[i]) == 0)
			return true;
	return false;
}

LimitSource *
limit_open(int number, const char *given, const List *params, const Source *source,
		   int *uses)
{
	Source *own = source_open(psprintf("limits[%d]", number), given,
							  (Params){params, is_bound_or_price});
	LimitSource *limit = palloc(sizeof(LimitSource));

	*limit = (LimitSource){
		.source = own,
		.columns = palloc(own->n_columns * sizeof(GroupColumn)),
		.each = palloc(Min(own->n_columns, MOST_EACH_COLUMNS) * sizeof(GroupColumn)),
		.measures = palloc(own->n_columns * sizeof(Measure)),
		.or_none_place = -1,
		.rule_place = -1};
	limit->rule = find_name(limit, source);
	require_a_bound(limit, source);
	for (int place = 0; place < own->n_columns; place++)
		take_column(limit, place, source, uses);
	return limit;
}
