/*
 * reader.h
 *	  Turning rows into the key ids and costs that the core takes.
 */
#ifndef VASSIGN_READER_H
#define VASSIGN_READER_H

#include "labels.h"
#include "layout.h"
#include "pg/source/consumer.h"
#include "pg/options/options.h"

/* What is known of the values of one cost that reach LARGE_NUMBER.  1 is for negative. */
typedef struct LargeCosts
{
	bool occur[2];
	double least_rounded[2]; /* the least magnitude that has lost digits, or 0 */
} LargeCosts;

typedef struct Reader
{
	Host *host;
	Layout *layout;
	const Options *options;
	bool number_rows; /* results must tell which rows they chose */
	bool repeatable;  /* rows may be added after reader_pairs() */

	KeySet keys[2];
	Labels labels;
	int64 n_rows;  /* that have keys */
	int64 n_blank; /* that are all NULL */
	int32 n_pairs; /* that are allowed */

	/* An array column has as many costs as its first array.  Until then it has 0. */
	int *widths;
	int n_unknown_widths;
	int n_costs;
	LargeCosts *large; /* for each cost; NULL while there are none */

	/* The allowed rows that the core has not seen yet. */
	int32 n_waiting;
	int32 room;
	int32 *ids[2];
	double *costs; /* of each row, and then its attributes */

	VaPairs *pairs; /* the others; NULL while there are none */
} Reader;

extern void reader_init(Reader *reader, Host *host, Layout *layout,
						const Options *options);

/* Returns whether the row is an allowed pair. */
extern bool reader_add(Reader *reader, const Datum *values, const bool *nulls);

/* batch.c: the same for many rows, and several times as fast where all are ordinary. */
extern void reader_add_batch(Reader *reader, const Batch *batch);

/* For those two: after it, at least one more row can wait. */
extern void reader_make_room(Reader *reader);

static inline size_t
reader_stride(const Reader *reader)
{
	return (size_t) reader->n_costs + reader->layout->n_attributes;
}

/*
 * All allowed rows, for the core to consume.  If reader->pairs is NULL, as it always
 * is in a repeatable reader, they are a copy and the reader stays as it was.
 */
extern VaPairs *reader_pairs(Reader *reader);
extern int reader_count_costs(const Reader *reader);

/* A column's name, with a subscript for an element of an array.  k counts from 0. */
extern const char *reader_cost_name(const Reader *reader, int k);

#endif /* VASSIGN_READER_H */
