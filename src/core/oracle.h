/*
 * oracle.h
 *	  The best assignment for a weighting of the costs, with its certificate.
 */
#ifndef VA_ORACLE_H
#define VA_ORACLE_H

#include "network.h"

typedef struct Oracle
{
	const VaInstance *instance;
	Arena arena;
	Network net;
	bool has_all_pairs;
	int32_t quota; /* candidates for each unit of a worker's capacity */
	int32_t crowd; /* with more arcs than this, the candidates are chosen afresh */
	int64_t n_solves;
	int64_t n_passes;

	double *weights; /* of the last solve, for the costs as they are inside */
	double *factors; /* the same, for the table's columns */
	double *mixture; /* each cost's share in the weighting that chose the candidates */
	Plan *plan;      /* the last solve's answer */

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
	bool cut_short; /* a scan has left pairs out; the caller resets it */
} Oracle;

/* oracle.c */
extern Oracle *oracle_create(const VaInstance *instance);
extern void oracle_free(Oracle *oracle);
extern void oracle_solve(Oracle *oracle, const double *weights);

/* How much dearer than the plan, in weighted cost, totals within these ceilings can be.
 */
extern double oracle_room(const Oracle *oracle, const double *ceilings);

/* pricing.c */
extern void pricing_begin(Oracle *oracle);
extern void pricing_guess_prices(Oracle *oracle);
extern int32_t pricing_scan(Oracle *oracle, int32_t worker, double limit, int32_t most);
extern int32_t pricing_add_candidates(Oracle *oracle, bool violators_only);

#endif /* VA_ORACLE_H */
