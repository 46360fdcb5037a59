/*
 * module.c
 *	  Loading the extension.
 *
 * Data goes one way through this directory:
 *
 *	options/   arguments become Options
 *	source/    a relation or a query gives its columns and its rows
 *	input/     those become key ids, costs, capacities and limits
 *	problem/   the core gets them, and its verdict becomes a message
 *	result/    its answer becomes rows; plot/ draws it
 *
 * The SQL functions are in solve.c, tradeoff.c and aggregate.c.  Nothing is kept
 * in static variables but the settings and the count of memory in use, so a source
 * may itself call them.
 */
#include "postgres.h"

#include "fmgr.h"

#include "pg/base/settings.h"

#if PG_VERSION_NUM >= 180000
PG_MODULE_MAGIC_EXT(.name = "vassign", .version = "1.2");
#else
PG_MODULE_MAGIC;
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier): the server looks for this name */
#if PG_VERSION_NUM < 160000
extern PGDLLEXPORT void _PG_init(void);
#endif

void
_PG_init(void)
{
	settings_define();
}
/* NOLINTEND(bugprone-reserved-identifier) */
