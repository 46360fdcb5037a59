/*
 * keys.h
 *	  Numbering the keys of one side, whatever their type.
 */
#ifndef VASSIGN_KEYS_H
#define VASSIGN_KEYS_H

#include "fmgr.h"
#include "utils/sortsupport.h"

#include "host.h"

typedef struct KeyType
{
	Oid oid;
	int16 length;
	bool by_value;
	char category;
	SortSupportData order;
	FmgrInfo output;
} KeyType;

/* False if the type has no order.  Its caches go in the current memory context. */
extern bool key_type_init(KeyType *type, Oid oid, Oid collation);

extern int key_compare(KeyType *type, Datum a, Datum b);

/* Text that casts back to the key, whatever the session's settings. */
extern char *key_to_text(KeyType *type, Datum key);

/* The same, cut short if it would swamp a message. */
extern char *key_to_label(KeyType *type, Datum key);

/* Likewise, for a value of any type. */
extern char *value_to_label(Oid type, Datum value);

typedef struct KeySlot
{
	uint32 hash;
	uint32 entry; /* the id plus 1; 0 in an empty slot */
} KeySlot;

/* Gives each distinct string of bytes an id, in the order of arrival. */
typedef struct KeySet
{
	KeyType *type;
	Host *host;
	int32 count;
	int32 room;
	Datum *keys;    /* by id */
	KeySlot *slots; /* twice the room; linear probing */

	/*
	 * Rows often repeat the last key (step 0), or go on to the next one (1).  After
	 * any other move the step leads past the end, which saves a useless cache miss.
	 */
	int32 last;
	int32 step;

	/* The rest of the block that by-reference keys are copied to. */
	char *spare;
	size_t spare_size;
	size_t block_size;
} KeySet;

extern void keyset_init(KeySet *set, KeyType *type, Host *host);
extern int32 keyset_intern_word(KeySet *set, Datum key);
extern int32 keyset_intern_bytes(KeySet *set, Datum key);

static inline int32
keyset_intern(KeySet *set, Datum key)
{
	int32 guess = set->last + set->step;

	if (!set->type->by_value)
		return keyset_intern_bytes(set, key);
	if (guess < set->count && set->keys[guess] == key)
		return set->last = guess;
	return keyset_intern_word(set, key);
}

extern void keyset_intern_many(KeySet *set, const Datum *keys, int count, int32 *ids);

/* The distinct keys of a set, as their type compares them. */
typedef struct KeyOrder
{
	KeyType *type;
	int32 count;
	Datum *keys;  /* by rank */
	int32 *ranks; /* by id; NULL if each id is its own rank */
} KeyOrder;

/* Leaves the set as it is. */
extern KeyOrder keyset_sort(const KeySet *set);

/* The rank of a key, or -1. */
extern int32 keyorder_find(const KeyOrder *order, Datum key);

static inline char *
keyorder_label(const KeyOrder *order, int32 rank)
{
	return key_to_label(order->type, order->keys[rank]);
}

#endif /* VASSIGN_KEYS_H */
