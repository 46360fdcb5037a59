/*
 * round.h
 *	  Deciding whether the collector wants anything within some ceilings, a turn at a
 *	  time.
 */
#ifndef VA_ROUND_H
#define VA_ROUND_H

#include "core/moves/core.h"
#include "root.h"

/* The relaxations that race for each round. */
typedef enum Racer
{
	RACER_NETWORK,
	RACER_LINEAR,
	RACER_KNAPSACK,
	RACER_PROPAGATION,
	N_RACERS
} Racer;

/* What the rounds and the heuristics of one solver share. */
typedef struct Race
{
	Solver *solver;
	Core *core;
	Root root;
	double shares[N_RACERS]; /* of the work; 0 for one that does not take part */
	double first_shares[N_RACERS];
	int64_t next_rematch; /* the work from which the losers get a larger share again */
} Race;

extern Race race_create(Solver *solver, Core *core);
extern void race_free(Race *race);

/* Gives each racer its first share, by which rows the oracle now has weights on. */
extern void race_handicap(Race *race);
extern Racer race_leader(const Race *race);

/*
 * A tree for the racer on the plans that some moves lead to.  NULL if there are no moves.
 */
extern Tree *race_plant(Race *race, Racer racer, const Plan *base, const Moves *moves,
						const double *ceilings, bool is_complete);

/* A racer's search in progress, and what it was made for. */
typedef struct Lane
{
	Tree *tree;
	int64_t work;
	bool is_complete;
	double room;
	double gap;
	int32_t n_finite; /* of the ceilings */
} Lane;

typedef struct Round
{
	Race *race;
	const Plan *base; /* the oracle's plan, or a better place to start from */
	double *ceilings; /* they fall with the collector's */
	Lane lanes[N_RACERS];
} Round;

typedef enum RoundResult
{
	ROUND_PROVEN, /* nothing that is wanted is left within the ceilings */
	ROUND_PAUSED,
	ROUND_TOO_NARROW, /* a core that left pairs out is exhausted; the next is wider */
	ROUND_STOPPED
} RoundResult;

extern Round round_begin(Race *race, const Plan *base, double *ceilings);

/* Offers the solver what it finds, in about this much work. */
extern RoundResult round_take_turn(Round *round, int64_t work);
extern void round_end(Round *round);

/* race.c */
extern const Relaxation *race_relaxation(Racer racer);
extern void race_reward(Race *race, Racer winner);

#endif /* VA_ROUND_H */
