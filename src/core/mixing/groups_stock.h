/*
 * groups_stock.h
 *	  Seeing the groups of totals_by as kits.
 *
 * That needs a side whose keys bring the same values to whichever group they join.  Each
 * unit of such a key is a part, and keys that share a node of the other side are one bin.
 * Where a group has fewer parts than it might, blanks fill its slots.
 */
#ifndef VA_GROUPS_STOCK_H
#define VA_GROUPS_STOCK_H

#include "core/model/goal.h"
#include "stock.h"

#define BLANK (-1) /* as a key or a pair */

typedef struct GroupsStock
{
	const Form *form;
	int side; /* of the parts */
	Stock stock;
	int32_t *key_of; /* by part */

	/* The pairs of each key and group, as lists. */
	int32_t *first_pair;
	int32_t *next_pair;
	int32_t *worker_of;
	uint8_t *way_of;

	/* The plan. */
	Batch batch;
	int32_t *pairs; /* as its rows are laid out */
} GroupsStock;

/* Does each total come with its negation, as under the goal "absolute"? */
static inline bool
groups_have_errors(const Form *form)
{
	const GroupTotal *totals = form->group_totals;

	return form->n_group_totals > 1 && totals[1].scale.column == totals[0].scale.column &&
		   totals[1].scale.unit == -totals[0].scale.unit;
}

/* Returns false if this side's keys are no parts. */
extern bool groups_stock_read(Arena *arena, GroupsStock *groups, const Plan *plan);

#endif /* VA_GROUPS_STOCK_H */
