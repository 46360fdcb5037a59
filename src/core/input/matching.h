/*
 * matching.h
 *	  The largest assignment, whatever it costs.
 */
#ifndef VA_MATCHING_H
#define VA_MATCHING_H

#include "table.h"

typedef struct Matching
{
	int32_t size;
	int32_t *capacity[2]; /* the given ones, cut to each key's number of pairs */
	int32_t *load[2];
	uint8_t *chosen; /* a bit for each pair */

	/*
	 * The keys that alternating paths reach from workers with capacity to spare.
	 * With the others they form a minimum cut.  Not meaningful if every job is filled.
	 */
	bool *reached[2];
} Matching;

static inline bool
matching_has(const Matching *matching, int32_t pair)
{
	return (matching->chosen[pair >> 3] >> (pair & 7)) & 1;
}

extern Matching matching_find(Arena *arena, const Table *table,
							  const Units *const capacity[2]);

#endif /* VA_MATCHING_H */
