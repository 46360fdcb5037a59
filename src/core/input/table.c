/*
 * table.c
 *	  Making tables from other tables.
 */
#include "table.h"

#include "core/base/order.h"

Table *
table_create(Env *env, int n_columns, int32_t n_workers, int32_t n_jobs)
{
	size_t columns_size = (size_t) n_columns * sizeof(Column);
	size_t first_size = ((size_t) n_workers + 1) * sizeof(int32_t);
	Table *table = env_resize(env, NULL, sizeof(Table) + columns_size + first_size);

	*table = (Table){.n_columns = n_columns, .n_keys = {n_workers, n_jobs}};
	table->columns = (Column *) (table + 1);
	table->first = (int32_t *) (table->columns + n_columns);
	memset(table->columns, 0, columns_size + first_size);
	return table;
}

void
table_free(Env *env, Table *table)
{
	for (int k = 0; k < table->n_columns; k++)
		column_free(env, &table->columns[k]);
	env_free(env, table->job);
	env_free(env, table->origin);
	env_free(env, table);
}

Table *
table_adopt(Arena *arena, Table *table)
{
	for (int k = 0; k < table->n_columns; k++)
		arena_adopt(arena, table->columns[k].values);
	arena_adopt(arena, table->job);
	arena_adopt(arena, table->origin);
	return arena_adopt(arena, table);
}

Table *
table_view(Arena *arena, const Table *table, int n_more)
{
	Table *view = TAKE(arena, Table, 1);

	*view = *table;
	view->origin = NULL;
	view->columns = TAKE(arena, Column, table->n_columns + n_more);
	memcpy(view->columns, table->columns, (size_t) table->n_columns * sizeof(Column));
	return view;
}

static Table *
gather_columns(Env *env, Table *part, const Table *table)
{
	for (int k = 0; k < table->n_columns; k++)
		part->columns[k] =
			column_gather(env, &table->columns[k], part->origin, part->n_pairs);
	return part;
}

Table *
table_part(Env *env, const Table *table, PairTest keep, const void *context)
{
	Table *part =
		table_create(env, table->n_columns, table->n_keys[WORKERS], table->n_keys[JOBS]);

	RESERVE(env, part->job, 0);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		RESERVE(env, part->job, part->n_pairs + table_degree(table, worker));
		RESERVE(env, part->origin, part->n_pairs + table_degree(table, worker));
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			int32_t job = table_job(table, worker, pair);

			part->job[part->n_pairs] = job;
			part->origin[part->n_pairs] = pair;
			part->n_pairs += keep(context, worker, job, pair);
			env_tick(env, table->n_columns);
		}
		part->first[worker + 1] = part->n_pairs;
		env_tick(env, 4);
	}
	return gather_columns(env, part, table);
}

Table *
table_rekey(Env *env, const Table *table, const int32_t n_keys[2], int32_t *const ends[2])
{
	Table *part = table_create(env, table->n_columns, n_keys[WORKERS], n_keys[JOBS]);

	for (int32_t pair = 0; pair < table->n_pairs; pair++)
	{
		part->first[ends[WORKERS][pair] + 1]++;
		env_tick_at(env, pair);
	}
	part->n_pairs = table->n_pairs - part->first[0];
	part->first[0] = 0;
	open_groups(env, part->first, n_keys[WORKERS]);
	RESERVE(env, part->job, part->n_pairs);
	RESERVE(env, part->origin, part->n_pairs);
	for (int32_t pair = 0; pair < table->n_pairs; pair++)
	{
		env_tick_at(env, pair);
		if (ends[WORKERS][pair] < 0)
			continue;

		int32_t place = part->first[ends[WORKERS][pair] + 1]++;

		part->job[place] = ends[JOBS][pair];
		part->origin[place] = pair;
	}
	return gather_columns(env, part, table);
}

void
table_count_degrees(Env *env, const Table *table, int32_t *degree[2])
{
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		degree[WORKERS][worker] = table_degree(table, worker);
		env_tick_at(env, worker);
	}
	for (int32_t job = 0; job < table->n_keys[JOBS]; job++)
	{
		degree[JOBS][job] = table->job ? 0 : table->n_keys[WORKERS];
		env_tick_at(env, job);
	}
	for (int32_t pair = 0; table->job && pair < table->n_pairs; pair++)
	{
		degree[JOBS][table->job[pair]]++;
		env_tick_at(env, pair);
	}
}

KeyPairs
table_by_key(Arena *arena, const Table *table, int side)
{
	if (side == WORKERS || !table->job)
		return (KeyPairs){table, side, side == WORKERS ? table->first : NULL, NULL};

	int32_t *first = TAKE_ZEROED(arena, int32_t, table->n_keys[JOBS] + 1);
	Pair *pairs = TAKE(arena, Pair, table->n_pairs);

	for (int32_t pair = 0; pair < table->n_pairs; pair++)
	{
		first[table->job[pair] + 1]++;
		env_tick_at(arena->env, pair);
	}
	open_groups(arena->env, first, table->n_keys[JOBS]);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			pairs[first[table->job[pair] + 1]++] = (Pair){worker, pair};
			env_tick_at(arena->env, pair);
		}
	return (KeyPairs){table, side, first, pairs};
}

static bool
pick_precedes(const void *context, int32_t a, int32_t b)
{
	const Pick *picks = context;

	return picks[a].id < picks[b].id;
}

void
sort_picks(Env *env, Pick *picks, int32_t count)
{
	int32_t n_sorted = 1;

	while (n_sorted < count && picks[n_sorted - 1].id < picks[n_sorted].id)
		env_tick_at(env, n_sorted++);
	if (n_sorted < count)
		sort_records(env, picks, sizeof(Pick), count, pick_precedes);
}

int32_t
table_find_worker(const Table *table, int32_t pair, int32_t guess)
{
	int32_t low = 0;

	if (guess < table->n_keys[WORKERS] && table->first[guess] <= pair &&
		pair < table->first[guess + 1])
		return guess;
	for (int32_t count = table->n_keys[WORKERS]; count > 1; count -= count / 2)
		low += table->first[low + count / 2] <= pair ? count / 2 : 0;
	return low;
}
