/*
 * rows.h
 *	  The rows that rows.c has chosen, for rows_write.c to put into the form.
 */
#ifndef VA_ROWS_H
#define VA_ROWS_H

#include "draft.h"
#include "goal.h"
#include "core/input/own_best.h"

#define EVERY_PAIR (-2)
#define ANY_GROUP (-1)

/* A sum over the pairs, with its term. */
typedef struct Piece
{
	Scale scale;
	Term term;
	int user_cost;    /* or -1 */
	double idle_cost; /* as the user gave it */
	int group_column;
	int32_t group; /* or EVERY_PAIR or ANY_GROUP */
} Piece;

/* A sum for each of some groups. */
typedef struct Sums
{
	Piece part;
	int limit; /* -1 for totals_by */
	int32_t n_groups;
	int32_t n_rows;
	const OwnBest *best;
	bool is_dense;
} Sums;

typedef struct Maker
{
	Draft *draft;
	Form *form;
	const VaInstance *instance;
	int n_costs;
	Piece *costs;
	int n_sums;
	Sums *sums;
} Maker;

/* Infinite if the group has no row. */
static inline double
budget_of(const Maker *maker, const Sums *sums, int32_t group)
{
	VaBound bound =
		limit_bound(maker->draft, sums->limit, group, sums->part.scale.unit < 0);

	if (!maker->draft->is_side_row[sums->limit][group] || isinf(bound.amount))
		return INFINITY;
	return budget_inside(&sums->part.scale, bound.amount);
}

/* A budget that the sum cannot break, such as a count of at least 0, needs no row. */
static inline bool
has_row(const Maker *maker, const Sums *sums, int32_t group)
{
	return sums->limit < 0 || budget_of(maker, sums, group) <
								  sums->part.scale.highest * maker->instance->most_terms;
}

static inline Term
term_of_group(const Maker *maker, const Sums *sums, int32_t group)
{
	Term term = sums->part.term;

	term.budget = sums->limit < 0 ? INFINITY : budget_of(maker, sums, group);
	return term;
}

extern void write_rows(Maker *maker);

#endif /* VA_ROWS_H */
