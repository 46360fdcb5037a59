/*
 * number.c
 *	  Converting the cost types to double precision.
 *
 * The core finds the decimal step of a cost from its values, and its proofs are
 * exact if there is one.  So each conversion gives the double nearest to the
 * decimal that the user sees, as a cast through text would, but without the text.
 * Most rest on this: the quotient of two exact doubles is correctly rounded.
 */
#include "postgres.h"

#include <float.h>
#include <math.h>

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "fmgr.h"
#include "port/pg_bitutils.h"
#include "utils/lsyscache.h"
#include "utils/pg_locale.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "number.h"

/* All that a double holds exactly. */
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
									   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
									   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const Oid number_oids[] = {
	[NUMBER_INT2] = INT2OID,     [NUMBER_INT4] = INT4OID,
	[NUMBER_INT8] = INT8OID,     [NUMBER_FLOAT4] = FLOAT4OID,
	[NUMBER_FLOAT8] = FLOAT8OID, [NUMBER_NUMERIC] = NUMERICOID,
	[NUMBER_MONEY] = MONEYOID,   [NUMBER_INTERVAL] = INTERVALOID};

/* As in cash.c, a locale that gives no sensible number of decimals has two. */
static double
money_unit(void)
{
	int decimals = (unsigned char) PGLC_localeconv()->frac_digits;

	return powers_of_ten[decimals <= 10 ? decimals : 2];
}

bool
number_type_lookup(Oid oid, NumberType *type)
{
	Oid base = getBaseType(oid);
	Oid element = get_element_type(base);

	if (OidIsValid(element))
		base = getBaseType(element);
	for (size_t kind = 0; kind < lengthof(number_oids); kind++)
		if (number_oids[kind] == base)
		{
			*type = (NumberType){.kind = (NumberKind) kind,
								 .is_array = OidIsValid(element),
								 .money_unit = base == MONEYOID ? money_unit() : 1};
			get_typlenbyvalalign(base, &type->length, &type->by_value, &type->alignment);
			return true;
		}
	return false;
}

/*
 * A real stands for the shortest decimal that rounds to it.  Decimals of six
 * digits never share a real, so the search can start there; nine always suffice.
 */
double
float4_to_double(float value)
{
	char text[FLOAT_SHORTEST_DECIMAL_LEN];

	if (fabsf(value) < 0x1p24F && (float) (int32) value == value)
		return value;
	if (fabsf(value) < 0x1p24F && fabsf(value) > 0x1p-40F)
	{
		uint32 bits;

		memcpy(&bits, &value, sizeof(bits));

		/* The value is below 2^power, so below 10^digits.  1233 / 4096 is log10(2). */
		int power = (int) (bits >> 23 & 0xFF) - 126;
		int digits = (power * 1233 + 13 * 4096) / 4096 - 12;

		for (size_t places = Max(6 - digits, 0); places < lengthof(powers_of_ten);
			 places++)
		{
			double steps = value * powers_of_ten[places] + 0x1.8p52 - 0x1.8p52;
			double decimal = steps / powers_of_ten[places];

			if ((float) decimal == value)
				return decimal;
		}
	}
	if (!isfinite(value))
		return value;
	float_to_shortest_decimal_buf(value, text);
	return strtod(text, NULL);
}

/* As extract(epoch FROM interval) counts. */
double
interval_to_seconds(const Interval *interval)
{
	int years = interval->month / MONTHS_PER_YEAR;
	int months = interval->month % MONTHS_PER_YEAR;
	double days = DAYS_PER_YEAR * years + DAYS_PER_MONTH * months + interval->day;

#ifdef INTERVAL_NOT_FINITE
	if (INTERVAL_NOT_FINITE(interval))
		return INTERVAL_IS_NOEND(interval) ? INFINITY : -INFINITY;
#endif
	return (days * USECS_PER_DAY + (double) interval->time) / USECS_PER_SEC;
}

/*
 * The stored form of numeric is private to numeric.c, but pg_upgrade depends on
 * it staying as it is: a header word, a weight word unless the header is short,
 * and then digits in base 10000, the first of which counts 10000^weight.
 */
#define FORM_MASK 0xC000
#define FORM_LONG_NEGATIVE 0x4000
#define FORM_SHORT 0x8000
#define FORM_SPECIAL 0xC000
#define SPECIAL_INFINITY 0xD000
#define SPECIAL_MINUS_INFINITY 0xF000
#define SHORT_NEGATIVE 0x2000
#define SHORT_WEIGHT_SIGN 0x0040
#define SHORT_WEIGHT 0x003F

#define DECIDING_DIGITS 200 /* how a double rounds shows within 768 decimals */

/* A value in a tuple need not be aligned. */
static inline uint16
word_at(const char *words, int i)
{
	uint16 word;

	memcpy(&word, words + i * sizeof(word), sizeof(word));
	return word;
}

static pg_noinline double
digits_through_text(const char *digits, int count, int exponent, bool *out_of_range)
{
	char text[4 * DECIDING_DIGITS + 16];
	char *end = text;
	int used = Min(count, DECIDING_DIGITS);

	for (int i = 0; i < used; i++)
		for (int unit = 1000; unit > 0; unit /= 10)
			*end++ = (char) ('0' + word_at(digits, i) / unit % 10);

	/* The last digit is never 0, so whatever was cut off is above nothing. */
	snprintf(end, 16, "%de%d", used < count, 4 * (exponent + count - used) - 1);

	double value = strtod(text, NULL);

	if (value != 0 && isfinite(value))
		return value;
	*out_of_range = true;
	return NAN;
}

/* The whole number that the digits spell, times 10000^exponent. */
static inline double
digits_to_double(const char *digits, int count, int exponent, bool *out_of_range)
{
	if (count <= 4 && abs(exponent) <= 5)
	{
		int64 whole = 0;

		for (int i = 0; i < count; i++)
			whole = whole * 10000 + word_at(digits, i);
		if (whole <= INT64CONST(1) << 53)
			return exponent < 0 ? (double) whole / powers_of_ten[-4 * exponent]
								: (double) whole * powers_of_ten[4 * exponent];
	}
#ifdef HAVE_INT128

	/*
	 * The long fractions that division and sqrt() make.  10000 is 625 * 2^4.  The
	 * quotient has over 54 bits, so its last one can stand for the remainder.
	 */
	if (count > 0 && count <= 9 && exponent < 0 && exponent >= -6)
	{
		uint128 whole = 0;
		uint64 divisor = 1;

		for (int i = 0; i < count; i++)
			whole = whole * 10000 + word_at(digits, i);
		for (int i = exponent; i < 0; i++)
			divisor *= 625;

		int shift = whole >> 64 ? 63 - pg_leftmost_one_pos64((uint64) (whole >> 64))
								: 127 - pg_leftmost_one_pos64((uint64) whole | 1);
		uint128 quotient = (whole << shift) / divisor;

		quotient |= quotient * divisor != whole << shift;
		return ldexp((double) quotient, 4 * exponent - shift);
	}
#endif
	return count == 0 ? 0 : digits_through_text(digits, count, exponent, out_of_range);
}

/* The digits of a finite numeric, whose last counts 10000^exponent. */
typedef struct Digits
{
	const char *words;
	int count;
	int exponent;
	bool negative;
} Digits;

static inline Digits
digits_of(const struct varlena *stored)
{
	const char *words = VARDATA_ANY(stored);
	int header = word_at(words, 0);
	bool is_short = (header & FORM_MASK) == FORM_SHORT;
	int weight = is_short ? (header & SHORT_WEIGHT) - (header & SHORT_WEIGHT_SIGN)
						  : (int16) word_at(words, 1);
	int first = is_short ? 1 : 2;
	int count = (int) (VARSIZE_ANY_EXHDR(stored) / sizeof(uint16)) - first;

	return (Digits){words + first * sizeof(uint16), count, weight + 1 - count,
					header & (is_short ? SHORT_NEGATIVE : FORM_LONG_NEGATIVE)};
}

static inline double
stored_numeric_to_double(const struct varlena *stored, bool *out_of_range)
{
	int header = word_at(VARDATA_ANY(stored), 0);

	if ((header & FORM_MASK) == FORM_SPECIAL)
	{
		if (header == SPECIAL_INFINITY)
			return INFINITY;
		return header == SPECIAL_MINUS_INFINITY ? -INFINITY : NAN;
	}

	Digits digits = digits_of(stored);
	double size =
		digits_to_double(digits.words, digits.count, digits.exponent, out_of_range);

	return digits.negative ? -size : size;
}

double
numeric_to_double(Datum value, bool *out_of_range)
{
	struct varlena *given = (struct varlena *) DatumGetPointer(value);
	bool toasted = VARATT_IS_COMPRESSED(given) || VARATT_IS_EXTERNAL(given);
	struct varlena *stored = toasted ? pg_detoast_datum_packed(given) : given;
	double result = stored_numeric_to_double(stored, out_of_range);

	if (toasted)
		pfree(stored);
	return result;
}

/*
 * A double holds a decimal of DBL_DIG digits, and a whole number of 53 bits but for
 * its factors of two.
 */
static bool
digits_are_rounded(Digits digits)
{
	if (digits.exponent < 0)
	{
		int length = 4 * digits.count;

		for (int unit = 1000; unit > word_at(digits.words, 0); unit /= 10)
			length--;
		for (int unit = 10; word_at(digits.words, digits.count - 1) % unit == 0;
			 unit *= 10)
			length--;
		return length > DBL_DIG;
	}

	double whole = 0;

	/* 10000^6 has more than 53 bits besides its factors of two. */
	if (digits.exponent > 5 || digits.count > 9)
		return true;
#ifdef HAVE_INT128
	uint128 exact = 0;

	for (int i = 0; i < digits.count; i++)
		exact = exact * 10000 + word_at(digits.words, i);
	whole = (double) exact;
	if ((uint128) whole != exact)
		return true;
#else
	for (int i = 0; i < digits.count; i++)
		whole = whole * 10000 + word_at(digits.words, i);
	if (whole >= 0x1p53)
		return true;
#endif

	double power = powers_of_ten[4 * digits.exponent];

	return fma(whole, power, -whole * power) != 0;
}

/* Whole steps, of which so many make a unit. */
static bool
steps_are_rounded(int64 steps, int64 unit)
{
	uint64 size = steps < 0 ? -(uint64) steps : (uint64) steps;

	if (size % unit != 0)
		return size >= (uint64) powers_of_ten[DBL_DIG];
	return (uint64) (double) size != size;
}

bool
number_is_rounded(const NumberType *type, Datum value)
{
	if (type->kind == NUMBER_INT8 || type->kind == NUMBER_MONEY)
		return steps_are_rounded(DatumGetInt64(value), (int64) type->money_unit);
	if (type->kind == NUMBER_INTERVAL)
		return ((const Interval *) DatumGetPointer(value))->time % USECS_PER_SEC != 0;
	if (type->kind != NUMBER_NUMERIC)
		return false;

	struct varlena *stored = PG_DETOAST_DATUM_PACKED(value);
	bool rounded = digits_are_rounded(digits_of(stored));

	if (PointerGetDatum(stored) != value)
		pfree(stored);
	return rounded;
}
