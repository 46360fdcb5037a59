/*
 * draft.h
 *	  A form while it is being made, and the steps that make it.
 */
#ifndef VA_DRAFT_H
#define VA_DRAFT_H

#include "request.h"

/* The limits that set a node's range. */
typedef struct Causes
{
	VaBound least;
	VaBound most;
} Causes;

typedef struct Draft
{
	Form *form;
	VaInstance *instance; /* NULL for a thinned form */
	const Request *request;
	Arena *arena;  /* the form's */
	Arena scratch; /* until the form is made */

	const Table *given; /* with the user's own keys, and the goal's column */
	int goal_column;    /* that holds the weighted sum or the count; or -1 */
	Scale goal_scale;
	double goal_divisor; /* of its values, to make them the user's */
	double goal_idle_cost;
	double *goal_prices; /* of the instance's extras; or NULL */

	Causes *causes[2];         /* by node, if a conflict is to be explained */
	bool **is_side_row;        /* by limit and group: the network does not enforce it */
	NodeName **nodes_of_limit; /* by group, for a convex limit; otherwise NULL */
} Draft;

static inline Stage *
draft_add_stage(Draft *draft, const Table *table)
{
	Form *form = draft->form;

	va_assert(form->n_stages < MOST_STAGES);
	form->table = table;
	form->stages[form->n_stages] = (Stage){.table = table};
	return &form->stages[form->n_stages++];
}

/*
 * Gives the form's table one more column, which the form then owns.  Returns its place.
 */
static inline int
draft_add_column(Draft *draft, Column column)
{
	Table *view = table_view(draft->arena, draft->form->table, 1);

	arena_adopt(draft->arena, column.values);
	view->columns[view->n_columns] = column;
	view->origin = draft->form->table->origin;
	draft->form->table = draft->form->stages[draft->form->n_stages - 1].table = view;
	return view->n_columns++;
}

static inline VaBound
limit_bound(const Draft *draft, int number, int32_t group, bool is_least)
{
	const Limit *limit = &draft->instance->limits[number];
	const GroupBounds *bounds = &limit->bounds[group];
	BoundSource source = is_least ? bounds->least_source : bounds->most_source;

	return (VaBound){
		source.limit, source.index, is_least ? bounds->least : bounds->most, is_least,
		limit->n_each > 0 ? limit->each_points + (size_t) group * limit->n_each : NULL};
}

/* Reports one or two bounds as the conflict.  Returns false, for the step to return. */
static inline bool
draft_blame(Draft *draft, const VaBound *bounds, int count, double nearest)
{
	VaConflict *conflict = draft->request->conflict;

	if (conflict)
	{
		*conflict = (VaConflict){count, TAKE(&draft->instance->arena, VaBound, count),
								 .nearest = nearest};
		memcpy(conflict->bounds, bounds, (size_t) count * sizeof(VaBound));
	}
	return false;
}

/* The steps that return a bool return false if there is no assignment. */

/* derive.c */
extern void derive_goal_column(Draft *draft);

/* nesting.c */
extern bool nest_limits(Draft *draft);
extern void nest_count(Draft *draft, Units least);

/* seeds.c */
extern bool find_seeds(Draft *draft);

/* first_flow.c */
extern bool find_first_flow(Draft *draft, Units *size);

/* rows.c */
extern bool make_rows(Draft *draft);

#endif /* VA_DRAFT_H */
