/*
 * driver.c
 *	  What the programs in this folder share.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "driver.h"

/* The core's test builds call this in each basic block. */
extern void __sanitizer_cov_trace_pc(void); /* NOLINT(bugprone-reserved-identifier) */

void
__sanitizer_cov_trace_pc(void) /* NOLINT(bugprone-reserved-identifier) */
{
}

static void *
resize(void *context, void *block, size_t old_size, size_t new_size)
{
	(void) context;
	(void) old_size;
	if (new_size > 0)
		return realloc(block, new_size);
	free(block);
	return NULL;
}

static void
refuse(void *context)
{
	(void) context;
	abort();
}

static void
poll_nothing(void *context)
{
	(void) context;
}

static double
now(void *context)
{
	(void) context;
	return (double) clock() / CLOCKS_PER_SEC;
}

const VaHost plain_host = {
	.resize = resize, .refuse = refuse, .poll = poll_nothing, .now = now, .simd = true};

double
read_number(void)
{
	char word[64];

	if (scanf("%63s", word) != 1)
		abort();
	return strtod(word, NULL);
}
