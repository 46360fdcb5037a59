/*
 * host.c
 *	  The solver's hooks, and the limit on memory.
 */
#include "postgres.h"

#include <math.h>

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "portability/instr_time.h"
#include "utils/guc.h"

#include "host.h"
#include "settings.h"

#define ZEROING_SLICE ((size_t) 1 << 20) /* bytes between interrupt checks */

/* Reading and solving share one clock, so the core offers more reports than are sent. */
#define OFFERS_PER_REPORT 10

/* By all hosts: the open groups of aggregates, and calls inside each other's sources. */
static size_t backend_used = 0;

int
errhint_memory(void)
{
	return errhint("Leave out pairs that cannot be good, or have a superuser raise "
				   "the limit with SET vassign.max_memory or ALTER ROLE ... SET.");
}

void
host_refuse(void)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("the problem needs more memory than vassign.max_memory (%s) allows",
				   GetConfigOptionByName(MAX_MEMORY_NAME, NULL, false)),
			errhint_memory());
}

static inline bool
fits(size_t size)
{
	return (uint64) backend_used + size <= (uint64) max_memory_kb * 1024;
}

void
host_settle(Host *host, size_t used)
{
	backend_used += used - host->used;
	host->used = used;
}

void
host_charge(Host *host, size_t size)
{
	if (!fits(size))
		host_refuse();
	host_settle(host, host->used + size);
}

static void
release(void *host)
{
	host_settle(host, 0);
}

void *
host_resize(Host *host, void *block, size_t old_size, size_t new_size)
{
	if (new_size > old_size && !fits(new_size - old_size))
		host_refuse();
	host_settle(host, host->used - old_size + new_size);
	if (new_size == 0)
	{
		if (block)
			pfree(block);
		return NULL;
	}
	if (block)
		return repalloc_huge(block, new_size);
	return MemoryContextAllocHuge(host->memory, new_size);
}

void *
host_alloc(Host *host, size_t count, size_t size)
{
	host_charge(host, count * size);
	return MemoryContextAllocHuge(host->memory, count * size);
}

/* Touching a gigabyte of fresh memory takes long enough to delay a cancel. */
void *
host_alloc_zeroed(Host *host, size_t count, size_t size)
{
	char *block = host_alloc(host, count, size);

	for (size_t done = 0; done < count * size; done += ZEROING_SLICE)
	{
		CHECK_FOR_INTERRUPTS();
		memset(block + done, 0, Min(ZEROING_SLICE, count * size - done));
	}
	return block;
}

double
host_seconds(void)
{
	instr_time now;

	INSTR_TIME_SET_CURRENT(now);
	return INSTR_TIME_GET_DOUBLE(now);
}

void
host_start_reports(Host *host)
{
	if (progress_interval_ms > 0)
		host->next_report = host_seconds() + progress_interval_ms / 1000.0;
}

static bool
report_is_due(Host *host)
{
	if (progress_interval_ms == 0 || host_seconds() < host->next_report)
		return false;
	host_start_reports(host);
	return true;
}

void
host_report_rows(Host *host, int64 n_rows)
{
	if (report_is_due(host))
		ereport(NOTICE,
				errmsg("vassign progress: reading, row %lld", (long long) n_rows));
}

void
host_report_parts(const Host *host)
{
	VaTally *tallies = host->hooks.tallies;

	for (int part = 0; tallies && va_part_name(part); part++)
	{
		if (tallies[part].work > 0)
			ereport(
				DEBUG1,
				errmsg_internal(
					"vassign part %s: work %lld, %.3f ms, %lld steps, %lld plans, %lld bounds",
					va_part_name(part), (long long) tallies[part].work,
					1000 * tallies[part].seconds, (long long) tallies[part].n_steps,
					(long long) tallies[part].n_plans,
					(long long) tallies[part].n_bounds));
		tallies[part] = (VaTally){0};
	}
}

static void *
resize_hook(void *context, void *block, size_t old_size, size_t new_size)
{
	if (new_size > old_size && !fits(new_size - old_size))
		return NULL;
	return host_resize(context, block, old_size, new_size);
}

static void
refuse_hook(void *context pg_attribute_unused())
{
	host_refuse();
}

static void
poll_hook(void *context pg_attribute_unused())
{
	CHECK_FOR_INTERRUPTS();
}

static double
now_hook(void *context pg_attribute_unused())
{
	return host_seconds();
}

static void
report_hook(void *context, const VaProgress *progress)
{
	StringInfoData line;

	if (!report_is_due(context))
		return;
	initStringInfo(&line);
	appendStringInfoString(&line, progress->phase);
	if (progress->n_points > 0)
		appendStringInfo(&line, ", %lld points", (long long) progress->n_points);
	if (!isnan(progress->best))
		appendStringInfo(&line, ", best %.12g", progress->best);
	if (!isnan(progress->bound))
		appendStringInfo(&line, ", bound %.12g", progress->bound);
	if (!isnan(progress->gap))
		appendStringInfo(&line, ", gap %.3g%%", 100 * progress->gap);
	ereport(NOTICE, errmsg("vassign progress: %s", line.data));
	pfree(line.data);
}

void
host_init(Host *host, MemoryContext memory)
{
	*host = (Host){
		.hooks = {.context = host,
				  .resize = resize_hook,
				  .refuse = refuse_hook,
				  .poll = poll_hook,
				  .now = now_hook,
				  .report = report_hook,
				  .report_interval = progress_interval_ms / 1000.0 / OFFERS_PER_REPORT,
				  .simd = use_simd,
				  .disabled = settings_disabled_parts()},
		.memory = memory,
		.next_report = INFINITY,
		.release = {.func = release, .arg = host}};
	if (message_level_is_interesting(DEBUG1))
		host->hooks.tallies =
			MemoryContextAllocZero(memory, VA_MAX_PARTS * sizeof(VaTally));
	MemoryContextRegisterResetCallback(memory, &host->release);
}
