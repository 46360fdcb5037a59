/*
 * env.c
 *	  Memory, interrupts, the clock and progress, through the host's hooks.
 */
#include "env.h"

/* In units of work.  Tests shorten it; no answer depends on it. */
#ifndef POLL_INTERVAL
#define POLL_INTERVAL 100000
#endif

#define SLICE ((size_t) 1 << 18) /* bytes touched between ticks */

/* With assertions every allocation is its own block, so sanitizers see overruns. */
#ifdef VA_ASSERTIONS
#define CHUNK_SIZE 0
#else
#define CHUNK_SIZE 8000
#endif

static _Noreturn void
refuse(const VaHost *host)
{
	host->refuse(host->context);
	__builtin_trap();
}

Env *
env_create(const VaHost *host)
{
	Env *env = host->resize(host->context, NULL, 0, sizeof(Env));

	if (!env)
		refuse(host);
	*env = (Env){.host = host, .next_poll = POLL_INTERVAL, .deadline = INFINITY};
	env->charged_time = host->now(host->context);
	env->next_report = env->charged_time + host->report_interval;
	env_begin_phase(env, "reading");
	return env;
}

void
env_start_clock(Env *env, double time_limit)
{
	env->deadline = env->host->now(env->host->context) + time_limit;
	env->expired = time_limit <= 0;
}

Clock
env_suspend_clock(Env *env)
{
	Clock clock = {env->deadline, env->expired};

	env->deadline = INFINITY;
	env->expired = false;
	return clock;
}

Clock
env_share_clock(Env *env, double share)
{
	Clock clock = {env->deadline, env->expired};

	if (share < 1)
		env->deadline =
			share * env->deadline + (1 - share) * env->host->now(env->host->context);
	return clock;
}

void
env_resume_clock(Env *env, Clock clock)
{
	env->deadline = clock.deadline;
	env->expired = clock.expired;
}

void
env_begin_phase(Env *env, const char *phase)
{
	env->progress = (VaProgress){.phase = phase, .best = NAN, .bound = NAN, .gap = NAN};
}

void
env_poll(Env *env)
{
	const VaHost *host = env->host;

	env->next_poll = env->work + POLL_INTERVAL;
	host->poll(host->context);

	double now = host->now(host->context);

	env->expired = now >= env->deadline;
	if (host->report_interval > 0 && now >= env->next_report)
	{
		env->next_report = now + host->report_interval;
		host->report(host->context, &env->progress);
	}
}

/* Precedes each block.  Those that a task has taken form a list. */
typedef struct Header
{
	_Alignas(8) size_t size;
	bool is_listed;
	struct Header *older;
	struct Header *newer;
} Header;

static size_t
block_size(const void *block)
{
	return block ? ((const Header *) block)[-1].size : 0;
}

/* Makes the neighbours of a listed block point to these instead. */
static void
relink(Env *env, const Header *header, Header *from_older, Header *from_newer)
{
	if (!header->is_listed)
		return;
	if (header->older)
		header->older->newer = from_older;
	*(header->newer ? &header->newer->older : &env->newest) = from_newer;
}

static void *
try_resize(Env *env, void *block, size_t size, bool lasts)
{
	Header *header = env->host->resize(
		env->host->context, block ? (Header *) block - 1 : NULL,
		block ? block_size(block) + sizeof(Header) : 0, size + sizeof(Header));

	if (!header)
		return NULL;
	if (!block)
		*header = (Header){.is_listed = env->on_refusal && !lasts, .older = env->newest};
	header->size = size;
	relink(env, header, header, header);
	return header + 1;
}

void
env_refuse(Env *env)
{
	if (env->on_refusal)
		longjmp(*env->on_refusal, 1);
	refuse(env->host);
}

static void *
resize_block(Env *env, void *block, size_t size, bool lasts)
{
	void *resized = try_resize(env, block, size, lasts);

	if (!resized)
		env_refuse(env);
	return resized;
}

void *
env_take_if_spare(Env *env, size_t size)
{
	return try_resize(env, NULL, size, false);
}

void *
env_resize(Env *env, void *block, size_t size)
{
	return resize_block(env, block, size, false);
}

bool
env_try(Env *env, void (*task)(void *context), void *context)
{
	jmp_buf target;

	va_assert(!env->on_refusal);
	env->on_refusal = &target;
	if (setjmp(target) == 0)
	{
		task(context);
		env->on_refusal = NULL;
		for (; env->newest; env->newest = env->newest->older)
			env->newest->is_listed = false;
		return true;
	}
	env->on_refusal = NULL;
	env->part = 0;
	while (env->newest)
		env_free(env, env->newest + 1);
	return false;
}

/* Grows by halves while small, and by eighths once the waste would matter. */
void *
env_reserve(Env *env, void *block, size_t size)
{
	size_t old_size = block_size(block);

	if (block && size <= old_size)
		return block;

	size_t grown = old_size + MAX(MIN(old_size / 2 + 128, 4 * SLICE), old_size / 8);

	return env_resize(env, block, MAX(size, grown));
}

void
env_keep(Env *env, void *block)
{
	Header *header = (Header *) block - 1;

	relink(env, header, header->newer, header->older);
	header->is_listed = false;
}

void
env_free(Env *env, void *block)
{
	if (!block)
		return;

	Header *header = (Header *) block - 1;

	relink(env, header, header->newer, header->older);
	env->host->resize(env->host->context, header, header->size + sizeof(Header), 0);
}

void
env_free_all(Env *env, void *const *blocks, size_t count)
{
	for (size_t i = 0; i < count; i++)
		env_free(env, blocks[i]);
}

void
env_copy(Env *env, void *to, const void *from, size_t size)
{
	for (size_t done = 0; done < size; done += SLICE)
	{
		size_t length = MIN(SLICE, size - done);

		memcpy((char *) to + done, (const char *) from + done, length);
		env_tick(env, (int64_t) (length / 32));
	}
}

/* An arena's blocks are chained through their first eight bytes. */
static char *
arena_add_block(Arena *arena, size_t size)
{
	void **block = resize_block(arena->env, NULL, size + sizeof(uint64_t), arena->lasts);

	*block = arena->blocks;
	arena->blocks = block;
	return (char *) block + sizeof(uint64_t);
}

void *
arena_take(Arena *arena, size_t size)
{
	if (size >= CHUNK_SIZE / 4 + 1 || CHUNK_SIZE == 0)
		return arena_add_block(arena, size);

	size = (size + 7) & ~(size_t) 7;
	if (size >= arena->left)
	{
		arena->next = arena_add_block(arena, CHUNK_SIZE);
		arena->left = CHUNK_SIZE;
	}
	arena->next += size;
	arena->left -= size;
	return arena->next - size;
}

void *
arena_take_zeroed(Arena *arena, size_t size)
{
	char *block = arena_take(arena, size);

	for (size_t done = 0; done < size; done += SLICE)
	{
		size_t length = MIN(SLICE, size - done);

		memset(block + done, 0, length);
		env_tick(arena->env, (int64_t) (length / 32));
	}
	return block;
}

typedef struct Adopted
{
	void *block;
	struct Adopted *next;
} Adopted;

void *
arena_adopt(Arena *arena, void *block)
{
	Adopted *entry = TAKE(arena, Adopted, 1);

	*entry = (Adopted){block, arena->adopted};
	arena->adopted = entry;
	return block;
}

/* The arena may live in one of its own blocks. */
void
arena_free(Arena *arena)
{
	Env *env = arena->env;
	void *block = arena->blocks;

	for (const Adopted *entry = arena->adopted; entry; entry = entry->next)
		env_free(env, entry->block);
	*arena = (Arena){.env = env, .lasts = arena->lasts};
	while (block)
	{
		void *next = *(void **) block;

		env_free(env, block);
		block = next;
	}
}
