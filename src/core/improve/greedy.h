/*
 * greedy.h
 *	  A first assignment for packing problems, where no key needs any row.
 */
#ifndef VA_GREEDY_H
#define VA_GREEDY_H

#include "core/collect/solver.h"

/*
 * Offers it, if the form is such a problem.  The oracle's weights say what a pair gains.
 */
extern void greedy_pack(Solver *solver);

#endif /* VA_GREEDY_H */
