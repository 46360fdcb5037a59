/*
 * column.h
 *	  An array of numbers in the narrowest type that holds them all exactly.
 *
 * Touching fresh memory costs more than scanning the rows that fill it, and a
 * pricing pass is bound by memory too, so bytes a pair decide the speed.
 */
#ifndef VA_COLUMN_H
#define VA_COLUMN_H

#include "env.h"

#define COLUMN_BATCH 512 /* the most values that one call appends */

typedef enum ColumnType
{
	COLUMN_INT16,
	COLUMN_INT32,
	COLUMN_DOUBLE
} ColumnType;

/* Zero it to start.  Its owner knows its length. */
typedef struct Column
{
	ColumnType type;
	void *values;
} Column;

static inline size_t
column_width(ColumnType type)
{
	return (size_t) 2 << type;
}

static inline double
column_get(const Column *column, int32_t i)
{
	if (column->type == COLUMN_INT16)
		return ((const int16_t *) column->values)[i];
	if (column->type == COLUMN_INT32)
		return ((const int32_t *) column->values)[i];
	return ((const double *) column->values)[i];
}

/* For a column that column_append_ints() filled. */
static inline int32_t
column_get_int(const Column *column, int32_t i)
{
	if (column->type == COLUMN_INT16)
		return ((const int16_t *) column->values)[i];
	return ((const int32_t *) column->values)[i];
}

static inline void
column_move(Column *to, int32_t i, const Column *from, int32_t j)
{
	if (from->type == COLUMN_INT16)
		((int16_t *) to->values)[i] = ((const int16_t *) from->values)[j];
	else if (from->type == COLUMN_INT32)
		((int32_t *) to->values)[i] = ((const int32_t *) from->values)[j];
	else
		((double *) to->values)[i] = ((const double *) from->values)[j];
}

extern Column column_create(Env *env, ColumnType type, int32_t length);
extern void column_append(Env *env, Column *column, int32_t length, const double *values,
						  int count, int stride);
extern void column_append_ints(Env *env, Column *column, int32_t length,
							   const int32_t *values, int count);
extern Column column_gather(Env *env, const Column *column, const int32_t *places,
							int32_t count);
extern void column_reserve(Env *env, Column *column, int32_t length);
extern void column_free(Env *env, Column *column);

#endif /* VA_COLUMN_H */
