/*
 * options_json.c
 *	  The aggregate's options.
 *
 * Each JSON value becomes the value that the named argument would have, and is
 * then checked as that is.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "pg/base/cast.h"
#include "pg/base/number.h"
#include "options_table.h"

/* What each kind looks like in JSON.  Columns and sources cannot be named there. */
static const struct
{
	enum jbvType type;
	const char *description;
} json_forms[] = {
	[OPTION_GROUPING] = {jbvString, "\"worker\" or \"job\""},
	[OPTION_CAPACITY] = {jbvNumeric,
						 "a whole number, or a range in a string such as \"2..5\""},
	[OPTION_FLAG] = {jbvBool, "true or false"},
	[OPTION_CHOICE] = {jbvString, "a string"},
	[OPTION_VECTOR] = {jbvBinary, "an array of numbers"},
	[OPTION_BUDGETS] = {jbvBinary, "an array of numbers and nulls"},
	[OPTION_DURATION] = {jbvString, "an interval in a string, such as \"2 s\""},
	[OPTION_FRACTION] = {jbvNumeric, "a number"},
	[OPTION_OBJECTIVE] = {jbvNumeric, "a number"}};

static void
require_form(const Option *option, bool holds)
{
	if (!holds)
		bad_option(errmsg("option \"%s\" must be %s", option->name,
						  json_forms[option->kind].description));
}

static char *
json_string(const JsonbValue *json)
{
	return pnstrdup(json->val.string.val, json->val.string.len);
}

static Datum
json_number(const Option *option, const JsonbValue *json)
{
	bool out_of_range = false;

	require_form(option, json->type == jbvNumeric);

	double value = numeric_to_double(NumericGetDatum(json->val.numeric), &out_of_range);

	if (out_of_range)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("option \"%s\" is out of range for double precision", option->name));
	return Float8GetDatum(value);
}

static Datum
json_array(const Option *option, JsonbContainer *array)
{
	require_form(option, JsonContainerIsArray(array));

	int length = (int) JsonContainerSize(array);
	int lower_bound = 1;

	option_check_length(option->name, length);

	Datum elements[VA_MAX_COSTS];
	bool nulls[VA_MAX_COSTS];

	for (int k = 0; k < length; k++)
	{
		JsonbValue *element = getIthJsonbValueFromContainer(array, k);

		nulls[k] = element->type == jbvNull;
		elements[k] = nulls[k] ? (Datum) 0 : json_number(option, element);
	}
	return PointerGetDatum(construct_md_array(elements, nulls, 1, &length, &lower_bound,
											  FLOAT8OID, sizeof(float8), FLOAT8PASSBYVAL,
											  TYPALIGN_DOUBLE));
}

static Datum
json_interval(const Option *option, const char *text)
{
	Datum interval = 0;

	require_form(option, cast_from_text(INTERVALOID, text, &interval));
	return interval;
}

static Datum
json_side(const Option *option, const char *text)
{
	Datum side = CStringGetTextDatum(text);

	require_form(option, strcmp(text, "worker") == 0 || strcmp(text, "job") == 0);
	return PointerGetDatum(construct_array(&side, 1, TEXTOID, -1, false, TYPALIGN_INT));
}

static Datum
json_to_argument(const Option *option, const JsonbValue *json)
{
	if (option->kind == OPTION_CAPACITY && json->type == jbvString)
	{
		require_form(
			option,
			option_parse_capacity(option->name, json_string(json), false).is_range);
		return CStringGetTextDatum(json_string(json));
	}
	require_form(option, json->type == json_forms[option->kind].type);
	switch (option->kind)
	{
		case OPTION_GROUPING:
			return json_side(option, json_string(json));
		case OPTION_CAPACITY:
			return CStringGetTextDatum(DatumGetCString(
				DirectFunctionCall1(numeric_out, NumericGetDatum(json->val.numeric))));
		case OPTION_FLAG:
			return BoolGetDatum(json->val.boolean);
		case OPTION_CHOICE:
			return CStringGetTextDatum(json_string(json));
		case OPTION_VECTOR:
		case OPTION_BUDGETS:
			return json_array(option, json->val.binary.data);
		case OPTION_DURATION:
			return json_interval(option, json_string(json));
		case OPTION_FRACTION:
		case OPTION_OBJECTIVE:
			return json_number(option, json);
		case OPTION_TEXT:
		case OPTION_COLUMNS:
		case OPTION_SOURCES:
		case OPTION_PARAMS:
		case OPTION_COUNT:
			break;
	}
	pg_unreachable();
}

static bool
is_in_json(const Option *option)
{
	return (option->group & ALL_OPTIONS) && json_forms[option->kind].description;
}

static const Option *
find_option(const char *name)
{
	StringInfoData known;

	for (const Option *option = option_table; option->name; option++)
		if (is_in_json(option) && strcmp(option->name, name) == 0)
			return option;
	initStringInfo(&known);
	for (const Option *option = option_table; option->name; option++)
		if (is_in_json(option))
			appendStringInfo(&known, "%s%s", known.len > 0 ? ", " : "", option->name);
	bad_option(errmsg("unknown option \"%s\"", name),
			   errhint("The options of vassign_agg are: %s.", known.data));
}

Options
options_from_json(Jsonb *json)
{
	Options options = default_options;
	JsonbIteratorToken token;
	JsonbValue item;

	if (!json)
		return options;
	if (!JB_ROOT_IS_OBJECT(json))
		bad_option(errmsg("options must be a JSON object"),
				   errhint("For example: {\"maximize\": true, \"time_limit\": \"2 s\"}"));

	JsonbIterator *iterator = JsonbIteratorInit(&json->root);

	while ((token = JsonbIteratorNext(&iterator, &item, true)) != WJB_DONE)
		if (token == WJB_KEY)
		{
			const Option *option = find_option(json_string(&item));

			JsonbIteratorNext(&iterator, &item, true);
			if (item.type == jbvNull)
				option_set(&options, option, (Datum) 0, true);
			else
				option_set(&options, option, json_to_argument(option, &item), false);
		}
	options_finish(&options);
	return options;
}
