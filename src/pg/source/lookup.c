/*
 * lookup.c
 *	  Finding the relations that a source names, and saying why one is not found.
 *
 * A source is text, so its names are looked up on each call.  A restore, and a refresh
 * of a materialised view, make that call with an empty search path.
 */
#include "postgres.h"

#include <ctype.h>

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_namespace.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/varlena.h"

#include "lookup.h"
#include "pg/base/phrase.h"

#define MOST_NAMESAKES 3

static bool
may_use_schema(Oid schema)
{
#if PG_VERSION_NUM >= 160000
	AclResult result =
		object_aclcheck(NamespaceRelationId, schema, GetUserId(), ACL_USAGE);
#else
	AclResult result = pg_namespace_aclcheck(schema, GetUserId(), ACL_USAGE);
#endif

	return result == ACLCHECK_OK && !isOtherTempNamespace(schema);
}

/* The qualified names of a few tables and views that have this name. */
static List *
find_namesakes(const char *name)
{
	Relation classes = table_open(RelationRelationId, AccessShareLock);
	List *namesakes = NIL;
	ScanKeyData key;
	NameData wanted;
	HeapTuple tuple;

	namestrcpy(&wanted, name);
	ScanKeyInit(&key, Anum_pg_class_relname, BTEqualStrategyNumber, F_NAMEEQ,
				NameGetDatum(&wanted));

	SysScanDesc scan =
		systable_beginscan(classes, ClassNameNspIndexId, true, NULL, 1, &key);

	while (list_length(namesakes) < MOST_NAMESAKES &&
		   (tuple = systable_getnext(scan)) != NULL)
	{
		Form_pg_class class = (Form_pg_class) GETSTRUCT(tuple);

		if (relkind_is_readable(class->relkind) && may_use_schema(class->relnamespace))
			namesakes = lappend(
				namesakes, quote_qualified_identifier(
							   get_namespace_name_or_temp(class->relnamespace), name));
	}
	systable_endscan(scan);
	table_close(classes, AccessShareLock);
	return namesakes;
}

/* For a name without a schema that was not found. */
static void
raise_if_off_path(const char *name)
{
	List *namesakes = find_namesakes(name);

	if (namesakes != NIL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("relation \"%s\" does not exist", name),
				errhint("It is not on the search path.  Write its name in full: %s.",
						phrase_choice(namesakes)));
}

typedef struct Names
{
	List *relations; /* that have no schema, as String nodes */
	List *ctes;
} Names;

static bool
collect_names(Node *node, void *context)
{
	Names *names = context;

	if (!node)
		return false;
	if (IsA(node, RangeVar) && !castNode(RangeVar, node)->schemaname)
		names->relations =
			lappend(names->relations, makeString(castNode(RangeVar, node)->relname));
	if (IsA(node, CommonTableExpr))
		names->ctes =
			lappend(names->ctes, makeString(castNode(CommonTableExpr, node)->ctename));
	return !IsA(node, LockingClause) &&
		   raw_expression_tree_walker(node, collect_names, context);
}

void
lookup_check_query(Node *statement)
{
	Names names = {NIL, NIL};
	ListCell *cell;

	collect_names(statement, &names);
	foreach (cell, names.relations)
	{
		CHECK_FOR_INTERRUPTS();
		if (!list_member(names.ctes, lfirst(cell)) &&
			!OidIsValid(RelnameGetRelid(strVal(lfirst(cell)))))
			raise_if_off_path(strVal(lfirst(cell)));
	}
}

/* The parts of a qualified name, or NIL for any other text. */
static List *
parse_name(const char *given)
{
	bool quoted = false;
	List *parts;

	/* Some queries have no blanks, and would pass for odd names. */
	for (const char *c = given; *c; c++)
	{
		quoted ^= *c == '"';
		if (!quoted && strchr("(*;'", *c))
			return NIL;
	}
	if (!SplitIdentifierString(pstrdup(given), '.', &parts) || parts == NIL)
		return NIL;
	return textToQualifiedNameList(cstring_to_text(given));
}

/*
 * Would the text name a relation if it were in double quotes?  A query is not looked
 * up, since the catalog cache would remember each one that it did not find.
 */
static bool
lacks_quotes(const char *given)
{
	static const char *const query_starts[] = {"select", "table", "values", "with"};

	for (size_t i = 0; i < lengthof(query_starts); i++)
		if (pg_strncasecmp(given, query_starts[i], strlen(query_starts[i])) == 0)
			return false;
	return (isalnum((unsigned char) given[0]) || IS_HIGHBIT_SET(given[0])) &&
		   strlen(given) < NAMEDATALEN && OidIsValid(RelnameGetRelid(given));
}

Oid
lookup_relation(const char *given)
{
	if (given[0] != '\0' && strspn(given, "0123456789") == strlen(given))
	{
		Oid relid = DatumGetObjectId(DirectFunctionCall1(oidin, CStringGetDatum(given)));

		if (!OidIsValid(relid))
			ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
					errmsg("relation with OID %u does not exist", relid));
		return relid;
	}

	List *name = parse_name(given);

	if (name != NIL)
	{
		Oid relid =
			RangeVarGetRelid(makeRangeVarFromNameList(name), AccessShareLock, true);

		if (OidIsValid(relid))
			return relid;
	}
	else if (!lacks_quotes(given))
		return InvalidOid;
	if (list_length(name) == 1 && !lacks_quotes(given))
		raise_if_off_path(strVal(linitial(name)));

	ereport(
		ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
		errmsg("relation \"%s\" does not exist", name ? NameListToString(name) : given),
		lacks_quotes(given)
			? errhint("Put the name in double quotes: %s.",
					  quote_literal_cstr(quote_identifier(given)))
			: errhint(
				  "Name a table or a view, or write a query.  The WITH queries of the "
				  "calling statement are not visible here."));
}
