/*
 * driver.h
 *	  What the programs in this folder share: a host for the core, and their input.
 */
#ifndef DRIVER_H
#define DRIVER_H

#include "core/vassign.h"

extern const VaHost plain_host;

/* The next word of the standard input. */
extern double read_number(void);

static inline int
read_int(void)
{
	return (int) read_number();
}

#endif /* DRIVER_H */
