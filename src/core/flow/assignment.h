/*
 * assignment.h
 *	  The oracle for a flat network of single rows, whose keys are each full or free.
 */
#ifndef VA_ASSIGNMENT_H
#define VA_ASSIGNMENT_H

#include "oracle.h"
#include "core/hungarian/screen.h"
#include "core/hungarian/warm_start.h"

typedef struct Assigner
{
	Oracle *oracle;
	Bipartite net;
	WarmStarts warm_starts;
	Screen screen; /* unless the network has all pairs */
	bool has_all_pairs;
	bool has_few_keys; /* on one side: few_keys.c completes the flow */
	int32_t quota;     /* candidates for each unit of a worker's capacity */
	int32_t crowd;     /* with more arcs than this, the candidates are chosen afresh */
	double tolerance;  /* how far from optimal the flow may leave an arc */
	double last_typical;

	/* Each cost's share in the last weighting, and in that of the candidates. */
	double *last_shares;
	double *chosen_shares;

	Pair *listed; /* by a pass over the table */
	int32_t n_listed;
} Assigner;

/* No pair outside the network has a computed reduced cost below minus this. */
static inline double
assigner_margin(const Assigner *assigner)
{
	return MAX(assigner->oracle->noise, assigner->tolerance);
}

/* assignment.c */
extern bool assigner_suits(const Form *form);
extern Assigner *assigner_create(Oracle *oracle);
extern void assigner_free(Assigner *assigner);
extern void assigner_solve(Assigner *assigner);

/* slack.c: reads the plan off the flow, and makes its certificate. */
extern void slack_conclude(Assigner *assigner);

/* candidates.c */
extern void candidates_add_best(Assigner *assigner);
extern int32_t candidates_add_violators(Assigner *assigner, double margin);

/* sample.c */
extern bool sample_suits(const Bipartite *net);
extern bool sample_prices(Assigner *assigner);

/* scaling.c */
extern void scaling_run(Assigner *assigner);

#endif /* VA_ASSIGNMENT_H */
