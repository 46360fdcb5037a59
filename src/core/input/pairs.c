/*
 * pairs.c
 *	  Streaming rows into compact columns.
 */
#include "pairs.h"

VaPairs *
va_pairs_create(const VaHost *host, int n_columns, bool number_rows)
{
	Env *env = env_create(host);
	Arena arena = {.env = env};
	VaPairs *pairs = TAKE(&arena, VaPairs, 1);

	va_assert(n_columns >= 1 && n_columns <= VA_MAX_COSTS + VA_MAX_ATTRIBUTES);
	*pairs = (VaPairs){.env = env,
					   .n_columns = n_columns,
					   .number_rows = number_rows,
					   .columns = TAKE_ZEROED(&arena, Column, n_columns),
					   .in_matrix_order = true,
					   .width = INT32_MAX};
	return pairs;
}

/* Writes out the keys that matrix order has implied so far. */
void
pairs_store_keys(VaPairs *pairs)
{
	int32_t keys[2][COLUMN_BATCH];

	for (int32_t row = 0; pairs->in_matrix_order && row < pairs->count;
		 row += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, pairs->count - row);

		for (int i = 0; i < count; i++)
		{
			keys[WORKERS][i] = (row + i) / pairs->width;
			keys[JOBS][i] = (row + i) % pairs->width;
		}
		for (int side = WORKERS; side <= JOBS; side++)
			column_append_ints(pairs->env, &pairs->keys[side], row, keys[side], count);
		env_tick(pairs->env, count);
	}
	pairs->in_matrix_order = false;
}

static bool
continues_matrix(VaPairs *pairs, int count, const int32_t *workers, const int32_t *jobs)
{
	if (pairs->width == INT32_MAX)
	{
		int i = 0;

		while (i < count && workers[i] == 0)
			i++;
		if (i < count)
			pairs->width = MAX(pairs->count + i, 1);
	}

	int32_t worker = pairs->count / pairs->width;
	int32_t job = pairs->count % pairs->width;
	int32_t differences = 0;

	for (int done = 0; done < count; worker++, job = 0)
	{
		int run = MIN(count - done, pairs->width - job);

		for (int i = 0; i < run; i++)
			differences |= (workers[done + i] ^ worker) | (jobs[done + i] ^ (job + i));
		done += run;
	}
	return differences == 0;
}

void
va_pairs_add(VaPairs *pairs, int count, const int32_t *workers, const int32_t *jobs,
			 const double *values)
{
	Env *env = pairs->env;

	va_assert(count <= VA_MAX_PAIRS - pairs->count);
	for (int done = 0; done < count; done += COLUMN_BATCH)
	{
		int batch = MIN(COLUMN_BATCH, count - done);
		const double *batch_values = values + (size_t) done * (size_t) pairs->n_columns;

		if (pairs->in_matrix_order &&
			!continues_matrix(pairs, batch, workers + done, jobs + done))
			pairs_store_keys(pairs);
		if (!pairs->in_matrix_order)
		{
			column_append_ints(env, &pairs->keys[WORKERS], pairs->count, workers + done,
							   batch);
			column_append_ints(env, &pairs->keys[JOBS], pairs->count, jobs + done, batch);
		}
		for (int k = 0; k < pairs->n_columns; k++)
			column_append(env, &pairs->columns[k], pairs->count, batch_values + k, batch,
						  pairs->n_columns);
		pairs->count += batch;
		env_tick(env, (int64_t) batch * pairs->n_columns);
	}
}
