/*
 * parts.c
 *	  The names of the parts, and their accounts.
 */
#include "parts.h"

#define PART_NAME(constant, name) name,

_Static_assert(N_PARTS <= VA_MAX_PARTS, "each part needs a bit of VaHost.disabled");

const char *
va_part_name(int part)
{
	static const char *const names[] = {PARTS(PART_NAME)};

	return part < N_PARTS ? names[part] : NULL;
}

void
part_charge(Env *env)
{
	if (!env->host->tallies)
		return;

	double now = env->host->now(env->host->context);

	PART_COUNT(env, work, env->work - env->charged_work);
	PART_COUNT(env, seconds, now - env->charged_time);
	env->charged_work = env->work;
	env->charged_time = now;
}
