/*
 * options_capacity.c
 *	  Telling a number, a range and a source apart.
 */
#include "postgres.h"

#include <ctype.h>
#include <math.h>

#include "mb/pg_wchar.h"

#include "options_table.h"

#define BLANKS " \t\n\v\f\r"
#define DIGITS "0123456789"

bool
quantity_from_double(double value, int64 *quantity)
{
	/* The largest bigints have been rounded up to 2^63. */
	if (!(value >= 0 && value <= 0x1p63) || value != floor(value))
		return false;
	*quantity = value < 0x1p63 ? (int64) value : PG_INT64_MAX;
	return true;
}

/* Quantities have a limit of their own, far below the largest bigint. */
int
errcode_quantity(double value, bool has_quantities)
{
	return errcode(has_quantities && value > 0x1p63 && isfinite(value)
					   ? ERRCODE_PROGRAM_LIMIT_EXCEEDED
					   : ERRCODE_INVALID_PARAMETER_VALUE);
}

int
errhint_quantity(double value)
{
	if (value > 0 && value != floor(value))
		return errhint("A capacity is a whole number.  Count in a smaller unit, such as "
					   "grams for kilograms.");
	return errhint("A capacity is a whole number from 0 to %lld.",
				   (long long) PG_INT64_MAX);
}

static bool
is_made_of(const char *text, const char *characters)
{
	return text[strspn(text, characters)] == '\0';
}

/* False if there is more than a number.  It is NaN if it has no digit. */
static bool
read_number(const char *text, double *value)
{
	char *end;

	*value = strtod(text, &end);
	if (!strpbrk(text, DIGITS))
		*value = NAN;
	return is_made_of(end, BLANKS);
}

/* A dash, an ellipsis, a blank or a sign of comparison beyond ASCII. */
static bool
is_wide_sign(const char *text)
{
	const unsigned char *bytes = (const unsigned char *) text;

	if (GetDatabaseEncoding() != PG_UTF8)
		return pg_database_encoding_max_length() == 1 && bytes[0] >= 0x80 &&
			   bytes[0] <= 0xA0;

	pg_wchar code = utf8_to_unicode(bytes);

	return code == 0xA0 || (code >= 0x2000 && code <= 0x22FF) || code == 0x301C ||
		   code == 0xFF5E;
}

/* The length of a digit, a sign or a word that a range might be written with; or 0. */
static int
range_token_at(const char *text)
{
	static const char *const words[] = {
		"to",      "and",   "or",   "up",      "at",  "no",      "between", "from",
		"through", "least", "most", "min",     "max", "minimum", "maximum", "more",
		"less",    "fewer", "than", "exactly", "inf", "infinity"};
	size_t length = 0;

	while (isalpha((unsigned char) text[length]) && !IS_HIGHBIT_SET(text[length]))
		length++;
	for (size_t i = 0; i < lengthof(words); i++)
		if (length == strlen(words[i]) && pg_strncasecmp(text, words[i], length) == 0)
			return (int) length;
	if (IS_HIGHBIT_SET(*text))
		return is_wide_sign(text) ? pg_encoding_mblen(GetDatabaseEncoding(), text) : 0;
	return *text != '\0' && strchr(DIGITS BLANKS "+-.,:;[](){}<>=~/", *text);
}

/* No relation's name and no query looks like this. */
static bool
is_meant_as_range(const char *text)
{
	const char *start = text + strspn(text, BLANKS);
	const char *end = start;

	if (strstr(text, "..") &&
		(strspn(start, DIGITS "+-.") > 0 || !strpbrk(start, BLANKS "\"'(")))
		return true;
	while (range_token_at(end) > 0)
		end += range_token_at(end);

	/* A single word, such as max5, is a name. */
	return *end == '\0' &&
		   (!isalpha((unsigned char) *start) ||
			(strpbrk(start, DIGITS) && start[strcspn(start, BLANKS)] != '\0'));
}

static int
errhint_range(void)
{
	return errhint(
		"Write a range as least..most, in whole numbers from 0: '2..5', or '1..' "
		"for no upper end.");
}

/* A blank end stays open. */
static void
read_end(const char *name, const char *range, const char *text, bool has_quantities,
		 int64 *quantity)
{
	double value;

	if (is_made_of(text, BLANKS))
		return;
	if (!read_number(text, &value) || text[0] == '.')
		value = NAN;
	if (!quantity_from_double(value, quantity))
		ereport(ERROR, errcode_quantity(value, has_quantities),
				errmsg("invalid %s \"%s\"", name, range),
				value > 0 ? errhint_quantity(value) : errhint_range());
}

static Capacity
parse_range(const char *name, const char *text, bool has_quantities)
{
	Capacity range = {.is_given = true, .is_range = true, .most = VA_NO_MOST};
	const char *dots = strstr(text, "..");

	if (!dots || !strpbrk(text, DIGITS))
		bad_option(errmsg("invalid %s \"%s\"", name, text), errhint_range());
	read_end(name, text, pnstrdup(text, dots - text), has_quantities, &range.least);
	read_end(name, text, dots + 2, has_quantities, &range.most);
	if (range.least > range.most)
		bad_option(errmsg("invalid %s \"%s\"", name, text),
				   errdetail("Its least is above its most."), errhint_range());
	return range;
}

Capacity
option_parse_capacity(const char *name, const char *text, bool has_quantities)
{
	Capacity capacity = {.is_given = true};
	double value;

	if (read_number(text, &value))
	{
		if (!quantity_from_double(value, &capacity.most))
			ereport(ERROR, errcode_quantity(value, has_quantities),
					errmsg("invalid %s \"%s\"", name, text), errhint_quantity(value));
	}
	else if (is_meant_as_range(text))
		return parse_range(name, text, has_quantities);
	else
		capacity.source = text;
	return capacity;
}
