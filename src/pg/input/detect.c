/*
 * detect.c
 *	  Choosing the key and cost columns of a source.
 *
 * The options choose first, then the conventional names, then position; the costs
 * are what is left.  A guess that the user might not expect is announced.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"

#include "detect.h"
#include "matrix.h"
#include "pg/base/phrase.h"
#include "pg/source/names.h"

#define NAME_THEM "Name the columns with worker_column, job_column and cost_columns."

void
detection_take_key(Detection *detection, Side side, int place, KeyOrigin origin)
{
	const SourceColumn *column = &detection->source->columns[place];
	KeyColumn *key = &detection->layout->keys[side];
	const char *name = layout_side_name(detection->layout, side);

	*key = (KeyColumn){.name = column->name, .place = place, .origin = origin};
	detection->taken[place] = true;
	if (!key_type_init(&key->type, column->type, column->collation))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" cannot be the %s: type %s has no order", column->name,
				   name, format_type_be(column->type)),
			errhint("Cast it in a query, or name another column with %s_column.", name));
}

/* False if the column's type is no cost type. */
static bool
take_cost(Detection *detection, int place)
{
	const SourceColumn *column = &detection->source->columns[place];
	Layout *layout = detection->layout;
	CostColumn *cost = &layout->costs[layout->n_cost_columns];

	*cost = (CostColumn){.name = column->name, .place = place};
	if (!number_type_lookup(column->type, &cost->type))
		return false;
	detection->taken[place] = true;
	layout->n_cost_columns++;
	return true;
}

int
detection_hint_cast(const Detection *detection, const SourceColumn *column)
{
	const char *relation = detection->source->relation;

	return errhint(
		"If it holds numbers, cast it in a query: SELECT ..., %s::numeric FROM %s",
		quote_identifier(column->name), relation ? relation : "...");
}

static bool
is_string(const SourceColumn *column)
{
	return TypeCategory(column->type) == TYPCATEGORY_STRING;
}

static void
take_named_columns(Detection *detection, const Options *options)
{
	const Source *source = detection->source;
	const Layout *layout = detection->layout;
	const char *word = layout_cost_word(layout);
	ListCell *cell;

	for (Side side = WORKER; side <= JOB; side++)
	{
		if (!options->key_column[side])
			continue;

		int place =
			names_find(source, psprintf("%s_column", layout_side_name(layout, side)),
					   options->key_column[side]);

		if (detection->taken[place])
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("%s_column and %s_column both name column \"%s\"",
						   layout_side_name(layout, WORKER),
						   layout_side_name(layout, JOB), source->columns[place].name));
		detection_take_key(detection, side, place, KEY_BY_OPTION);
	}
	foreach (cell, options->cost_columns)
	{
		int place = names_find(source, psprintf("%s_columns", word), lfirst(cell));
		const SourceColumn *column = &source->columns[place];

		if (!take_cost(detection, place))
			ereport(
				ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s column \"%s\" has type %s", word, column->name,
					   format_type_be(column->type)),
				errdetail("A %s is a number, money or an interval, or an array of them.",
						  word),
				is_string(column) ? detection_hint_cast(detection, column) : 0);
	}
}

static bool
is_surrogate(const Detection *detection, const SourceColumn *column)
{
	return column->is_surrogate && !(detection->is_short && column->is_distant);
}

/* Would passing over every surrogate leave too few columns? */
static bool
is_short_of_columns(const Detection *detection)
{
	const Layout *layout = detection->layout;
	int needed = !layout->keys[WORKER].name + !layout->keys[JOB].name +
				 (layout->n_cost_columns == 0 && detection->needs_cost);

	for (int place = 0; place < detection->source->n_columns; place++)
		needed -=
			!detection->taken[place] && !detection->source->columns[place].is_surrogate;
	return needed > 0;
}

void
detection_guess_key(Detection *detection, Side side, const char *name)
{
	const Source *source = detection->source;

	for (int place = 0; place < source->n_columns; place++)
	{
		const SourceColumn *column = &source->columns[place];

		if (!detection->layout->keys[side].name && !detection->taken[place] &&
			(name ? pg_strcasecmp(column->name, name) == 0
				  : !is_surrogate(detection, column)))
			detection_take_key(detection, side, place,
							   name ? KEY_BY_NAME : KEY_BY_POSITION);
	}
}

static void
guess_keys(Detection *detection)
{
	const Source *source = detection->source;

	for (Side side = WORKER; side <= JOB; side++)
	{
		detection_guess_key(detection, side, side_name(side));
		detection_guess_key(detection, side, psprintf("%s_id", side_name(side)));
	}
	detection->is_short = is_short_of_columns(detection);
	for (Side side = WORKER; side <= JOB; side++)
	{
		detection_guess_key(detection, side, NULL);
		if (!detection->layout->keys[side].name)
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("%s has no column for the %s", source->label, side_name(side)),
					errdetail(
						"A source needs two keys and a cost, besides any surrogate key."),
					source->n_columns >= 3 ? errhint(NAME_THEM) : 0);
	}
}

const SourceColumn *
detection_take_free_costs(Detection *detection, int use)
{
	const SourceColumn *string = NULL;

	for (int place = 0; place < detection->source->n_columns; place++)
	{
		const SourceColumn *column = &detection->source->columns[place];

		if (detection->taken[place] || column->is_surrogate || column->is_reference ||
			detection->uses[place] != use)
			continue;
		if (!take_cost(detection, place) && is_string(column))
			string = column;
	}
	return string;
}

static void
guess_costs(Detection *detection)
{
	const Source *source = detection->source;
	const Layout *layout = detection->layout;
	const SourceColumn *string = detection_take_free_costs(detection, 0);
	static const int last_resorts[] = {USE_SUM, USE_SUM | USE_GROUP, USE_GROUP};

	if (!detection->needs_cost)
		return;
	for (size_t i = 0; i < lengthof(last_resorts) && layout->n_cost_columns == 0; i++)
		detection_take_free_costs(detection, last_resorts[i]);

	/* A view may well offer another table's key, such as a grade, as its only cost. */
	bool found_none = layout->n_cost_columns == 0;

	for (int place = 0; found_none && place < source->n_columns; place++)
		if (!detection->taken[place] && source->columns[place].is_distant &&
			!source->columns[place].is_serial)
			take_cost(detection, place);
	if (layout->n_cost_columns > 0)
		return;

	char *keys = psprintf("The worker is \"%s\" and the job is \"%s\".",
						  layout->keys[WORKER].name, layout->keys[JOB].name);

	ereport(
		ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		errmsg("%s has no cost column", source->label),
		string ? errdetail("%s  Column \"%s\" has type %s.", keys, string->name,
						   format_type_be(string->type))
			   : errdetail("%s", keys),
		string ? detection_hint_cast(detection, string)
			   : errhint(source->n_columns > 2 ? NAME_THEM : "Add a column of numbers."));
}

/* The first two columns are no surprise as keys, unless position alone swapped them. */
static bool
keys_are_plain(const KeyColumn *keys)
{
	if (keys[WORKER].origin == KEY_BY_OPTION && keys[JOB].origin == KEY_BY_OPTION)
		return true;
	if (keys[WORKER].place == 0 && keys[JOB].place == 1)
		return true;
	return keys[WORKER].place == 1 && keys[JOB].place == 0 &&
		   keys[WORKER].origin != KEY_BY_POSITION && keys[JOB].origin != KEY_BY_POSITION;
}

static void
announce(const Detection *detection, bool costs_are_named)
{
	const Layout *layout = detection->layout;
	List *unused = names_list(detection->source, detection->taken);
	List *costs = NIL;

	/* Without the price, a column that a limit sums would have been the cost. */
	for (int place = 0;
		 layout->n_cost_columns == 0 && place < detection->source->n_columns; place++)
		if (detection->uses[place] & USE_SUM)
			unused = lappend(unused, psprintf("\"%s\" as a cost",
											  detection->source->columns[place].name));
	if (keys_are_plain(layout->keys) && (costs_are_named || unused == NIL))
		return;
	for (int i = 0; i < layout->n_cost_columns; i++)
		costs = lappend(costs, psprintf("\"%s\"", layout->costs[i].name));
	ereport(NOTICE,
			errmsg("using \"%s\" as the worker, \"%s\" as the job and %s as the %s",
				   layout->keys[WORKER].name, layout->keys[JOB].name,
				   costs ? phrase_list(costs) : "the prices alone",
				   list_length(costs) <= 1 ? "cost" : "costs"),
			unused ? errdetail("Not used: %s.", phrase_list(unused)) : 0,
			errhint(NAME_THEM));
}

Detection
detection_begin(const Source *source, const Options *options, bool has_parts)
{
	Layout *layout = palloc0(sizeof(Layout));
	Detection detection = {.source = source,
						   .layout = layout,
						   .uses = palloc0(source->n_columns * sizeof(int)),
						   .taken = palloc0(source->n_columns * sizeof(bool))};
	int most_costs = Max(source->n_columns, list_length(options->cost_columns));

	layout->label = source->label;
	layout->has_parts = has_parts;
	layout->costs = palloc(most_costs * sizeof(CostColumn));
	take_named_columns(&detection, options);
	return detection;
}

Layout *
detect_layout(const Source *source, const Options *options, const int *uses,
			  bool has_prices)
{
	Detection detection = detection_begin(source, options, false);
	Layout *layout = detection.layout;

	detection.uses = uses;
	detection.needs_cost = !has_prices;
	guess_keys(&detection);
	if (options->cost_columns == NIL)
		guess_costs(&detection);

	for (int place = 0; place < source->n_columns; place++)
		detection.taken[place] |= uses[place] != 0;

	/* Whoever names other columns, or lists the jobs, knows what the job column holds. */
	if (options->cost_columns == NIL && options->limits == NIL &&
		options->totals_by == NIL && !options->capacity[JOB].source)
		layout->matrix = matrix_shape(source, layout, options->capacity[JOB].is_given);
	announce(&detection, options->cost_columns != NIL);
	return layout;
}
