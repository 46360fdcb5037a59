/*
 * optima.h
 *	  The best assignments under any options, some of which take several searches.
 */
#ifndef VA_OPTIMA_H
#define VA_OPTIMA_H

#include "ask.h"

/* Starts the clock.  "wanted" is a number, or THE_BEST. */
extern Findings optima_find(VaInstance *instance, const VaOptions *options,
							int32_t wanted);

#endif /* VA_OPTIMA_H */
