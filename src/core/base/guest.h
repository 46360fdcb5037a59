/*
 * guest.h
 *	  A host for a problem that the solver sets itself, with the public interface.
 *
 * A guest's clock counts work, so its time limit is a share of the effort, and the same
 * on every machine.  All its memory is freed when its task ends.
 */
#ifndef VA_GUEST_H
#define VA_GUEST_H

#include "env.h"

typedef struct Guest
{
	VaHost host;
	Env *outer;
	const Env *inner; /* the task sets this as soon as it has one */
	int64_t charged;  /* of its work */
	struct GuestBlock *blocks;
	jmp_buf on_refusal;
} Guest;

/* Returns false if the task could not go on for lack of memory. */
extern bool guest_run(Env *env, void (*task)(Guest *guest, void *context), void *context);

#endif /* VA_GUEST_H */
