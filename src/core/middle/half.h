/*
 * half.h
 *	  A few units of an assignment, and all the ways to place them anew.
 *
 * Each unit is a "slot": it keeps its key on one side, and takes some partner on the
 * other.
 */
#ifndef VA_HALF_H
#define VA_HALF_H

#include "core/model/plan.h"

/* A way is a number with 6 bits for each slot: its choice of a pair. */
#define HALF_SLOTS 10
#define HALF_CHOICES 64
#define MOST_AXES 8

/* The costs whose totals are followed. */
typedef struct Axes
{
	int count;
	int costs[MOST_AXES];
} Axes;

typedef struct Partner
{
	int32_t key;
	int32_t least; /* of the slots that take it */
	int32_t most;
} Partner;

typedef struct Choices
{
	uint64_t partners;               /* a bit for each that it has a pair with */
	uint8_t first[HALF_CHOICES + 1]; /* by partner */
	uint8_t partner[HALF_CHOICES];
	Pair pairs[HALF_CHOICES];
	double values[HALF_CHOICES][MOST_AXES];
} Choices;

typedef struct Half
{
	int side; /* of the slots' keys */
	int n_slots;
	int32_t keys[HALF_SLOTS];
	int n_partners;
	Partner partners[HALF_CHOICES];

	/* Set by half_prepare(). */
	bool takes_pairs_once;
	Choices choices[HALF_SLOTS];
	double magnitudes[MOST_AXES]; /* of any way's terms */
} Half;

static inline int
way_choice(uint64_t way, int slot)
{
	return (int) (way >> 6 * slot) & (HALF_CHOICES - 1);
}

/*
 * Looks the pairs up.  Returns false if a slot has too many, so that some are left out.
 */
extern bool half_prepare(Half *half, const Form *form, const Axes *axes);

/* Gets a way with its totals, and returns whether to go on. */
typedef bool (*Visit)(void *context, uint64_t way, const double *totals);

/* Returns whether it has visited all ways.  Of slots with one key, it tries one order. */
extern bool half_visit(const Half *half, Env *env, int64_t last_work, Visit visit,
					   void *context);

#endif /* VA_HALF_H */
