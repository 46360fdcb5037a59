/*
 * env.h
 *	  What every part of the solver needs from its host: memory, interrupts,
 *	  the clock and progress reports.
 *
 * Loops account for their effort with env_tick().  The count of work does not
 * depend on the machine, so the search divides its effort by work and stays
 * reproducible; only the time limit looks at the clock.
 */
#ifndef VA_ENV_H
#define VA_ENV_H

#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <string.h>

#include "core/vassign.h"
#include "tuning.h"

#if defined(VA_ASSERTIONS) || defined(USE_ASSERT_CHECKING)
#include <assert.h>
#define va_assert(condition) assert(condition)
#else
#define va_assert(condition) ((void) sizeof(condition))
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Whole numbers below this add exactly in a double. */
#define EXACT_LIMIT 0x1p53

/* An amount of flow: a whole number, or infinite.  No real flow nears EXACT_LIMIT. */
typedef double Units;

typedef struct Env
{
	const VaHost *host;
	int64_t work; /* in units of a few nanoseconds */
	int64_t next_poll;
	double deadline;
	bool expired; /* the deadline had passed at the last poll */
	double next_report;
	VaProgress progress;

	/* The part that is at work, and when it was last charged; see parts.h. */
	int part;
	int64_t charged_work;
	double charged_time;

	struct Header *newest; /* of the blocks that env_try() would release */
	jmp_buf *on_refusal;   /* NULL outside env_try() */
} Env;

extern Env *env_create(const VaHost *host);
extern void env_start_clock(Env *env, double time_limit);
extern void env_begin_phase(Env *env, const char *phase);
extern void env_poll(Env *env);

/* For work that the time limit must not stop.  The clock runs on meanwhile. */
typedef struct Clock
{
	double deadline;
	bool expired;
} Clock;

extern Clock env_suspend_clock(Env *env);
extern Clock env_share_clock(Env *env,
							 double share); /* for work that must leave time for more */
extern void env_resume_clock(Env *env, Clock clock);

static inline void
env_tick(Env *env, int64_t work)
{
	env->work += work;
	if (env->work >= env->next_poll)
		env_poll(env);
}

/* For light loops: ticks once in a thousand rounds. */
static inline void
env_tick_at(Env *env, int64_t round)
{
	if ((round & 1023) == 1023)
		env_tick(env, 2048);
}

/*
 * Runs the task.  If the host refuses memory, the task ends there, the blocks that it
 * has taken are freed, but for those of lasting arenas, and the result is false.
 */
extern bool env_try(Env *env, void (*task)(void *context), void *context);

/* Blocks that grow and are freed one by one.  NULL is an empty block. */
extern void *env_resize(Env *env, void *block, size_t size);
extern void *env_reserve(Env *env, void *block, size_t size);
extern void *env_take_if_spare(Env *env, size_t size); /* NULL at the host's limit */
extern void env_keep(Env *env, void *block);           /* through a failed env_try() */
extern void env_free(Env *env, void *block);
extern void env_free_all(Env *env, void *const *blocks, size_t count);
extern _Noreturn void env_refuse(Env *env); /* as if the host had */
extern void env_copy(Env *env, void *to, const void *from, size_t size);

#define RESERVE(env, array, count)                                                       \
	((array) = env_reserve(env, array, (size_t) (count) * sizeof(*(array))))

#define ENV_FREE_ALL(env, ...)                                                           \
	env_free_all(env, (void *[]){__VA_ARGS__},                                           \
				 sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))

/* Allocations that are freed together.  Initialise with {.env = env}. */
typedef struct Arena
{
	Env *env;
	bool lasts; /* through a failed env_try() */
	void *blocks;
	struct Adopted *adopted;
	char *next;
	size_t left;
} Arena;

extern void *arena_take(Arena *arena, size_t size);
extern void *arena_take_zeroed(Arena *arena, size_t size);
extern void *arena_adopt(Arena *arena, void *block); /* which must not grow any more */
extern void arena_free(Arena *arena);

#define TAKE(arena, type, count)                                                         \
	((type *) arena_take(arena, (size_t) (count) * sizeof(type)))
#define TAKE_ZEROED(arena, type, count)                                                  \
	((type *) arena_take_zeroed(arena, (size_t) (count) * sizeof(type)))

/* A fixed scramble of a number (SplitMix64's), for choices that must not be regular. */
static inline uint64_t
scramble(uint64_t x)
{
	x += 0x9e3779b97f4a7c15;
	x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
	x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
	return x ^ (x >> 31);
}

/* A number from 0 to count - 1 that depends on the seed alone. */
static inline int32_t
scramble_below(uint64_t seed, int32_t count)
{
	return (int32_t) (((scramble(seed) >> 32) * (uint64_t) count) >> 32);
}

#endif /* VA_ENV_H */
