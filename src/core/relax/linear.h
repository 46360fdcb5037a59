/*
 * linear.h
 *	  The linear relaxation of a program.
 *
 * One more column, the excess, lets the rows of the goal give way together:
 *
 *		minimise excess  such that  sum - give * excess <= most  in each of those.
 *
 * A node has a wanted solution only if the least excess is at most 0.  The simplex method
 * is not trusted with that: a node is closed or narrowed only by a Proof.  A constraint
 * joins the linear program when a solution breaks it, so one that never binds is free.
 */
#ifndef VA_LINEAR_H
#define VA_LINEAR_H

#include "core/cuts/separator.h"
#include "core/lp/lp.h"
#include "relax.h"

/* What was known where a level was split. */
typedef struct Fork
{
	int32_t variable; /* -1 if there is nothing to learn */
	double value;
	double excess;
	int64_t version; /* of the ceilings */
	bool is_saved;   /* the state of the linear program */
} Fork;

typedef struct Linear
{
	Tree *tree;
	Program *program;
	Lp lp;
	double *gives;          /* by constraint, but for cuts */
	double worth;           /* of a unit of excess, in the objective */
	double resolution;      /* the excess that one step of a row makes */
	double cutoff;          /* for the perturbed objective */
	int32_t *constraint_of; /* by row of the linear program */
	bool *is_row;           /* by constraint, but for cuts */
	int64_t version;        /* of the ceilings that the rows have */

	/* The node. */
	Fork origin;
	int64_t first_pivot;
	int64_t last_pivot;    /* at which a solve was last paused */
	bool ignores_cutoff;   /* it was reached without a proof */
	int64_t offered_pivot; /* at which the solution was last offered */

	int32_t n_forks;
	Fork *forks; /* by level */
	char *states;

	/* Cutting. */
	int32_t n_rounds;   /* -1 once they have ended */
	double excesses[2]; /* before the last rounds, the latest first */
	double first_excess;

	/* Branching. */
	int64_t first_work;
	int64_t probing_work;
	char *probed_state;
	double probed_objective;

	/* Work space. */
	int32_t *index;
	double *value;
	double *activities;
} Linear;

static inline double
linear_excess(const Linear *linear)
{
	return linear->lp.value[linear->program->n_variables];
}

/* linear_rows.c */
extern void linear_create(Tree *tree);
extern void linear_free(Tree *tree);
extern void linear_add_row(Linear *linear, int32_t constraint);
extern void linear_follow_domain(Linear *linear);
extern bool linear_add_broken_rows(Linear *linear);

/* Makes the tree's proof from the last solve.  Returns false if that closes the node. */
extern bool linear_leaves_room(Linear *linear);

/* cutting.c: returns whether it has added cuts. */
extern bool linear_cut(Linear *linear);

/* branching.c.  They return NODE_CLOSED if no variable is fractional. */
extern Verdict linear_branch(Linear *linear, Literal *split);
extern Verdict linear_dive(Linear *linear, Literal *split);

/* From the excess that one side of a fork has come to. */
extern void linear_learn(Linear *linear, const Fork *fork, double excess);

#endif /* VA_LINEAR_H */
