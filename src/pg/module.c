/*
 * module.c
 *	  Loading the extension.
 *
 * Data goes one way through this directory:
 *
 *	arguments -> Options                             options*.c
 *	source -> columns -> Layout                      source.c, columns.c, detect.c
 *	rows -> key ids and costs                        reader.c, keys.c, number.c
 *	keys in order, capacities -> the core's problem  problem.c, capacity.c
 *	the core's answer -> rows, or an error           row.c, messages.c
 *
 * The SQL functions are in solve.c, tradeoff.c and aggregate.c.  Nothing is kept
 * in static variables but the settings and the count of memory in use, so a source
 * may itself call them.
 */
#include "postgres.h"

#include "fmgr.h"

#include "pg/base/settings.h"

#if PG_VERSION_NUM >= 180000
PG_MODULE_MAGIC_EXT(.name = "vassign", .version = "1.1");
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
