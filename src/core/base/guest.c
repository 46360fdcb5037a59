/*
 * guest.c
 *	  Hooks that pass a guest's needs on to the outer problem's host.
 */
#include "guest.h"

typedef struct GuestBlock
{
	_Alignas(8) size_t size;
	struct GuestBlock *older;
	struct GuestBlock *newer;
} GuestBlock;

static void *
resize(void *context, void *block, size_t old_size, size_t new_size)
{
	Guest *guest = context;
	const VaHost *host = guest->outer->host;
	GuestBlock *old = block ? (GuestBlock *) block - 1 : NULL;
	GuestBlock links = old ? *old : (GuestBlock){.older = guest->blocks};
	GuestBlock *new = host->resize(host->context, old, old ? old_size + sizeof(links) : 0,
								   new_size > 0 ? new_size + sizeof(links) : 0);

	if (new_size > 0 && !new)
		return NULL;
	if (new)
		*new = (GuestBlock){new_size, links.older, links.newer};
	if (links.older)
		links.older->newer = new ? new : links.newer;
	*(links.newer ? &links.newer->older : &guest->blocks) = new ? new : links.older;
	return new ? new + 1 : NULL;
}

static void
refuse(void *context)
{
	longjmp(((Guest *) context)->on_refusal, 1);
}

static void
charge(void *context)
{
	Guest *guest = context;

	if (!guest->inner)
		return;
	guest->outer->work += guest->inner->work - guest->charged;
	guest->charged = guest->inner->work;
	env_poll(guest->outer);
}

static double
read_clock(void *context)
{
	const Guest *guest = context;

	return guest->outer->expired ? INFINITY : (double) guest->charged;
}

/* It is apart from the guest's variable, whose value a longjmp() could otherwise lose. */
static __attribute__((noinline)) bool
try_task(Guest *guest, void (*task)(Guest *guest, void *context), void *context)
{
	if (setjmp(guest->on_refusal) != 0)
		return false;
	task(guest, context);
	return true;
}

bool
guest_run(Env *env, void (*task)(Guest *guest, void *context), void *context)
{
	Guest guest = {.host = {.context = &guest,
							.resize = resize,
							.refuse = refuse,
							.poll = charge,
							.now = read_clock,
							.simd = env->host->simd,
							.disabled = env->host->disabled},
				   .outer = env};
	bool has_ended = try_task(&guest, task, context);

	charge(&guest);
	while (guest.blocks)
		resize(&guest, guest.blocks + 1, guest.blocks->size, 0);
	return has_ended;
}
