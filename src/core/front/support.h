/*
 * support.h
 *	  Whether some weights make a point of a front optimal.
 */
#ifndef VA_SUPPORT_H
#define VA_SUPPORT_H

#include "core/bound/game.h"
#include "core/flow/oracle.h"

typedef struct Support
{
	Oracle *oracle;
	Game game;
	int32_t n_rivals;
	double *rivals; /* the totals of the oracle's recent plans */
} Support;

extern Support support_create(Arena *arena, Oracle *oracle);
extern void support_free(Support *support);

/* Notes the totals of an assignment that is likely to be near the next points. */
extern void support_note(Support *support, const double *totals);

/* It may move the oracle. */
extern bool support_decide(Support *support, const Plan *point);

#endif /* VA_SUPPORT_H */
