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
#include "utils/varlena.h"
#if PG_VERSION_NUM >= 160000
#include "utils/conffiles.h"
#endif

#include "core/vassign.h"
#include "phrase.h"
#include "settings.h"

#define DEFAULT_MAX_MEMORY_KB (1024 * 1024)

/* Before 15.8 and 16.4 there is no such mark. */
#ifndef GUC_ALLOW_IN_PARALLEL
#define GUC_ALLOW_IN_PARALLEL 0
#endif

int max_memory_kb = DEFAULT_MAX_MEMORY_KB;
int progress_interval_ms = 5000;
int use_simd = true;
static char *disabled_names;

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

/* Returns false if it is no list.  Part 0 cannot be left out. */
static bool
parse_parts(const char *text, uint32 *parts, int level)
{
	List *names;
	List *known = NIL;
	ListCell *cell;

	*parts = 0;
	if (!SplitIdentifierString(pstrdup(text), ',', &names))
		return false;
	for (int part = 1; names != NIL && va_part_name(part); part++)
		known = lappend(known, pstrdup(va_part_name(part)));
	foreach (cell, names)
	{
		int part = 1;

		while (va_part_name(part) && strcmp(va_part_name(part), lfirst(cell)) != 0)
			part++;
		if (va_part_name(part))
			*parts |= (uint32) 1 << part;
		else
			ereport(level,
					errmsg("vassign.disable names the unknown part \"%s\"",
						   (char *) lfirst(cell)),
					errhint("The parts of this version are %s.", phrase_list(known)));
	}
	return true;
}

static bool
check_disabled(char **value, void **extra pg_attribute_unused(),
			   GucSource source pg_attribute_unused())
{
	uint32 parts;

	if (parse_parts(*value, &parts, IsParallelWorker() ? DEBUG5 : WARNING))
		return true;
	GUC_check_errdetail("List syntax is invalid.");
	return false;
}

uint32
settings_disabled_parts(void)
{
	uint32 parts = 0;

	if (disabled_names[0] != '\0')
		parse_parts(disabled_names, &parts, DEBUG5);
	return parts;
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
	DefineCustomStringVariable(
		"vassign.disable", "Lists parts of the solver to leave out.",
		"It changes the speed, but never a proven objective.", &disabled_names, "",
		PGC_USERSET, GUC_LIST_INPUT | GUC_ALLOW_IN_PARALLEL, check_disabled, NULL, NULL);
	MarkGUCPrefixReserved("vassign");
	if (was_set && max_memory_kb == DEFAULT_MAX_MEMORY_KB && IsTransactionState() &&
		OidIsValid(MyDatabaseId) && !InitializingParallelWorker &&
		(MyBackendType != B_BG_WORKER || IsParallelWorker()))
		restore_limit();
}
