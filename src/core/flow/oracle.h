/*
 * oracle.h
 *	  The best assignment for a weighting of the costs, with its certificate.
 */
#ifndef VA_ORACLE_H
#define VA_ORACLE_H

#include "warm_start.h"
#include "screen.h"

typedef struct Oracle
{
	const VaInstance *instance;
	Arena arena;
	Network net;
	Anchors anchors;
	Floors floors; /* unless the network has all pairs */
	bool has_all_pairs;
	bool has_few_keys; /* on one side: transport.c completes the flow */
	int32_t quota;     /* candidates for each unit of a worker's capacity */
	int32_t crowd;     /* with more arcs than this, the candidates are chosen afresh */
	int64_t n_solves;
	int64_t n_passes;

	double *weights; /* of the last solve, for the costs as they are inside */
	double *factors; /* the same, for the table's columns */
	double typical;  /* the weighted sum of the typical costs */
	Plan *plan;      /* the last solve's answer */

	/* Each cost's share in the last weighting, and in that of the candidates. */
	double *last_shares;
	double *chosen_shares;

	/*
	 * The certificate.  Any assignment's weighted total is at least the plan's,
	 * less the slack, plus the magnitudes of the reduced costs by which it
	 * departs from the plan.  A computed reduced cost is off by at most the noise.
	 */
	double slack;
	double noise;
	double tolerance; /* how far from optimal the flow may leave an arc */

	/* Work space of a pass over the table. */
	double *job_terms; /* the jobs' prices, negated */
	double *values;
	double *ranked;
	int32_t *found;
	Pair *listed;
	int32_t n_listed;
	bool cut_short; /* a scan has left pairs out; the caller resets it */
} Oracle;

/* No pair outside the network has a computed reduced cost below minus this. */
static inline double
oracle_margin(const Oracle *oracle)
{
	return MAX(oracle->noise, oracle->tolerance);
}

/* oracle.c */
extern Oracle *oracle_create(const VaInstance *instance);
extern void oracle_free(Oracle *oracle);
extern void oracle_solve(Oracle *oracle, const double *weights);

extern void oracle_weigh_arcs(Oracle *oracle);

/* slack.c */
extern void slack_measure_noise(Oracle *oracle);
extern void slack_conclude(Oracle *oracle);
extern bool slack_is_bloated(const Oracle *oracle);

/* How much dearer than the plan, in weighted cost, totals within the ceilings can be. */
extern double oracle_room(const Oracle *oracle, const double *ceilings);

/* pricing.c */
extern void pricing_begin(Oracle *oracle);
extern void pricing_guess_prices(Oracle *oracle, bool workers_priced);
extern int32_t pricing_scan(Oracle *oracle, int32_t worker, double limit, int32_t most);
extern void pricing_weigh(Oracle *oracle, int32_t worker);
extern int32_t pricing_find_violators(Oracle *oracle, int32_t worker, double limit,
									  int32_t most);

/* candidates.c */
extern void candidates_add_best(Oracle *oracle);
extern int32_t candidates_add_violators(Oracle *oracle, double margin);

/* sample.c */
extern bool sample_suits(const Network *net);
extern bool sample_prices(Oracle *oracle);

/* descent.c */
extern void descent_run(Oracle *oracle);

#endif /* VA_ORACLE_H */
