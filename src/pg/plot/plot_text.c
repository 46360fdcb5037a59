/*
 * plot_text.c
 *	  Puts names from the user's table into an SVG document.
 *
 * Everything outside ASCII becomes a character reference, so the document is
 * valid whatever the encodings of the database and the client.  What has no
 * Unicode equivalent, or is not allowed in XML, becomes U+FFFD: an odd column
 * name is no reason to refuse the picture.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"

#include "plot_text.h"

#define REPLACEMENT 0xFFFD
#define REPLACEMENT_UTF8 "\xEF\xBF\xBD"
#define ELLIPSIS 0x2026

/* Appends the longest prefix of text that has a UTF-8 form, and returns its length. */
static int
append_convertible_prefix(StringInfo utf8, const char *text, int length)
{
	int encoding = GetDatabaseEncoding();
	Oid conversion = InvalidOid;
	int done;

	if (encoding != PG_UTF8 && encoding != PG_SQL_ASCII)
		conversion = FindDefaultConversionProc(encoding, PG_UTF8);

	if (OidIsValid(conversion))
	{
		int size = length * MAX_CONVERSION_GROWTH + 1;
		char *converted = palloc(size);

		done = pg_do_encoding_conversion_buf(
			conversion, encoding, PG_UTF8, (unsigned char *) unconstify(char *, text),
			length, (unsigned char *) converted, size, true);
		appendStringInfoString(utf8, converted);
		pfree(converted);
	}
	else
	{
		/* SQL_ASCII databases mostly hold UTF-8, so take what is valid as such. */
		done = pg_encoding_verifymbstr(PG_UTF8, text, length);
		appendBinaryStringInfo(utf8, text, done);
	}
	return done;
}

static pg_wchar *
to_code_points(const char *name, int *count)
{
	const char *end = name + strlen(name);
	StringInfoData utf8;
	pg_wchar *codes;

	initStringInfo(&utf8);
	while (name < end)
	{
		name += append_convertible_prefix(&utf8, name, (int) (end - name));
		if (name < end)
		{
			appendStringInfoString(&utf8, REPLACEMENT_UTF8);
			name += pg_encoding_mblen_bounded(GetDatabaseEncoding(), name);
		}
	}
	codes = palloc((utf8.len + 1) * sizeof(pg_wchar));
	*count = pg_encoding_mb2wchar_with_len(PG_UTF8, utf8.data, codes, utf8.len);
	pfree(utf8.data);
	return codes;
}

/* In digits.  The viewer picks the font, so this is an estimate on the wide side. */
static double
estimate_width(pg_wchar code)
{
	if (code >= 0x1100 || code < ' ')
		return 1.7;
	if (code < 0x80 && strchr("mwMW@%", (int) code))
		return 1.6;
	if (code >= 0x80 || (code >= 'A' && code <= 'Z'))
		return 1.2;
	return 1;
}

/* How many of the count codes, going from first by step, fit into room. */
static int
count_fitting(const pg_wchar *codes, int count, int first, int step, double room)
{
	for (int i = 0; i < count; i++)
	{
		room -= estimate_width(codes[first + i * step]);
		if (room < 0)
			return i;
	}
	return count;
}

static void
append_code(StringInfo out, pg_wchar code)
{
	if (code < ' ' || (code >= 0x7F && code <= 0x9F) || code == 0xFFFE || code == 0xFFFF)
		code = REPLACEMENT;

	if (code == '<')
		appendStringInfoString(out, "&lt;");
	else if (code == '>')
		appendStringInfoString(out, "&gt;");
	else if (code == '&')
		appendStringInfoString(out, "&amp;");
	else if (code == '"')
		appendStringInfoString(out, "&quot;");
	else if (code >= 0x80 || code == '\'')
		appendStringInfo(out, "&#x%X;", code);
	else
		appendStringInfoChar(out, (char) code);
}

void
plot_append_name(StringInfo out, const char *name, int room)
{
	int count;
	pg_wchar *codes = to_code_points(name, &count);
	int head = count_fitting(codes, count, 0, 1, room);
	int tail = 0;

	/* Keep both ends: the elements of an array differ only in their last digits. */
	if (head < count)
	{
		double half = (room - estimate_width(ELLIPSIS)) / 2;

		head = count_fitting(codes, count, 0, 1, half);
		tail = count_fitting(codes, count, count - 1, -1, half);
	}

	for (int i = 0; i < head; i++)
		append_code(out, codes[i]);
	if (head < count)
		append_code(out, ELLIPSIS);
	for (int i = count - tail; i < count; i++)
		append_code(out, codes[i]);
	pfree(codes);
}
