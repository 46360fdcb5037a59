/*
 * cast.h
 *	  Converting values from one type to another, as SQL would.
 */
#ifndef VASSIGN_CAST_H
#define VASSIGN_CAST_H

#include "nodes/execnodes.h"

typedef struct Cast
{
	ExprState *expression;
	ExprContext *context;
	bool is_parallel_safe;
} Cast;

/* False if there is no such cast. */
extern bool cast_init(Cast *cast, Oid from, int32 from_typmod, Oid to, int32 to_typmod,
					  CoercionContext strength);

/* The result is in the current memory context. */
extern Datum cast_apply(const Cast *cast, Datum value, bool *isnull);

/* False if the text is no value of the type; the caller must then raise an error. */
extern bool cast_from_text(Oid type, const char *text, Datum *value);

#endif /* VASSIGN_CAST_H */
