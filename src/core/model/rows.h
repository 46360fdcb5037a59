/*
 * rows.h
 *	  The rows that rows.c has chosen, for the other files here to put into the form.
 */
#ifndef VA_ROWS_H
#define VA_ROWS_H

#include "draft.h"
#include "goal.h"
#include "core/input/own_best.h"

#define NO_PAIR (-3)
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
	int32_t group; /* or one of the above */

	/* Of the instance's extras, as the column has its values; or NULL. */
	const double *prices;
	int price_stride;

	int32_t *rows; /* if not NULL, gets the row that it becomes, or one for each group */
} Piece;

/* A sum for each of some groups. */
typedef struct Sums
{
	Piece part;
	Grouping grouping;
	const double *budgets; /* by group, infinite where it has no row; NULL in the goal */
	bool stays_sparse;     /* its groups overlap, or it has extras */
	const OwnBest *best;   /* NULL for such a one */
	int32_t n_rows;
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
	int32_t *(*rows_of_limit)[2]; /* by limit, is_least and group; NULL without rows */
	struct Leveller *leveller;    /* or NULL */
	int32_t n_entries;            /* of the extras */
} Maker;

static inline bool
has_row(const Sums *sums, int32_t group)
{
	return !sums->budgets || sums->budgets[group] < INFINITY;
}

static inline Term
term_of_group(const Sums *sums, int32_t group)
{
	Term term = sums->part.term;

	term.budget = sums->budgets ? sums->budgets[group] : INFINITY;
	return term;
}

/* rows.c */
extern Piece user_part(const Maker *maker, int k);
extern void add_cost(Maker *maker, Piece part);
extern const Sums *add_sums(Maker *maker, Sums sums);

/* rows_write.c */
extern void write_rows(Maker *maker);

/* extras_write.c.  An extra's first entry is in its own row. */
extern void write_extras(Maker *maker);
extern void begin_extra(Maker *maker, ExtraKind kind, Units most, bool is_whole);
extern void add_entry(Maker *maker, int32_t row, double value);

/* bends.c */
extern void write_bends(Maker *maker);

/* levels.c */
extern void add_level_rows(Maker *maker);
extern void write_level_extras(Maker *maker);

#endif /* VA_ROWS_H */
