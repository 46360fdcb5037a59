/*
 * branch.h
 *	  Choosing where to split the linear relaxation.
 */
#ifndef VA_BRANCH_H
#define VA_BRANCH_H

#include "network.h"

/* How much the excess has risen when an arc was pushed down (0) or up (1). */
typedef struct Gains
{
	double sum[2];
	double distance[2]; /* that the flow had to go for it, in all */
} Gains;

typedef struct Pseudocosts
{
	Gains *of_arc; /* by id */
	Gains of_all;
} Pseudocosts;

typedef struct Branch
{
	int32_t arc; /* -1 for none */
	bool up;     /* the side to try first */
	Units split; /* the flow is at most this, or more */
} Branch;

typedef struct Decision
{
	int32_t id; /* of the arc */
	bool up;
	bool is_saved;     /* the relaxation before the decision is in the snapshots */
	size_t offset;     /* where */
	int32_t n_changes; /* on the trail then */
	double fraction;   /* by which the relaxation's flow was above the split */
	double excess;     /* and its excess */
} Decision;

/* An arc whose flow is not whole. */
extern Branch branch_choose(const Pseudocosts *pseudocosts, const Network *network);

/* Any arc that is not fixed, for when the relaxation does not settle a node. */
extern Branch branch_blindly(const Network *network);

extern void branch_learn(Pseudocosts *pseudocosts, const Network *network,
						 const Decision *decision, NetworkResult result);

#endif /* VA_BRANCH_H */
