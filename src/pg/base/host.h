/*
 * host.h
 *	  What one problem gets from the backend: memory within a limit, interrupt
 *	  checks, a clock and progress messages.
 */
#ifndef VASSIGN_HOST_H
#define VASSIGN_HOST_H

#include "core/vassign.h"

typedef struct Host
{
	VaHost hooks;
	MemoryContext memory; /* where new blocks go */
	size_t used;          /* bytes that count against vassign.max_memory */
	double next_report;   /* by host_seconds() */
	MemoryContextCallback release;
} Host;

/* The host must be in that memory, and counts until it is reset. */
extern void host_init(Host *host, MemoryContext memory);

/* Raises the error of the memory limit.  The second is for use inside ereport(). */
extern _Noreturn void host_refuse(void);
extern int errhint_memory(void);

/* Counts memory that the caller is about to take, or refuses it. */
extern void host_charge(Host *host, size_t size);

/* Stops counting all but so many bytes, which the caller has freed by other means. */
extern void host_settle(Host *host, size_t used);

/* Like realloc, within the limit.  A new size of 0 frees the block. */
extern void *host_resize(Host *host, void *block, size_t old_size, size_t new_size);
extern void *host_alloc(Host *host, size_t count, size_t size);
extern void *host_alloc_zeroed(Host *host, size_t count, size_t size);

extern double host_seconds(void);

/* A host sends no progress notices until its clock is started. */
extern void host_start_reports(Host *host);
extern void host_report_rows(Host *host, int64 n_rows);

#define ROWS_PER_LOOK 128 /* at the clock */

/* The same, now and then.  The first rows may be all that a slow source has. */
static inline void
host_look_at_rows(Host *host, int64 n_rows)
{
	if (unlikely(n_rows % ROWS_PER_LOOK == 0 || n_rows < ROWS_PER_LOOK))
		host_report_rows(host, n_rows);
}

/* At DEBUG1: what each part of the solver has cost and gained since the last time. */
extern void host_report_parts(const Host *host);

#endif /* VASSIGN_HOST_H */
