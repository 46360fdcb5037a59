/*
 * numbering.c
 *	  A hash table with linear probing, at most half full.
 */
#include "numbering.h"

#define FIRST_SLOTS 64

static void
clear_slots(Numbering *numbering, size_t n_slots)
{
	env_free(numbering->env, numbering->slots);
	numbering->slots = env_resize(numbering->env, NULL, n_slots * sizeof(int32_t));
	numbering->n_slots = n_slots;
	for (size_t i = 0; i < n_slots; i++)
	{
		numbering->slots[i] = 0;
		env_tick_at(numbering->env, (int64_t) i);
	}
}

static void
rehash(Numbering *numbering, size_t n_slots)
{
	clear_slots(numbering, n_slots);
	RESERVE(numbering->env, numbering->keys, n_slots / 2);
	for (int32_t number = 0; number < numbering->count; number++)
	{
		*numbering_slot(numbering, numbering->keys[number]) = number + 1;
		env_tick(numbering->env, 8);
	}
}

Numbering
numbering_create(Env *env, double limit)
{
	Numbering numbering = {.env = env};

	if (limit <= DIRECT_GROUPS)
		clear_slots(&numbering, (size_t) limit);
	else
		rehash(&numbering, FIRST_SLOTS);
	return numbering;
}

void
numbering_free(Numbering *numbering)
{
	env_free(numbering->env, numbering->slots);
	env_free(numbering->env, numbering->keys);
}

int32_t
numbering_add(Numbering *numbering, uint64_t key)
{
	int32_t *slot = numbering_slot(numbering, key);

	if (*slot != 0)
		return *slot - 1;
	*slot = ++numbering->count;
	if (numbering->keys)
	{
		numbering->keys[numbering->count - 1] = key;
		if ((size_t) numbering->count == numbering->n_slots / 2)
			rehash(numbering, 2 * numbering->n_slots);
	}
	return numbering->count - 1;
}
