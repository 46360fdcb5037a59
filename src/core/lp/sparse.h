/*
 * sparse.h
 *	  Sparse vectors and matrices of real numbers.
 */
#ifndef VA_SPARSE_H
#define VA_SPARSE_H

#include <math.h>
#include <string.h>

#include "core/base/env.h"
#include "core/base/order.h"

/* What is left of an entry that has cancelled. */
#define NEGLIGIBLE 1e-14

/* All its values, and a list of the places where they may not be 0. */
typedef struct Vector
{
	int32_t count;
	int32_t *index;
	double *value;
} Vector;

static inline void
vector_clear(Vector *vector)
{
	for (int32_t i = 0; i < vector->count; i++)
		vector->value[vector->index[i]] = 0;
	vector->count = 0;
}

/* A listed value is never exactly 0, so that no place is listed twice. */
static inline void
vector_add(Vector *vector, int32_t place, double amount)
{
	double old = vector->value[place];

	vector->index[vector->count] = place;
	vector->count += old == 0;
	vector->value[place] = old + amount == 0 ? 1e-100 : old + amount;
}

/* Makes it a vector of zeros with room for this length. */
static inline void
vector_reset(Env *env, Vector *vector, int32_t length)
{
	RESERVE(env, vector->index, length + 1);
	RESERVE(env, vector->value, length + 1);
	memset(vector->value, 0, (size_t) length * sizeof(double));
	vector->count = 0;
}

static inline void
vector_free(Env *env, Vector *vector)
{
	env_free(env, vector->index);
	env_free(env, vector->value);
}

/* Rows or columns, one after another.  Zero it to start. */
typedef struct Sparse
{
	int32_t count;
	int32_t *first; /* list i has the entries first[i] .. first[i + 1] - 1 */
	int32_t *index;
	double *value;
} Sparse;

static inline int32_t
sparse_size(const Sparse *sparse)
{
	return sparse->count > 0 ? sparse->first[sparse->count] : 0;
}

/* Starts one more list, with room for so many entries. */
static inline void
sparse_open(Env *env, Sparse *sparse, int32_t length)
{
	int32_t size = sparse_size(sparse);

	RESERVE(env, sparse->first, sparse->count + 2);
	RESERVE(env, sparse->index, (size_t) size + length + 1);
	RESERVE(env, sparse->value, (size_t) size + length + 1);
	sparse->first[sparse->count] = size;
	sparse->first[++sparse->count] = size;
}

/* Adds an entry to the last list. */
static inline void
sparse_push(Sparse *sparse, int32_t index, double value)
{
	int32_t place = sparse->first[sparse->count]++;

	sparse->index[place] = index;
	sparse->value[place] = value;
}

static inline double
sparse_dot(const Sparse *sparse, int32_t list, const double *values)
{
	double sum = 0;

	for (int32_t e = sparse->first[list]; e < sparse->first[list + 1]; e++)
		sum += sparse->value[e] * values[sparse->index[e]];
	return sum;
}

/* values += factor * the list.  Returns its length. */
static inline int32_t
sparse_scatter(const Sparse *sparse, int32_t list, double factor, double *restrict values)
{
	for (int32_t e = sparse->first[list]; e < sparse->first[list + 1]; e++)
		values[sparse->index[e]] += factor * sparse->value[e];
	return sparse->first[list + 1] - sparse->first[list];
}

/* Makes room for so many empty lists, whose lengths are to be counted in first[i + 1]. */
extern void sparse_reset(Env *env, Sparse *sparse, int32_t count, int32_t size);
extern void sparse_transpose(Env *env, const Sparse *from, Sparse *to, int32_t count);
extern void sparse_free(Env *env, Sparse *sparse);

#endif /* VA_SPARSE_H */
