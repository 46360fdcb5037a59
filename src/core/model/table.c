/*
 * table.c
 *	  Making, freeing and filtering tables.
 */
#include "table.h"

Table *
table_create(Env *env, int n_costs, int32_t n_workers, int32_t n_jobs)
{
	size_t columns_size = (size_t) n_costs * sizeof(Column);
	size_t first_size = ((size_t) n_workers + 1) * sizeof(int32_t);
	Table *table = env_resize(env, NULL, sizeof(Table) + columns_size + first_size);

	*table = (Table){.n_costs = n_costs, .n_keys = {n_workers, n_jobs}};
	table->costs = (Column *) (table + 1);
	table->first = (int32_t *) (table->costs + n_costs);
	memset(table->costs, 0, columns_size + first_size);
	return table;
}

void
table_free(Env *env, Table *table)
{
	for (int k = 0; k < table->n_costs; k++)
		column_free(env, &table->costs[k]);
	env_free(env, table->job);
	env_free(env, table->origin);
	env_free(env, table);
}

Table *
table_part(Env *env, const Table *table, PairTest keep, const void *context)
{
	Table *part =
		table_create(env, table->n_costs, table->n_keys[WORKERS], table->n_keys[JOBS]);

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
			env_tick(env, table->n_costs);
		}
		part->first[worker + 1] = part->n_pairs;
		env_tick(env, 4);
	}
	for (int k = 0; k < table->n_costs; k++)
		part->costs[k] =
			column_gather(env, &table->costs[k], part->origin, part->n_pairs);
	return part;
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
