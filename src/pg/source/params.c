/*
 * params.c
 *	  Binding parameters.
 *
 * A value is read by its type's input function, after the query has been analysed.  So it
 * is never SQL text.  As a constant it then serves the planner as a literal would.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/analyze.h"
#include "parser/parser.h"
#include "utils/lsyscache.h"

#include "params.h"

/* Before the analysis, which would make room for any number that a source names. */
static bool
check_numbers(Node *node, void *context)
{
	const List *values = ((const Params *) context)->values;

	if (node && IsA(node, ParamRef) &&
		(castNode(ParamRef, node)->number < 1 ||
		 castNode(ParamRef, node)->number > list_length(values)))
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
			errmsg("there is no parameter $%d", castNode(ParamRef, node)->number),
			values ? errdetail_plural("params has %d element.", "params has %d elements.",
									  list_length(values), list_length(values))
				   : errdetail(
						 "A source cannot see the parameters of the calling statement."),
			errhint("Pass the values in order, as in params => ARRAY[7, 12]::text[]."));
	return node && raw_expression_tree_walker(node, check_numbers, context);
}

/* Left alone, such a parameter would be text.  A price may be an array. */
static Node *
cast_if_bare(Node *value, Params params)
{
	if (!IsA(value, ParamRef))
		return value;

	const char *text = list_nth(params.values, castNode(ParamRef, value)->number - 1);
	TypeCast *cast = makeNode(TypeCast);

	cast->arg = value;
	cast->typeName = SystemTypeName("numeric");
	cast->location = -1;
	if (text && text[strspn(text, " \t\r\n")] == '{')
		cast->typeName->arrayBounds = list_make1(makeInteger(-1));
	return (Node *) cast;
}

/* In a set operation the first query names the columns.  Returns its targets. */
static const List *
cast_bare_numbers(SelectStmt *select, const List *names, Params params)
{
	ListCell *row;
	ListCell *cell;

	check_stack_depth();
	if (select->op != SETOP_NONE)
		return cast_bare_numbers(select->rarg,
								 cast_bare_numbers(select->larg, names, params), params);
	names = names ? names : select->targetList;
	foreach (cell, select->targetList)
	{
		int place = foreach_current_index(cell);
		ResTarget *target = lfirst_node(ResTarget, cell);

		if (place < list_length(names) &&
			params.is_number(list_nth_node(ResTarget, names, place)->name, place))
			target->val = cast_if_bare(target->val, params);
	}
	foreach (row, select->valuesLists)
		foreach (cell, (List *) lfirst(row))
		{
			int place = foreach_current_index(cell);

			if (params.is_number(place < list_length(names)
									 ? list_nth_node(ResTarget, names, place)->name
									 : NULL,
								 place))
				lfirst(cell) = cast_if_bare(lfirst(cell), params);
		}
	return names;
}

static void
name_parameter(void *param)
{
	errcontext("parameter $%d", ((Param *) param)->paramid);
}

/* One whose type nothing shows, as in "$1 IS NULL", is text. */
static Node *
make_constant(Param *param, const List *values)
{
	ErrorContextCallback context = {error_context_stack, name_parameter, param};
	char *text = list_nth(values, param->paramid - 1);
	Oid type = param->paramtype == UNKNOWNOID ? TEXTOID : param->paramtype;
	Oid input;
	Oid detail;
	int16 length;
	bool by_value;

	getTypeInputInfo(type, &input, &detail);
	get_typlenbyval(type, &length, &by_value);
	error_context_stack = &context;

	Datum value = OidInputFunctionCall(input, text, detail, param->paramtypmod);

	error_context_stack = context.previous;
	return (Node *) makeConst(type, param->paramtypmod, param->paramcollid, length, value,
							  !text, by_value);
}

static Node *
bind(Node *node, void *values)
{
	if (!node)
		return NULL;
	if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXTERN)
		return make_constant(castNode(Param, node), values);
	if (IsA(node, Query))
		return (Node *) query_tree_mutator(castNode(Query, node), bind, values, 0);
	return expression_tree_mutator(node, bind, values);
}

Query *
params_analyze(RawStmt *statement, const char *sql, Params params)
{
	Oid *types = NULL;
	int n_types = 0;

	check_numbers(statement->stmt, &params);
	if (params.values == NIL)
		return parse_analyze_fixedparams(statement, sql, NULL, 0, NULL);
	if (params.is_number)
		cast_bare_numbers(castNode(SelectStmt, statement->stmt), NIL, params);

	Query *query = parse_analyze_varparams(statement, sql, &types, &n_types, NULL);

	return query->commandType == CMD_SELECT
			   ? (Query *) bind((Node *) query, (void *) params.values)
			   : query;
}
