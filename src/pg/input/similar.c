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

#define NO_BREAK_SPACE "\xC2\xA0" /* in UTF-8; spreadsheets leave them behind */

/* The length of a blank that starts here, or 0. */
static int
blank_at(const char *text)
{
	if (!IS_HIGHBIT_SET(*text))
		return isspace((unsigned char) *text) != 0;
	return GetDatabaseEncoding() == PG_UTF8 && strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2
																					 : 0;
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
fold(const KeyOrder *keys, int32 rank, Oid *collation)
{
	char *text = key_to_text(keys->type, keys->keys[rank]);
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
	if (!OidIsValid(*collation))
		*collation = folding_collation();
	return str_tolower(text, length, *collation);
}

bool
similar_keys_find(const KeyOrder *keys, Host *host, int32 ranks[2])
{
	if (keys->type->category != TYPCATEGORY_STRING || keys->count < 2 ||
		keys->type->order.ssup_collation == C_COLLATION_OID)
		return false;

	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "vassign key", ALLOCSET_SMALL_SIZES);
	size_t n_slots = pg_nextpower2_32(keys->count + keys->count / 2 + 1);
	KeySlot *slots = host_alloc_zeroed(host, n_slots, sizeof(KeySlot));
	MemoryContext outer = MemoryContextSwitchTo(scratch);
	Oid collation = InvalidOid;
	bool found = false;

	for (int32 rank = 0; rank < keys->count && !found; rank++)
	{
		const char *folded = fold(keys, rank, &collation);
		uint32 hash = hash_bytes((const unsigned char *) folded, (int) strlen(folded));
		KeySlot *slot;

		CHECK_FOR_INTERRUPTS();
		for (uint32 place = hash; !found && (slot = &slots[place % n_slots])->entry != 0;
			 place++)
		{
			ranks[0] = (int32) slot->entry - 1;
			ranks[1] = rank;
			found = slot->hash == hash &&
					strcmp(folded, fold(keys, ranks[0], &collation)) == 0;
		}
		*slot = (KeySlot){hash, (uint32) rank + 1};
		MemoryContextReset(scratch);
	}
	MemoryContextSwitchTo(outer);
	MemoryContextDelete(scratch);
	host_resize(host, slots, n_slots * sizeof(KeySlot), 0);
	return found;
}
