/*
 * cast.c
 *	  Converting values from one type to another, as SQL would.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "optimizer/clauses.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/lsyscache.h"

#include "cast.h"

static bool
can_run_in_parallel(Node *expression)
{
	Query *query = makeNode(Query);

	query->targetList = list_make1(makeTargetEntry((Expr *) expression, 1, NULL, false));
	return max_parallel_hazard(query) == PROPARALLEL_SAFE;
}

bool
cast_init(Cast *cast, Oid from, int32 from_typmod, Oid to, int32 to_typmod,
		  CoercionContext strength)
{
	ParseState *parser = make_parsestate(NULL);
	CaseTestExpr *input = makeNode(CaseTestExpr);

	input->typeId = from;
	input->typeMod = from_typmod;
	input->collation = get_typcollation(from);

	Node *expression = coerce_to_target_type(parser, (Node *) input, from, to, to_typmod,
											 strength, COERCE_IMPLICIT_CAST, -1);

	if (!expression)
		return false;
	assign_expr_collations(parser, expression);
	cast->expression = ExecInitExpr((Expr *) expression, NULL);
	cast->context = CreateStandaloneExprContext();
	cast->is_parallel_safe = can_run_in_parallel(expression);
	return true;
}

Datum
cast_apply(const Cast *cast, Datum value, bool *isnull)
{
	cast->context->caseValue_datum = value;
	cast->context->caseValue_isNull = *isnull;
	return ExecEvalExpr(cast->expression, cast->context, isnull);
}

bool
cast_from_text(Oid type, const char *text, Datum *value)
{
	MemoryContext memory = CurrentMemoryContext;
	volatile bool is_valid = true;
	Oid input;
	Oid parameter;

	getTypeInputInfo(type, &input, &parameter);
	PG_TRY();
	{
		*value = OidInputFunctionCall(input, pstrdup(text), parameter, -1);
	}
	PG_CATCH();
	{
		if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_DATA_EXCEPTION)
			PG_RE_THROW();
		MemoryContextSwitchTo(memory);
		FlushErrorState();
		is_valid = false;
	}
	PG_END_TRY();
	return is_valid;
}
