/*
 * signature.c
 *	  The arguments of one vassign_agg in a query, as the layout of a row.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "nodes/execnodes.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "signature.h"

/*
 * A window does not say which of its calls is running.  It is one of those with our
 * number of arguments and our combined collation, so they have to agree.
 */
static Oid
window_key_collation(FunctionCallInfo fcinfo, Side side)
{
	List *collations = NIL;
	ListCell *cell;

	foreach (cell, castNode(WindowAggState, fcinfo->context)->funcs)
	{
		const WindowFunc *call = ((WindowFuncExprState *) lfirst(cell))->wfunc;

		if (call->winagg && list_length(call->args) == PG_NARGS() - ARG_WORKER &&
			call->inputcollid == PG_GET_COLLATION() &&
			type_is_collatable(exprType(list_nth(call->args, side))))
			collations = list_append_unique_oid(
				collations, exprCollation(list_nth(call->args, side)));
	}
	if (list_length(collations) != 1)
		ereport(
			ERROR, errcode(ERRCODE_INDETERMINATE_COLLATION),
			errmsg("could not determine which collation to use for the %s",
				   side_name(side)),
			errhint("Put calls whose keys differ in collation in separate subqueries."));
	return linitial_oid(collations);
}

/* Each key has its own collation, which the call's combined one need not be. */
static Oid
key_collation(FunctionCallInfo fcinfo, Side side, Oid type)
{
	const Aggref *call = AggGetAggref(fcinfo);

	if (!type_is_collatable(type))
		return InvalidOid;
	if (!call)
		return window_key_collation(fcinfo, side);
	return exprCollation((Node *) list_nth_node(TargetEntry, call->args, side)->expr);
}

Signature *
signature_describe(FunctionCallInfo fcinfo)
{
	MemoryContext outer = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
	Signature *signature = palloc0(sizeof(Signature));

	signature->costs = (CostColumn){.name = "costs", .place = ARG_COSTS - ARG_WORKER};
	number_type_lookup(FLOAT8ARRAYOID, &signature->costs.type);
	signature->layout =
		(Layout){.label = "the group", .n_cost_columns = 1, .costs = &signature->costs};
	for (Side side = WORKER; side <= JOB; side++)
	{
		KeyColumn *key = &signature->layout.keys[side];
		Oid type = get_fn_expr_argtype(fcinfo->flinfo, ARG_WORKER + side);
		bool is_literal = type == UNKNOWNOID;

		*key =
			(KeyColumn){.name = side_name(side), .place = side, .origin = KEY_BY_OPTION};
		signature->is_literal[side] = is_literal;
		if (!key_type_init(&key->type, is_literal ? TEXTOID : type,
						   is_literal ? DEFAULT_COLLATION_OID
									  : key_collation(fcinfo, side, type)))
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("the %s cannot have type %s, which has no order",
						   side_name(side), format_type_be(type)),
					errhint("Cast it to a type that has one."));
	}
	MemoryContextSwitchTo(outer);
	return signature;
}
