/*
 * options_capacity.c
 *	  Telling a number, a range and a source apart.
 */
#include "postgres.h"

#include <math.h>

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

/* No relation's name and no query looks like this. */
static bool
is_meant_as_range(const char *text)
{
	const char *start = text + strspn(text, BLANKS);

	if (strstr(text, "..") &&
		(strspn(start, DIGITS "+-.") > 0 || !strpbrk(start, BLANKS "\"'(")))
		return true;
	return is_made_of(text, DIGITS BLANKS "+-.,:;[]()");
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
read_end(const char *name, const char *range, const char *text, int64 *quantity)
{
	double value;

	if (is_made_of(text, BLANKS))
		return;
	if (!read_number(text, &value) || text[0] == '.')
		value = NAN;
	if (!quantity_from_double(value, quantity))
		bad_option(errmsg("invalid %s \"%s\"", name, range),
				   value > 0 ? errhint_quantity(value) : errhint_range());
}

static Capacity
parse_range(const char *name, const char *text)
{
	Capacity range = {.is_given = true, .is_range = true, .most = VA_NO_MOST};
	const char *dots = strstr(text, "..");

	if (!dots || !strpbrk(text, DIGITS))
		bad_option(errmsg("invalid %s \"%s\"", name, text), errhint_range());
	read_end(name, text, pnstrdup(text, dots - text), &range.least);
	read_end(name, text, dots + 2, &range.most);
	if (range.least > range.most)
		bad_option(errmsg("invalid %s \"%s\"", name, text),
				   errdetail("Its least is above its most."), errhint_range());
	return range;
}

Capacity
option_parse_capacity(const char *name, const char *text)
{
	Capacity capacity = {.is_given = true};
	double value;

	if (read_number(text, &value))
	{
		if (!quantity_from_double(value, &capacity.most))
			bad_option(errmsg("invalid %s \"%s\"", name, text), errhint_quantity(value));
	}
	else if (is_meant_as_range(text))
		return parse_range(name, text);
	else
		capacity.source = text;
	return capacity;
}
