/*
 * record.h
 *	  The best batch so far, and the bound.  Less is better, also under "yield".
 */
#ifndef VA_RECORD_H
#define VA_RECORD_H

#include "core/mixing/stock.h"

typedef struct Record
{
	Env *env;
	const Stock *stock;
	double unit; /* an objective inside is the user's times this */
	Batch best;
	double objective;
	double wanted; /* the highest objective that counts as better */
	double bound;
	bool is_faulty; /* a batch has failed its check */

	/* Of each sum, in the last batch that was offered. */
	double *lowest;
	double *highest;
} Record;

extern Record record_create(Arena *arena, const Stock *stock, double unit);

/* Checks and measures the batch.  Returns whether it is better. */
extern bool record_offer(Record *record, const Batch *batch);

/* No objective is below this. */
extern void record_raise_bound(Record *record, double bound);

/* None is at most this. */
extern void record_rule_out(Record *record, double objective);

static inline bool
record_is_proven(const Record *record)
{
	return record->bound > record->wanted || record->bound >= record->objective;
}

#endif /* VA_RECORD_H */
