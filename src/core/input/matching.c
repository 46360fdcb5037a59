/*
 * matching.c
 *	  Hopcroft and Karp's method, with capacities, in O(pairs * sqrt(size)).
 *
 * Each phase layers the keys by breadth-first search from the workers with
 * capacity to spare, and then augments along the layers to any job with room.
 * Taking longer paths along with the shortest saves most of the phases.
 */
#include "matching.h"

#define UNREACHED (-1)

typedef struct Holder
{
	int32_t worker;
	int32_t pair;
} Holder;

typedef struct Matcher
{
	Env *env;
	const Table *table;
	Matching *matching;
	int32_t *first_holder; /* job j's holders start here, and are as many as its load */
	Holder *holders;
	int32_t *layer[2];
	int32_t *cursor[2]; /* the next pair of a worker, or holder of a job, to try */
	int32_t *workers;   /* the breadth-first queue, then the depth-first path */
} Matcher;

/* Each key's capacity, cut to its number of pairs. */
static void
usable_capacities(Arena *arena, const Table *table, const Units *const capacity[2],
				  int32_t *usable[2])
{
	usable[WORKERS] = TAKE(arena, int32_t, table->n_keys[WORKERS]);
	usable[JOBS] = TAKE(arena, int32_t, table->n_keys[JOBS]);
	table_count_degrees(arena->env, table, usable);
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t key = 0; key < table->n_keys[side]; key++)
		{
			usable[side][key] = (int32_t) MIN(usable[side][key], capacity[side][key]);
			env_tick_at(arena->env, key);
		}
}

static inline bool
has_room(const Matching *matching, int side, int32_t key)
{
	return matching->load[side][key] < matching->capacity[side][key];
}

static inline void
toggle(Matching *matching, int32_t pair)
{
	matching->chosen[pair >> 3] ^= (uint8_t) (1 << (pair & 7));
}

/* The worker takes a pair whose job has room; the load of "gainer" grows. */
static void
take_pair(Matcher *m, int32_t worker, int32_t job, int32_t pair, int32_t gainer)
{
	m->holders[m->first_holder[job] + m->matching->load[JOBS][job]++] =
		(Holder){worker, pair};
	toggle(m->matching, pair);
	m->matching->load[WORKERS][gainer]++;
	m->matching->size++;
}

/* Each worker starts where the last one stopped, so a matrix takes linear time. */
static void
match_greedily(Matcher *m, int64_t most)
{
	const Table *table = m->table;
	int32_t place = 0;

	for (int32_t worker = 0; worker < table->n_keys[WORKERS] && m->matching->size < most;
		 worker++)
	{
		int32_t degree = table_degree(table, worker);

		for (int32_t tried = 0; tried < degree && has_room(m->matching, WORKERS, worker);
			 tried++)
		{
			place = place < degree ? place : 0;

			int32_t pair = table->first[worker] + place++;
			int32_t job = table_job(table, worker, pair);

			if (has_room(m->matching, JOBS, job))
				take_pair(m, worker, job, pair, worker);
			env_tick(m->env, 2);
		}
		env_tick_at(m->env, worker);
	}
}

/* Returns a pair that the worker lacks and whose job has room, or -1. */
static int32_t
find_room(const Matcher *m, int32_t worker)
{
	const Table *table = m->table;

	for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
	{
		if (has_room(m->matching, JOBS, table_job(table, worker, pair)) &&
			!matching_has(m->matching, pair))
			return pair;
		env_tick(m->env, 1);
	}
	return -1;
}

/* The worker takes some pair from one of its job's holders, who is returned. */
static int32_t
displace(Matcher *m, int32_t worker, uint64_t seed)
{
	const Table *table = m->table;
	int32_t pair =
		table->first[worker] + scramble_below(seed, table_degree(table, worker));
	int32_t job = table_job(table, worker, pair);
	int32_t load = m->matching->load[JOBS][job];

	if (load == 0 || matching_has(m->matching, pair))
		return worker;

	Holder *holder = &m->holders[m->first_holder[job] + scramble_below(~seed, load)];
	int32_t loser = holder->worker;

	toggle(m->matching, holder->pair);
	toggle(m->matching, pair);
	*holder = (Holder){worker, pair};
	m->matching->load[WORKERS][worker]++;
	m->matching->load[WORKERS][loser]--;
	return loser;
}

/*
 * Where pairs are well mixed, random walks find the remaining room for less than
 * one phase costs.  Elsewhere they waste about two readings of the table.
 */
static void
match_by_walking(Matcher *m, int64_t most)
{
	const Table *table = m->table;
	int64_t budget = 2 * (int64_t) table->n_pairs;

	for (int32_t source = 0; source < table->n_keys[WORKERS]; source++)
	{
		int32_t worker = source;

		while (has_room(m->matching, WORKERS, worker))
		{
			if (budget < 0 || m->matching->size == most)
				return;

			int32_t pair = find_room(m, worker);

			budget -= table_degree(table, worker);
			if (pair < 0)
				worker = displace(m, worker, (uint64_t) budget);
			else
			{
				take_pair(m, worker, table_job(table, worker, pair), pair, worker);
				worker = source;
			}
		}
		env_tick_at(m->env, source);
	}
}

/* Returns whether a job with room was reached. */
static bool
build_layers(Matcher *m)
{
	const Table *table = m->table;
	const Matching *matching = m->matching;
	int32_t n_queued = 0;
	bool found = false;

	for (int32_t job = 0; job < table->n_keys[JOBS]; job++)
	{
		m->layer[JOBS][job] = UNREACHED;
		m->cursor[JOBS][job] = m->first_holder[job];
		env_tick_at(m->env, job);
	}
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		m->layer[WORKERS][worker] = has_room(matching, WORKERS, worker) ? 0 : UNREACHED;
		m->cursor[WORKERS][worker] = table->first[worker];
		if (m->layer[WORKERS][worker] == 0)
			m->workers[n_queued++] = worker;
		env_tick_at(m->env, worker);
	}
	for (int32_t next = 0; next < n_queued; next++)
	{
		int32_t worker = m->workers[next];

		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			int32_t job = table_job(table, worker, pair);

			env_tick(m->env, 2);
			if (m->layer[JOBS][job] != UNREACHED || matching_has(matching, pair))
				continue;
			m->layer[JOBS][job] = m->layer[WORKERS][worker];
			found |= has_room(matching, JOBS, job);
			for (int32_t i = 0; i < matching->load[JOBS][job]; i++)
			{
				int32_t holder = m->holders[m->first_holder[job] + i].worker;

				if (m->layer[WORKERS][holder] != UNREACHED)
					continue;
				m->layer[WORKERS][holder] = m->layer[JOBS][job] + 1;
				m->workers[n_queued++] = holder;
			}
		}
	}
	return found;
}

/* Moves the job's cursor to a holder in the next layer that is not a dead end. */
static int32_t
next_holder(Matcher *m, int32_t job)
{
	int32_t end = m->first_holder[job] + m->matching->load[JOBS][job];

	for (int32_t *cursor = &m->cursor[JOBS][job]; *cursor < end; ++*cursor)
	{
		int32_t holder = m->holders[*cursor].worker;

		if (m->layer[WORKERS][holder] == m->layer[JOBS][job] + 1)
			return holder;
	}
	return UNREACHED;
}

/* Each worker on the path takes its cursor's pair from that job's cursor's holder. */
static void
shift_path(Matcher *m, int32_t length)
{
	for (int32_t i = 0; i < length; i++)
	{
		int32_t worker = m->workers[i];
		int32_t pair = m->cursor[WORKERS][worker];
		Holder *holder = &m->holders[m->cursor[JOBS][table_job(m->table, worker, pair)]];

		toggle(m->matching, holder->pair);
		toggle(m->matching, pair);
		*holder = (Holder){worker, pair};
	}
}

static bool
augment(Matcher *m, int32_t source)
{
	m->workers[0] = source;
	for (int32_t depth = 0; depth >= 0;)
	{
		int32_t worker = m->workers[depth];
		int32_t pair = m->cursor[WORKERS][worker];

		env_tick(m->env, 4);
		if (pair == m->table->first[worker + 1])
		{
			m->layer[WORKERS][worker] = UNREACHED;
			depth--;
			continue;
		}

		int32_t job = table_job(m->table, worker, pair);
		bool open = m->layer[JOBS][job] == depth && !matching_has(m->matching, pair);

		if (open && has_room(m->matching, JOBS, job))
		{
			shift_path(m, depth);
			take_pair(m, worker, job, pair, source);
			return true;
		}

		int32_t holder = open ? next_holder(m, job) : UNREACHED;

		if (holder != UNREACHED)
			m->workers[++depth] = holder;
		else
			m->cursor[WORKERS][worker]++;
	}
	return false;
}

Matching
matching_find(Arena *arena, const Table *table, const Units *const capacity[2])
{
	Arena scratch = {.env = arena->env};
	Matching matching = {.chosen = TAKE_ZEROED(arena, uint8_t, table->n_pairs / 8 + 1)};
	Matcher m = {.env = arena->env, .table = table, .matching = &matching};
	int32_t n_holders = 0;
	bool jobs_can_fill = true;

	usable_capacities(arena, table, capacity, matching.capacity);
	for (int side = WORKERS; side <= JOBS; side++)
	{
		matching.load[side] = TAKE_ZEROED(arena, int32_t, table->n_keys[side]);
		matching.reached[side] = TAKE(arena, bool, table->n_keys[side]);
		m.layer[side] = TAKE_ZEROED(&scratch, int32_t, table->n_keys[side]);
		m.cursor[side] = TAKE(&scratch, int32_t, table->n_keys[side]);
	}
	m.workers = TAKE(&scratch, int32_t, table->n_keys[WORKERS]);
	m.first_holder = TAKE(&scratch, int32_t, table->n_keys[JOBS]);
	for (int32_t job = 0; job < table->n_keys[JOBS]; job++)
	{
		m.first_holder[job] = n_holders;
		n_holders += matching.capacity[JOBS][job];
		jobs_can_fill &= matching.capacity[JOBS][job] == capacity[JOBS][job];
		env_tick_at(m.env, job);
	}
	m.holders = TAKE(&scratch, Holder, n_holders);

	match_greedily(&m, n_holders);
	match_by_walking(&m, n_holders);
	while (!(jobs_can_fill && matching.size == n_holders) && build_layers(&m))
		for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
			while (m.layer[WORKERS][worker] == 0 && has_room(&matching, WORKERS, worker))
				if (!augment(&m, worker))
					break;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t key = 0; key < table->n_keys[side]; key++)
		{
			matching.reached[side][key] = m.layer[side][key] != UNREACHED;
			env_tick_at(m.env, key);
		}
	arena_free(&scratch);
	return matching;
}
