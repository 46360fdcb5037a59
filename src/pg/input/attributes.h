/*
 * attributes.h
 *	  Adding to a layout the columns that limits and totals_by use.
 */
#ifndef VASSIGN_ATTRIBUTES_H
#define VASSIGN_ATTRIBUTES_H

#include "layout.h"
#include "pg/source/source.h"

/* Both return the attribute's number.  A label that is a key has VA_WORKER or VA_JOB. */
extern int attribute_of_label(Layout *layout, const Source *source, int place,
							  const char *option);
extern int attribute_of_sum(Layout *layout, const Source *source, int place,
							const char *option);

static inline const KeyType *
label_type(const Layout *layout, int by)
{
	return by < 0 ? &layout->keys[by == VA_JOB].type : &layout->attributes[by].label_type;
}

#endif /* VASSIGN_ATTRIBUTES_H */
