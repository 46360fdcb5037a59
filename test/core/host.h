/*
 * host.h
 *	  A host for the core that checks how it is used and can interrupt it.
 */
#ifndef HOST_H
#define HOST_H

#include <setjmp.h>

#include "core/vassign.h"

typedef struct Block
{
	char *start;
	size_t size;
} Block;

typedef struct Host
{
	VaHost hooks;

	Block *blocks;
	size_t n_blocks;
	size_t max_blocks;
	size_t bytes;
	size_t peak;
	size_t
		limit; /* 0 for none; a refusal that the core passes on jumps to on_interrupt */

	double clock; /* gains a second each time that it is read */
	int64_t n_polls;

	/* Hook call number interrupt_at, counted from 1, jumps to on_interrupt. */
	int64_t n_calls;
	int64_t interrupt_at;
	jmp_buf on_interrupt;

	/* The extremes of what was reported; NaN while there is none. */
	double lowest_best, highest_best;
	double lowest_bound, highest_bound;
} Host;

/* There is one host.  This frees all that the core got from it, and resets it. */
extern Host *host_restart(bool simd);

#endif /* HOST_H */
