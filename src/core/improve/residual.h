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
	int32_t *made; /* how often each move is */
	int32_t n_nodes;
	int32_t *first;
	int32_t *n_open;
	Exit *exits;
	int32_t *place; /* of each step among the exits */
} Residual;

/* Copies the moves. */
extern Residual residual_create(Arena *arena, const VaInstance *instance,
								const Moves *moves);
extern void residual_take(Residual *residual, int32_t step);

static inline bool
residual_is_open(const Residual *residual, int32_t step)
{
	int32_t made = residual->made[step / 2];

	return step % 2 ? made > 0 : made < residual->moves.items[step / 2].capacity;
}

#endif /* VA_RESIDUAL_H */
