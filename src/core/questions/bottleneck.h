/*
 * bottleneck.h
 *	  The assignments whose worst single pair is best.
 */
#ifndef VA_BOTTLENECK_H
#define VA_BOTTLENECK_H

#include "ask.h"

/* As ask() does, with that pair's value for an objective; 0 if no row is chosen. */
extern Findings bottleneck_find(VaInstance *instance, Request request, int32_t wanted);

#endif /* VA_BOTTLENECK_H */
