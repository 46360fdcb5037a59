/*
 * similar.c
 *	  Finding keys that differ only in letter case or in outer blanks.
 *
 * Each distinct key is folded once, and only the hash of that is kept.
 */
#include "postgres.h"

#include <ctype.h>

#include "catalog/namespace.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "common/string.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "nodes/value.h"
#include "port/pg_bitutils.h"
#include "utils/formatting.h"
#include "utils/memutils.h"

#include "similar.h"

/* In UTF-8.  Spreadsheets and web pages leave these behind, and nobody sees them. */
static const char *const unseen_blanks[] = {
	"\xC2\xA0",     /* no-break space */
	"\xE2\x80\xAF", /* narrow no-break space */
	"\xE2\x80\x8B", /* zero-width space */
	"\xE3\x80\x80", /* ideographic space */
	"\xEF\xBB\xBF"  /* byte order mark */
};

/* The length of a blank that starts here, or 0. */
static int
blank_at(const char *text)
{
	if (!IS_HIGHBIT_SET(*text))
		return isspace((unsigned char) *text) != 0;
	for (size_t i = 0; GetDatabaseEncoding() == PG_UTF8 && i < lengthof(unseen_blanks);
		 i++)
		if (strncmp(text, unseen_blanks[i], strlen(unseen_blanks[i])) == 0)
			return (int) strlen(unseen_blanks[i]);
	return 0;
}

/* A database of the locale "C" knows no case beyond ASCII, but ICU does. */
static Oid
folding_collation(void)
{
	Oid root = get_collation_oid(
		list_make2(makeString("pg_catalog"), makeString("und-x-icu")), true);

	return OidIsValid(root) ? root : DEFAULT_COLLATION_OID;
}

static char *
fold(SimilarKeys *index, char *text)
{
	size_t length = 0;

	while (blank_at(text) > 0)
		text += blank_at(text);
	for (size_t i = 0; text[i] != '\0';)
	{
		int blank = blank_at(text + i);

		i += Max(blank, 1);
		length = blank > 0 ? length : i;
	}
	text[length] = '\0';
	if (pg_is_ascii(text))
		return asc_tolower(text, length);
	if (!OidIsValid(index->collation))
		index->collation = folding_collation();
	return str_tolower(text, length, index->collation);
}

static char *
fold_key(SimilarKeys *index, int32 rank)
{
	return fold(index, key_to_text(index->keys->type, index->keys->keys[rank]));
}

/* The slot of the key that folds to this, or else an empty one with its hash. */
static KeySlot *
find_slot(SimilarKeys *index, const char *folded)
{
	uint32 hash = hash_bytes((const unsigned char *) folded, (int) strlen(folded));

	for (uint32 place = hash;; place++)
	{
		KeySlot *slot = &index->slots[place % index->n_slots];

		CHECK_FOR_INTERRUPTS();
		if (slot->entry == 0)
			slot->hash = hash;
		if (slot->entry == 0 ||
			(slot->hash == hash &&
			 strcmp(folded, fold_key(index, (int32) slot->entry - 1)) == 0))
			return slot;
	}
}

SimilarKeys
similar_keys_index(const KeyOrder *keys, Host *host)
{
	SimilarKeys index = {.keys = keys, .host = host};

	if (keys->type->category != TYPCATEGORY_STRING ||
		keys->type->order.ssup_collation == C_COLLATION_OID)
		return index;
	index.n_slots = pg_nextpower2_32(keys->count + keys->count / 2 + 1);
	index.slots = host_alloc_zeroed(host, index.n_slots, sizeof(KeySlot));

	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "vassign key", ALLOCSET_SMALL_SIZES);
	MemoryContext outer = MemoryContextSwitchTo(scratch);

	for (int32 rank = 0; rank < keys->count; rank++)
	{
		KeySlot *slot = find_slot(&index, fold_key(&index, rank));

		if (slot->entry == 0)
			slot->entry = (uint32) rank + 1;
		else if (!index.has_pair)
		{
			index.has_pair = true;
			index.pair[0] = (int32) slot->entry - 1;
			index.pair[1] = rank;
		}
		MemoryContextReset(scratch);
	}
	MemoryContextSwitchTo(outer);
	MemoryContextDelete(scratch);
	return index;
}

int32
similar_keys_find(SimilarKeys *index, const char *text)
{
	return index->slots ? (int32) find_slot(index, fold(index, pstrdup(text)))->entry - 1
						: -1;
}

void
similar_keys_free(SimilarKeys *index)
{
	if (index->slots)
		host_resize(index->host, index->slots, index->n_slots * sizeof(KeySlot), 0);
	index->slots = NULL;
}
