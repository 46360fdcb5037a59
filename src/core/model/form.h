/*
 * form.h
 *	  The one form of problem that the engine solves: a network, rows and a goal.
 *
 * The network.  Flow leaves a hub, goes down a tree to a worker, over a pair to a job,
 * and up another tree back to the hub.  A node's arc in its tree is its "link", and has a
 * least and a most.  A group of rows that nests is one more worker or job, so the
 * textbook problem is the case in which both trees are flat.  Some flow is known to
 * exist.
 *
 * The rows.  Each is a sum over the flow.  The first few, the "costs", are dense: a
 * column of the table, plus a price for each unit that the flow is short of worker_units.
 * The others are sparse, and come in families, which give each pair some runs of rows.
 *
 * The extras.  These variables are no part of the flow, and may stand in any rows.  Each
 * follows from the flow; see input/limit.h.
 *
 * The goal.  Minimise the largest of some rising functions of the rows' totals, while
 * each total stays within its budget.
 */
#ifndef VA_FORM_H
#define VA_FORM_H

#include "core/input/instance.h"

#define MOST_COSTS (3 * VA_MAX_COSTS + 2 * DENSE_WIDE_SUMS)
#define MOST_STAGES 12
#define HUB (-1) /* as a parent */

/* No total comes near this, so a ceiling beyond it is as good as infinite. */
#define BEYOND_TOTALS 0x1p1016

typedef struct Nodes
{
	int32_t count;
	int32_t *parent; /* NULL in a flat tree */
	Units *least;
	Units *most; /* finite, once the form is made */
} Nodes;

typedef struct NodeName
{
	int side;
	int32_t v; /* -1 for none */
} NodeName;

typedef struct Family
{
	Scale scale;
	Grouping rows; /* its groups are the form's rows */
	int32_t first_row;
	int32_t n_rows;
} Family;

typedef struct RowEntry
{
	int32_t row;
	double value;
} RowEntry;

typedef struct ExtraColumn
{
	ExtraKind kind;
	bool is_whole;
	bool is_in_network; /* as stretches of a link */
	Units most;
	int32_t
		first; /* of its entries, which is in its own row; a level has all but its last */
	int32_t count;
	int32_t origin; /* among the instance's extras, or -1 */
} ExtraColumn;

/* One of the parallel arcs that a link with a price on its load is cut into. */
typedef struct LinkStretch
{
	int32_t node; /* as graphs number them */
	Units length;
} LinkStretch;

/* What a unit of flow on a stretch adds to a miss. */
typedef struct MissShare
{
	int32_t stretch;
	int32_t extra;
	double amount;
} MissShare;

/* See bends.c.  A node's stretches adjoin, and lead up from its least. */
typedef struct Bends
{
	int32_t count;
	LinkStretch *stretches;
	int32_t n_shares;
	MissShare *shares;
	bool *is_bent; /* by node; NULL if none is */
} Bends;

/* A row's part in the goal.  Totals are as they are inside. */
typedef struct Term
{
	double weight; /* 0 if it has none */
	double origin;
	double divisor;
	double offset;
	double budget;         /* infinite if there is none */
	bool is_limit;         /* the budget holds for every goal on this form */
	const Family *mean_of; /* the term only says what this family's rows imply; or NULL */
} Term;

typedef struct Goal
{
	const struct Form *form;
	Term *terms;
	double unit;  /* an objective inside is the user's times this */
	double least; /* no objective is below this */
	int n_tied;   /* among equal objectives, lower totals of so many costs are better */
} Goal;

/* Under totals_by, what each group has a row and a term for. */
typedef struct GroupTotal
{
	Scale scale;
	Term term;
} GroupTotal;

/* A table on the way from the source to the form's own. */
typedef struct Stage
{
	const Table *table;
	const struct Twins *twins; /* that it has merged, or NULL */
	int32_t n_forced;
	Pick *forced; /* of the table before, in every assignment, and so left out here */
} Stage;

/* What changes while a form is in use. */
typedef struct Workspace
{
	Arena arena;        /* holds the form too */
	int32_t most_picks; /* that any plan has had room for */
	Sum *sums;          /* for each row */
	double *excesses;   /* for each row, if there are extras */
} Workspace;

typedef struct Form
{
	Env *env;
	const Kernels *kernels;
	Workspace *workspace;

	const Table *table; /* its keys are the nodes */
	Nodes sides[2];
	Units pair_most;  /* of every pair, unless there is a column of them */
	int most_column;  /* or -1 */
	Units most_units; /* of the whole flow */

	/* Some flow. */
	int32_t n_seeds;
	Pair *seeds;
	Units *seed_units; /* NULL if all are 1 */

	int n_costs;
	Scale *scales;
	Units worker_units;
	double *idle_cost;  /* of a unit, inside */
	double *idle_error; /* what scaling it has rounded away */
	int *opposite;      /* a cost that is this one negated, or -1 */

	int32_t n_rows;
	double pair_entries; /* that a pair has in the sparse rows of a program, about */
	int n_families;
	Family *families;
	int32_t *family_of; /* by row; -1 for a cost */
	double *beside;     /* by sparse row: the least that it has beside any one unit */
	Sum *constants;     /* by row */

	int32_t n_extras;
	ExtraColumn *extras;
	RowEntry *extra_entries;
	double *extra_reach; /* by row: the magnitudes of their terms; NULL without extras */
	int32_t *extra_of_row; /* the first whose own row it is, or -1 */
	Bends bends;
	int32_t paid_row; /* of what is paid outside the totals, or -1 */
	bool has_level;   /* it is a later stage of leximin, whose relaxations say little */

	Goal goal;
	int n_group_totals;
	GroupTotal *group_totals;

	/* For the way back to the user's terms. */
	const VaInstance *instance;
	int n_stages;
	Stage stages[MOST_STAGES];
	int *user_cost;    /* by cost, or -1 */
	Units least_count; /* of the chosen rows */

	const struct Plan *witness; /* see witness.h; usually NULL */
} Form;

static inline int32_t
parent_of(const Nodes *nodes, int32_t v)
{
	return nodes->parent ? nodes->parent[v] : HUB;
}

static inline Units
form_pair_most(const Form *form, int32_t pair)
{
	return form->most_column < 0
			   ? form->pair_most
			   : column_get(&form->table->columns[form->most_column], pair);
}

/* Is each pair chosen once at most? */
static inline bool
form_is_unit(const Form *form)
{
	return form->most_column < 0 && form->pair_most <= 1;
}

static inline bool
form_is_flat(const Form *form)
{
	return !form->sides[WORKERS].parent && !form->sides[JOBS].parent;
}

static inline bool
form_has_sparse_rows(const Form *form)
{
	return form->n_rows > form->n_costs || form->n_extras > 0;
}

static inline const Column *
form_column(const Form *form, int k)
{
	return &form->table->columns[form->scales[k].column];
}

static inline double
form_cost(const Form *form, int32_t pair, int k)
{
	return scale_in(&form->scales[k], column_get(form_column(form, k), pair));
}

static inline const Scale *
row_scale(const Form *form, int32_t row)
{
	return row < form->n_costs ? &form->scales[row]
							   : &form->families[form->family_of[row]].scale;
}

static inline const RowEntry *
extra_entries(const Form *form, int32_t e)
{
	return form->extra_entries + form->extras[e].first;
}

static inline double
extra_reach(const Form *form, int32_t row)
{
	return form->n_extras > 0 ? form->extra_reach[row] : 0;
}

static inline int32_t
extra_of_row(const Form *form, int32_t row)
{
	return form->n_extras > 0 ? form->extra_of_row[row] : -1;
}

static inline bool
row_is_in_network(const Form *form, int32_t row)
{
	return extra_of_row(form, row) >= 0 &&
		   form->extras[extra_of_row(form, row)].is_in_network;
}

/* The least value of a use or a miss that takes so much off its own row, if any does. */
static inline double
extra_for(const Form *form, int32_t e, double excess)
{
	if (excess <= 0 || form->extras[e].kind == EXTRA_USE)
		return excess > 0;
	return MIN(excess / -extra_entries(form, e)->value, form->extras[e].most);
}

/* The magnitudes of the terms of the row's total add up to no more than this. */
static inline double
form_magnitude(const Form *form, int32_t row)
{
	const Scale *scale = row_scale(form, row);

	return form->constants[row].magnitude + extra_reach(form, row) +
		   MAX(scale->highest, -scale->lowest) * (form->most_units + form->worker_units);
}

static inline int32_t
family_class(const Family *family, const Table *table, int32_t pair)
{
	return grouping_class(&family->rows, table, pair);
}

static inline double
family_value(const Family *family, const Table *table, int32_t pair)
{
	return scale_in(&family->scale, scale_read(&family->scale, table, pair));
}

/* Graphs over the network number the workers first, then the jobs, then the hub. */
static inline int32_t
hub_node(const Form *form)
{
	return form->sides[WORKERS].count + form->sides[JOBS].count;
}

static inline int32_t
node_of(const Form *form, int side, int32_t v)
{
	return v == HUB ? hub_node(form)
					: v + (side == JOBS ? form->sides[WORKERS].count : 0);
}

static inline bool
node_is_bent(const Form *form, int32_t node)
{
	return form->bends.is_bent && form->bends.is_bent[node];
}

static inline bool
is_worker_node(const Form *form, int32_t node)
{
	return node < form->sides[WORKERS].count;
}

#endif /* VA_FORM_H */
