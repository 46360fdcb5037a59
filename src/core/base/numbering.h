/*
 * numbering.h
 *	  Giving 64-bit keys the numbers 0, 1, 2 ... in the order of their arrival.
 */
#ifndef VA_NUMBERING_H
#define VA_NUMBERING_H

#include <string.h>

#include "env.h"

typedef struct Numbering
{
	Env *env;
	int32_t count;
	size_t n_slots;
	int32_t *slots; /* a number plus 1, or 0 */
	uint64_t *keys; /* by number; NULL if each key has a slot of its own */
} Numbering;

/* All keys are below the limit; with a small one there is no hashing. */
extern Numbering numbering_create(Env *env, double limit);
extern void numbering_free(Numbering *numbering);
extern int32_t numbering_add(Numbering *numbering, uint64_t key);

static inline int32_t *
numbering_slot(const Numbering *numbering, uint64_t key)
{
	if (!numbering->keys)
		return &numbering->slots[key];
	for (size_t place = scramble(key);; place++)
	{
		int32_t *slot = &numbering->slots[place & (numbering->n_slots - 1)];

		if (*slot == 0 || numbering->keys[*slot - 1] == key)
			return slot;
	}
}

static inline uint64_t
hash_double(uint64_t hash, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof(bits));
	hash = (hash ^ bits) * 0x9e3779b97f4a7c15;
	return hash ^ hash >> 32;
}

/* -1 if the key has not been added. */
static inline int32_t
numbering_find(const Numbering *numbering, uint64_t key)
{
	return *numbering_slot(numbering, key) - 1;
}

#endif /* VA_NUMBERING_H */
