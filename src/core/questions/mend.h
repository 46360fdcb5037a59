/*
 * mend.h
 *	  A legal assignment near a start that is not.
 */
#ifndef VA_MEND_H
#define VA_MEND_H

#include "ask.h"

/* For the options' start.  It finds none if that is legal, or too far from any that is.
 */
extern Findings mend_start(VaInstance *instance, const VaOptions *options);

#endif /* VA_MEND_H */
