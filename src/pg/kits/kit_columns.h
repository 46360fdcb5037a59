/*
 * kit_columns.h
 *	  Choosing the key, the bin and the values of a source of parts.
 */
#ifndef VASSIGN_KIT_COLUMNS_H
#define VASSIGN_KIT_COLUMNS_H

#include "pg/input/layout.h"
#include "pg/options/options.h"
#include "pg/source/source.h"

/* Without a bin column the bin has no name, and is an integer after the last column. */
extern Layout *kit_layout(const Source *source, const Options *options);

/* Says what was chosen, if the user might not expect it. */
extern void kit_announce(const Source *source, const Layout *layout,
						 const Options *options, bool has_ways);

#endif /* VASSIGN_KIT_COLUMNS_H */
