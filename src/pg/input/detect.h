/*
 * detect.h
 *	  Choosing the key and cost columns of a source.
 */
#ifndef VASSIGN_DETECT_H
#define VASSIGN_DETECT_H

#include "layout.h"
#include "pg/options/options.h"
#include "pg/source/source.h"

/* Takes each column's ColumnUse.  Sends a NOTICE if the choice is not plain. */
extern Layout *detect_layout(const Source *source, const Options *options,
							 const int *uses, bool has_prices);

/* The steps, for sources of another kind. */

typedef struct Detection
{
	const Source *source;
	Layout *layout;
	const int *uses; /* by place */
	bool *taken;
	bool needs_cost; /* since no limit has a price */
	bool is_short;   /* of columns, so that it takes those with a distant role too */
} Detection;

/* Takes the columns that the options name. */
extern Detection detection_begin(const Source *source, const Options *options,
								 bool has_parts);
extern void detection_take_key(Detection *detection, Side side, int place,
							   KeyOrigin origin);

/*
 * Takes the first free column of this name, in any case.  A NULL name stands for
 * any column that is no surrogate.
 */
extern void detection_guess_key(Detection *detection, Side side, const char *name);

/*
 * Takes the free columns that have just this use.  Returns one that is a string, if any
 * is.
 */
extern const SourceColumn *detection_take_free_costs(Detection *detection, int use);

/* For use inside ereport(). */
extern int detection_hint_cast(const Detection *detection, const SourceColumn *column);

#endif /* VASSIGN_DETECT_H */
