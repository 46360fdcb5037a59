/*
 * arrange.c
 *	  Putting the streamed rows into the table's order.
 *
 * Rows that came in order are not copied.  A full matrix in any other order is
 * scattered straight to its places; anything else takes two counting sorts.
 * Columns move one at a time, so that only one of them is ever held twice.
 */
#include "core/base/order.h"
#include "pairs.h"

typedef struct Rows
{
	Env *env;
	VaPairs *pairs;
	const int32_t *rank[2];
	Table *table;
} Rows;

static inline int32_t
key_of(const Rows *rows, int side, int32_t row)
{
	int32_t id = column_get_int(&rows->pairs->keys[side], row);

	return rows->rank[side] ? rows->rank[side][id] : id;
}

/* The places in the matrix of a batch of rows.  Returns how many it has. */
static int
find_cells(const Rows *rows, int32_t start, int32_t *restrict cells)
{
	int count = MIN(COLUMN_BATCH, rows->table->n_pairs - start);

	memset(cells, 0, (size_t) count * sizeof(int32_t));
	for (int side = WORKERS; side <= JOBS; side++)
	{
		const Column ids = rows->pairs->keys[side];
		const int32_t *rank = rows->rank[side];
		int32_t stride = side == WORKERS ? rows->table->n_keys[JOBS] : 1;

		for (int i = 0; i < count; i++)
		{
			int32_t id = column_get_int(&ids, start + i);

			cells[i] += stride * (rank ? rank[id] : id);
		}
	}
	env_tick(rows->env, 2 * (int64_t) count);
	return count;
}

/* Given as many rows as cells: is no cell taken twice? */
static bool
fills_matrix(const Rows *rows)
{
	Arena arena = {.env = rows->env};
	uint8_t *taken = TAKE_ZEROED(&arena, uint8_t, rows->table->n_pairs / 8 + 1);
	int32_t cells[COLUMN_BATCH];
	int repeats = 0;

	for (int32_t start = 0; start < rows->table->n_pairs; start += COLUMN_BATCH)
		for (int i = 0, count = find_cells(rows, start, cells); i < count; i++)
		{
			uint32_t cell = (uint32_t) cells[i];

			repeats |= taken[cell / 8] & (1 << (cell % 8));
			taken[cell / 8] |= (uint8_t) (1 << (cell % 8));
		}
	arena_free(&arena);
	return repeats == 0;
}

static void
scatter_matrix(const Rows *rows)
{
	Table *table = rows->table;
	int32_t cells[COLUMN_BATCH];

	for (int k = 0; k < table->n_columns; k++)
	{
		const Column old = table->columns[k];
		Column moved = column_create(rows->env, old.type, table->n_pairs);

		for (int32_t start = 0; start < table->n_pairs; start += COLUMN_BATCH)
			for (int i = 0, count = find_cells(rows, start, cells); i < count; i++)
				column_move(&moved, cells[i], &old, start + i);
		column_free(rows->env, &table->columns[k]);
		table->columns[k] = moved;
	}
	if (!rows->pairs->number_rows)
		return;
	RESERVE(rows->env, table->origin, table->n_pairs);
	for (int32_t start = 0; start < table->n_pairs; start += COLUMN_BATCH)
		for (int i = 0, count = find_cells(rows, start, cells); i < count; i++)
			table->origin[cells[i]] = start + i;
}

/* Sorts rows by one key, stably.  A NULL order stands for the order of arrival. */
static int32_t *
sort_by_key(const Rows *rows, int side, const int32_t *order, int32_t *first)
{
	int32_t n_rows = rows->table->n_pairs;
	int32_t *sorted = NULL;

	RESERVE(rows->env, sorted, n_rows);
	for (int32_t row = 0; row < n_rows; row++)
	{
		first[key_of(rows, side, row) + 1]++;
		env_tick_at(rows->env, row);
	}
	open_groups(rows->env, first, rows->table->n_keys[side]);
	for (int32_t i = 0; i < n_rows; i++)
	{
		int32_t row = order ? order[i] : i;

		sorted[first[key_of(rows, side, row) + 1]++] = row;
		env_tick_at(rows->env, i);
	}
	return sorted;
}

static bool
row_precedes(const void *context, int32_t a, int32_t b)
{
	const Rows *rows = context;
	int32_t difference = key_of(rows, JOBS, a) - key_of(rows, JOBS, b);

	if (difference != 0)
		return difference < 0;
	env_tick(rows->env, rows->table->n_columns);
	for (int k = 0; k < rows->table->n_columns; k++)
	{
		const Column *column = &rows->table->columns[k];

		if (column_get(column, a) != column_get(column, b))
			return column_get(column, a) < column_get(column, b);
	}
	return false;
}

/* Counts each job's place among the others, which vectorises and takes no branch. */
static void
sort_short_list(int32_t *jobs, int32_t *order, int32_t count)
{
	int32_t old_jobs[SHORT_LIST];
	int32_t old_order[SHORT_LIST];

	/* Whole vectors are compared, so the list is padded to the next eight. */
	int32_t padded = (count + 7) / 8 * 8;

	for (int32_t i = 0; i < padded; i++)
	{
		old_jobs[i] = i < count ? jobs[i] : INT32_MAX;
		old_order[i] = i < count ? order[i] : 0;
	}
	for (int32_t i = 0; i < count; i++)
	{
		int32_t place = 0;

		for (int32_t other = 0; other < padded; other++)
			place += old_jobs[other] < old_jobs[i] + (other < i);
		jobs[place] = old_jobs[i];
		order[place] = old_order[i];
	}
}

static void
note_jobs(const Rows *rows, const int32_t *order, int32_t *jobs, int32_t count)
{
	for (int32_t i = 0; i < count; i++)
	{
		jobs[i] = key_of(rows, JOBS, order[i]);
		env_tick_at(rows->env, i);
	}
}

static bool
rises_strictly(Env *env, const int32_t *jobs, int32_t count)
{
	for (int32_t i = 1; i < count; i++)
	{
		if (jobs[i] <= jobs[i - 1])
			return false;
		env_tick_at(env, i);
	}
	return true;
}

/* Sorts each worker's rows, and notes their jobs.  Cheap if they are sorted already. */
static void
sort_within_workers(const Rows *rows, int32_t *all)
{
	Table *table = rows->table;

	RESERVE(rows->env, table->job, table->n_pairs);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		int32_t count = table_degree(table, worker);
		int32_t *order = all + table->first[worker];
		int32_t *jobs = table->job + table->first[worker];

		env_tick(rows->env, 4 * (int64_t) (count & 1023) + 4);
		note_jobs(rows, order, jobs, count);
		if (count <= SHORT_LIST && !rises_strictly(rows->env, jobs, count))
			sort_short_list(jobs, order, count);
		if (rises_strictly(rows->env, jobs, count))
			continue;
		sort_items(rows->env, order, count, row_precedes, rows);
		note_jobs(rows, order, jobs, count);
	}
}

static void
sort_rows(const Rows *rows)
{
	Env *env = rows->env;
	Table *table = rows->table;
	int32_t *by_job = NULL;
	bool moved = false;

	/* Short lists sort faster in place than through a pass over all rows. */
	if (table->n_pairs / (SHORT_LIST / 2) > table->n_keys[WORKERS])
	{
		Arena arena = {.env = env};

		by_job = sort_by_key(rows, JOBS, NULL,
							 TAKE_ZEROED(&arena, int32_t, table->n_keys[JOBS] + 1));
		arena_free(&arena);
	}

	int32_t *order = sort_by_key(rows, WORKERS, by_job, table->first);

	env_free(env, by_job);
	column_free(env, &rows->pairs->keys[WORKERS]);
	sort_within_workers(rows, order);
	column_free(env, &rows->pairs->keys[JOBS]);
	for (int32_t pair = 0; pair < table->n_pairs && !moved; pair++)
	{
		moved = order[pair] != pair;
		env_tick_at(env, pair);
	}
	for (int k = 0; moved && k < table->n_columns; k++)
	{
		Column moved_column =
			column_gather(env, &table->columns[k], order, table->n_pairs);

		column_free(env, &table->columns[k]);
		table->columns[k] = moved_column;
	}
	if (moved && rows->pairs->number_rows)
		table->origin = order;
	else
		env_free(env, order);
}

Table *
table_arrange(VaPairs *pairs, const VaSide *workers, const VaSide *jobs)
{
	Env *env = pairs->env;
	Table *table = table_create(env, pairs->n_columns, workers->count, jobs->count);
	Rows rows = {env, pairs, {workers->rank, jobs->rank}, table};
	bool matrix = pairs->count == (int64_t) workers->count * jobs->count;

	table->n_pairs = pairs->count;
	memcpy(table->columns, pairs->columns, (size_t) pairs->n_columns * sizeof(Column));
	if (!matrix || !pairs->in_matrix_order || rows.rank[WORKERS] || rows.rank[JOBS])
	{
		pairs_store_keys(pairs);
		matrix = matrix && fills_matrix(&rows);
		if (matrix)
			scatter_matrix(&rows);
		else
			sort_rows(&rows);
	}
	for (int32_t worker = 0; matrix && worker <= workers->count; worker++)
		table->first[worker] = worker * jobs->count;
	column_free(env, &pairs->keys[WORKERS]);
	column_free(env, &pairs->keys[JOBS]);
	return table;
}
