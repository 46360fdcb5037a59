/*
 * number.h
 *	  Converting the cost types to double precision.
 */
#ifndef VASSIGN_NUMBER_H
#define VASSIGN_NUMBER_H

#include "datatype/timestamp.h"

typedef enum NumberKind
{
	NUMBER_INT2,
	NUMBER_INT4,
	NUMBER_INT8,
	NUMBER_FLOAT4,
	NUMBER_FLOAT8,
	NUMBER_NUMERIC,
	NUMBER_MONEY,
	NUMBER_INTERVAL
} NumberKind;

typedef struct NumberType
{
	NumberKind kind;
	bool is_array;
	double money_unit; /* stored steps in one unit of the currency */

	/* How an array holds its elements. */
	int16 length;
	bool by_value;
	char alignment;
} NumberType;

/* False if it is no cost type, array of one, or domain over either. */
extern bool number_type_lookup(Oid oid, NumberType *type);

extern double float4_to_double(float value);
extern double numeric_to_double(Datum value, bool *out_of_range);
extern double interval_to_seconds(const Interval *interval);

/*
 * From this magnitude on, a whole number or a decimal of six places may not fit a double.
 */
#define LARGE_NUMBER 1e9

/* Does a large value have digits that its double lacks? */
extern bool number_is_rounded(const NumberType *type, Datum value);

/*
 * The double nearest to a scalar or an array element.  If there is none, sets
 * out_of_range and returns NaN, so one test of the result finds every odd value.
 */
static inline double
number_to_double(const NumberType *type, Datum value, bool *out_of_range)
{
	switch (type->kind)
	{
		case NUMBER_INT2:
			return DatumGetInt16(value);
		case NUMBER_INT4:
			return DatumGetInt32(value);
		case NUMBER_INT8:
			return (double) DatumGetInt64(value);
		case NUMBER_FLOAT4:
			return float4_to_double(DatumGetFloat4(value));
		case NUMBER_FLOAT8:
			return DatumGetFloat8(value);
		case NUMBER_NUMERIC:
			return numeric_to_double(value, out_of_range);
		case NUMBER_MONEY:
			return (double) DatumGetInt64(value) / type->money_unit;
		case NUMBER_INTERVAL:
			return interval_to_seconds((const Interval *) DatumGetPointer(value));
	}
	pg_unreachable();
}

#endif /* VASSIGN_NUMBER_H */
