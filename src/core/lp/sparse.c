/*
 * sparse.c
 *	  Turning rows into columns.
 */
#include "sparse.h"

void
sparse_reset(Env *env, Sparse *sparse, int32_t count, int32_t size)
{
	RESERVE(env, sparse->first, count + 2);
	RESERVE(env, sparse->index, size + 1);
	RESERVE(env, sparse->value, size + 1);
	memset(sparse->first, 0, ((size_t) count + 2) * sizeof(int32_t));
	sparse->count = count;
}

void
sparse_transpose(Env *env, const Sparse *from, Sparse *to, int32_t count)
{
	int32_t size = sparse_size(from);

	sparse_reset(env, to, count, size);
	for (int32_t e = 0; e < size; e++)
	{
		to->first[from->index[e] + 1]++;
		env_tick_at(env, e);
	}
	open_groups(env, to->first, count);
	for (int32_t list = 0; list < from->count; list++)
	{
		for (int32_t e = from->first[list]; e < from->first[list + 1]; e++)
		{
			int32_t place = to->first[from->index[e] + 1]++;

			to->index[place] = list;
			to->value[place] = from->value[e];
		}
		env_tick(env, from->first[list + 1] - from->first[list] + 1);
	}
}

void
sparse_free(Env *env, Sparse *sparse)
{
	env_free(env, sparse->first);
	env_free(env, sparse->index);
	env_free(env, sparse->value);
}
