/*
 * host.c
 *	  A host for the core that checks how it is used and can interrupt it.
 *
 * It is as unkind as vassign.h allows: a block moves whenever it is resized,
 * starts out as garbage, and is aligned to 8 bytes but not to 16.  Its clock
 * counts calls, so a time limit falls at the same place on every machine.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"
#include "host.h"

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void) 0)
#endif

#define MISALIGNMENT 8
#define GARBAGE 0x7B

/* No problem here comes near these unless the core has run away. */
#define MAX_BYTES ((size_t) 256 << 20)
#define MAX_POLLS 30000000

/*
 * Where the core is compiled to count its basic blocks, so many may run between two
 * polls. That is about a millisecond, and too few for several passes over a large problem
 * here.
 */
#define MOST_BLOCKS_UNPOLLED 1000000

static int64_t blocks_unpolled;

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler's name for it */
#ifdef COUNTS_BLOCKS
extern void __sanitizer_cov_trace_pc(void);

void
__sanitizer_cov_trace_pc(void)
{
	if (++blocks_unpolled > MOST_BLOCKS_UNPOLLED)
	{
		blocks_unpolled = 0;
		fail("a cancel is not polled for, at %p", __builtin_return_address(0));
	}
}
#endif
/* NOLINTEND(bugprone-reserved-identifier) */

static void
count_call(Host *host)
{
	if (++host->n_calls == host->interrupt_at)
		longjmp(host->on_interrupt, 1);
}

static char *
take_block(Host *host, size_t size)
{
	char *start;

	REQUIRE(size <= MAX_BYTES - host->bytes, "%zu bytes wanted on top of %zu", size,
			host->bytes);
	if (host->n_blocks == host->max_blocks)
	{
		host->max_blocks = 2 * host->max_blocks + 64;
		host->blocks = realloc(host->blocks, host->max_blocks * sizeof(Block));
	}
	start = malloc(MISALIGNMENT + size);
	if (start == NULL || host->blocks == NULL)
		abort();
	ASAN_POISON_MEMORY_REGION(start, MISALIGNMENT);
	start += MISALIGNMENT;
	host->blocks[host->n_blocks++] = (Block){start, size};
	host->bytes += size;
	return memset(start, GARBAGE, size);
}

static size_t
find_block(const Host *host, const void *start, size_t size)
{
	for (size_t i = host->n_blocks; i-- > 0;)
		if (host->blocks[i].start == start)
		{
			REQUIRE(host->blocks[i].size == size, "old_size is %zu for a block of %zu",
					size, host->blocks[i].size);
			return i;
		}
	fail("resize got a block that is not live");
}

static void
drop_block(Host *host, size_t index)
{
	Block block = host->blocks[index];

	host->blocks[index] = host->blocks[--host->n_blocks];
	host->bytes -= block.size;
	free(block.start - MISALIGNMENT);
}

static void *
resize(void *context, void *block, size_t old_size, size_t new_size)
{
	Host *host = context;
	char *moved;

	count_call(host);
	REQUIRE((block == NULL) == (old_size == 0), "block and old_size disagree");
	if (host->limit > 0 && new_size > old_size &&
		host->bytes + new_size - old_size > host->limit)
		return NULL;
	moved = new_size > 0 ? take_block(host, new_size) : NULL;
	if (block != NULL)
	{
		size_t index = find_block(host, block, old_size);

		if (moved != NULL)
			memcpy(moved, block, old_size < new_size ? old_size : new_size);
		drop_block(host, index);
	}
	host->peak = host->bytes > host->peak ? host->bytes : host->peak;
	return moved;
}

static void
refuse(void *context)
{
	longjmp(((Host *) context)->on_interrupt, 1);
}

static void
count_poll(void *context)
{
	Host *host = context;

	count_call(host);
	blocks_unpolled = 0;
	REQUIRE(++host->n_polls < MAX_POLLS, "the call does not end");
}

static double
read_clock(void *context)
{
	Host *host = context;

	count_call(host);
	return ++host->clock;
}

static void
record_progress(void *context, const VaProgress *progress)
{
	Host *host = context;

	count_call(host);
	REQUIRE(progress->phase != NULL && progress->phase[0] != '\0', "a nameless phase");
	host->lowest_best = fmin(host->lowest_best, progress->best);
	host->highest_best = fmax(host->highest_best, progress->best);
	host->lowest_bound = fmin(host->lowest_bound, progress->bound);
	host->highest_bound = fmax(host->highest_bound, progress->bound);
}

Host *
host_restart(bool simd)
{
	static Host host;

	while (host.n_blocks > 0)
		drop_block(&host, host.n_blocks - 1);
	free(host.blocks);
	host = (Host){
		.hooks = {&host, resize, refuse, count_poll, read_clock, record_progress, 0, simd,
				  0, NULL},
		.lowest_best = NAN,
		.highest_best = NAN,
		.lowest_bound = NAN,
		.highest_bound = NAN,
	};
	return &host;
}
