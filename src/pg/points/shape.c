/*
 * shape.c
 *	  Sorting the cost's terms, the conditions and the columns of a join by their sides.
 */
#include "postgres.h"

#include <math.h>

#include "access/htup_details.h"
#include "access/stratnum.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "rewrite/rewriteManip.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "distance.h"
#include "shape.h"

#define BOTH_SIDES 2
#define LEAST_FACTOR 1e-50

/* An expression of neither side goes with the workers. */
static int
side_of(const Shape *shape, const Node *expression)
{
	int members = join_members_of(&shape->join, expression);

	return members == 3 ? BOTH_SIDES : members == 1 << shape->sides[JOB].member;
}

/* Returns its place among the columns that are read of the side. */
static int
add_column(Shape *shape, int side, Node *expression)
{
	List **columns = &shape->sides[side].columns;
	ListCell *cell;

	foreach (cell, *columns)
		if (equal(lfirst(cell), expression))
			return foreach_current_index(cell);
	*columns = lappend(*columns, expression);
	return list_length(*columns) - 1;
}

static Node *
cast_to(Node *expression, Oid type)
{
	return coerce_to_target_type(NULL, expression, exprType(expression), type, -1,
								 COERCION_IMPLICIT, COERCE_IMPLICIT_CAST, -1);
}

static Figure *
add_figure(Shape *shape, Node *expression, Figure fields)
{
	Figure *figure = palloc(sizeof(Figure));

	*figure = fields;
	figure->place =
		add_column(shape, side_of(shape, expression), cast_to(expression, FLOAT8OID));
	return figure;
}

static bool
is_our_distance(Oid function)
{
	const char *name = get_func_name(function);
	FmgrInfo info;

	if (!name || strcmp(name, "vassign_distance") != 0)
		return false;
	fmgr_info(function, &info);
	return info.fn_addr == vassign_distance;
}

/* The function of a call or an operator, and its arguments; or InvalidOid. */
static Oid
function_of(Node *node, List **arguments)
{
	if (IsA(node, OpExpr))
	{
		*arguments = castNode(OpExpr, node)->args;
		return get_opcode(castNode(OpExpr, node)->opno);
	}
	*arguments = IsA(node, FuncExpr) ? castNode(FuncExpr, node)->args : NIL;
	return IsA(node, FuncExpr) ? castNode(FuncExpr, node)->funcid : InvalidOid;
}

/* NIL if it is no distance. */
static List *
distance_arguments(Node *node)
{
	List *arguments;
	Oid function = function_of(node, &arguments);

	return function == F_POINT_DISTANCE ||
				   (IsA(node, FuncExpr) && is_our_distance(function))
			   ? arguments
			   : NIL;
}

static bool
find_distance(Node *node, void *context)
{
	if (!node)
		return false;
	if (IsA(node, Query))
		return query_tree_walker(castNode(Query, node), find_distance, context, 0);

	const List *arguments = distance_arguments(node);

	return (arguments && contain_var_clause((Node *) arguments)) ||
		   expression_tree_walker(node, find_distance, context);
}

bool
query_has_distance(Query *query)
{
	return find_distance((Node *) query, NULL);
}

static bool
take_distance(Shape *shape, Node *node, double factor)
{
	const List *arguments = distance_arguments(node);

	if (!arguments || shape->distance ||
		!(factor >= LEAST_FACTOR && factor <= VA_LARGEST_AXIS))
		return false;

	Node *metric = list_length(arguments) > 2 ? lthird(arguments) : NULL;
	int sides[2] = {side_of(shape, linitial(arguments)),
					side_of(shape, lsecond(arguments))};

	if (sides[0] + sides[1] != 1 ||
		(metric && (!IsA(metric, Const) ||
					!metric_find(DatumGetTextPP(castNode(Const, metric)->constvalue),
								 &shape->metric))))
		return false;
	shape->distance = node;
	shape->is_of_points = !metric;
	shape->factor = factor;
	for (int i = 0; i < 2; i++)
		shape->sides[sides[i]].point =
			add_column(shape, sides[i], list_nth(arguments, i));
	return true;
}

/* NaN if it is no constant. */
static double
constant_of(const Node *node)
{
	const Const *constant = (const Const *) node;

	if (!IsA(node, Const) || constant->constisnull)
		return NAN;
	return constant->consttype == FLOAT4OID ? DatumGetFloat4(constant->constvalue)
											: DatumGetFloat8(constant->constvalue);
}

/* Takes so many times the expression for a part of the cost, if it can be one. */
static bool
take_cost(Shape *shape, Node *node, double factor)
{
	int side = side_of(shape, node);
	List *arguments;

	check_stack_depth();
	if (side != BOTH_SIDES)
	{
		shape->sides[side].terms =
			lappend(shape->sides[side].terms,
					add_figure(shape, node, (Figure){.factor = factor}));
		return !isnan(factor);
	}
	switch (function_of(node, &arguments))
	{
		case F_FLOAT8PL:
		case F_FLOAT84PL:
		case F_FLOAT48PL:
			return take_cost(shape, linitial(arguments), factor) &&
				   take_cost(shape, lsecond(arguments), factor);
		case F_FLOAT8MI:
		case F_FLOAT84MI:
		case F_FLOAT48MI:
			return take_cost(shape, linitial(arguments), factor) &&
				   take_cost(shape, lsecond(arguments), -factor);
		case F_FLOAT8MUL:
		case F_FLOAT84MUL:
		case F_FLOAT48MUL:
			return IsA(linitial(arguments), Const)
					   ? take_cost(shape, lsecond(arguments),
								   factor * constant_of(linitial(arguments)))
					   : take_cost(shape, linitial(arguments),
								   factor * constant_of(lsecond(arguments)));
		case F_FLOAT8DIV:
		case F_FLOAT84DIV:
			return take_cost(shape, linitial(arguments),
							 factor / constant_of(lsecond(arguments)));
		default:
			return take_distance(shape, node, factor);
	}
}

/* Every metric gives the same bits either way round. */
static bool
is_the_distance(const Shape *shape, Node *node)
{
	const List *own = distance_arguments(shape->distance);
	const List *theirs = distance_arguments(node);

	return list_length(own) == list_length(theirs) &&
		   (shape->is_of_points || equal(lthird(own), lthird(theirs))) &&
		   list_member(theirs, linitial(own)) && list_member(theirs, lsecond(own));
}

static bool
take_ceiling(Shape *shape, Node *condition)
{
	/* By the place of the distance, and whether the ceiling is strict. */
	static const Oid tests[2][2][2] = {
		{{F_FLOAT8LE, F_FLOAT84LE}, {F_FLOAT8LT, F_FLOAT84LT}},
		{{F_FLOAT8GE, F_FLOAT48GE}, {F_FLOAT8GT, F_FLOAT48GT}}};
	List *arguments;
	Oid function = function_of(condition, &arguments);

	for (int i = 0; i < 8; i++)
	{
		int place = i / 4;

		if (function != tests[place][i / 2 % 2][i % 2] ||
			!is_the_distance(shape, list_nth(arguments, place)))
			continue;

		Node *ceiling = list_nth(arguments, !place);
		int side = side_of(shape, ceiling);

		if (side == BOTH_SIDES)
			return false;
		shape->sides[side].ceilings =
			lappend(shape->sides[side].ceilings,
					add_figure(shape, ceiling, (Figure){.is_strict = i / 2 % 2}));
		return true;
	}
	return false;
}

static bool
is_integer(Oid type)
{
	return type == INT2OID || type == INT4OID || type == INT8OID;
}

/* The operator must be the equality by which the values' type sorts, or its opposite. */
static bool
take_comparison(Shape *shape, const OpExpr *condition)
{
	if (!IsA(condition, OpExpr) || list_length(condition->args) != 2)
		return false;

	Node *values[2] = {linitial(condition->args), lsecond(condition->args)};
	Oid types[2] = {getBaseType(exprType(values[0])), getBaseType(exprType(values[1]))};
	Oid type = types[0] == types[1] ? types[0] : INT8OID;
	Oid family = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
	Oid negator = get_negator(condition->opno);
	bool is_equal =
		get_op_opfamily_strategy(condition->opno, family) == BTEqualStrategyNumber;
	Comparison *comparison = palloc(sizeof(Comparison));

	if ((types[0] != types[1] && !(is_integer(types[0]) && is_integer(types[1]))) ||
		side_of(shape, values[0]) + side_of(shape, values[1]) != 1 ||
		type_is_rowtype(type) ||
		(!is_equal &&
		 get_op_opfamily_strategy(negator, family) != BTEqualStrategyNumber) ||
		!key_type_init(&comparison->type, type, condition->inputcollid))
		return false;
	for (int i = 0; i < 2; i++)
	{
		int side = side_of(shape, values[i]);

		comparison->places[side] = add_column(
			shape, side, types[i] == type ? values[i] : cast_to(values[i], type));
	}
	if (is_equal)
		shape->equal = lappend(shape->equal, comparison);
	else
		shape->unequal = lappend(shape->unequal, comparison);
	return list_length(shape->unequal) <= VA_MAX_UNEQUAL;
}

static bool
take_conditions(Shape *shape)
{
	ListCell *cell;

	foreach (cell, shape->join.conditions)
	{
		int side = side_of(shape, lfirst(cell));

		if (side != BOTH_SIDES)
			shape->sides[side].conditions =
				lappend(shape->sides[side].conditions, lfirst(cell));
		else if (!take_ceiling(shape, lfirst(cell)) &&
				 !take_comparison(shape, lfirst(cell)))
			return false;
	}
	return true;
}

static Node *
refer_to_side(Shape *shape, Node *expression)
{
	int side = side_of(shape, expression);

	return (Node *) makeVar(side == WORKER ? OUTER_VAR : INNER_VAR,
							(AttrNumber) (add_column(shape, side, expression) + 1),
							exprType(expression), exprTypmod(expression),
							exprCollation(expression), 0);
}

/* Within a column of both sides only plain values are read, so that a CASE still guards.
 */
static Node *
refer_to_sides(Node *node, void *shape)
{
	if (!node)
		return NULL;
	return IsA(node, Var) ? refer_to_side(shape, node)
						  : expression_tree_mutator(node, refer_to_sides, shape);
}

static const char *
take_columns(Shape *shape, const Layout *layout)
{
	ListCell *cell;

	shape->attribute_sides = palloc(layout->n_attributes * sizeof(int));
	shape->attribute_places = palloc(layout->n_attributes * sizeof(int));
	for (int a = 0; a < layout->n_attributes; a++)
	{
		Node *value = list_nth(shape->join.columns, layout->attributes[a].place);

		shape->attribute_sides[a] = side_of(shape, value);
		if (shape->attribute_sides[a] == BOTH_SIDES || !layout->attributes[a].is_label)
			return psprintf("A limit sums \"%s\", or that column depends on both sides.",
							layout->attributes[a].name);
		shape->attribute_places[a] = add_column(shape, shape->attribute_sides[a], value);
	}
	foreach (cell, shape->join.columns)
	{
		bool has_both = side_of(shape, lfirst(cell)) == BOTH_SIDES;

		if (has_both && checkExprHasSubLink(lfirst(cell)))
			return "A column that depends on both sides has a subquery.";
		shape->columns =
			lappend(shape->columns, has_both ? refer_to_sides(lfirst(cell), shape)
											 : refer_to_side(shape, lfirst(cell)));
	}
	return Max(list_length(shape->sides[WORKER].columns),
			   list_length(shape->sides[JOB].columns)) > MaxTupleAttributeNumber
			   ? "It has too many columns."
			   : NULL;
}

const char *
shape_find(Query *query, const Layout *layout, Shape *shape)
{
	*shape = (Shape){.metric = VA_EUCLIDEAN};

	const char *miss = join_find(query, &shape->join);
	const List *columns = shape->join.columns;
	int members[2];

	if (miss)
		return miss;
	for (Side side = WORKER; side <= JOB; side++)
	{
		Node *key = list_nth(columns, layout->keys[side].place);

		members[side] = join_members_of(&shape->join, key);
		shape->sides[side].member = members[side] == 2;
		shape->sides[side].key = add_column(shape, side, key);
	}
	if (members[WORKER] * members[JOB] != 2)
		return "The two keys do not come from one side each.";
	if (layout->n_cost_columns != 1)
		return "It does not have just one cost.";

	Node *cost = list_nth(columns, layout->costs->place);

	if (side_of(shape, cost) != BOTH_SIDES || !take_cost(shape, cost, 1))
		return "The cost is not one distance, times a positive constant, plus terms of one side each.";
	if (!take_conditions(shape))
		return "A condition on both sides is no equality, no <> and no ceiling on the cost's distance; or it is a fourth <>.";
	return take_columns(shape, layout);
}
