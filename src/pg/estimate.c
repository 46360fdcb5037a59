/*
 * estimate.c
 *	  Telling the planner how many rows a call returns.
 *
 * It runs no source and takes no lock, so only a relation's size is known.
 */
#include "postgres.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/varlena.h"

#include "pg/result/call.h"

SQL_FUNCTION(vassign_support);

/* NULL unless the planner knows the argument's value. */
static const Const *
known_argument(const SupportRequestRows *request, int place)
{
	const List *arguments = castNode(FuncExpr, request->node)->args;
	Node *value = place < list_length(arguments) ? list_nth(arguments, place) : NULL;

	if (value && request->root)
		value = estimate_expression_value(request->root, value);
	return value && IsA(value, Const) ? (const Const *) value : NULL;
}

static Oid
relation_named(const Const *source)
{
	List *names;

	if (!source || source->constisnull ||
		!SplitIdentifierString(TextDatumGetCString(source->constvalue), '.', &names))
		return InvalidOid;
	if (list_length(names) == 2)
		return get_relname_relid(lsecond(names),
								 get_namespace_oid(linitial(names), true));
	return list_length(names) == 1 ? RelnameGetRelid(linitial(names)) : InvalidOid;
}

/* Negative if that is not known. */
static double
source_rows(const SupportRequestRows *request, bool is_typed)
{
	const Const *source = known_argument(request, is_typed);
	Oid relid = is_typed && source && source->constisnull
					? get_typ_typrelid(
						  exprType(linitial(castNode(FuncExpr, request->node)->args)))
					: relation_named(source);
	HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(relid));

	if (!HeapTupleIsValid(tuple))
		return -1;

	double rows = ((Form_pg_class) GETSTRUCT(tuple))->reltuples;

	ReleaseSysCache(tuple);
	return rows;
}

/* A table of pairs is taken to be a square. */
static double
estimate_rows(const SupportRequestRows *request)
{
	const char *name = get_func_name(request->funcid);
	bool has_parts = strcmp(name, "vassign_kits") == 0;

	if (strcmp(name, "vassign_ranked") == 0)
	{
		const Const *n = known_argument(request, 1);

		return n && !n->constisnull ? DatumGetInt32(n->constvalue) : -1;
	}

	double rows = source_rows(request, has_parts || strcmp(name, "vassign_rows") == 0 ||
										   strcmp(name, "vassign_plan") == 0);

	return has_parts || rows < 0 ? rows : sqrt(rows);
}

Datum
vassign_support(PG_FUNCTION_ARGS)
{
	SupportRequestRows *request = (SupportRequestRows *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestRows) || !request->node ||
		!IsA(request->node, FuncExpr))
		PG_RETURN_POINTER(NULL);

	double rows = estimate_rows(request);

	request->rows = clamp_row_est(rows);
	PG_RETURN_POINTER(rows > 0 ? request : NULL);
}
