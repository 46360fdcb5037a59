/*
 * deform.h
 *	  Extracting some columns from the tuples of one heap page.
 */
#ifndef VASSIGN_DEFORM_H
#define VASSIGN_DEFORM_H

#include "access/htup.h"

#include "consumer.h"

typedef struct Deformer Deformer;

/* Column i of a batch is attributes[i] of the relation, counted from 0. */
extern Deformer *deformer_create(TupleDesc relation, const int *attributes,
								 int n_columns);

/* How many attributes a tuple must have. */
extern int deformer_n_attributes(const Deformer *deformer);

extern const Batch *deformer_run(Deformer *deformer, const HeapTupleHeader *tuples,
								 int count);

#endif /* VASSIGN_DEFORM_H */
