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

#endif /* VASSIGN_DETECT_H */
