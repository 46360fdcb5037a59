/*
 * parametric.h
 *	  The search for the weighting of the highest bound, a solve at a time.
 */
#ifndef VA_PARAMETRIC_H
#define VA_PARAMETRIC_H

#include "cuts.h"
#include "game.h"

typedef struct Parametric
{
	Cuts cuts;
	Game game;
	double *mixture;
	double *peak;  /* the highest point under the cuts */
	double stride; /* the share of the way there that the next step goes */
	bool is_bracketed;
} Parametric;

/* Solves the even mixture. */
extern Parametric parametric_begin(Solver *solver, bool keeps_plans);

/* Solves one more.  Returns false once there is none worth it. */
extern bool parametric_step(Parametric *search);

/* Leaves the oracle at the weights that attain the bound.  The kept plans stay. */
extern void parametric_end(Parametric *search);

#endif /* VA_PARAMETRIC_H */
