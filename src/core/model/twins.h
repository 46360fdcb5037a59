/*
 * twins.h
 *	  Keys that are alike in everything, as one key of larger capacity.
 */
#ifndef VA_TWINS_H
#define VA_TWINS_H

#include "draft.h"

typedef struct Twins
{
	int side;
	int32_t count;    /* of the merged keys */
	int32_t *first;   /* merged key v stands for members[first[v] .. first[v + 1] - 1] */
	int32_t *members; /* the first gives its pairs to the merged table */
	bool has_quantities;
	Sum *
		shifts; /* by column: what the members add to a total, beside the first's costs */
} Twins;

/* Merges each side, if that makes it much smaller. */
extern void merge_twins(Draft *draft);

/*
 * split.c: deals out picks of the table before the merge, all at first members, among
 * the members.  Returns a new block.
 */
extern Pick *split_twins(Env *env, const Twins *twins, const Table *table,
						 const Pick *picks, int32_t *count);

#endif /* VA_TWINS_H */
