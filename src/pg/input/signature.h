/*
 * signature.h
 *	  The arguments of one vassign_agg in a query, as the layout of a row.
 */
#ifndef VASSIGN_SIGNATURE_H
#define VASSIGN_SIGNATURE_H

#include "layout.h"

/* The transition function's arguments.  Those of a row start with the worker. */
enum
{
	ARG_STATE,
	ARG_WORKER,
	ARG_JOB,
	ARG_COSTS,
	ARG_OPTIONS
};

/* What all groups share. */
typedef struct Signature
{
	Layout layout;
	CostColumn costs;
	bool is_literal[2]; /* the key is a quoted constant that never got a type */
} Signature;

/* From a call of the transition function.  It lasts as long as the query. */
extern Signature *signature_describe(FunctionCallInfo fcinfo);

#endif /* VASSIGN_SIGNATURE_H */
