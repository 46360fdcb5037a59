/*
 * levels.h
 *	  The terms of the goal "leximin", all in one unit.
 */
#ifndef VA_LEVELS_H
#define VA_LEVELS_H

#include "answer.h"

typedef struct Levels
{
	int n_parts; /* the costs that have a weight */
	int *costs;
	Scale *scales;
	double *offsets;
	int32_t n_groups; /* each has a term for each part */
	int32_t count;
	double step; /* every term is a multiple of it, if they are whole */
	bool is_whole;

	/*
	 * For one stage: the worst "n_known" terms are these or better, and the goal is the
	 * sum of the worst "n_summed".
	 */
	const double *values;
	int32_t n_known;
	int32_t n_summed;
} Levels;

extern Levels levels_measure(Arena *arena, const VaInstance *instance,
							 const VaOptions *options);

/* Fills the answer's terms in, the worst first.  Returns its objective under minmax. */
extern double levels_of_answer(const Levels *levels, const VaInstance *instance,
							   const VaOptions *options, const Answer *answer,
							   double *values);

/* Terms of such an answer that are no further apart are equal. */
extern double levels_tolerance(const Levels *levels, const double *values);

#endif /* VA_LEVELS_H */
