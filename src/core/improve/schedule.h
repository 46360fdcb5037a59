/*
 * schedule.h
 *	  Looking for better assignments while a proof takes long.
 */
#ifndef VA_SCHEDULE_H
#define VA_SCHEDULE_H

#include "anneal.h"
#include "local_search.h"
#include "core/middle/middle.h"
#include "core/mixing/groups_mixer.h"
#include "neighbourhood.h"
#include "repair.h"
#include "subtrees.h"

#define N_HEURISTICS 11

typedef struct Effort
{
	int64_t work;       /* spent so far */
	int64_t at_success; /* and when it last gave the collector something */
	double gain;        /* in the objective, since then */
} Effort;

typedef struct Heuristics
{
	Race *race;
	Solver *solver;
	int64_t start; /* the work done before it */
	double first_bound;
	bool has_final_prices; /* the oracle's, without which some would waste work */
	bool awaits_root;      /* whose first solve is going on */
	Effort efforts[N_HEURISTICS];
	int64_t work; /* of all, but for a lead */
	int64_t at_success;

	Repair *repair;
	double repair_pool; /* the pairs that the last one could take, for each pick */
	Anneal *anneal;
	double cooling; /* the draws of the last one, for each pick */
	Middle *middle;
	GroupsMixer *mixer;
	bool lacks_kits; /* the groups have been found to be none */
	LocalSearch *local_search;
	int32_t history; /* of the last one */
	Neighbourhoods neighbourhoods;
	Subtrees subtrees;
} Heuristics;

extern Heuristics heuristics_create(Race *race, bool has_final_prices);
extern void heuristics_free(Heuristics *heuristics);

/* Gives each its share of the work so far, and of the bonus.  Early on, that is none. */
extern void heuristics_take_turn(Heuristics *heuristics, int64_t bonus);

#endif /* VA_SCHEDULE_H */
