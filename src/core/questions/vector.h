/*
 * vector.h
 *	  The goals that compare assignments by a whole vector: lexicographic and leximin.
 */
#ifndef VA_VECTOR_H
#define VA_VECTOR_H

#include "ask.h"

/* As ask().  The objectives and the bound are those of the vector's first element. */
extern Findings vector_find(VaInstance *instance, Request request, int32_t wanted,
							bool reports);

#endif /* VA_VECTOR_H */
