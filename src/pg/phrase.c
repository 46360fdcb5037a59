/*
 * phrase.c
 *	  Lists of words in messages.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "phrase.h"

char *
phrase_list(const List *words)
{
	int count = list_length(words);
	StringInfoData phrase;

	if (count == 0)
		return pstrdup("none");
	initStringInfo(&phrase);
	for (int i = 0; i < count; i++)
	{
		if (i > 0)
			appendStringInfoString(&phrase, i < count - 1 ? ", " : " and ");
		appendStringInfoString(&phrase, list_nth(words, i));
	}
	return phrase.data;
}
