/*
 * table.h
 *	  All allowed pairs, in an order that does not depend on the source's.
 *
 * A pair is known by its place in the order by worker, then job, then columns.  The first
 * columns are the costs.  In a table whose keys have been changed, only the order by
 * worker is certain.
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
	int n_columns;
	int32_t n_keys[2];
	int32_t n_pairs;
	int32_t *first; /* worker w has the pairs first[w] .. first[w + 1] - 1 */
	int32_t *job;   /* of each pair; NULL if each worker has each job once */
	Column *columns;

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

/* A pair with its worker, which its number alone gives only by a search. */
typedef struct Pair
{
	int32_t worker;
	int32_t id;
} Pair;

/* A pair that is chosen, and how often. */
typedef struct Pick
{
	int32_t worker;
	int32_t id;
	Units units;
} Pick;

extern void sort_picks(Env *env, Pick *picks, int32_t count);

typedef bool (*PairTest)(const void *context, int32_t worker, int32_t job, int32_t pair);

extern Table *table_create(Env *env, int n_columns, int32_t n_workers, int32_t n_jobs);
extern void table_free(Env *env, Table *table);

/* A new table of the pairs that pass the test. */
extern Table *table_part(Env *env, const Table *table, PairTest keep,
						 const void *context);

/* A new table in which each pair has these keys.  Those of worker -1 are left out. */
extern Table *table_rekey(Env *env, const Table *table, const int32_t n_keys[2],
						  int32_t *const ends[2]);

/* Makes the arena free the table. */
extern Table *table_adopt(Arena *arena, Table *table);

/* The same pairs, in the same memory, with room for so many more columns. */
extern Table *table_view(Arena *arena, const Table *table, int n_more);

/* The worker who has the pair.  The guess is tried first. */
extern int32_t table_find_worker(const Table *table, int32_t pair, int32_t guess);

/* Fills each key's number of pairs in. */
extern void table_count_degrees(Env *env, const Table *table, int32_t *degree[2]);

/* The pairs of each key of one side, by rising number. */
typedef struct KeyPairs
{
	const Table *table;
	int side;
	const int32_t *first; /* NULL for the jobs of a full matrix */
	Pair *pairs;          /* NULL for those, and for workers */
} KeyPairs;

extern KeyPairs table_by_key(Arena *arena, const Table *table, int side);

static inline int32_t
key_degree(const KeyPairs *index, int32_t key)
{
	return index->first ? index->first[key + 1] - index->first[key]
						: index->table->n_keys[WORKERS];
}

static inline Pair
key_pair(const KeyPairs *index, int32_t key, int32_t i)
{
	if (!index->first)
		return (Pair){i, index->table->first[i] + key};
	return index->pairs ? index->pairs[index->first[key] + i]
						: (Pair){key, index->first[key] + i};
}

/* The pair's key on one side. */
static inline int32_t
table_key(const Table *table, Pair pair, int side)
{
	return side == WORKERS ? pair.worker : table_job(table, pair.worker, pair.id);
}

#endif /* VA_TABLE_H */
