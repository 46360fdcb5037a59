/*
 * lattice.h
 *	  A bound from parity and common divisors, for errors that cancel.
 */
#ifndef VA_LATTICE_H
#define VA_LATTICE_H

#include "core/model/goal.h"

/* No objective is below this.  The plan is any flow. */
extern double lattice_bound(const Goal *goal, const Plan *plan);

#endif /* VA_LATTICE_H */
