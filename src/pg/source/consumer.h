/*
 * consumer.h
 *	  Whoever gets the rows of a source.
 */
#ifndef VASSIGN_CONSUMER_H
#define VASSIGN_CONSUMER_H

#include "executor/tuptable.h"

/* Some rows, column by column.  By-reference values last only for the call. */
typedef struct Batch
{
	int count;
	int n_columns;
	Datum **values;
	bool has_nulls;
	bool **nulls; /* not set unless it has any */
} Batch;

/*
 * Both run in the executor's memory, and together get each row once, in the plan's order.
 */
typedef struct Consumer
{
	void (*take_row)(void *state, TupleTableSlot *slot); /* with all values extracted */
	void (*take_batch)(void *state, const Batch *batch); /* may be NULL */
	void *state;
} Consumer;

#endif /* VASSIGN_CONSUMER_H */
