/*
 * residual.h
 *	  Moves that can be made and taken back, for a walk from plan to plan.
 *
 * Step 2m makes move m, and step 2m + 1 takes it back.  Each node keeps its steps
 * together, with those that are open at present in front.
 */
#ifndef VA_RESIDUAL_H
#define VA_RESIDUAL_H

#include "core/moves/moves.h"

typedef struct Exit
{
	int32_t step;
	int32_t to;
	double penalty; /* negative for taking a move back */
} Exit;

typedef struct Residual
{
	Moves moves;
	Units *made; /* how often each move is, within its span */
	Span *spans;
	int32_t *number; /* of each node of the form, or -1 */
	int32_t n_nodes;
	int32_t *first;
	int32_t *n_open;
	Exit *exits;
	int32_t *place; /* of each step among the exits */
} Residual;

/* Copies the moves. */
extern Residual residual_create(Arena *arena, const Form *form, const Moves *moves);
extern void residual_take(Residual *residual, int32_t step, Units units);

/* How many units the step can take at present. */
static inline Units
residual_room(const Residual *residual, int32_t step)
{
	Units made = residual->made[step / 2];

	return step % 2 ? made - residual->spans[step / 2].lower
					: residual->spans[step / 2].upper - made;
}

static inline bool
residual_is_open(const Residual *residual, int32_t step)
{
	return residual_room(residual, step) > 0;
}

static inline int32_t
residual_end(const Residual *residual, int32_t step)
{
	return residual->exits[residual->place[step]].to;
}

#endif /* VA_RESIDUAL_H */
