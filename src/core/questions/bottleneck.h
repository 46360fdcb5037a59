/*
 * bottleneck.h
 *	  The least threshold on a pair's weighted costs that leaves an assignment.
 */
#ifndef VA_BOTTLENECK_H
#define VA_BOTTLENECK_H

#include "core/model/goal.h"

/* The pairs of the source within that threshold.  The instance's size must not be 0. */
extern Table *bottleneck_part(const VaInstance *instance, const Model *model,
							  double *threshold);

#endif /* VA_BOTTLENECK_H */
