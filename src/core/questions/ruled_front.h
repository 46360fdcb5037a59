/*
 * ruled_front.h
 *	  The front under side rows or budgets, where the oracle's plans need not be legal.
 */
#ifndef VA_RULED_FRONT_H
#define VA_RULED_FRONT_H

#include "core/front/points.h"

/* Sets the front's stop; and its status, if it has no point. */
extern void ruled_front_find(Points *points, const double *budgets);

#endif /* VA_RULED_FRONT_H */
