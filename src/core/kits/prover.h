/*
 * prover.h
 *	  Closing the gap of a batch by exact packings.
 */
#ifndef VA_PROVER_H
#define VA_PROVER_H

#include "packing.h"
#include "record.h"

typedef struct Prover
{
	Record *record;
	Packer packer;
	Region region;
	double aim;   /* the spread that is being tried */
	double share; /* of the way from the bound to the best, that the next try aims at */
	int64_t work; /* so far */
	int64_t next_work; /* that the next try may take */
} Prover;

extern Prover prover_create(Arena *arena, Record *record);

/* Makes tries for as long as its share of the mixer's work allows. */
extern void prover_take_turn(Prover *prover, int64_t mixing_work);

#endif /* VA_PROVER_H */
