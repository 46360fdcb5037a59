/*
 * limit_values.c
 *	  The flags, bounds and prices in a row of a limit.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/timestamp.h"

#include "limit.h"

char *
limit_name_rule(Oid type, Datum value)
{
	return psprintf("rule \"%s\"", value_to_label(type, value));
}

void
limit_raise_wrong_text(GivenRow row, int place, const char *type)
{
	const SourceColumn *column = &row.limit->source->columns[place];

	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of %s has type %s, but must have type %s", column->name,
				   row.limit->rule, format_type_be(column->type), type),
			errdetail("Row %lld has \"%s\".", (long long) row.number,
					  value_to_label(column->type, row.slot->tts_values[place])),
			errhint("Cast it in the limit's query."));
}

bool
limit_read_flag(GivenRow row, int place)
{
	if (place < 0 || row.slot->tts_isnull[place])
		return false;
	if (row.limit->source->columns[place].type == TEXTOID)
		limit_raise_wrong_text(row, place, "boolean");
	return DatumGetBool(row.slot->tts_values[place]);
}

static void
raise_odd_number(GivenRow row, const NumberColumn *own, double number, bool out_of_range,
				 const char *hint)
{
	ereport(ERROR,
			errcode(out_of_range ? ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE
								 : ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("column \"%s\" of %s is %s", own->column->name, row.limit->rule,
				   out_of_range ? "out of range for double precision"
								: float8out_internal(number)),
			errdetail("It is in row %lld.", (long long) row.number), errhint("%s", hint));
}

double
limit_read_amount(GivenRow row, const Measure *measure, End end)
{
	const NumberColumn *bound = &measure->ends[end];
	double none = end == LEAST ? -INFINITY : INFINITY;
	bool out_of_range = false;

	if (!bound->column || row.slot->tts_isnull[bound->place])
		return none;

	Datum value = row.slot->tts_values[bound->place];
	bool is_text = bound->column->type == TEXTOID;

	if (is_text && !(measure->is_interval &&
					 cast_from_text(INTERVALOID, TextDatumGetCString(value), &value)))
		limit_raise_wrong_text(row, bound->place,
							   measure->is_interval ? "interval" : "numeric");

	double amount = is_text ? interval_to_seconds(DatumGetIntervalP(value))
							: number_to_double(&bound->type, value, &out_of_range);

	if (isnan(amount) || amount == -none)
		raise_odd_number(row, bound, amount, out_of_range, "NULL sets no bound.");
	return amount;
}

static void
check_price_length(GivenRow row, const NumberColumn *own, const LimitContext *context,
				   int length)
{
	if (length == context->n_prices ||
		(context->takes_any_length && !context->pays_first))
		return;
	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		context->n_prices == 1
			? errmsg("column \"%s\" of %s must be one number", own->column->name,
					 row.limit->rule)
			: errmsg("column \"%s\" of %s must have one element for each cost",
					 own->column->name, row.limit->rule),
		context->pays_first
			? errdetail(
				  "With totals_by, \"absolute\" or \"bottleneck\", what is paid is in no total.")
			: errdetail("Row %lld has %d, and the number of costs is %d.",
						(long long) row.number, length, context->n_prices),
		context->n_prices > 1
			? errhint(
				  "Give an array, with 0 for a cost that it does not bear on; or choose one cost with cost_columns.")
			: 0);
}

bool
limit_read_price(GivenRow row, int which, const LimitContext *context, double *price)
{
	const NumberColumn *own = &row.limit->prices[which];
	const NumberType *type = &own->type;
	const char *hint = which == OPEN
						   ? "A price is 0 or more."
						   : "A price is 0 or more.  NULL keeps the bound hard.";

	memset(price, 0, context->n_prices * sizeof(double));
	price[0] = NAN;
	if (row.slot->tts_isnull[own->place])
		return false;
	if (own->column->type == TEXTOID)
		limit_raise_wrong_text(row, own->place,
							   context->n_prices == 1 ? "numeric" : "numeric[]");

	Datum *values = &row.slot->tts_values[own->place];
	bool *nulls = &row.slot->tts_isnull[own->place];
	int length = 1;

	if (type->is_array)
	{
		ArrayType *array = DatumGetArrayTypeP(*values);

		check_price_length(row, own, context,
						   ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)));
		deconstruct_array(array, ARR_ELEMTYPE(array), type->length, type->by_value,
						  type->alignment, &values, &nulls, &length);
	}
	check_price_length(row, own, context, length);
	price[0] = 0;
	for (int k = 0; k < Min(length, context->n_prices); k++)
	{
		bool out_of_range = false;

		if (nulls[k])
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("column \"%s\" of %s has a NULL element", own->column->name,
						   row.limit->rule),
					errdetail("It is in row %lld.", (long long) row.number),
					errhint("Write 0 for a cost that the price does not bear on."));
		price[k] = number_to_double(type, values[k], &out_of_range) + 0.0;
		if (!(price[k] >= 0 && isfinite(price[k])))
			raise_odd_number(row, own, price[k], out_of_range, hint);
	}
	return true;
}
