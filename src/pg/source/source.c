/*
 * source.c
 *	  Reading a relation or a query that the user gave as text.
 *
 * A relation is read through a query too, so privileges, row-level security,
 * views and partitions are all the executor's business.  Rows go straight from
 * the executor to a consumer, and are never stored here.
 *
 * A source is parsed once.  Any wait for a lock can give its names another meaning.
 */
#include "postgres.h"

#include "access/relation.h"
#include "access/sysattr.h"
#include "catalog/objectaddress.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "parser/parse_relation.h"
#include "rewrite/rewriteHandler.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "lookup.h"
#include "pages.h"
#include "pg/base/phrase.h"
#include "snapshot.h"
#include "source.h"

#define LONGEST_QUOTE 100 /* bytes of a query in a CONTEXT line */

/* The start of a query, on one line. */
static char *
quote_query(const char *sql)
{
	char *text = phrase_clip(sql + strspn(sql, " \t\r\n"), LONGEST_QUOTE);
	char *end = text;

	for (const char *c = text; *c; c++)
		if (!strchr(" \t\r\n", *c))
			*end++ = *c;
		else if (end[-1] != ' ')
			*end++ = ' ';
	*end = '\0';
	return text;
}

/* An error's position refers to the source's text, not to the calling statement. */
static void
name_source(void *argument)
{
	const Source *source = argument;
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(source->sql);
	}
	errcontext("vassign %s \"%s\"", source->argument,
			   source->relation ? source->relation : quote_query(source->sql));
}

static void
push_error_context(ErrorContextCallback *context, Source *source)
{
	*context = (ErrorContextCallback){
		.previous = error_context_stack, .callback = name_source, .arg = source};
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
analyze(Source *source, const char *sql, Params params)
{
	ErrorContextCallback context;

	source->sql = sql;
	push_error_context(&context, source);

	List *statements = pg_parse_query(sql);

	require_read_only(source,
					  list_length(statements) == 1 &&
						  IsA(linitial_node(RawStmt, statements)->stmt, SelectStmt));
	lookup_check_query(linitial_node(RawStmt, statements)->stmt);
	source->query = params_analyze(linitial(statements), sql, params);
	require_read_only(source, source->query->commandType == CMD_SELECT &&
								  !source->query->hasModifyingCTE);
	error_context_stack = context.previous;
}

static Source *
open_query(Source fields, const char *sql, Params params)
{
	Source *source = palloc(sizeof(Source));

	*source = fields;
	analyze(source, sql, params);
	source->columns = columns_describe(source->query, &source->n_columns);
	return source;
}

/* The executor checks in full.  This keeps lesser complaints from coming first. */
static void
check_readable(Relation relation)
{
	Oid relid = RelationGetRelid(relation);
	char kind = relation->rd_rel->relkind;

	if (!relkind_is_readable(kind))
		ereport(
			ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
			errmsg("\"%s\" is not a table or a view", RelationGetRelationName(relation)));
	if (pg_class_aclcheck(relid, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
		pg_attribute_aclcheck_all(relid, GetUserId(), ACL_SELECT, ACLMASK_ANY) !=
			ACLCHECK_OK)
		aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(kind),
					   RelationGetRelationName(relation));
}

static Source *
open_relation(Source fields, Oid relid)
{
	Relation relation = try_relation_open(relid, AccessShareLock);

	if (!relation)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("relation with OID %u does not exist", relid));
	check_readable(relation);

	const char *name = RelationGetRelationName(relation);
	const char *schema = get_namespace_name_or_temp(RelationGetNamespace(relation));

	fields.label = psprintf("\"%s\"", name);
	fields.relation = quote_qualified_identifier(schema, name);
	relation_close(relation, NoLock);

	Source *source =
		open_query(fields, psprintf("SELECT * FROM %s", fields.relation), (Params){0});

	/* Our lock keeps the relation's name, but not its schema's. */
	if (linitial_node(RangeTblEntry, source->query->rtable)->relid != relid)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not read %s due to a concurrent change", source->label),
				errdetail("Its schema was renamed."),
				errhint("Run the statement again."));
	return source;
}

Source *
source_open_relation(const char *argument, Oid relid)
{
	return open_relation(
		(Source){.argument = argument, .last_wait = snapshot_last_wait()}, relid);
}

Source *
source_open(const char *argument, const char *given, Params params)
{
	Source fields = {
		.argument = argument, .label = "the query", .last_wait = snapshot_last_wait()};
	Oid relid = lookup_relation(given);

	return OidIsValid(relid) ? open_relation(fields, relid)
							 : open_query(fields, given, params);
}

/* The columns of the query's one relation that need the privilege to select. */
static Bitmapset **
selected_columns(Query *query)
{
	RangeTblEntry *entry = linitial_node(RangeTblEntry, query->rtable);

#if PG_VERSION_NUM >= 160000
	return &getRTEPermissionInfo(query->rteperminfos, entry)->selectedCols;
#else
	return &entry->selectedCols;
#endif
}

void
source_narrow(Source *source, int **places, int count)
{
	Bitmapset *needed = NULL;
	Bitmapset *selected = NULL;
	List *targets = NIL;

	for (int i = 0; i < count; i++)
		needed = bms_add_member(needed, *places[i]);
	if (!source->relation || bms_num_members(needed) == source->n_columns)
		return;
	for (int place = -1; (place = bms_next_member(needed, place)) >= 0;)
	{
		TargetEntry *target =
			list_nth_node(TargetEntry, source->query->targetList, place);

		source->columns[list_length(targets)] = source->columns[place];
		targets = lappend(targets, target);
		target->resno = (AttrNumber) list_length(targets);
		selected = bms_add_member(selected, castNode(Var, target->expr)->varattno -
												FirstLowInvalidHeapAttributeNumber);
	}
	source->n_columns = list_length(targets);
	source->query->targetList = targets;
	*selected_columns(source->query) = selected;
	for (int i = 0; i < count; i++)
		*places[i] = bms_member_index(needed, *places[i]);
}

void
source_plan(Source *source, bool may_be_parallel)
{
	ErrorContextCallback context;

	push_error_context(&context, source);

	Query *query = linitial_node(Query, QueryRewrite(source->query));

	if (list_length(query->rtable) > 1 ||
		(query->rtable && linitial_node(RangeTblEntry, query->rtable)->subquery))
		source->rewritten = copyObject(query);
	source->plan = pg_plan_query(query, source->sql,
								 may_be_parallel ? CURSOR_OPT_PARALLEL_OK : 0, NULL);

	/* FOR UPDATE may be hidden in a view. */
	require_read_only(source, CommandIsReadOnly(source->plan));
	error_context_stack = context.previous;
}

Source *
source_plan_part(const Source *whole, Query *query)
{
	Source *part = palloc(sizeof(Source));
	ErrorContextCallback context;

	*part = *whole;
	push_error_context(&context, part);
	part->plan = pg_plan_query(query, part->sql, 0, NULL);
	error_context_stack = context.previous;
	return part;
}

void
source_check_privileges(const Source *source)
{
	QueryDesc *run = CreateQueryDesc(source->plan, source->sql, GetActiveSnapshot(),
									 InvalidSnapshot, None_Receiver, NULL, NULL, 0);
	ErrorContextCallback context;

	push_error_context(&context, (Source *) source);
	ExecutorStart(run, EXEC_FLAG_EXPLAIN_ONLY);
	ExecutorEnd(run);
	FreeQueryDesc(run);
	error_context_stack = context.previous;
}

typedef struct Receiver
{
	DestReceiver base;
	const Consumer *consumer;
	Pages *pages; /* or NULL */
} Receiver;

static bool
receive_row(TupleTableSlot *slot, DestReceiver *self)
{
	const Receiver *receiver = (Receiver *) self;

	const Consumer *consumer = receiver->consumer;

	slot_getallattrs(slot);
	consumer->take_row(consumer->state, slot);

	const Batch *rest = receiver->pages ? pages_take_rest(receiver->pages) : NULL;

	if (rest)
		consumer->take_batch(consumer->state, rest);
	return true;
}

void
source_scan(Source *source, const Consumer *consumer)
{
	Receiver receiver = {*None_Receiver, consumer, NULL};
	ErrorContextCallback context;

	receiver.base.receiveSlot = receive_row;
	push_error_context(&context, source);

	QueryDesc *run = CreateQueryDesc(source->plan, source->sql, GetActiveSnapshot(),
									 InvalidSnapshot, &receiver.base, NULL, NULL, 0);

	ExecutorStart(run, 0);
	if (consumer->take_batch)
		receiver.pages = pages_create(run->planstate, source->n_columns);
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
