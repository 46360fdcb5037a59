/*
 * tree.h
 *	  The one tree search: depth-first branch and bound on a program, a turn at a time.
 *
 * It looks for plans within its ceilings, offers each to the solver, and lowers its
 * ceilings to the collector's.  At each node it propagates, and then asks its relaxation,
 * which closes the node, narrows it or says where to split it.
 *
 * When all under a decision is closed, the opposite holds at the level before.  So the
 * trail is the whole state of the search, and its memory does not grow with time.
 */
#ifndef VA_TREE_H
#define VA_TREE_H

#include "core/base/parts.h"
#include "proof.h"

typedef struct Tree Tree;

typedef enum Verdict
{
	NODE_OPEN,   /* it is to be visited again */
	NODE_SPLIT,  /* on the literal, whose side goes first */
	NODE_CLOSED, /* it has nothing more that is wanted; a conflict may be marked */
	NODE_RESTART /* the search goes back to the root, with what it has learnt */
} Verdict;

/* A part that bounds the nodes.  Its state is in the tree. */
typedef struct Relaxation
{
	Part part;
	bool backjumps; /* its nodes are so cheap that levels may be given up for a nogood */

	void (*create)(
		Tree *tree); /* NULL if the tree's maker does, and it cannot presolve */
	Verdict (*visit)(Tree *tree, Literal *split);
	void (*resume)(Tree *tree); /* after a backtrack; may be NULL, as may the others */
	void (*note)(Tree *tree);   /* writes what it has learnt into the program */
	void (*free)(Tree *tree);
} Relaxation;

struct Tree
{
	Solver *solver;
	Env *env;
	const Relaxation *relaxation;
	void *state;

	Program *program; /* NULL once it is exhausted */
	Domain domain;
	Proof proof;
	Whole *values;  /* of the variables, for tree_offer() */
	Whole *witness; /* its values, if the program has it; or NULL */

	double *ceilings;
	int64_t version; /* the collector's, when the ceilings were last lowered */
	Plan *plan;
	Arena arena;

	int64_t n_nodes;
	int64_t n_visits;     /* of its relaxation */
	int64_t last_cutting; /* the work after which its root gets no more cuts */
	bool wants_cuts;      /* that has ended them while they still paid */
	bool stays_at_root;   /* it is only there to be forked */
	bool is_settled;      /* its root would have split */
	int32_t
		n_presolved; /* the changes that were on the trail when that was last weighed */
};

typedef enum TreeResult
{
	TREE_EXHAUSTED, /* proven: the program has nothing more that is wanted */
	TREE_IMPROVED,
	TREE_PAUSED
} TreeResult;

/* Takes the program over, which may be NULL.  The ceilings are copied. */
extern Tree *tree_create(Solver *solver, Program *program, const double *ceilings,
						 const Relaxation *relaxation);
extern void tree_free(Tree *tree); /* or NULL */

extern TreeResult tree_run(Tree *tree, int64_t work); /* one visit at least */

/* For relaxations. */

/* Offers the plan of the values, and returns whether the collector took it. */
extern bool tree_offer(Tree *tree);

/*
 * Splits any variable that is free, or else offers the one solution and closes the node.
 */
extern Verdict tree_split_blindly(Tree *tree, Literal *split);

/* Is the witness wanted within the tree's ceilings? */
extern bool tree_has_witness(const Tree *tree);

static inline bool
tree_explains(const Tree *tree)
{
	return part_is_on(tree->env, PART_CONFLICTS) && tree->domain.level > 0;
}

/* Moves the constraints that follow the ceilings to these. */
extern void tree_set_ceilings(Tree *tree, const double *ceilings);

/* fork.c: for a tree that stays at its root. */

/* Does the root's last relaxation alone show that nothing is within these ceilings? */
extern bool tree_refutes(Tree *root, const double *ceilings);

/*
 * A new tree for what is within lower ceilings.  It also takes on as many of the wishes
 * as propagation allows, in their order, and is then only a neighbourhood.
 */
extern Tree *tree_fork(Tree *root, const double *ceilings, const Literal *wishes,
					   int32_t n_wishes, const Relaxation *relaxation);

#endif /* VA_TREE_H */
