/*
 * support.h
 *	  Whether some weights make a point of a front optimal.
 */
#ifndef VA_SUPPORT_H
#define VA_SUPPORT_H

#include "core/bound/game.h"
#include "core/model/plan.h"

/* The totals of the best assignment for some weights. */
typedef const double *(*BestReply)(void *context, const double *weights);

typedef struct Support
{
	const Form *form;
	BestReply reply;
	void *context;
	Game game;
	int32_t n_rivals;
	double *rivals; /* the totals of the recent replies */
} Support;

extern Support support_create(Arena *arena, const Form *form, BestReply reply,
							  void *context);
extern void support_free(Support *support);

/* Notes the totals of an assignment that is likely to be near the next points. */
extern void support_note(Support *support, const double *totals);

extern bool support_decide(Support *support, const Plan *point);

#endif /* VA_SUPPORT_H */
