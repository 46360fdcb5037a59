/*
 * game.h
 *	  The master problem of the parametric search: the mixture of the rows whose
 *	  worst payoff over the columns is highest.
 *
 * Its answer only says which weights to try next.  No proof rests on it.
 */
#ifndef VA_GAME_H
#define VA_GAME_H

#include "core/base/env.h"

typedef struct Game
{
	Env *env;
	int n_rows;
	int32_t n_columns;
	double *payoffs; /* column after column */

	/* The simplex method's state, for three rows or more. */
	double unit; /* of the payoffs */
	double *inverse;
	double *values;
	double *prices;
	double *entering;
} Game;

extern Game game_create(Arena *arena, int n_rows);
extern void game_free(Game *game);

/* Removes all columns.  The game's value will not be negative, nor far above the unit. */
extern void game_reset(Game *game, double unit);
extern void game_add(Game *game, const double *payoffs);

/* Returns the value that the mixture attains. */
extern double game_solve(Game *game, double *mixture);

#endif /* VA_GAME_H */
