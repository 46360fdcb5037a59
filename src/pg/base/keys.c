/*
 * keys.c
 *	  Numbering the keys of one side, whatever their type.
 *
 * While rows stream in, keys are told apart by their bytes alone, which is quick
 * and asks nothing of the type.  Equal keys that are spelled differently (1.0 and
 * 1.00, or citext in two cases) get different ids at first.  They meet when the
 * ids are sorted with the type's own comparison, and share a rank from then on.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/float.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "keys.h"
#include "phrase.h"

#define FIRST_ROOM 16
#define FIRST_AIRY_ROOM 128
#define LAST_AIRY_ROOM 8192
#define FIRST_BLOCK 256
#define LARGEST_BLOCK ((size_t) 64 * 1024)
#define LONGEST_LABEL 60 /* bytes */

bool
key_type_init(KeyType *type, Oid oid, Oid collation)
{
	TypeCacheEntry *entry = lookup_type_cache(oid, TYPECACHE_LT_OPR);
	Oid output;
	bool is_varlena;

	if (!OidIsValid(entry->lt_opr))
		return false;
	*type = (KeyType){
		.oid = oid,
		.length = entry->typlen,
		.by_value = entry->typbyval,
		.category = TypeCategory(oid),
		.order = {.ssup_cxt = CurrentMemoryContext, .ssup_collation = collation}};
	PrepareSortSupportFromOrderingOp(entry->lt_opr, &type->order);
	getTypeOutputInfo(oid, &output, &is_varlena);
	fmgr_info(output, &type->output);
	return true;
}

static void
set_locally(const char *name, const char *value)
{
	set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0,
					  false);
}

/* These are the styles that read back as the same value under any setting. */
char *
key_to_text(KeyType *type, Datum key)
{
	if (DateStyle == USE_ISO_DATES && IntervalStyle == INTSTYLE_POSTGRES &&
		extra_float_digits > 0)
		return OutputFunctionCall(&type->output, key);

	int level = NewGUCNestLevel();

	set_locally("DateStyle", "ISO");
	set_locally("IntervalStyle", "postgres");
	set_locally("extra_float_digits", "1");

	char *text = OutputFunctionCall(&type->output, key);

	AtEOXact_GUC(true, level);
	return text;
}

char *
key_to_label(KeyType *type, Datum key)
{
	return phrase_clip(key_to_text(type, key), LONGEST_LABEL);
}

char *
value_to_label(Oid type, Datum value)
{
	KeyType printable = {.oid = type};
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(type, &output, &is_varlena);
	fmgr_info(output, &printable.output);
	return key_to_label(&printable, value);
}

/* The contents of a by-reference key that is not toasted. */
typedef struct Bytes
{
	const char *start;
	size_t length;
} Bytes;

static inline Bytes
bytes_of(const KeyType *type, Datum key)
{
	const char *start = DatumGetPointer(key);

	if (type->length == -1)
		return (Bytes){VARDATA_ANY(start), VARSIZE_ANY_EXHDR(start)};
	return (Bytes){start, type->length > 0 ? (size_t) type->length : strlen(start) + 1};
}

/* Compares the first and the last so many bytes, which a constant makes four loads. */
static pg_attribute_always_inline bool
ends_agree(const char *a, const char *b, size_t length, size_t width)
{
	return memcmp(a, b, width) == 0 &&
		   memcmp(a + length - width, b + length - width, width) == 0;
}

static pg_attribute_always_inline bool
has_bytes(const KeySet *set, int32 id, Bytes bytes)
{
	Bytes own = bytes_of(set->type, set->keys[id]);

	if (own.length != bytes.length)
		return false;
	if (own.length >= 8 && own.length <= 16)
		return ends_agree(own.start, bytes.start, own.length, 8);
	if (own.length >= 4 && own.length < 8)
		return ends_agree(own.start, bytes.start, own.length, 4);
	return memcmp(own.start, bytes.start, own.length) == 0;
}

/* The copy is aligned and has a full header, so the type's functions take it as it is. */
static Datum
copy_bytes(KeySet *set, Bytes bytes)
{
	size_t header = set->type->length == -1 ? VARHDRSZ : 0;
	size_t size = MAXALIGN(header + bytes.length);
	char *copy;

	if (size > LARGEST_BLOCK / 8)
		copy = host_alloc(set->host, 1, size);
	else
	{
		if (size > set->spare_size)
		{
			set->block_size = Min(Max(2 * set->block_size, FIRST_BLOCK), LARGEST_BLOCK);
			set->spare_size = Max(set->block_size, size);
			set->spare = host_alloc(set->host, 1, set->spare_size);
		}
		copy = set->spare;
		set->spare += size;
		set->spare_size -= size;
	}
	if (header > 0)
		SET_VARSIZE(copy, header + bytes.length);
	memcpy(copy + header, bytes.start, bytes.length);
	return PointerGetDatum(copy);
}

static inline uint32
slot_mask(const KeySet *set)
{
	return 2 * (uint32) set->room - 1;
}

static void
grow(KeySet *set)
{
	size_t old_room = set->room;
	KeySlot *old_slots = set->slots;

	set->room = Max(2 * set->room, FIRST_ROOM);
	set->keys = host_resize(set->host, set->keys, old_room * sizeof(Datum),
							set->room * sizeof(Datum));
	set->slots = host_alloc_zeroed(set->host, 2 * (size_t) set->room, sizeof(KeySlot));
	for (size_t i = 0; i < 2 * old_room; i++)
	{
		uint32 place = old_slots[i].hash;

		CHECK_FOR_INTERRUPTS();
		if (old_slots[i].entry == 0)
			continue;
		while (set->slots[place & slot_mask(set)].entry != 0)
			place++;
		set->slots[place & slot_mask(set)] = old_slots[i];
	}
	host_resize(set->host, old_slots, 2 * old_room * sizeof(KeySlot), 0);
}

void
keyset_init(KeySet *set, KeyType *type, Host *host)
{
	*set = (KeySet){.type = type, .host = host};
	grow(set);
}

static pg_noinline int32
add(KeySet *set, KeySlot *slot, uint32 hash, Datum key)
{
	if (set->count == VA_MAX_KEYS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a problem can have at most %d keys on each side", VA_MAX_KEYS));
	set->keys[set->count++] = key;
	*slot = (KeySlot){hash, (uint32) set->count};

	/* While the table fits a cache, collisions cost more than its size does. */
	bool is_airy = set->room >= FIRST_AIRY_ROOM && set->room < LAST_AIRY_ROOM;

	if (set->count >= (is_airy ? set->room / 4 : set->room))
		grow(set);
	return set->count - 1;
}

static inline int32
remember(KeySet *set, int32 id)
{
	set->step = (uint32) (id - set->last) <= 1 ? id - set->last : VA_MAX_KEYS;
	return set->last = id;
}

/* Every bit of the key reaches every bit of the hash, so no pattern of keys is slow. */
static inline uint32
hash_word(uint64 word)
{
	word = (word ^ word >> 32) * UINT64CONST(0x9E3779B97F4A7C15);
	word = (word ^ word >> 32) * UINT64CONST(0x9E3779B97F4A7C15);
	return (uint32) (word >> 32);
}

int32
keyset_intern_word(KeySet *set, Datum key)
{
	/* murmurhash32() is one to one, so a short key is known by its hash alone. */
	bool is_short = set->type->length <= (int) sizeof(uint32);
	uint32 hash = is_short ? murmurhash32((uint32) key) : hash_word(key);

	for (uint32 place = hash;; place++)
	{
		KeySlot *slot = &set->slots[place & slot_mask(set)];

		if (slot->entry == 0)
			return remember(set, add(set, slot, hash, key));
		if (slot->hash == hash && (is_short || set->keys[slot->entry - 1] == key))
			return remember(set, (int32) slot->entry - 1);
	}
}

static pg_attribute_always_inline int32
intern_bytes(KeySet *set, Bytes bytes)
{
	int32 guess = set->last + set->step;

	if (guess < set->count && has_bytes(set, guess, bytes))
		return set->last = guess;

	uint32 hash = hash_bytes((const unsigned char *) bytes.start, (int) bytes.length);

	for (uint32 place = hash;; place++)
	{
		KeySlot *slot = &set->slots[place & slot_mask(set)];

		if (slot->entry == 0)
			return remember(set, add(set, slot, hash, copy_bytes(set, bytes)));
		if (slot->hash == hash && has_bytes(set, (int32) slot->entry - 1, bytes))
			return remember(set, (int32) slot->entry - 1);
	}
}

static pg_attribute_always_inline int32
intern_reference(KeySet *set, Datum key)
{
	struct varlena *given = (struct varlena *) DatumGetPointer(key);
	bool toasted = set->type->length == -1 &&
				   (VARATT_IS_COMPRESSED(given) || VARATT_IS_EXTERNAL(given));
	struct varlena *plain = toasted ? pg_detoast_datum_packed(given) : given;
	int32 id = intern_bytes(set, bytes_of(set->type, PointerGetDatum(plain)));

	if (toasted)
	{
		pfree(plain);
		CHECK_FOR_INTERRUPTS();
	}
	return id;
}

int32
keyset_intern_bytes(KeySet *set, Datum key)
{
	return intern_reference(set, key);
}

/* Follows the guess for as long as it holds, with the set's state in registers. */
static inline int
follow_words(KeySet *set, const Datum *keys, int count, int32 *ids)
{
	const Datum *known = set->keys;
	int32 n_known = set->count;
	int32 step = set->step;
	int32 last = set->last;
	int i = 0;

	for (; i < count && last + step < n_known && known[last + step] == keys[i]; i++)
		ids[i] = last += step;
	set->last = last;
	return i;
}

void
keyset_intern_many(KeySet *set, const Datum *keys, int count, int32 *ids)
{
	if (!set->type->by_value)
		for (int i = 0; i < count; i++)
			ids[i] = intern_reference(set, keys[i]);
	else
		for (int i = 0; (i += follow_words(set, keys + i, count - i, ids + i)) < count;
			 i++)
			ids[i] = keyset_intern_word(set, keys[i]);
}

int
key_compare(KeyType *type, Datum a, Datum b)
{
	CHECK_FOR_INTERRUPTS();
	return ApplySortComparator(a, false, b, false, &type->order);
}

typedef struct SortItem
{
	Datum key;
	int32 id;
} SortItem;

/* The first of equal keys speaks for them all, so row order must not decide ties. */
static int
compare_items(const void *first, const void *second, void *type)
{
	Datum a = ((const SortItem *) first)->key;
	Datum b = ((const SortItem *) second)->key;
	int order = key_compare(type, a, b);

	if (order != 0)
		return order;
	if (((KeyType *) type)->by_value)
		return (a > b) - (a < b);

	Bytes x = bytes_of(type, a);
	Bytes y = bytes_of(type, b);

	if (x.length != y.length)
		return x.length < y.length ? -1 : 1;
	return memcmp(x.start, y.start, x.length);
}

KeyOrder
keyset_sort(const KeySet *set)
{
	KeyOrder order = {.type = set->type, .count = set->count, .keys = set->keys};
	int32 n_in_order = 1;

	while (n_in_order < set->count &&
		   key_compare(set->type, set->keys[n_in_order - 1], set->keys[n_in_order]) < 0)
		n_in_order++;
	if (n_in_order >= set->count)
		return order;

	SortItem *items = host_alloc(set->host, set->count, sizeof(SortItem));

	for (int32 id = 0; id < set->count; id++)
	{
		CHECK_FOR_INTERRUPTS();
		items[id] = (SortItem){set->keys[id], id};
	}
	qsort_arg(items, set->count, sizeof(SortItem), compare_items, set->type);

	order.count = 0;
	order.keys = host_alloc(set->host, set->count, sizeof(Datum));
	order.ranks = host_alloc(set->host, set->count, sizeof(int32));
	for (int32 i = 0; i < set->count; i++)
	{
		if (i == 0 || key_compare(set->type, items[i - 1].key, items[i].key) != 0)
			order.keys[order.count++] = items[i].key;
		order.ranks[items[i].id] = order.count - 1;
	}
	host_resize(set->host, items, set->count * sizeof(SortItem), 0);
	return order;
}

int32
keyorder_find(const KeyOrder *order, Datum key)
{
	int32 low = 0;
	int32 high = order->count;

	while (low < high)
	{
		int32 middle = low + (high - low) / 2;
		int sign = key_compare(order->type, key, order->keys[middle]);

		if (sign == 0)
			return middle;
		if (sign < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return -1;
}
