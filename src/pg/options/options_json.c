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

#include "pg/base/number.h"
#include "options_table.h"

/* What each kind looks like in JSON.  Columns cannot be named there. */
static const struct
{
	enum jbvType type;
	const char *description;
} json_forms[] = {
	[OPTION_CAPACITY] = {jbvNumeric, "a whole number"},
	[OPTION_FLAG] = {jbvBool, "true or false"},
	[OPTION_CHOICE] = {jbvString, "a string"},
	[OPTION_VECTOR] = {jbvBinary, "an array of numbers"},
	[OPTION_LIMITS] = {jbvBinary, "an array of numbers and nulls"},
	[OPTION_DURATION] = {jbvString, "an interval in a string, such as \"2 s\""},
	[OPTION_FRACTION] = {jbvNumeric, "a number"}};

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

/* A syntax error is replaced by one that names the option. */
static Datum
json_interval(const Option *option, const char *text)
{
	MemoryContext memory = CurrentMemoryContext;
	volatile Datum interval = 0;

	PG_TRY();
	{
		interval = DirectFunctionCall3(interval_in, CStringGetDatum(text),
									   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
	}
	PG_CATCH();
	{
		if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_DATA_EXCEPTION)
			PG_RE_THROW();
		MemoryContextSwitchTo(memory);
		FlushErrorState();
		require_form(option, false);
	}
	PG_END_TRY();
	return interval;
}

static Datum
json_to_argument(const Option *option, const JsonbValue *json)
{
	require_form(option, json->type == json_forms[option->kind].type);
	switch (option->kind)
	{
		case OPTION_CAPACITY:
			return CStringGetTextDatum(DatumGetCString(
				DirectFunctionCall1(numeric_out, NumericGetDatum(json->val.numeric))));
		case OPTION_FLAG:
			return BoolGetDatum(json->val.boolean);
		case OPTION_CHOICE:
			return CStringGetTextDatum(json_string(json));
		case OPTION_VECTOR:
		case OPTION_LIMITS:
			return json_array(option, json->val.binary.data);
		case OPTION_DURATION:
			return json_interval(option, json_string(json));
		case OPTION_FRACTION:
			return json_number(option, json);
		case OPTION_COLUMN:
		case OPTION_COLUMNS:
			break;
	}
	pg_unreachable();
}

static const Option *
find_option(const char *name)
{
	StringInfoData known;

	for (const Option *option = option_table; option->name; option++)
		if (json_forms[option->kind].description && strcmp(option->name, name) == 0)
			return option;
	initStringInfo(&known);
	for (const Option *option = option_table; option->name; option++)
		if (json_forms[option->kind].description)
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
