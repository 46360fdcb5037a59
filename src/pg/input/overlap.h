/*
 * overlap.h
 *	  Finding values of a range or multirange type that overlap.
 */
#ifndef VASSIGN_OVERLAP_H
#define VASSIGN_OVERLAP_H

#include "pg/base/keys.h"

/* Gives the ranks of two such values.  Other types have none. */
extern bool overlap_find(const KeyOrder *values, int32 ranks[2]);

#endif /* VASSIGN_OVERLAP_H */
