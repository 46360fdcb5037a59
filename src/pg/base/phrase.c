/*
 * phrase.c
 *	  Lists of words in messages.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "phrase.h"

static char *
join(const List *words, const char *conjunction)
{
	int count = list_length(words);
	StringInfoData phrase;

	if (count == 0)
		return pstrdup("none");
	initStringInfo(&phrase);
	for (int i = 0; i < count; i++)
	{
		if (i > 0)
			appendStringInfoString(&phrase, i < count - 1 ? ", " : conjunction);
		appendStringInfoString(&phrase, list_nth(words, i));
	}
	return phrase.data;
}

char *
phrase_list(const List *words)
{
	return join(words, " and ");
}

char *
phrase_choice(const List *words)
{
	return join(words, " or ");
}

char *
phrase_clip(const char *text, int most_bytes)
{
	int length = (int) strnlen(text, most_bytes + MAX_MULTIBYTE_CHAR_LEN);

	if (length <= most_bytes)
		return pstrdup(text);
	return psprintf("%.*s...", pg_mbcliplen(text, length, most_bytes), text);
}
