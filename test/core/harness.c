/*
 * harness.c
 *	  Failing, scratch memory and random choices for the core's tests.
 *
 * A failure is a longjmp, so that a check reads as a list of requirements and
 * can fail from inside a hook.  Checks therefore take only scratch memory.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness.h"

typedef struct Chunk
{
	struct Chunk *older;
	max_align_t data[];
} Chunk;

static Chunk *newest_chunk;
static jmp_buf *on_failure;
static const char *current_activity = "";
static char failure[512];

void
fail(const char *format, ...)
{
	int used = snprintf(failure, sizeof(failure), "%s: ", current_activity);
	va_list arguments;

	va_start(arguments, format);
	(void) vsnprintf(failure + used, sizeof(failure) - (size_t) used, format, arguments);
	va_end(arguments);
	if (on_failure != NULL)
		longjmp(*on_failure, 1);
	printf("Bail out! %s\n", failure);
	exit(EXIT_FAILURE);
}

void
set_activity(const char *activity)
{
	current_activity = activity;
}

const char *
last_failure(void)
{
	return failure;
}

void *
scratch(size_t count, size_t size)
{
	Chunk *chunk = calloc(1, sizeof(Chunk) + count * size);

	REQUIRE(chunk != NULL, "the test itself is out of memory");
	chunk->older = newest_chunk;
	newest_chunk = chunk;
	return chunk->data;
}

static void
release_down_to(const Chunk *kept)
{
	while (newest_chunk != kept)
	{
		Chunk *chunk = newest_chunk;

		newest_chunk = chunk->older;
		free(chunk);
	}
}

void
scratch_clear(void)
{
	release_down_to(NULL);
}

bool
passes(Check check, const Problem *problem)
{
	const Chunk *kept = newest_chunk;
	volatile bool passed = false;
	jmp_buf target;

	on_failure = &target;
	if (setjmp(target) == 0)
	{
		check(problem);
		passed = true;
	}
	on_failure = NULL;
	release_down_to(kept);
	return passed;
}

/* SplitMix64, which needs no warming up from consecutive seeds. */
static uint64_t
next_bits(Random *random)
{
	uint64_t bits = random->state += 0x9E3779B97F4A7C15U;

	bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
	bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
	return bits ^ (bits >> 31);
}

int64_t
draw(Random *random, int64_t low, int64_t high)
{
	uint64_t span = (uint64_t) (high - low);
	uint64_t bits = 0;

	if (random->bytes == NULL)
		bits = next_bits(random);
	else
		for (uint64_t rest = span; rest > 0 && random->n_bytes > 0; rest >>= 8)
		{
			bits = bits << 8 | *random->bytes++;
			random->n_bytes--;
		}
	return low + (int64_t) (bits % (span + 1));
}

int
draw_int(Random *random, int low, int high)
{
	return (int) draw(random, low, high);
}

/* False for used-up bytes, so that short inputs make plain problems. */
bool
one_in(Random *random, int odds)
{
	return draw(random, 1, odds) == odds;
}

double
draw_fraction(Random *random)
{
	return (double) draw(random, 0, (INT64_C(1) << 53) - 1) * 0x1p-53;
}

int32_t *
draw_permutation(Random *random, int count)
{
	int32_t *order = NEW(int32_t, count);

	for (int i = 0; i < count; i++)
	{
		int other = draw_int(random, 0, i);

		order[i] = order[other];
		order[other] = i;
	}
	return order;
}
