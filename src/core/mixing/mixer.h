/*
 * mixer.h
 *	  The heuristic for kits: annealing over exchanges, with a bar that follows the best.
 */
#ifndef VA_MIXER_H
#define VA_MIXER_H

#include "bench.h"

typedef struct Mixer Mixer;

/* Starts from the batch, or at random if that is NULL.  The referee may be NULL too. */
extern Mixer *mixer_create(Arena *arena, const Stock *stock, const Batch *start,
						   Referee *referee);

/* Works for a short while.  Returns whether its best is better than after the last call.
 */
extern bool mixer_run(Mixer *mixer);
extern const Batch *mixer_best(const Mixer *mixer);

#endif /* VA_MIXER_H */
