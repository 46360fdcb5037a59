/*
 * table.h
 *	  All allowed pairs, in an order that does not depend on the source's.
 *
 * A pair is known by its place in the order by worker, then job, then costs.
 */
#ifndef VA_TABLE_H
#define VA_TABLE_H

#include "core/base/column.h"

/* The two sides, for code that treats them alike. */
enum
{
	WORKERS,
	JOBS
};

typedef struct Table
{
	int n_costs;
	int32_t n_keys[2];
	int32_t n_pairs;
	int32_t *first; /* worker w has the pairs first[w] .. first[w + 1] - 1 */
	int32_t *job;   /* of each pair; NULL if each worker has each job once */
	Column *costs;  /* as the user gave them */

	/*
	 * Where each pair came from: its row in the source, or its pair in the table
	 * that this one is a part of.  NULL if the numbers are the same.
	 */
	int32_t *origin;
} Table;

static inline int32_t
table_job(const Table *table, int32_t worker, int32_t pair)
{
	return table->job ? table->job[pair] : pair - table->first[worker];
}

static inline int32_t
table_degree(const Table *table, int32_t worker)
{
	return table->first[worker + 1] - table->first[worker];
}

static inline int32_t
table_origin(const Table *table, int32_t pair)
{
	return table->origin ? table->origin[pair] : pair;
}

typedef bool (*PairTest)(const void *context, int32_t worker, int32_t job, int32_t pair);

extern Table *table_create(Env *env, int n_costs, int32_t n_workers, int32_t n_jobs);
extern void table_free(Env *env, Table *table);

/* A new table of the pairs that pass the test. */
extern Table *table_part(Env *env, const Table *table, PairTest keep,
						 const void *context);

/* Fills each key's number of pairs in. */
extern void table_count_degrees(Env *env, const Table *table, int32_t *degree[2]);

/* The rows as they arrive. */
struct VaPairs
{
	Env *env;
	int n_costs;
	bool number_rows;
	int32_t count;
	Column *costs;

	/*
	 * While the rows run through a matrix in order, their keys are not stored:
	 * row r has worker r / width and job r % width.
	 */
	bool in_matrix_order;
	int32_t width; /* INT32_MAX until the second worker starts */
	Column keys[2];
};

extern void pairs_store_keys(VaPairs *pairs);

/* Takes the rows' memory over. */
extern Table *table_arrange(VaPairs *pairs, const VaSide *workers, const VaSide *jobs);

#endif /* VA_TABLE_H */
