/*
 * kit_columns.c
 *	  The options choose first, then the conventional names; the values are what is left.
 */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "kit_columns.h"
#include "pg/base/phrase.h"
#include "pg/input/detect.h"
#include "pg/source/names.h"

#define NAME_THEM "Name the columns with part_column, bin_column and value_columns."

static void
guess_part(Detection *detection)
{
	const Source *source = detection->source;
	const KeyColumn *key = &detection->layout->keys[PART];

	detection_guess_key(detection, PART, "part");
	detection_guess_key(detection, PART, "part_id");
	for (int place = 0; place < source->n_columns && !key->name; place++)
		if (!detection->taken[place] && source->columns[place].is_surrogate)
			detection_take_key(detection, PART, place, KEY_BY_NAME);
	detection_guess_key(detection, PART, NULL);
	if (!key->name)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s has no column for the part", source->label),
				errdetail("A source of parts needs a key and a value."));
}

Layout *
kit_layout(const Source *source, const Options *options)
{
	Detection detection = detection_begin(source, options, true);
	Layout *layout = detection.layout;

	detection_guess_key(&detection, BIN, "bin");
	guess_part(&detection);

	const SourceColumn *string =
		options->cost_columns ? NULL : detection_take_free_costs(&detection, 0);

	if (layout->n_cost_columns == 0)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s has no value column", source->label),
				errdetail("The part is \"%s\".", layout->keys[PART].name),
				string ? detection_hint_cast(&detection, string) : errhint(NAME_THEM));
	if (!layout->keys[BIN].name)
	{
		layout->keys[BIN].place = source->n_columns;
		key_type_init(&layout->keys[BIN].type, INT4OID, InvalidOid);
	}
	return layout;
}

void
kit_announce(const Source *source, const Layout *layout, const Options *options,
			 bool has_ways)
{
	bool *is_used = palloc0(source->n_columns + 1);
	const KeyColumn *keys = layout->keys;
	List *values = NIL;

	is_used[keys[BIN].place] = is_used[keys[PART].place] = true;
	for (int i = 0; i < layout->n_cost_columns; i++)
	{
		is_used[layout->costs[i].place] = true;
		values = lappend(values, psprintf("\"%s\"", layout->costs[i].name));
	}

	List *unused = names_list(source, is_used);
	bool key_is_plain =
		keys[PART].origin != KEY_BY_POSITION || keys[PART].place == 0 || unused == NIL;

	if (key_is_plain && (options->cost_columns != NIL || (unused == NIL && !has_ways)))
		return;
	ereport(
		NOTICE,
		errmsg("using \"%s\" as the part, %s and %s as the %s", keys[PART].name,
			   keys[BIN].name ? psprintf("\"%s\" as the bin", keys[BIN].name) : "one bin",
			   phrase_list(values), list_length(values) == 1 ? "value" : "values"),
		has_ways
			? errdetail(
				  "Some parts have several rows, which are ways to use them.  A column that tells those apart is no value.")
		: unused ? errdetail("Not used: %s.", phrase_list(unused))
				 : 0,
		errhint(NAME_THEM));
}
