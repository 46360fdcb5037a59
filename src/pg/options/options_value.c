/*
 * options_value.c
 *	  Checking and storing the value of one option.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/timestamp.h"

#include "pg/base/number.h"
#include "options_table.h"

#define LONGEST_LIST 1000 /* of limits, or of columns to group by */

void
option_check_length(const char *name, int length)
{
	if (length > VA_MAX_COSTS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a problem can have at most %d costs", VA_MAX_COSTS),
				errdetail("%s has %d elements.", name, length));
}

/* The length of an array that has an element for each cost. */
static int
checked_length(const char *name, ArrayType *array)
{
	if (ARR_NDIM(array) != 1)
		bad_option(errmsg("%s must be a one-dimensional array that is not empty", name));
	option_check_length(name, ARR_DIMS(array)[0]);
	return ARR_DIMS(array)[0];
}

static List *
parse_texts(const Option *option, ArrayType *array)
{
	List *texts = NIL;
	Datum *elements;
	int length;

	if (option->kind == OPTION_COLUMNS)
		checked_length(option->name, array);
	if (array_contains_nulls(array))
		bad_option(errmsg("%s must not contain NULL", option->name));
	deconstruct_array(array, TEXTOID, -1, false, TYPALIGN_INT, &elements, NULL, &length);
	if (length > LONGEST_LIST)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("%s can have at most %d elements", option->name, LONGEST_LIST),
			option->kind == OPTION_SOURCES
				? errhint("One source can limit any number of groups, a row for each.")
				: 0);
	for (int i = 0; i < length; i++)
		texts = lappend(texts, TextDatumGetCString(elements[i]));
	return texts;
}

static List *
parse_params(ArrayType *array)
{
	List *texts = NIL;
	Datum *elements;
	bool *nulls;
	int length;

	if (ARR_NDIM(array) > 1)
		bad_option(errmsg("params must be a one-dimensional array"),
				   errhint("Cast a value that is an array to text by itself."));
	deconstruct_array(array, TEXTOID, -1, false, TYPALIGN_INT, &elements, &nulls,
					  &length);
	for (int i = 0; i < length; i++)
	{
		CHECK_FOR_INTERRUPTS();
		texts = lappend(texts, nulls[i] ? NULL : TextDatumGetCString(elements[i]));
	}
	return texts;
}

static Vector
parse_vector(const Option *option, ArrayType *array)
{
	Vector vector = {.length = checked_length(option->name, array)};
	bool limits = option->kind == OPTION_BUDGETS;
	Datum *elements;
	bool *nulls;

	deconstruct_array(array, FLOAT8OID, sizeof(float8), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE,
					  &elements, &nulls, &vector.length);
	vector.values = palloc(vector.length * sizeof(double));
	for (int k = 0; k < vector.length; k++)
	{
		double value = nulls[k] ? NAN : DatumGetFloat8(elements[k]);

		if (limits ? isnan(value) && !nulls[k] : !isfinite(value))
			bad_option(errmsg("%s must contain only %s", option->name,
							  limits ? "numbers and NULLs" : "finite numbers"),
					   errdetail("Element %d is %s.", k + 1,
								 nulls[k] ? "NULL" : float8out_internal(value)));
		vector.values[k] = value;
	}
	return vector;
}

static Vector
parse_objective(const char *name, double value)
{
	Vector vector = {1, palloc(sizeof(double))};

	if (isnan(value))
		bad_option(errmsg("%s must not be NaN", name));
	vector.values[0] = value;
	return vector;
}

static int
parse_choice(const Option *option, const char *text)
{
	StringInfoData allowed;

	for (int i = 0; option->choices[i]; i++)
		if (pg_strcasecmp(option->choices[i], text) == 0)
			return i;
	initStringInfo(&allowed);
	for (int i = 0; option->choices[i]; i++)
		appendStringInfo(&allowed, "%s%s", i > 0 ? ", " : "", option->choices[i]);
	bad_option(errmsg("unknown %s \"%s\"", option->name, text),
			   errhint("Choose one of: %s.", allowed.data));
}

static double
not_negative(const char *name, double value)
{
	if (!(value >= 0))
		bad_option(errmsg("%s must be 0 or more", name));
	return value;
}

void
option_set(Options *options, const Option *option, Datum value, bool isnull)
{
	const char *name = option->name;
	void *field = (char *) options + option->offset;

	/* NULL lifts the time limit, and leaves any other option at its default. */
	if (isnull)
	{
		if (option->kind == OPTION_DURATION)
			*(double *) field = INFINITY;
		return;
	}
	switch (option->kind)
	{
		case OPTION_TEXT:
			*(const char **) field = TextDatumGetCString(value);
			break;
		case OPTION_COLUMNS:
		case OPTION_GROUPING:
		case OPTION_SOURCES:
			*(List **) field = parse_texts(option, DatumGetArrayTypeP(value));
			break;
		case OPTION_PARAMS:
			*(List **) field = parse_params(DatumGetArrayTypeP(value));
			break;
		case OPTION_COUNT:
			*(int *) field = DatumGetInt32(value);
			if (DatumGetInt32(value) < 1)
				bad_option(errmsg("%s must be 1 or more", name));
			break;
		case OPTION_CAPACITY:
			*(Capacity *) field = option_parse_capacity(name, TextDatumGetCString(value),
														options->has_quantities);
			break;
		case OPTION_FLAG:
			*(bool *) field = DatumGetBool(value);
			break;
		case OPTION_CHOICE:
			*(int *) field = parse_choice(option, TextDatumGetCString(value));
			break;
		case OPTION_VECTOR:
		case OPTION_BUDGETS:
			*(Vector *) field = parse_vector(option, DatumGetArrayTypeP(value));
			break;
		case OPTION_DURATION:
			*(double *) field =
				not_negative(name, interval_to_seconds(DatumGetIntervalP(value)));
			break;
		case OPTION_FRACTION:
			*(double *) field = not_negative(name, DatumGetFloat8(value));
			break;
		case OPTION_OBJECTIVE:
			*(Vector *) field = parse_objective(name, DatumGetFloat8(value));
			break;
	}
}
