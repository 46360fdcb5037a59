/*
 * ranking.h
 *	  The collector of the n best assignments.
 */
#ifndef VA_RANKING_H
#define VA_RANKING_H

#include "collector.h"
#include "core/base/numbering.h"
#include "core/base/order.h"
#include "core/model/answer.h"

typedef struct Found
{
	const VaInstance *instance;
	Answer answer;
	double objective; /* inside */
	uint64_t hash;    /* the same for answers that the user cannot tell apart */
} Found;

/* All that it holds lasts through a failed env_try(). */
typedef struct Ranking
{
	Collector collector;
	int32_t wanted;
	int32_t count;
	Found *items;
	int32_t *slots; /* a hash table of places in items, plus 1 */
	size_t n_slots;
	Queue worst;    /* the best objectives, as many as are wanted, negated */
	int32_t n_ties; /* with the last of those, that have come since it last changed */
	char *spare; /* for sorting and returning the items, if the search takes all else */
	Plan *best;
	double best_objective;
} Ranking;

extern Ranking *ranking_create(Arena *arena, const Goal *goal, int32_t wanted);

/* Frees all but the best items, in their order, which are then the caller's. */
extern void ranking_close(Ranking *ranking);

/* Can the user not tell them apart? */
extern bool found_is_alike(const Found *a, const Found *b);

/* By objective, then by totals, then by rows.  The context is the array. */
extern bool found_precedes(const void *context, int32_t a, int32_t b);

#endif /* VA_RANKING_H */
