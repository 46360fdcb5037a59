/*
 * source.c
 *	  Reading a relation or a query that the user gave as text.
 *
 * A relation is read through a query too, so privileges, row-level security,
 * views and partitions are all the executor's business.  Rows go straight from
 * the executor to a callback, and are never stored here.
 */
#include "postgres.h"

#include <ctype.h>

#include "access/relation.h"
#include "catalog/namespace.h"
#include "catalog/objectaddress.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "parser/analyze.h"
#include "rewrite/rewriteHandler.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/varlena.h"

#include "source.h"

/* An error's position refers to the source's text, not to the calling statement. */
static void
transpose_error_position(void *sql)
{
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(sql);
	}
}

static void
push_error_context(ErrorContextCallback *context, const Source *source)
{
	*context = (ErrorContextCallback){.previous = error_context_stack,
									  .callback = transpose_error_position,
									  .arg = unconstify(char *, source->sql)};
	error_context_stack = context;
}

static void
require_read_only(const Source *source, bool holds)
{
	if (!holds)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s must be the name of a relation, or one read-only query",
					   source->argument));
}

static void
analyze(Source *source, const char *sql)
{
	ErrorContextCallback context;

	source->sql = sql;
	push_error_context(&context, source);

	List *statements = pg_parse_query(sql);

	require_read_only(source,
					  list_length(statements) == 1 &&
						  IsA(linitial_node(RawStmt, statements)->stmt, SelectStmt));
	source->query = parse_analyze_fixedparams(linitial(statements), sql, NULL, 0, NULL);
	require_read_only(source, source->query->commandType == CMD_SELECT &&
								  !source->query->hasModifyingCTE);
	error_context_stack = context.previous;
}

static Source *
open_query(Source fields, const char *sql)
{
	Source *source = palloc(sizeof(Source));

	*source = fields;
	analyze(source, sql);
	source->columns = columns_describe(source->query, &source->n_columns);
	return source;
}

/* The executor checks in full.  This keeps lesser complaints from coming first. */
static void
check_readable(Relation relation)
{
	Oid relid = RelationGetRelid(relation);
	char kind = relation->rd_rel->relkind;

	if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE &&
		kind != RELKIND_VIEW && kind != RELKIND_MATVIEW && kind != RELKIND_FOREIGN_TABLE)
		ereport(
			ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
			errmsg("\"%s\" is not a table or a view", RelationGetRelationName(relation)));
	if (pg_class_aclcheck(relid, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
		pg_attribute_aclcheck_all(relid, GetUserId(), ACL_SELECT, ACLMASK_ANY) !=
			ACLCHECK_OK)
		aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(kind),
					   RelationGetRelationName(relation));
}

Source *
source_open_relation(const char *argument, Oid relid)
{
	Relation relation = try_relation_open(relid, AccessShareLock);

	if (!relation)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("relation with OID %u does not exist", relid));
	check_readable(relation);

	const char *name = RelationGetRelationName(relation);
	const char *schema = get_namespace_name_or_temp(RelationGetNamespace(relation));
	Source fields = {.argument = argument,
					 .label = psprintf("\"%s\"", name),
					 .relation = quote_qualified_identifier(schema, name)};

	relation_close(relation, NoLock);
	return open_query(fields, psprintf("SELECT * FROM %s", fields.relation));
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

Source *
source_open(const char *argument, const char *given)
{
	if (given[0] != '\0' && strspn(given, "0123456789") == strlen(given))
		return source_open_relation(argument, DatumGetObjectId(DirectFunctionCall1(
												  oidin, CStringGetDatum(given))));

	List *name = parse_name(given);

	if (name != NIL)
	{
		Oid relid =
			RangeVarGetRelid(makeRangeVarFromNameList(name), AccessShareLock, true);

		if (OidIsValid(relid))
			return source_open_relation(argument, relid);
	}
	else if (!lacks_quotes(given))
		return open_query((Source){.argument = argument, .label = "the query"}, given);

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

void
source_narrow(Source *source, int **places, int count)
{
	Bitmapset *needed = NULL;
	StringInfoData sql;
	int n_kept = 0;

	for (int i = 0; i < count; i++)
		needed = bms_add_member(needed, *places[i]);
	if (!source->relation || bms_num_members(needed) == source->n_columns)
		return;

	initStringInfo(&sql);
	for (int place = -1; (place = bms_next_member(needed, place)) >= 0; n_kept++)
	{
		source->columns[n_kept] = source->columns[place];
		appendStringInfo(&sql, "%s %s", n_kept == 0 ? "SELECT" : ",",
						 quote_identifier(source->columns[n_kept].name));
	}
	appendStringInfo(&sql, " FROM %s", source->relation);
	source->n_columns = n_kept;
	analyze(source, sql.data);
	for (int i = 0; i < count; i++)
		*places[i] = bms_member_index(needed, *places[i]);
}

typedef struct Receiver
{
	DestReceiver base;
	RowCallback callback;
	void *state;
} Receiver;

static bool
receive_row(TupleTableSlot *slot, DestReceiver *self)
{
	const Receiver *receiver = (Receiver *) self;

	slot_getallattrs(slot);
	receiver->callback(receiver->state, slot);
	return true;
}

void
source_scan(Source *source, RowCallback callback, void *state)
{
	Receiver receiver = {*None_Receiver, callback, state};
	ErrorContextCallback context;

	receiver.base.receiveSlot = receive_row;
	push_error_context(&context, source);

	Query *query = linitial_node(Query, QueryRewrite(source->query));
	PlannedStmt *plan = pg_plan_query(query, source->sql, CURSOR_OPT_PARALLEL_OK, NULL);

	/* FOR UPDATE may be hidden in a view. */
	require_read_only(source, CommandIsReadOnly(plan));

	QueryDesc *run = CreateQueryDesc(plan, source->sql, GetActiveSnapshot(),
									 InvalidSnapshot, &receiver.base, NULL, NULL, 0);

	ExecutorStart(run, 0);
#if PG_VERSION_NUM >= 180000
	ExecutorRun(run, ForwardScanDirection, 0);
#else
	ExecutorRun(run, ForwardScanDirection, 0, true);
#endif
	ExecutorFinish(run);
	ExecutorEnd(run);
	FreeQueryDesc(run);
	error_context_stack = context.previous;
}
