/*
 * proof.h
 *	  What multipliers of the constraints prove, whatever their source.
 *
 * Any solution meets the sum of the constraints, each times its multiplier.  If that sum
 * cannot be met within the bounds, there is none.  Otherwise what it has to spare, its
 * room, limits how far each variable can be from its cheap bound.
 *
 * The sum is computed afresh, and all its rounding is added to the room (Neumaier and
 * Shcherbina).  So wrong multipliers can fail to prove something, but no more.
 */
#ifndef VA_PROOF_H
#define VA_PROOF_H

#include "domain.h"

typedef struct ProofTerm
{
	double value;
	double magnitude; /* of what was added up for it */
} ProofTerm;

typedef struct Proof
{
	Domain *domain;
	ProofTerm *terms; /* by variable */
	Sum most;
	int32_t n_added;
	int32_t n_unlisted; /* of those, that are not among the variables' uses */
	double room;        /* negative if there is no solution */
} Proof;

/* It is in the program's memory. */
extern Proof proof_create(Domain *domain);

extern void proof_begin(Proof *proof);

/* A multiplier for an end that the constraint lacks is ignored. */
extern void proof_add(Proof *proof, const Constraint *constraint, double multiplier);

/* Measures the room.  Returns false if there is none. */
extern bool proof_leaves_room(Proof *proof);

/* With room: narrows the variables.  Without: marks the conflict. */
extern void proof_narrow(const Proof *proof);
extern void proof_explain(const Proof *proof);

#endif /* VA_PROOF_H */
