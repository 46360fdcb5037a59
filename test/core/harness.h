/*
 * harness.h
 *	  Failing, scratch memory and random choices for the core's tests.
 */
#ifndef HARNESS_H
#define HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH(array) ((int) (sizeof(array) / sizeof((array)[0])))

/* Ends the innermost passes() with a message, unless the condition holds. */
#define REQUIRE(condition, ...) ((condition) ? (void) 0 : fail(__VA_ARGS__))

extern _Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

typedef struct Problem Problem;
typedef void (*Check)(const Problem *problem);

/* Runs a check, then frees the scratch memory that it took. */
extern bool passes(Check check, const Problem *problem);

/* Names what the check is doing, for the message of a failure. */
extern void set_activity(const char *activity);
extern const char *last_failure(void);

/* Zeroed memory that lasts until the end of the check, or scratch_clear(). */
extern void *scratch(size_t count, size_t size);
extern void scratch_clear(void);

#define NEW(type, count) ((type *) scratch(count, sizeof(type)))

/* Choices come from the bytes if there are any (0 once used up), else from the state. */
typedef struct Random
{
	uint64_t state;
	const uint8_t *bytes;
	size_t n_bytes;
} Random;

extern int64_t draw(Random *random, int64_t low, int64_t high); /* both included */
extern int draw_int(Random *random, int low, int high);
extern bool one_in(Random *random, int odds);
extern double draw_fraction(Random *random);
extern int32_t *draw_permutation(Random *random, int count);

#define PICK(random, array) ((array)[draw_int(random, 0, LENGTH(array) - 1)])

#endif /* HARNESS_H */
