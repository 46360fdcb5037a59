/*
 * join.c
 *	  Peeling views off a join, and taking it apart.
 *
 * A member's query keeps the join's whole range table.  So its relation is read with the
 * same owner's rights, policies and barriers as it would be in the join.
 */
#include "postgres.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"

#include "join.h"

#define NO_JOIN "It is no inner join of just two relations or subqueries."

typedef struct Peeling
{
	const List *targets;
	bool needs_row; /* of the view as a whole */
} Peeling;

static Node *
replace_column(Var *var, replace_rte_variables_context *context)
{
	Peeling *peeling = context->callback_arg;
	const TargetEntry *target =
		get_tle_by_resno((List *) peeling->targets, var->varattno);
	Node *value = copyObject(target ? (Node *) target->expr : (Node *) var);

	peeling->needs_row |= !target;
	if (target && var->varlevelsup > 0)
		IncrementVarSublevelsUp(value, (int) var->varlevelsup, 0);
	return value;
}

static bool
is_plain(const Query *query)
{
	return !query->hasAggs && !query->hasWindowFuncs && !query->hasTargetSRFs &&
		   !query->groupClause && !query->groupingSets && !query->havingQual &&
		   !query->distinctClause && !query->limitCount && !query->limitOffset &&
		   !query->setOperations && !query->rowMarks;
}

/* Returns NULL once the join's query is the view's. */
static const char *
peel_view(PlainJoin *join, int number)
{
	const RangeTblEntry *entry = rt_fetch(number, join->query->rtable);
	bool has_sublinks = false;

	if (entry->rtekind != RTE_SUBQUERY || join->query->cteList)
		return NO_JOIN;
	if (entry->security_barrier || entry->securityQuals)
		return "The join is behind a security barrier.";

	Peeling peeling = {entry->subquery->targetList, false};
	List *both = (List *) replace_rte_variables(
		(Node *) list_make2(join->columns, join->conditions), number, 0, replace_column,
		&peeling, &has_sublinks);

	join->columns = linitial(both);
	join->conditions = lsecond(both);
	join->query = entry->subquery;
	return peeling.needs_row ? "It selects a whole row of the view that has the join."
							 : NULL;
}

static const char *
take_members(PlainJoin *join, const List *items)
{
	if (list_length(items) == 1 && IsA(linitial(items), JoinExpr))
	{
		const JoinExpr *expression = linitial(items);

		if (expression->jointype != JOIN_INNER)
			return NO_JOIN;
		join->conditions =
			list_concat(join->conditions, make_ands_implicit((Expr *) expression->quals));
		items = list_make2(expression->larg, expression->rarg);
	}
	if (list_length(items) != 2)
		return NO_JOIN;
	for (int member = 0; member < 2; member++)
	{
		if (!IsA(list_nth(items, member), RangeTblRef))
			return NO_JOIN;
		join->members[member] = list_nth_node(RangeTblRef, items, member)->rtindex;

		const RangeTblEntry *entry = rt_fetch(join->members[member], join->query->rtable);

		if (entry->lateral || entry->tablesample)
			return "A side is LATERAL, or a sample.";
	}
	return NULL;
}

static List *
simplify(Query *query, List *expressions)
{
#if PG_VERSION_NUM >= 160000
	Node *flat = flatten_join_alias_vars(NULL, query, (Node *) expressions);
#else
	Node *flat = flatten_join_alias_vars(query, (Node *) expressions);
#endif

	return (List *) eval_const_expressions(NULL, flat);
}

const char *
join_find(Query *query, PlainJoin *join)
{
	const char *miss = NULL;
	ListCell *cell;

	if (contain_volatile_functions((Node *) query))
		return "It calls a volatile function.";
	*join = (PlainJoin){.query = query};
	foreach (cell, query->targetList)
		if (!lfirst_node(TargetEntry, cell)->resjunk)
			join->columns = lappend(join->columns, lfirst_node(TargetEntry, cell)->expr);
	while (!miss && join->members[1] == 0)
	{
		const List *items = join->query->jointree->fromlist;

		if (!is_plain(join->query))
			return "It has a LIMIT, an OFFSET, DISTINCT, a set operation, grouping, a window or a set-returning function.";
		join->conditions = list_concat(
			join->conditions, make_ands_implicit((Expr *) join->query->jointree->quals));
		miss = list_length(items) == 1 && IsA(linitial(items), RangeTblRef)
				   ? peel_view(join, linitial_node(RangeTblRef, items)->rtindex)
				   : take_members(join, items);
	}
	if (miss)
		return miss;
	join->columns = simplify(join->query, join->columns);
	join->conditions = make_ands_implicit(linitial(
		simplify(join->query, list_make1(make_ands_explicit(join->conditions)))));
	return NULL;
}

int
join_members_of(const PlainJoin *join, const void *expression)
{
	Bitmapset *numbers = pull_varnos(NULL, (Node *) expression);

	return bms_is_member(join->members[0], numbers) |
		   bms_is_member(join->members[1], numbers) << 1;
}

Query *
join_member_query(const PlainJoin *join, int member, List *columns, List *conditions)
{
	Query query = *join->query;
	RangeTblRef *reference = makeNode(RangeTblRef);
	ListCell *cell;

	reference->rtindex = join->members[member];
	query.jointree =
		makeFromExpr(list_make1(reference),
					 conditions ? (Node *) make_ands_explicit(conditions) : NULL);
	query.sortClause = query.targetList = NIL;
	query.hasSubLinks = checkExprHasSubLink((Node *) list_make2(columns, conditions));
	foreach (cell, columns)
		query.targetList = lappend(
			query.targetList,
			makeTargetEntry(lfirst(cell), (AttrNumber) (foreach_current_index(cell) + 1),
							"?column?", false));
	return copyObject(&query);
}
