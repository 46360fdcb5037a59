/*
 * settings.c
 *	  The extension's configuration parameters.
 *
 * Until the library is loaded, the server does not know that only superusers may set
 * vassign.max_memory, and lets a connection's options replace what the administrator
 * chose.  It rejects that value on loading, but has forgotten the earlier one by then,
 * and falls back to the default.  So the administrator's value is looked up again.
 *
 * The library may also be loaded during a parallel query, when the server refuses to give
 * a parameter its earlier value unless that is marked as safe.
 */
#include "postgres.h"

#include <limits.h>

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/parallel.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_db_role_setting.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/guc.h"
#include "utils/rel.h"
#if PG_VERSION_NUM >= 160000
#include "utils/conffiles.h"
#endif

#include "settings.h"

#define DEFAULT_MAX_MEMORY_KB (1024 * 1024)

/* Before 15.8 and 16.4 there is no such mark. */
#ifndef GUC_ALLOW_IN_PARALLEL
#define GUC_ALLOW_IN_PARALLEL 0
#endif

int max_memory_kb = DEFAULT_MAX_MEMORY_KB;
int progress_interval_ms = 5000;
int use_simd = true;

static const struct config_enum_entry simd_choices[] = {
	{"auto", true, false}, {"off", false, false}, {NULL, 0, false}};

/* The server keeps whichever value has the source of the highest rank. */
static void
offer_limit(const char *name, const char *value, GucSource source)
{
	if (value && pg_strcasecmp(name, MAX_MEMORY_NAME) == 0)
		set_config_option(MAX_MEMORY_NAME, value, PGC_SUSET, source, GUC_ACTION_SET, true,
						  DEBUG1, false);
}

static void
restore_from_file(const char *path)
{
	ConfigVariable *head = NULL;
	ConfigVariable *tail = NULL;

	ParseConfigFile(path, false, NULL, 0, 0, DEBUG1, &head, &tail);
	for (const ConfigVariable *item = head; item; item = item->next)
		if (item->name)
			offer_limit(item->name, item->value, PGC_S_FILE);
	FreeConfigVariables(head);
}

static void
restore_from_catalog(Oid database, Oid role, GucSource source)
{
	Relation catalog = table_open(DbRoleSettingRelationId, AccessShareLock);
	ScanKeyData keys[2];
	bool isnull = true;
	Datum settings = 0;

	ScanKeyInit(&keys[0], Anum_pg_db_role_setting_setdatabase, BTEqualStrategyNumber,
				F_OIDEQ, ObjectIdGetDatum(database));
	ScanKeyInit(&keys[1], Anum_pg_db_role_setting_setrole, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(role));

	SysScanDesc scan =
		systable_beginscan(catalog, DbRoleSettingDatidRolidIndexId, true, NULL, 2, keys);
	HeapTuple tuple = systable_getnext(scan);

	if (HeapTupleIsValid(tuple))
		settings = heap_getattr(tuple, Anum_pg_db_role_setting_setconfig,
								RelationGetDescr(catalog), &isnull);
	if (!isnull)
	{
		Datum *items;
		int count;

		deconstruct_array(DatumGetArrayTypeP(settings), TEXTOID, -1, false, TYPALIGN_INT,
						  &items, NULL, &count);
		for (int i = 0; i < count; i++)
		{
			char *name;
			char *value;

			ParseLongOption(TextDatumGetCString(items[i]), &name, &value);
			offer_limit(name, value, source);
		}
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
}

static void
restore_limit(void)
{
	restore_from_file(ConfigFileName);
	restore_from_file(PG_AUTOCONF_FILENAME);
	restore_from_catalog(InvalidOid, InvalidOid, PGC_S_GLOBAL);
	restore_from_catalog(MyDatabaseId, InvalidOid, PGC_S_DATABASE);
	restore_from_catalog(InvalidOid, GetSessionUserId(), PGC_S_USER);
	restore_from_catalog(MyDatabaseId, GetSessionUserId(), PGC_S_DATABASE_USER);
}

void
settings_define(void)
{
	bool was_set = GetConfigOption(MAX_MEMORY_NAME, true, false) != NULL;

	DefineCustomIntVariable(
		MAX_MEMORY_NAME, "Sets the most memory that vassign may take in one backend.",
		"A search that needs more returns its best answer so far.", &max_memory_kb,
		DEFAULT_MAX_MEMORY_KB, 64, MAX_KILOBYTES, PGC_SUSET,
		GUC_UNIT_KB | GUC_ALLOW_IN_PARALLEL, NULL, NULL, NULL);
	DefineCustomIntVariable("vassign.progress_interval",
							"Sets the time between the progress notices of a long call.",
							"0 turns them off.", &progress_interval_ms,
							progress_interval_ms, 0, INT_MAX, PGC_USERSET,
							GUC_UNIT_MS | GUC_ALLOW_IN_PARALLEL, NULL, NULL, NULL);
	DefineCustomEnumVariable("vassign.simd", "Lets the solver use vector instructions.",
							 "The answers are the same either way.", &use_simd, use_simd,
							 simd_choices, PGC_USERSET, GUC_ALLOW_IN_PARALLEL, NULL, NULL,
							 NULL);
	MarkGUCPrefixReserved("vassign");
	if (was_set && max_memory_kb == DEFAULT_MAX_MEMORY_KB && IsTransactionState() &&
		OidIsValid(MyDatabaseId) && !InitializingParallelWorker &&
		(MyBackendType != B_BG_WORKER || IsParallelWorker()))
		restore_limit();
}
